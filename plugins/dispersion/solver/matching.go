package solver

import (
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/plugins/internal/matching"
	"github.com/optarium/optarium/sdk/exact"
)

// placeByMatching adds an optimum for the components with D = 2, and returns
// the bound that proves it. It takes the time of a maximum matching, whatever the lengths.
//
// The optimum on the unit graph is an independent set T of vertices and the
// midpoints of a maximum matching that keeps clear of T and its neighbours.
// Lendl's thesis, section 2.4, finds T by a minimum cut; here it is the set of
// vertices that a largest injection into neighbours can miss. Lengths are never
// subdivided, and loops, for which Lemma 2.16 fails, have shapes of their own.
func placeByMatching(ctx context.Context, in *problem.Instance, form *problem.Form, points *problem.Solution) (*problem.MatchingBound, error) {
	h := problem.NewUnitGraph(in, form)
	g := matching.NewGraph(h.Vertices, h.Edges)
	mate := matching.Greedy(g)
	sigma, chosen, err := matching.Injection(ctx, g, mate, h.Dummy)
	if err != nil {
		return nil, err
	}
	removed := slices.Clone(chosen)
	for v := range int32(h.Vertices) {
		if chosen[v] {
			for _, w := range g.Neighbours(v) {
				removed[w] = true
			}
		}
	}
	for v, w := range mate {
		if w != matching.Unmatched && (removed[v] || removed[w]) {
			mate[v] = matching.Unmatched
		}
	}
	class, err := matching.Maximise(ctx, g, mate, removed)
	if err != nil {
		return nil, err
	}
	bound := &problem.MatchingBound{Sigma: sigma}
	for v := range int32(h.Vertices) {
		if class[v] == matching.Odd || removed[v] && !chosen[v] {
			bound.Barrier = append(bound.Barrier, v)
		}
		if chosen[v] && int(v) < in.Graph.Vertices && form.At(v).HasD(2) {
			points.Vertices = append(points.Vertices, v)
		}
	}
	lift(in, form, h, chosen, mate, points)
	return bound, nil
}

// lift turns the points inside each shape into one run on its edge, with the
// edge's surplus added. It uses up mate.
func lift(in *problem.Instance, form *problem.Form, h *problem.UnitGraph, chosen []bool, mate []int32, points *problem.Solution) {
	runs := len(in.Graph.Edges)
	if h.Identical {
		runs = (in.Graph.Vertices - len(points.Vertices)) / 2
	}
	points.Runs = append(make([]problem.PointRun, 0, len(points.Runs)+runs), points.Runs...)
	unitEdges := h.Edges
	for e, shape := range h.Shapes {
		if shape == problem.Absent {
			continue
		}
		halves := 0 // the offset of the shape's inner point, if it has one, in half units
		for i, ends := range unitEdges[:shape.Edges()] {
			if mate[ends[0]] == ends[1] {
				halves = 2*i + 1
				mate[ends[0]], mate[ends[1]] = matching.Unmatched, matching.Unmatched // not again for a parallel edge
			} else if i > 0 && chosen[ends[0]] {
				halves = 2 * i
			}
		}
		unitEdges = unitEdges[shape.Edges():]
		if halves == 0 && h.Identical {
			continue
		}
		ends, length := in.Graph.Edges[e], in.Lengths.At(e)
		unit := form.At(ends[0]).Unit
		var count exact.Number
		if !length.Equal(unit) {
			count = shape.Surplus(length.Quo(unit))
		}
		switch {
		case halves > 0:
			count = count.Add(one)
		case count.IsZero():
			continue
		case chosen[ends[0]]:
			halves = 4
		case chosen[ends[1]] && shape == problem.Single:
			halves = 2
		default:
			halves = 3
		}
		addRun(points, e, unit.Mul(exact.Int(int64(halves))).Mul(half), count)
	}
}
