package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/adversary"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/tilt"
	"github.com/optarium/optarium/sdk/exact"
)

// assessment brackets the worst total of a first choice.
type assessment struct {
	Solution     *problem.RobustSolution // with the evidence for Upper
	Lower, Upper exact.Number
	Worst        []exact.Number // the rises that make the total Lower
}

// attention limits assessChoice.
type attention struct {
	Recoveries int            // the most that are computed; at least one is
	Start      []exact.Number // optional: an allowed scenario to try first
	Cutoff     *exact.Number  // optional: stop once Lower reaches it
	Rough      bool           // leave a gap that only rounding causes, which is slow to close
}

var errNoRecovery = errors.New("first: no base has an allowed overlap with it")

// assessChoice searches for the worst scenario for a base of First, and for evidence
// that there is none worse. When ctx is done it returns what it has.
func assessChoice(ctx context.Context, g *problem.Game, first []int32, effort attention) (assessment, error) {
	asked := false
	oracle := func(rises []exact.Number) (*adversary.Reply, error) {
		if asked && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		asked = true
		second, found := bestRecovery(g, first, rises)
		if !found {
			return nil, errNoRecovery
		}
		return &adversary.Reply{Second: second, Fixed: (&problem.Solution{First: first, Second: second}).Cost(g.FirstStage, g.Nominal)}, nil
	}
	limit := g.Limit()
	game := adversary.Game{Deviation: g.Deviation.Numbers(), Budget: count(g.First.Size()), ByAmount: limit.Kind == problem.KindAmount}
	options := adversary.Options{Start: game.Deviation, Replies: effort.Recoveries, Cutoff: effort.Cutoff, Exact: !effort.Rough}
	if limit.Budget != nil {
		game.Budget, options.Start = *limit.Budget, effort.Start
	}
	var outcome adversary.Outcome
	if limit.Kind != problem.KindCount {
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
		return assessment{}, errNoRecovery
	}
	s := &problem.RobustSolution{First: first}
	for _, share := range outcome.Mixture {
		s.Mixture = append(s.Mixture, problem.MixedRecovery{Recovery: g.Difference(first, share.Second), Weight: share.Weight})
	}
	for _, node := range outcome.Tree {
		s.Tree = append(s.Tree, problem.TreeRecovery{Recovery: g.Difference(first, node.Second), Raise: node.Raise})
	}
	return assessment{Solution: s, Lower: outcome.Lower, Upper: outcome.Upper, Worst: outcome.Worst}, nil
}

// bestRecovery returns the cheapest allowed second base in a scenario, in order.
func bestRecovery(g *problem.Game, first []int32, rises []exact.Number) (second []int32, found bool) {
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
	if miss := g.Overlap.Miss(count((&problem.Solution{First: first, Second: second}).Shared(size))); miss != 0 {
		if miss < 0 { // too few shared elements are too many others
			p.Marked, p.Limit = matroid.Members(size, matroid.Complement(size, first)), count(len(second)).Sub(p.Limit)
		}
		best, found := tilt.Solve(p)
		if !found {
			return nil, false
		}
		second = g.Second.Greedy(best.Order)
	}
	slices.Sort(second)
	return second, true
}
