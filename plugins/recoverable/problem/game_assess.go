package problem

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/internal/adversary"
	"github.com/optarium/optarium/plugins/recoverable/internal/tilt"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// Assessment brackets the worst total of a first choice.
type Assessment struct {
	Solution     *RobustSolution // with the evidence for Upper
	Lower, Upper exact.Number
	Worst        []exact.Number // the rises that make the total Lower
}

// Effort limits Assess.
type Effort struct {
	Recoveries int            // the most that are computed; at least one is
	Start      []exact.Number // optional: an allowed scenario to try first
	Cutoff     *exact.Number  // optional: stop once Lower reaches it
	Rough      bool           // leave a gap that only rounding causes, which is slow to close
}

var errNoRecovery = errors.New("first: no base has an allowed overlap with it")

// Assess searches for the worst scenario for a base of First, and for evidence
// that there is none worse. When ctx is done it returns what it has.
func (g *Game) Assess(ctx context.Context, first []int32, effort Effort) (Assessment, error) {
	asked := false
	oracle := func(rises []exact.Number) (*adversary.Reply, error) {
		if asked && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		asked = true
		second, _, found := g.recover(first, rises)
		if !found {
			return nil, errNoRecovery
		}
		return &adversary.Reply{Second: second, Fixed: costOf(g.FirstStage, first).Add(costOf(g.Nominal, second))}, nil
	}
	limit := g.Limit()
	game := adversary.Game{Deviation: numbers(g.Deviation), Budget: count(g.First.Size()), ByAmount: limit.Kind == KindAmount}
	options := adversary.Options{Start: game.Deviation, Replies: effort.Recoveries, Cutoff: effort.Cutoff, Exact: !effort.Rough}
	if limit.Budget != nil {
		game.Budget, options.Start = *limit.Budget, effort.Start
	}
	var outcome adversary.Outcome
	if limit.Kind != KindCount {
		outcome = game.Mix(ctx, oracle, options)
	} else if outcome = game.Enumerate(oracle, options); !outcome.Settled() && (!outcome.Bounded() || effort.Cutoff == nil || outcome.Lower.Less(*effort.Cutoff)) {
		// A tree that is cut short may bound worse than a mixture. The mixture's scenarios are not allowed here.
		const mostMixed = 200
		asked = false
		mixed := game.Mix(ctx, oracle, adversary.Options{Start: effort.Start, Replies: min(effort.Recoveries, mostMixed)})
		if !outcome.Bounded() || mixed.Upper.Less(outcome.Upper) {
			outcome.Upper, outcome.Mixture, outcome.Tree = mixed.Upper, mixed.Mixture, nil
		}
	}
	if !outcome.Bounded() {
		return Assessment{}, errNoRecovery
	}
	s := &RobustSolution{First: first}
	for _, share := range outcome.Mixture {
		s.Mixture = append(s.Mixture, MixedRecovery{g.Difference(first, share.Second), share.Weight})
	}
	for _, node := range outcome.Tree {
		s.Tree = append(s.Tree, TreeRecovery{g.Difference(first, node.Second), node.Raise})
	}
	return Assessment{Solution: s, Lower: outcome.Lower, Upper: outcome.Upper, Worst: outcome.Worst}, nil
}

// Difference returns the recovery that leads from first to second.
func (g *Game) Difference(first, second []int32) Recovery {
	without := func(set, other []int32) []int32 {
		member := matroid.Members(g.First.Size(), other)
		return append([]int32(nil), slices.DeleteFunc(slices.Clone(set), func(e int32) bool { return member[e] })...)
	}
	return Recovery{Drop: without(first, second), Add: without(second, first)}
}

// recover returns the cheapest allowed second base in a scenario, in order, and
// the rebate on the elements of first at which the greedy algorithm can find it.
func (g *Game) recover(first []int32, rises []exact.Number) (second []int32, rebate exact.Number, found bool) {
	size := g.First.Size()
	p := tilt.Problem{
		Costs: make([]exact.Number, size), Order: matroid.Complement(size, nil), Marked: matroid.Members(size, first),
		Limit: g.Overlap.K(), Fill: g.Overlap.Exactly != nil,
	}
	for e, rise := range rises {
		p.Costs[e] = g.Nominal.At(e).Add(rise)
	}
	slices.SortFunc(p.Order, func(e, f int32) int { return p.Costs[e].Cmp(p.Costs[f]) })
	p.Evaluate = func(order []int32) (cost, load exact.Number) {
		marked := 0
		for _, e := range g.Second.Greedy(order) {
			if cost = cost.Add(p.Costs[e]); p.Marked[e] {
				marked++
			}
		}
		return cost, count(marked)
	}
	second = g.Second.Greedy(p.Order)
	if miss := g.Overlap.Miss(count((&Solution{first, second}).Shared(size))); miss != 0 {
		if miss < 0 { // too few shared elements are too many others
			p.Marked, p.Limit = matroid.Members(size, matroid.Complement(size, first)), count(len(second)).Sub(p.Limit)
		}
		best, found := tilt.Solve(p)
		if !found {
			return nil, zero, false
		}
		second, rebate = g.Second.Greedy(best.Order), best.Price.Mul(count(-miss))
	}
	slices.Sort(second)
	return second, rebate, true
}

// checkWithoutEvidence lets Assess supply what a claim lacks, and then checks
// that as it would anyone's: the evidence for the upper bound, and the scenario for the lower.
func (g *Game) checkWithoutEvidence(ctx context.Context, limit Uncertainty, claim RobustResult) (found sdk.Finding, err error) {
	const work, mostRecoveries = 1_000_000, 20_000
	first := claim.Solution.First
	assessed, err := g.Assess(ctx, first, Effort{Recoveries: min(mostRecoveries, 3+work/(1+g.First.Size()))})
	if err != nil {
		return found, err
	}
	upper, err := g.upperBound(ctx, limit, assessed.Solution)
	if err != nil {
		return found, err
	}
	lower, err := g.totalAtLeast(limit, first, assessed.Worst)
	if err != nil {
		return found, err
	}
	found = sdk.Finding{Objective: upper, Estimate: true}
	claimed, optimal := claim.Objective, claim.Status == sdk.Optimal
	switch {
	case claimed != nil && claimed.Less(lower):
		return found, fmt.Errorf("the objective %v is too low: one scenario makes the total %v", claimed, lower)
	case claimed != nil && optimal && upper.Less(*claimed):
		return found, fmt.Errorf("the objective %v is not the optimum: this solution costs at most %v", claimed, upper)
	case optimal && lower.Less(*upper) && (claimed == nil || claimed.Less(*upper)):
		found.Unchecked = fmt.Sprintf("without a mixture or a tree, the worst total is only known to be from %s to %s", lower.Display(), upper.Display())
	}
	return found, nil
}

// totalAtLeast bounds the total of first in one scenario, by one greedy scan with a rebate on its elements.
func (g *Game) totalAtLeast(limit Uncertainty, first []int32, rises []exact.Number) (exact.Number, error) {
	if err := g.checkScenario(limit, rises); err != nil {
		return zero, err
	}
	_, rebate, _ := g.recover(first, rises)
	rebates := make([]exact.Number, len(rises))
	for _, e := range first {
		rebates[e] = rebate
	}
	later := cheapest(g.Second)(subtract(g.Scenario(rises).C2, exact.VectorOf(rebates...)))
	return costOf(g.FirstStage, first).Add(later).Add(rebate.Mul(g.Overlap.K())), nil
}
