package solver

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// recogniseBottleneck orders the rows and the columns of a full matrix
// independently, if that is possible, in O(mn(m+n)) time: the bound of Klinz, Rudolf and Woeginger.
//
// It refines ordered classes of lines. The cells below any threshold must form a
// staircase band, and a breadth-first search from one end of the band orders its lines.
func recogniseBottleneck(ctx context.Context, g grid) (o orders, ok bool, err error) {
	r := refinement{g: g, class: make([]int, g.m+g.n), below: [2]bitMatrix{newBitMatrix(g.m, g.n), newBitMatrix(g.n, g.m)}}
	r.sorted = g.lines()
	for {
		if err := ctx.Err(); err != nil {
			return o, false, err
		}
		threshold, differ := r.largestDifference()
		if !differ {
			return r.sorted, isBottleneck(g.pick(r.sorted)), nil
		}
		r.connect(threshold)
		if !r.split() {
			return o, false, nil
		}
	}
}

// refinement numbers the rows from 0 and the columns after them.
type refinement struct {
	g      grid
	class  []int
	sorted orders       // by class
	below  [2]bitMatrix // the bipartite graph of the cells below the threshold
}

func (r *refinement) node(axis int, line int32) int { return axis*r.g.m + int(line) }

func (r *refinement) side(u int) (axis, line int) {
	if u < r.g.m {
		return rowAxis, u
	}
	return columnAxis, u - r.g.m
}

func (r *refinement) neighbours(u int) bitSet {
	axis, line := r.side(u)
	return r.below[axis].set(line)
}

func (r *refinement) eachNeighbour(u int, visit func(v int)) {
	axis, _ := r.side(u)
	set := r.neighbours(u)
	for line := range set.members(set) {
		visit(r.node(1-axis, int32(line)))
	}
}

// largestDifference returns the largest key at which two lines of one class differ.
func (r *refinement) largestDifference() (largest int64, differ bool) {
	largest = math.MinInt64
	for axis, sorted := range r.sorted {
		view := r.g.along(axis)
		for at := 1; at < len(sorted); at++ {
			if r.class[r.node(axis, sorted[at-1])] != r.class[r.node(axis, sorted[at])] {
				continue
			}
			for j := range view.n {
				if x, y := view.at(int(sorted[at-1]), j), view.at(int(sorted[at]), j); x != y {
					largest, differ = max(largest, x, y), true
				}
			}
		}
	}
	return largest, differ
}

func (r *refinement) connect(threshold int64) {
	clear(r.below[rowAxis].words)
	clear(r.below[columnAxis].words)
	buffer := r.g.newRow(0)
	for i := range r.g.m {
		for j, x := range r.g.row(i, buffer) {
			if x < threshold {
				r.below[rowAxis].set(i).add(j)
				r.below[columnAxis].set(j).add(i)
			}
		}
	}
}

// layers searches from the sources, and numbers the layers from 1. It returns the nodes as it meets them.
func (r *refinement) layers(sources []int, layer []int) []int {
	for _, u := range sources {
		layer[u] = 1
	}
	for at := 0; at < len(sources); at++ {
		r.eachNeighbour(sources[at], func(v int) {
			if layer[v] == 0 {
				layer[v], sources = layer[sources[at]]+1, append(sources, v)
			}
		})
	}
	return sources
}

// orderComponent sets keys that order the component of start along its band, and returns its nodes.
func (r *refinement) orderComponent(start int, layer, key []int) []int {
	nodes := r.layers([]int{start}, layer)
	end, least, deepest := start, math.MaxInt, layer[nodes[len(nodes)-1]]
	for _, u := range nodes {
		if layer[u] == deepest {
			degree := 0
			r.eachNeighbour(u, func(int) { degree++ })
			if degree < least {
				end, least = u, degree
			}
		}
		layer[u] = 0
	}
	r.layers(slices.DeleteFunc(slices.Clone(nodes), func(u int) bool {
		return (u < r.g.m) != (end < r.g.m) || !slices.Equal(r.neighbours(u), r.neighbours(end))
	}), layer)
	for _, u := range nodes {
		key[u] = layer[u] * (2*len(layer) + 1)
		r.eachNeighbour(u, func(v int) { key[u] += layer[v] - layer[u] })
	}
	slices.SortFunc(nodes, func(u, v int) int {
		return cmp.Or(int(bit(u >= r.g.m)-bit(v >= r.g.m)), r.class[u]-r.class[v], key[u]-key[v])
	})
	for at := 1; at < len(nodes); at++ {
		if u, v := nodes[at-1], nodes[at]; (u < r.g.m) == (v < r.g.m) && key[u] > key[v] {
			for _, w := range nodes {
				key[w] = -key[w]
			}
			break
		}
	}
	return nodes
}

// split refines the classes by component and key, with isolated lines first, and reports whether any was split.
func (r *refinement) split() bool {
	count := len(r.class)
	layer, key, component, place := make([]int, count), make([]int, count), make([]int, count), make([]int, count)
	for start := range r.g.m {
		if _, _, connected := r.neighbours(start).ends(); !connected || layer[start] > 0 {
			continue
		}
		nodes := r.orderComponent(start, layer, key) // the rows by class, then the columns by class
		rows := slices.IndexFunc(nodes, func(u int) bool { return u >= r.g.m })
		sum := r.class[nodes[0]] + r.class[nodes[rows-1]] + r.class[nodes[rows]] + r.class[nodes[len(nodes)-1]]
		for _, u := range nodes {
			place[u], component[u] = 1+sum, start
		}
	}
	refined, changed := make([]int, count), false
	for axis := range r.sorted {
		compare := func(p, q int32) int {
			u, v := r.node(axis, p), r.node(axis, q)
			return cmp.Or(r.class[u]-r.class[v], place[u]-place[v], component[u]-component[v], key[u]-key[v])
		}
		sorted := sortedLines(r.g.size(axis), compare)
		for at := 1; at < len(sorted); at++ {
			u, v := r.node(axis, sorted[at-1]), r.node(axis, sorted[at])
			refined[v] = refined[u] + int(bit(compare(sorted[at-1], sorted[at]) != 0))
			changed = changed || refined[u] != refined[v] && r.class[u] == r.class[v]
		}
		r.sorted[axis] = sorted
	}
	r.class = refined
	return changed
}

// isBottleneck works on a copy, because a sweep needs a view of a whole matrix.
func isBottleneck(g grid) bool {
	if g.m == 0 || g.n == 0 {
		return true
	}
	_, conflict := sweepBottleneck(g.copy())
	return conflict == nil
}
