package family

import (
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// classes groups the parallel edges, in order of appearance and without loops.
func (c *cuts) classes() (pairs [][2]int32, edges map[[2]int32][]int32) {
	edges = map[[2]int32][]int32{}
	for e, ends := range c.graph.Edges {
		if key := pair(ends[0], ends[1]); key[0] != key[1] {
			if edges[key] == nil {
				pairs = append(pairs, key)
			}
			edges[key] = append(edges[key], int32(e))
		}
	}
	return pairs, edges
}

func pair(u, v int32) [2]int32 { return [2]int32{min(u, v), max(u, v)} }

func (c *cuts) isInner(v int32) bool { return v != c.source && v != c.target }

// span takes each class of edges between inner vertices, and for each inner
// vertex its edges to the source against those to the target. Without
// terminals, that holds from four vertices on.
func (c *cuts) span(work) ([]Direction, bool, error) {
	var directions []Direction
	n := int32(c.graph.Vertices)
	if c.global && n < 4 {
		for v := range n {
			directions = append(directions, Difference(c.around(v), c.around(0)))
		}
		return directions, true, nil
	}
	pairs, edges := c.classes()
	for _, key := range pairs {
		if c.isInner(key[0]) && c.isInner(key[1]) {
			directions = append(directions, Difference(edges[key], nil))
		}
	}
	for v := range n {
		if !c.global && c.isInner(v) {
			directions = append(directions, Difference(edges[pair(v, c.source)], edges[pair(v, c.target)]))
		}
	}
	return directions, true, nil
}

// Normal looks for classes of which every cut holds the same number.
func (c *cuts) Normal() []exact.Number {
	pairs, edges := c.classes()
	share := func(held int, keys ...[2]int32) []exact.Number {
		weights := make([]exact.Number, len(c.graph.Edges))
		for _, key := range keys {
			for _, e := range edges[key] {
				weights[e] = exact.Fraction(1, int64(held*len(edges[key])))
			}
		}
		return weights
	}
	n := c.graph.Vertices
	if c.global {
		if n == 2 && len(pairs) == 1 || n == 3 && len(pairs) == 3 {
			return share(n-1, pairs...)
		}
		return nil
	}
	if direct := pair(c.source, c.target); edges[direct] != nil {
		return share(1, direct)
	}
	for v := range int32(n) {
		if first, second := pair(c.source, v), pair(v, c.target); edges[first] != nil && edges[second] != nil {
			return share(1, first, second)
		}
	}
	return nil
}

// vary tries the sides with one or two inner vertices, whose cuts span the rest.
func (c *cuts) vary(weights exact.Vector) (one, other []int32) {
	pairs, edges := c.classes()
	n, degree := int32(c.graph.Vertices), make([]exact.Number, c.graph.Vertices)
	for _, key := range pairs {
		for _, v := range key {
			degree[v] = degree[v].Add(Sum(weights, edges[key]))
		}
	}
	for v := range n {
		pairs = append(pairs, pair(v, v), pair(0, v))
	}
	weigh := func(side []int32) (total exact.Number) {
		for i, u := range side {
			total = total.Add(degree[u])
			for _, v := range side[:i] {
				total = total.Sub(Sum(weights, edges[pair(u, v)]).Mul(exact.Int(2)))
			}
		}
		return total
	}
	start := []int32{max(0, c.source)}
	for _, key := range pairs {
		side := slices.Compact(key[:])
		if !c.global {
			side = append(slices.DeleteFunc(side, func(v int32) bool { return !c.isInner(v) }), c.source)
		}
		if len(side) < int(n) && !weigh(side).Equal(weigh(start)) {
			return c.around(side...), c.around(start...)
		}
	}
	return c.around(start...), c.around(start...)
}
