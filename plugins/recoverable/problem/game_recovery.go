package problem

import (
	"slices"
	"sort"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
)

// scanned is a base of the second matroid, with its cost and its overlap with the first choice.
type scanned struct {
	base         []int32
	cost, shared exact.Number
}

// cheapestRecovery returns the cheapest allowed second base, if there is any. It
// looks for a rebate on the elements of first at which a greedy base shares just k of them.
func (g *Game) cheapestRecovery(first []int32, costs exact.Vector) (second []int32, found bool) {
	inFirst, order := matroid.Members(costs.Len(), first), matroid.Ascending(costs)
	scan := func(order []int32) scanned {
		base := g.Second.Greedy(order)
		return scanned{base, costOf(costs, base), count((&Solution{first, base}).Shared(costs.Len()))}
	}
	near := scan(order)
	miss := g.Overlap.Miss(near.shared)
	if miss == 0 {
		return near.base, true
	}
	held := slices.DeleteFunc(slices.Clone(order), func(e int32) bool { return !inFirst[e] })
	others := slices.DeleteFunc(order, func(e int32) bool { return inFirst[e] })
	// Of the held elements, the first few win their ties. One more raises the overlap by at most 1.
	scanAt := func(rebate exact.Number, winners int) scanned {
		merged, rest := make([]int32, 0, costs.Len()), others
		for i, e := range held {
			cost := costs.At(int(e)).Sub(rebate)
			before := sort.Search(len(rest), func(j int) bool {
				side := costs.At(int(rest[j])).Cmp(cost)
				return side > 0 || side == 0 && i < winners
			})
			merged, rest = append(append(merged, rest[:before]...), e), rest[before:]
		}
		return scan(append(merged, rest...))
	}
	far := scan(slices.Concat(held, others))
	if miss > 0 {
		far = scan(slices.Concat(others, held))
	}
	if g.Overlap.Miss(far.shared) == miss {
		return nil, false
	}
	for {
		rebate := far.cost.Sub(near.cost).Quo(far.shared.Sub(near.shared))
		switch between := scanAt(rebate, 0); {
		case between.cost.Sub(near.cost).Equal(rebate.Mul(between.shared.Sub(near.shared))):
			winners := sort.Search(len(held), func(winners int) bool { return !scanAt(rebate, winners).shared.Less(g.Overlap.K()) })
			return scanAt(rebate, winners).base, true
		case g.Overlap.Miss(between.shared) == miss:
			near = between
		default:
			far = between
		}
	}
}
