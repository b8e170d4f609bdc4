// Package selection solves recoverable selection: p items by one cost and p by
// another, at least q of them the same, for 0 ≤ q ≤ p ≤ n.
package selection

import (
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
)

// Costs holds keys that order the items as their first cost, their second cost and the sum of both do.
type Costs struct {
	c1, c2    exact.Vector
	a, b, sum []int64
}

// NewCosts takes linear time if each of the three fits 64 bits over a common
// denominator. Otherwise it sorts, and uses ranks as keys.
func NewCosts(c1, c2 exact.Vector) *Costs {
	return &Costs{c1: c1, c2: c2, a: keys(c1), b: keys(c2), sum: sumKeys(c1, c2)}
}

func sumKeys(c1, c2 exact.Vector) []int64 {
	a, aOver, aFits := c1.Scaled()
	b, bOver, bFits := c2.Scaled()
	sum, fits := make([]int64, len(a)), aFits && bFits && aOver == bOver
	for i := 0; fits && i < len(sum); i++ {
		sum[i], fits = exact.Add64(a[i], b[i])
	}
	if fits {
		return sum
	}
	exactly := exact.MakeVector(c1.Len())
	for i := range c1.Len() {
		exactly.Append(c1.At(i).Add(c2.At(i)))
	}
	return keys(exactly)
}

func keys(costs exact.Vector) []int64 {
	if scaled, _, fits := costs.Scaled(); fits {
		return scaled
	}
	ranks := make([]int64, costs.Len())
	for rank, e := range matroid.Ascending(costs) {
		ranks[e] = int64(rank)
	}
	return ranks
}

// pair returns the cost of taking i now and j later.
func (c *Costs) pair(i, j int32) exact.Number { return c.c1.At(int(i)).Add(c.c2.At(int(j))) }

// An item's role is a set of these.
const (
	inFirst = 1 << iota
	inSecond
	inBoth = inFirst | inSecond
)

func sets(role []uint8, p int) (first, second []int32) {
	first, second = make([]int32, p+1), make([]int32, p+1)
	i, j := 0, 0
	for e, r := range role {
		first[i], second[j] = int32(e), int32(e)
		i, j = i+oneIf(r&inFirst != 0), j+oneIf(r&inSecond != 0)
	}
	return first[:p], second[:p]
}
