package problem

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// checkWithoutEvidence brackets the worst total of a bare first choice, and rejects only what that refutes.
func (g *Game) checkWithoutEvidence(ctx context.Context, limit Uncertainty, claim RobustResult) (found sdk.Finding, err error) {
	later, err := g.bracketLaterCost(ctx, limit, claim.Solution.First)
	if err != nil {
		return found, err
	}
	now := costOf(g.FirstStage, claim.Solution.First)
	lower, upper := now.Add(later.lower), now.Add(later.upper)
	found = sdk.Finding{Objective: &upper, Estimate: true}
	claimed, optimal := claim.Objective, claim.Status == sdk.Optimal
	switch {
	case claimed != nil && claimed.Less(lower):
		return found, fmt.Errorf("the objective %v is too low: one scenario makes the total %v", claimed, lower)
	case claimed != nil && optimal && upper.Less(*claimed):
		return found, fmt.Errorf("the objective %v is not the optimum: this solution costs at most %v", claimed, upper)
	case optimal && lower.Less(upper) && (claimed == nil || claimed.Less(upper)):
		found.Unchecked = fmt.Sprintf("without a mixture or a tree, the worst total is only known to be from %s to %s", lower.Display(), upper.Display())
	}
	return found, nil
}

// bracket holds bounds on what the worst scenario makes the recovery from one first choice cost.
type bracket struct {
	*Game
	limit        Uncertainty
	first        []int32
	lower, upper exact.Number
	replies      int // that may still be computed
}

// bracketLaterCost spends a fixed effort, so that a verdict does not depend on the machine.
func (g *Game) bracketLaterCost(ctx context.Context, limit Uncertainty, first []int32) (*bracket, error) {
	const work, mostReplies, mostRounds = 1_000_000, 50_000, 24
	size := g.First.Size()
	second, found := g.cheapestRecovery(first, g.Scenario(g.Deviation.Numbers()).C2)
	if !found {
		return nil, errors.New("first: no base has an allowed overlap with it")
	}
	b := &bracket{Game: g, limit: limit, first: first, replies: min(mostReplies, 3+work/(1+size))}
	if b.upper = costOf(g.Nominal, second).Add(costOf(g.Deviation, second)); limit.Kind == KindInterval {
		b.lower = b.upper
		return b, nil
	}
	// The adversary attacks the average of the recoveries so far. This is all that a large instance gets.
	uses := make([]exact.Number, size)
	for round := 1; round <= mostRounds && b.open(ctx); round++ {
		for _, e := range second {
			uses[e] = uses[e].Add(one)
		}
		rises, cost := g.worstAgainst(limit, uses)
		b.upper = exact.Min(b.upper, cost.Quo(count(round)))
		second, _ = b.reply(rises)
	}
	if limit.Kind != KindCount {
		b.cutScenarios(ctx)
	} else if b.open(ctx) {
		rises := make([]exact.Number, size)
		second, cost := b.reply(rises)
		b.upper = exact.Min(b.upper, b.splitCases(ctx, rises, make([]bool, size), *limit.Budget, second, cost))
	}
	return b, ctx.Err()
}

func (b *bracket) open(ctx context.Context) bool {
	return b.lower.Less(b.upper) && b.replies > 0 && ctx.Err() == nil
}

// reply returns the cheapest recovery in an allowed scenario, whose cost is a lower bound.
func (b *bracket) reply(rises []exact.Number) (second []int32, cost exact.Number) {
	costs := b.Scenario(rises).C2
	second, _ = b.cheapestRecovery(b.first, costs)
	cost = costOf(costs, second)
	b.lower, b.replies = exact.Max(b.lower, cost), b.replies-1
	return second, cost
}

// splitCases bounds the scenarios of count that add to rises some undecided
// elements. Second answers rises at the given cost, and only a rise inside it can hurt it.
func (b *bracket) splitCases(ctx context.Context, rises []exact.Number, decided []bool, budget exact.Number, second []int32, cost exact.Number) exact.Number {
	var offers []offer
	for _, e := range second {
		if !decided[e] {
			offers = append(offers, offer{e, b.Deviation.At(int(e)), one})
		}
	}
	bound := cost.Add(gainOf(knapsack(slices.Clone(offers), budget)))
	if !b.lower.Less(bound) || !b.open(ctx) {
		return bound
	}
	dearest := slices.MaxFunc(offers, func(x, y offer) int { return x.gain.Cmp(y.gain) })
	e := dearest.element
	decided[e], rises[e] = true, dearest.gain
	other, otherCost := b.reply(rises)
	raised := b.splitCases(ctx, rises, decided, budget.Sub(one), other, otherCost)
	rises[e] = zero
	spared := b.splitCases(ctx, rises, decided, budget, second, cost)
	decided[e] = false
	return exact.Min(bound, exact.Max(raised, spared))
}

// cutScenarios finds the worst scenario of fraction or amount by cutting planes.
// Coordinate 0 is a cost that no recovery undercuts, and the others are the rises that can be positive.
func (b *bracket) cutScenarios(ctx context.Context) {
	const work, mostRising = 1_000_000, 100
	size := b.First.Size()
	corner, charges, place := []exact.Number{b.upper}, []exact.Number{zero}, make([]int, size)
	for e := range size {
		if d := b.Deviation.At(e); d.Sign() > 0 {
			place[e], corner, charges = len(corner), append(corner, d), append(charges, b.limit.charge(d).Quo(d))
		}
	}
	if len(corner) > 1+mostRising {
		return
	}
	c := newCone(corner)
	for cuts := work / (len(corner) * len(corner)); cuts > 0 && b.open(ctx); cuts-- {
		if !c.cutToBox(corner) && !c.cut(charges, *b.limit.Budget) {
			rises := make([]exact.Number, size)
			for e, i := range place {
				if i > 0 {
					rises[e] = c.apex[i]
				}
			}
			second, _ := b.reply(rises)
			normal := make([]exact.Number, len(corner))
			for _, e := range second {
				normal[place[e]] = one.Neg()
			}
			normal[0] = one
			c.cut(normal, costOf(b.Nominal, second))
		}
		b.upper = c.apex[0]
	}
}
