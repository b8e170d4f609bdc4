package problem

import (
	"cmp"
	"errors"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
)

// Game is recoverable-robust for any two matroids, your own included.
type Game struct {
	First, Second                  matroid.Matroid
	FirstStage, Nominal, Deviation exact.Vector
	Overlap                        Overlap
	Uncertainty                    Uncertainty
}

// Validate refuses a Game that contradicts itself.
func (g *Game) Validate() error {
	if g.First == nil || g.Second == nil {
		return errors.New("a Game needs two matroids")
	}
	size := g.First.Size()
	return cmp.Or(checkSameSize(sides, size, g.Second.Size()), checkRobustCosts(size, g.FirstStage, g.Nominal, g.Deviation),
		g.Overlap.validate(), g.Uncertainty.validate())
}

// Scenario returns the problem that remains if the rises are known in advance.
func (g *Game) Scenario(rises []exact.Number) *Pair {
	costs := exact.MakeVector(len(rises))
	for e, rise := range rises {
		costs.Append(g.Nominal.At(e).Add(rise))
	}
	return &Pair{First: g.First, Second: g.Second, C1: g.FirstStage, C2: costs, Overlap: g.Overlap}
}

// Limit returns the simplest Uncertainty that gives every first choice the same
// worst total. A budget that covers every deviation is an interval. A count is
// whole, and is a fraction if nothing may be changed, since the cost is then linear in the rises.
func (g *Game) Limit() Uncertainty {
	u := g.Uncertainty
	if u.Kind == KindInterval || !u.Budget.Less(u.spent(g.Deviation.Numbers(), g.Deviation)) {
		return Uncertainty{Kind: KindInterval}
	}
	if u.Kind == KindCount {
		if u.Budget = new(u.Budget.Floor()); g.Overlap.Miss(count(max(matroid.Rank(g.First), matroid.Rank(g.Second))-1)) < 0 {
			u.Kind = KindFraction
		}
	}
	return u
}

// Difference returns the recovery that leads from first to second.
func (g *Game) Difference(first, second []int32) Recovery {
	without := func(set, other []int32) []int32 {
		member := matroid.Members(g.First.Size(), other)
		return append([]int32(nil), slices.DeleteFunc(slices.Clone(set), func(e int32) bool { return member[e] })...)
	}
	return Recovery{Drop: without(first, second), Add: without(second, first)}
}

// charge returns what a rise by the whole deviation takes from the budget.
func (u Uncertainty) charge(deviation exact.Number) exact.Number {
	if u.Kind == KindAmount {
		return deviation
	}
	return one
}

// spent returns what rises within their deviations take from the budget.
func (u Uncertainty) spent(rises []exact.Number, deviation exact.Vector) (spent exact.Number) {
	for e, rise := range rises {
		switch {
		case rise.IsZero():
		case u.Kind == KindCount:
			spent = spent.Add(one)
		case u.Kind == KindFraction:
			spent = spent.Add(rise.Quo(deviation.At(e)))
		default:
			spent = spent.Add(rise)
		}
	}
	return spent
}
