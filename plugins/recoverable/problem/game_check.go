package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// Check is the checker of a valid Game. The objective that it returns is an
// upper bound on the solution's worst total.
func (g *Game) Check(ctx context.Context, claim RobustResult) (found sdk.Finding, err error) {
	certificate := cmp.Or(claim.Certificate, &RobustCertificate{})
	if found.Infeasible, err = g.Scenario(g.Deviation.Numbers()).checkBarrier(claim.Status, certificate.Barrier); err != nil {
		return found, err
	}
	limit := g.Limit()
	if s := claim.Solution; s != nil {
		if err := matroid.CheckBase("first", g.First, s.First); err != nil {
			return found, err
		}
		if len(s.Mixture)+len(s.Tree) == 0 {
			found, err = g.checkWithoutEvidence(ctx, limit, claim)
		} else {
			found.Objective, err = g.upperBound(ctx, limit, s)
		}
		if err != nil {
			return found, err
		}
	}
	if len(certificate.Tree) > 0 {
		if found.Bound, err = g.lowerBound(ctx, limit, certificate.Tree); err != nil {
			return found, fmt.Errorf("certificate: %w", err)
		}
	}
	return found, nil
}

// lowerBound lets the adversary commit to one scenario in each leaf.
func (g *Game) lowerBound(ctx context.Context, limit Uncertainty, tree []ScenarioNode) (extreme, error) {
	size := g.First.Size()
	branch := func(i int) *int32 { return tree[i].Branch }
	return walkTree(ctx, len(tree), size, branch, func(i int, taken []decision) (extreme, error) {
		rises := orZeros(tree[i].Rises, size).Numbers()
		if err := g.checkScenario(limit, rises); err != nil {
			return nil, err
		}
		possible := true
		bound, err := g.Scenario(rises).bound(tree[i].Prices, func(costs exact.Vector) exact.Number {
			order := matroid.Ascending(costs)
			turn := [...]int{firstChild: 0, undecided: 1, secondChild: 2}
			slices.SortStableFunc(order, func(e, f int32) int { return turn[taken[e]] - turn[taken[f]] })
			base := g.First.Greedy(order)
			for e, member := range matroid.Members(size, base) {
				possible = possible && (taken[e] == undecided || member == (taken[e] == firstChild))
			}
			return costOf(costs, base)
		})
		if err != nil || !possible {
			return nil, err
		}
		return &bound, nil
	})
}

func (g *Game) checkScenario(limit Uncertainty, rises []exact.Number) error {
	if err := checkLength("rises", len(rises), g.First.Size()); err != nil {
		return err
	}
	for e, rise := range rises {
		if rise.Sign() < 0 || g.Deviation.At(e).Less(rise) {
			return fmt.Errorf("rises[%d]: must be from 0 to the deviation %v, not %v", e, g.Deviation.At(e), rise)
		}
	}
	if spent := limit.spent(rises, g.Deviation); limit.Budget != nil && limit.Budget.Less(spent) {
		return fmt.Errorf("rises: take %v from a budget of %v", spent, limit.Budget)
	}
	return nil
}

// upperBound returns the worst total that a solution's evidence allows.
func (g *Game) upperBound(ctx context.Context, limit Uncertainty, s *RobustSolution) (*exact.Number, error) {
	var later exact.Number
	var err error
	switch {
	case len(s.Tree) == 0:
		later, err = g.mixtureBound(limit, s)
	case len(s.Mixture) > 0:
		err = errors.New("give a mixture or a tree, not both")
	case g.Uncertainty.Kind != KindCount:
		err = fmt.Errorf("tree: is evidence for the kind count, not %s", g.Uncertainty.Kind)
	default:
		later, err = g.casesBound(ctx, s)
	}
	return new(costOf(g.FirstStage, s.First).Add(later)), err
}

// checkRecovery returns the second base if it is allowed.
func (g *Game) checkRecovery(path string, first []int32, r Recovery) ([]int32, error) {
	size := g.First.Size()
	if err := cmp.Or(matroid.CheckSet(path+".drop", size, r.Drop), matroid.CheckSet(path+".add", size, r.Add)); err != nil {
		return nil, err
	}
	held := matroid.Members(size, first)
	if slices.ContainsFunc(r.Drop, func(e int32) bool { return !held[e] }) || slices.ContainsFunc(r.Add, func(e int32) bool { return held[e] }) {
		return nil, fmt.Errorf("%s: can drop only elements of first, and add only others", path)
	}
	second := r.Apply(first)
	if matroid.CheckBase(path, g.Second, second) != nil {
		return nil, fmt.Errorf("%s: does not lead to a base", path)
	}
	if err := g.Overlap.check(count(len(first) - len(r.Drop))); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return second, nil
}

// mixtureBound returns the most that a scenario makes the average recovery
// cost. The cheapest recovery costs no more.
func (g *Game) mixtureBound(limit Uncertainty, s *RobustSolution) (exact.Number, error) {
	average, weights := make([]exact.Number, g.First.Size()), zero
	for i, part := range s.Mixture {
		second, err := g.checkRecovery(fmt.Sprintf("mixture[%d]", i), s.First, part.Recovery)
		if err != nil {
			return zero, err
		}
		if part.Weight.Sign() <= 0 {
			return zero, fmt.Errorf("mixture[%d].weight: must be above 0", i)
		}
		for _, e := range second {
			average[e] = average[e].Add(part.Weight)
		}
		weights = weights.Add(part.Weight)
	}
	if !weights.Equal(one) {
		return zero, fmt.Errorf("mixture: the weights add up to %v, not to 1", weights)
	}
	_, cost := g.worstAgainst(limit, average)
	return cost, nil
}

// worstAgainst returns the scenario that hurts most if so much of each element is held, and the cost in it.
func (g *Game) worstAgainst(limit Uncertainty, held []exact.Number) (rises []exact.Number, cost exact.Number) {
	if limit.Kind == KindInterval {
		return g.Deviation.Numbers(), dot(g.Nominal, held).Add(dot(g.Deviation, held))
	}
	var offers []offer
	for e, amount := range held {
		if d := g.Deviation.At(e); d.Sign() > 0 {
			offers = append(offers, offer{int32(e), amount.Mul(d).Quo(limit.charge(d)), limit.charge(d)})
		}
	}
	rises, offers = make([]exact.Number, len(held)), knapsack(offers, *limit.Budget)
	for _, o := range offers {
		d := g.Deviation.At(int(o.element))
		rises[o.element] = d.Mul(o.room).Quo(limit.charge(d))
	}
	return rises, dot(g.Nominal, held).Add(gainOf(offers))
}

// offer is a gain for each unit of the budget that goes to an element, up to some room.
type offer struct {
	element    int32
	gain, room exact.Number
}

// knapsack returns the best offers, with their room cut to the budget. It overwrites the list.
func knapsack(offers []offer, budget exact.Number) []offer {
	slices.SortStableFunc(offers, func(a, b offer) int { return b.gain.Cmp(a.gain) })
	for i := range offers {
		if budget.IsZero() {
			return offers[:i]
		}
		offers[i].room = exact.Min(budget, offers[i].room)
		budget = budget.Sub(offers[i].room)
	}
	return offers
}

func gainOf(offers []offer) (gain exact.Number) {
	for _, o := range offers {
		gain = gain.Add(o.room.Mul(o.gain))
	}
	return gain
}

// casesBound returns the most that a recovery of the tree costs in a scenario
// that it answers. Some worst scenario raises costs in full or not at all.
func (g *Game) casesBound(ctx context.Context, s *RobustSolution) (worst exact.Number, err error) {
	const raised, barred = firstChild, secondChild
	state := make([]decision, g.First.Size())
	next := 0
	var visit func(budget exact.Number) error
	visit = func(budget exact.Number) error {
		if next == len(s.Tree) {
			return errors.New("tree: ends before every raised element has its child")
		}
		node, path := s.Tree[next], fmt.Sprintf("tree[%d]", next)
		next++
		second, err := g.checkRecovery(path, s.First, node.Recovery)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		for i, e := range node.Raise {
			if e < 0 || int(e) >= len(state) || state[e] != undecided || budget.IsZero() {
				return fmt.Errorf("%s.raise[%d]: %d is no element, is decided already or exceeds the budget", path, i, e)
			}
			state[e] = raised
			if err := visit(budget.Sub(one)); err != nil {
				return err
			}
			state[e] = barred
		}
		cost := costOf(g.Nominal, second)
		var offers []offer
		for _, e := range second {
			switch state[e] {
			case raised:
				cost = cost.Add(g.Deviation.At(int(e)))
			case undecided:
				offers = append(offers, offer{e, g.Deviation.At(int(e)), one})
			}
		}
		worst = exact.Max(worst, cost.Add(gainOf(knapsack(offers, budget))))
		for _, e := range node.Raise {
			state[e] = undecided
		}
		return nil
	}
	if err = visit(g.Uncertainty.Budget.Floor()); err == nil && next < len(s.Tree) {
		err = fmt.Errorf("tree[%d]: is no child of any node", next)
	}
	return worst, err
}
