package spacing

import (
	"slices"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/sdk/exact"
)

const none = -1

// pendantTrees is an optimum for the trees that hang from the cycles, each with
// its top point as deep as can be. Only that point concerns the rest of the
// network, so a tree is worth its other points plus one edge down to that depth.
type pendantTrees struct {
	in     *problem.Instance
	base   exact.Number // the points besides the tops
	rows   []row
	pruned []bool  // by edge
	degree []int32 // by vertex, in what is left; none for a pruned one
	top    []top   // by vertex that is left
}

// row is the points on a pruned edge, δ apart from the lowest.
type row struct {
	edge, lowerEnd int32
	height, count  exact.Number
}

// top is the point of a branch that is nearest to its root.
type top struct {
	row   int32 // or none, at the depth δ
	depth exact.Number
}

// prune peels leaves until only cycles and the paths between them are left, or one vertex.
func prune(in *problem.Instance) *pendantTrees {
	n := in.Graph.Vertices
	t := &pendantTrees{in: in, pruned: make([]bool, len(in.Graph.Edges)), degree: make([]int32, n), top: make([]top, n)}
	incident := make([]int32, n) // the edges that are left, combined by exclusive or
	for e, ends := range in.Graph.Edges {
		for _, v := range ends {
			t.degree[v]++
			incident[v] ^= int32(e)
		}
	}
	for v := range t.top {
		t.top[v] = top{none, in.Delta}
	}
	for leaf := range int32(n) {
		for v := leaf; t.degree[v] == 1; {
			e := incident[v]
			parent := in.Graph.Other(e, v)
			t.join(&t.top[parent], t.climb(e, v))
			t.pruned[e], t.degree[v] = true, none
			t.degree[parent]--
			incident[parent] ^= e
			v = parent
		}
	}
	for v, root := range t.top {
		if t.degree[v] != none && root.row != none {
			t.drop(root)
		}
	}
	return t
}

// climb fills edge e from its lower end v, and returns the top as seen from its upper end.
func (t *pendantTrees) climb(e, v int32) top {
	below, delta := t.top[v], t.in.Delta
	depth := below.depth.Add(t.in.Lengths.At(int(e)))
	if depth.Less(delta) {
		return top{below.row, depth}
	}
	count := depth.Quo(delta).Floor()
	t.rows, t.base = append(t.rows, row{e, v, delta.Sub(below.depth), count}), t.base.Add(count)
	return top{int32(len(t.rows) - 1), depth.Sub(count.Mul(delta))}
}

// join adds a branch at a vertex. Of two tops that clash, the nearer one goes.
func (t *pendantTrees) join(at *top, branch top) {
	near, far := *at, branch
	if far.depth.Less(near.depth) {
		near, far = far, near
	}
	if *at = near; near.depth.Add(far.depth).Less(t.in.Delta) {
		t.drop(near)
		*at = far
	}
}

func (t *pendantTrees) drop(point top) {
	t.rows[point.row].count, t.base = t.rows[point.row].count.Sub(one), t.base.Sub(one)
}

// lift adds the trees' points to a solution, and the tops at the given roots.
func (t *pendantTrees) lift(roots []int32, into *problem.Solution) {
	rows := slices.Clone(t.rows)
	for _, v := range roots {
		r := &rows[t.top[v].row]
		r.count = r.count.Add(one)
	}
	for _, r := range rows {
		if r.count.Sign() > 0 {
			into.Runs = append(into.Runs, runFrom(t.in, r.edge, t.in.Graph.Edges[r.edge][0] == r.lowerEnd, r.height, r.count))
		}
	}
}

// runFrom returns a run that starts at some offset from the edge's first end or, if not forward, its second.
func runFrom(in *problem.Instance, e int32, forward bool, offset, count exact.Number) problem.PointRun {
	run := problem.PointRun{Edge: int(e), Offset: offset, Count: count}
	if !forward {
		run.Offset = in.Lengths.At(run.Edge).Sub(run.Last(in.Delta))
	}
	return run
}
