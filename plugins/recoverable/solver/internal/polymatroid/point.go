// Package polymatroid finds the cheapest two polymatroid bases with a given overlap Σ min(x, y).
package polymatroid

import (
	"slices"

	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/sdk/exact"
)

// point is a base with its exchanges, as a network. Its nodes are the elements,
// then any that its structure needs. Pushing along a path from one element to
// another raises the first and lowers the second.
//
// Every exchange is such a path. Along one without shortcuts, the least capacity can be pushed arc by arc.
type point interface {
	nodes() int
	// neighbours appends the heads of a node's arcs, or else the tails of the arcs into it.
	neighbours(list []int32, node int32, heads bool) []int32
	capacity(from, to int32) exact.Number
	push(from, to int32, amount exact.Number)
}

// newPoint starts at the greedy base x for an order.
func newPoint(spec *problem.PolymatroidSpec, order []int32, x []exact.Number) point {
	switch spec.Kind {
	case problem.KindCoverage:
		return newCoverage(spec, order)
	case problem.KindScaled:
		return newScaled(spec, order)
	case problem.KindTable:
		return newTable(spec.Values, x)
	}
	return newLaminar(spec.CapTree(), x)
}

// laminar is a flow from the elements up their tree of caps.
type laminar struct {
	problem.CapTree
	load     []exact.Number
	children [][]int32
}

func newLaminar(tree problem.CapTree, x []exact.Number) *laminar {
	l := &laminar{CapTree: tree, load: make([]exact.Number, len(tree.Cap)), children: make([][]int32, len(tree.Cap))}
	for e, amount := range x {
		for node := int32(e); node >= 0; node = tree.Parent[node] {
			l.load[node] = l.load[node].Add(amount)
		}
	}
	for node, parent := range tree.Parent {
		if parent >= 0 {
			l.children[parent] = append(l.children[parent], int32(node))
		}
	}
	return l
}

func (l *laminar) nodes() int { return len(l.Cap) }

func (l *laminar) neighbours(list []int32, node int32, heads bool) []int32 {
	open := func(child int32, upwards bool) bool {
		return upwards && l.load[child].Less(l.Cap[child]) || !upwards && l.load[child].Sign() > 0
	}
	if l.Parent[node] >= 0 && open(node, heads) {
		list = append(list, l.Parent[node])
	}
	for _, child := range l.children[node] {
		if open(child, !heads) {
			list = append(list, child)
		}
	}
	return list
}

func (l *laminar) capacity(from, to int32) exact.Number {
	if l.Parent[from] == to {
		return l.Cap[from].Sub(l.load[from])
	}
	return l.load[to]
}

func (l *laminar) push(from, to int32, amount exact.Number) {
	if l.Parent[from] == to {
		l.load[from] = l.load[from].Add(amount)
	} else {
		l.load[to] = l.load[to].Sub(amount)
	}
}

// coverage shares out the weight of each item, a node of its own, among the elements that cover it.
type coverage struct {
	size    int32
	weights exact.Vector
	draws   [][]*draw // at each node
}

type draw struct {
	element, item int32
	amount        exact.Number
}

func newCoverage(spec *problem.PolymatroidSpec, order []int32) *coverage {
	c := &coverage{size: int32(len(order)), weights: spec.Weights, draws: make([][]*draw, len(order)+spec.Weights.Len())}
	for _, e := range order {
		for _, item := range spec.Covers[e] {
			d := &draw{element: e, item: c.size + item}
			if len(c.draws[d.item]) == 0 {
				d.amount = spec.Weights.At(int(item))
			}
			c.draws[e], c.draws[d.item] = append(c.draws[e], d), append(c.draws[d.item], d)
		}
	}
	return c
}

func (c *coverage) nodes() int { return len(c.draws) }

func (c *coverage) neighbours(list []int32, node int32, heads bool) []int32 {
	drawsMore := heads == (node < c.size)
	for _, d := range c.draws[node] {
		if drawsMore && c.weights.At(int(d.item-c.size)).Sign() > 0 || d.amount.Sign() > 0 {
			list = append(list, d.element+d.item-node)
		}
	}
	return list
}

func (c *coverage) between(u, v int32) *draw {
	draws := c.draws[min(u, v)]
	return draws[slices.IndexFunc(draws, func(d *draw) bool { return d.item == max(u, v) })]
}

func (c *coverage) capacity(from, to int32) exact.Number {
	if from < to {
		return c.weights.At(int(to - c.size))
	}
	return c.between(from, to).amount
}

func (c *coverage) push(from, to int32, amount exact.Number) {
	if from > to {
		amount = amount.Neg()
	}
	d := c.between(from, to)
	d.amount = d.amount.Add(amount)
}

// table keeps the slack f(U) − x(U) of every set.
type table struct {
	size  int32
	slack []exact.Number
	bound []int // for each element, the least tight set that holds it; nil when out of date
}

func newTable(values exact.Vector, x []exact.Number) *table {
	t := &table{size: int32(len(x)), slack: make([]exact.Number, 1, values.Len())}
	for _, amount := range x {
		for _, load := range t.slack {
			t.slack = append(t.slack, load.Add(amount))
		}
	}
	for set, load := range t.slack {
		t.slack[set] = values.At(set).Sub(load)
	}
	return t
}

func (t *table) nodes() int { return int(t.size) }

func (t *table) neighbours(list []int32, node int32, heads bool) []int32 {
	if t.bound == nil {
		t.bound = slices.Repeat([]int{len(t.slack) - 1}, int(t.size))
		for set, slack := range t.slack {
			for e := 0; slack.IsZero() && e < len(t.bound); e++ {
				if set>>e&1 != 0 {
					t.bound[e] &= set
				}
			}
		}
	}
	for other := range t.size {
		if other != node && (heads && t.bound[node]>>other&1 != 0 || !heads && t.bound[other]>>node&1 != 0) {
			list = append(list, other)
		}
	}
	return list
}

// capacity needs no separate limit x(to): the set of all other elements has no more slack than that.
func (t *table) capacity(from, to int32) exact.Number {
	least := t.slack[1<<from]
	for set, slack := range t.slack {
		if set>>from&1 > set>>to&1 {
			least = exact.Min(least, slack)
		}
	}
	return least
}

func (t *table) push(from, to int32, amount exact.Number) {
	for set, slack := range t.slack {
		if gain := set>>from&1 - set>>to&1; gain > 0 {
			t.slack[set] = slack.Sub(amount)
		} else if gain < 0 {
			t.slack[set] = slack.Add(amount)
		}
	}
	t.bound = nil
}
