package solver

import (
	"slices"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/sdk/exact"
)

// placeOnTrees adds an optimum for the components with D > 2 that are
// trees, and returns as many centres, which prove it. It takes linear time,
// whatever δ and the lengths.
//
// It is the greedy duality of packing and covering in trees: take the deepest
// uncovered point of the half-unit grid, put a centre one radius above it, and
// repeat. Along an edge that repeats every δ, so the edge is done in one step.
func placeOnTrees(in *problem.Instance, form *problem.Form, points *problem.Solution) *problem.Solution {
	sweep := treeSweep{in: in, points: points, centres: &problem.Solution{}}
	incidence := in.Graph.Incidence()
	branches := make([]branch, in.Graph.Vertices)
	up := make([]int32, in.Graph.Vertices) // the edge to the parent
	var order []int32
	for _, c := range form.Components {
		if !two.Less(c.D) || !c.IsTree() {
			continue
		}
		order, up[c.Root] = append(order[:0], c.Root), -1
		for i := 0; i < len(order); i++ {
			v := order[i]
			branches[v].deepest = place{edge: -1, vertex: v}
			for _, e := range incidence.At(v) {
				if child := in.Graph.Other(e, v); e != up[v] {
					order, up[child] = append(order, child), e
				}
			}
		}
		sweep.radius = in.Delta.Mul(half).Sub(c.Unit.Mul(half).Mul(half))
		for _, v := range slices.Backward(order[1:]) {
			depth, deepest := sweep.climb(int(up[v]), v, &branches[v])
			branches[in.Graph.Other(up[v], v)].join(depth, deepest)
		}
		if root := &branches[c.Root]; root.depth().Sign() >= 0 {
			sweep.centres.Vertices = append(sweep.centres.Vertices, c.Root)
			sweep.choose(root.deepest)
		}
	}
	return sweep.centres
}

// place is a vertex, or a point inside an edge.
type place struct {
	edge   int32 // −1 for a vertex
	vertex int32
	offset exact.Number
}

// branch sums up what hangs below a vertex.
type branch struct {
	need    exact.Number // how far below it the deepest uncovered point lies
	deepest place        // that point
	have    exact.Number // how far from it the centres below leave the first point uncovered
}

func (b *branch) join(depth exact.Number, deepest place) {
	if b.need.Less(depth) {
		b.need, b.deepest = depth, deepest
	}
	b.have = exact.Max(b.have, depth.Neg())
}

// depth is how far below the vertex the first uncovered point lies; negative if it lies above.
func (b *branch) depth() exact.Number {
	if b.need.Less(b.have) {
		return b.have.Neg()
	}
	return b.need
}

type treeSweep struct {
	in              *problem.Instance
	radius          exact.Number
	points, centres *problem.Solution
}

// climb covers edge e from its lower end v, and returns the first uncovered point as seen from its upper end.
func (s *treeSweep) climb(e int, v int32, below *branch) (depth exact.Number, deepest place) {
	delta, length := s.in.Delta, s.in.Lengths.At(e)
	depth, deepest = below.depth(), below.deepest
	// A row of points, given by the height of its lowest, as a run from the edge's first endpoint.
	offset := func(height, count exact.Number) exact.Number {
		if s.in.Graph.Edges[e][0] == v {
			return height
		}
		return length.Sub(height.Add(count.Sub(one).Mul(delta)))
	}
	if count := length.Add(depth).Sub(s.radius).Quo(delta).Floor().Add(one); count.Sign() > 0 {
		addRun(s.centres, e, offset(s.radius.Sub(depth), count), count)
		lowest, inside := depth.Neg(), count
		if depth.Sign() >= 0 {
			s.choose(deepest)
			lowest, inside = lowest.Add(delta), count.Sub(one)
		}
		addRun(s.points, e, offset(lowest, inside), inside)
		depth = depth.Sub(count.Mul(delta))
	}
	if depth.Sign() < 0 { // if this height is not below the upper end, join ignores the place
		deepest = place{edge: int32(e), offset: offset(depth.Neg(), one)}
	}
	return depth.Add(length), deepest
}

func (s *treeSweep) choose(p place) {
	if p.edge < 0 {
		s.points.Vertices = append(s.points.Vertices, p.vertex)
	} else {
		addRun(s.points, int(p.edge), p.offset, one)
	}
}
