package family

import (
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// search improves side to the cheapest for costs of any sign, by branch and
// bound. A vertex that is not yet placed costs at least its cheaper side against
// those that are, and the edges between such vertices at least their negative costs.
func (c *cuts) search(w work, costs exact.Vector, side []bool) error {
	g, incidence := c.graph, c.graph.Incidence()
	order := []int32{0}
	if !c.global {
		order = []int32{c.source, c.target}
	}
	terminals, queued := len(order), make([]bool, g.Vertices)
	for _, v := range order {
		queued[v] = true
	}
	for i, fresh := 0, int32(0); len(order) < g.Vertices; i++ { // breadth first, so that costs show early
		for ; i == len(order); fresh++ {
			if !queued[fresh] {
				queued[fresh], order = true, append(order, fresh)
			}
		}
		for _, e := range incidence.At(order[i]) {
			if v := g.Other(e, order[i]); !queued[v] {
				queued[v], order = true, append(order, v)
			}
		}
	}
	var floor exact.Number
	for e, ends := range g.Edges {
		if ends[0] != ends[1] {
			floor = floor.Add(exact.Min(costs.At(e), exact.Number{}))
		}
	}
	least := Sum(costs, c.leaving(func(v int32) bool { return side[v] }))
	price, placed, inside := make([][2]exact.Number, g.Vertices), make([]bool, g.Vertices), make([]bool, g.Vertices)
	// shift charges v's edges to its unplaced neighbours, or takes that back, and returns the bound's rise.
	shift := func(v int32, on int, sign exact.Number) (rise exact.Number) {
		for _, e := range incidence.At(v) {
			if u, cost := g.Other(e, v), costs.At(int(e)); !placed[u] {
				rise = rise.Sub(exact.Min(price[u][0], price[u][1])).Sub(exact.Min(cost, exact.Number{}))
				price[u][1-on] = price[u][1-on].Add(cost.Mul(sign))
				rise = rise.Add(exact.Min(price[u][0], price[u][1]))
			}
		}
		return rise
	}
	var place func(depth int, bound exact.Number) error
	place = func(depth int, bound exact.Number) error {
		if !bound.Less(least) {
			return nil
		} else if depth == len(order) {
			if slices.Contains(inside, true) {
				least = bound
				copy(side, inside)
			}
			return nil
		}
		v, sides := order[depth], []int{0, 1}
		if depth < terminals {
			sides = sides[depth : depth+1]
		} else if price[v][1].Less(price[v][0]) {
			sides[0], sides[1] = 1, 0
		}
		placed[v] = true
		for _, on := range sides {
			inside[v] = on == 1
			regret := price[v][on].Sub(exact.Min(price[v][0], price[v][1]))
			err := w.spend(1 + 4*len(incidence.At(v)))
			if err == nil {
				err = place(depth+1, bound.Add(regret).Add(shift(v, on, exact.Int(1))))
			}
			if err != nil {
				return err
			}
			shift(v, on, exact.Int(-1))
		}
		placed[v] = false
		return nil
	}
	return place(0, floor)
}
