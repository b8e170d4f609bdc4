package problem

import (
	"fmt"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// matchingBounds bounds each component with D = 2, in near-linear time, by
//
//	surplus + |vertices without σ| + |A| + Σ ⌊|C|/2⌋ over the components C of H − A,
//
// where H is the unit graph and A the barrier. In H, some optimum lies on
// vertices and midpoints. The edges of its midpoints and the edges vσ(v) of its
// vertices form a matching, which the Tutte–Berge formula bounds.
func matchingBounds(in *Instance, form *Form, certificate *MatchingBound) (componentBounds, error) {
	h := NewUnitGraph(in, form)
	if err := checkInjection(h, certificate.Sigma); err != nil {
		return nil, err
	}
	inBarrier := make([]bool, h.Vertices)
	for i, v := range certificate.Barrier {
		if v < 0 || int(v) >= h.Vertices || inBarrier[v] {
			return nil, fmt.Errorf("matching.barrier[%d]: %d is repeated, or no vertex of the unit graph", i, v)
		}
		inBarrier[v] = true
	}
	rest := graph.NewUnionFind(h.Vertices)
	for _, ends := range h.Edges {
		if !inBarrier[ends[0]] && !inBarrier[ends[1]] {
			rest.Union(ends[0], ends[1])
		}
	}
	counts := make([]int64, len(form.Components))
	for v := range int32(h.Vertices) {
		count := &counts[form.ComponentOf[h.Original(v)]]
		if certificate.Sigma[v] < 0 && !h.Dummy[v] {
			*count++
		}
		if inBarrier[v] {
			*count++
		} else if rest.Find(v) == v {
			*count += int64(rest.Size(v) / 2)
		}
	}
	bounds := make(componentBounds, len(form.Components))
	for i, count := range counts {
		if form.Components[i].HasD(2) {
			bounds[i] = exact.Int(count)
		}
	}
	for e, shape := range h.Shapes {
		if i := form.ComponentOf[in.Graph.Edges[e][0]]; shape != Absent && !h.Identical {
			bounds[i] = bounds[i].Add(shape.Surplus(in.Lengths.At(e).Quo(form.Components[i].Unit)))
		}
	}
	return bounds, nil
}

func checkInjection(h *UnitGraph, sigma []int32) error {
	if len(sigma) != h.Vertices {
		return fmt.Errorf("matching.sigma has %d entries, but the unit graph has %d vertices", len(sigma), h.Vertices)
	}
	adjacent := make([]bool, h.Vertices)
	for _, ends := range h.Edges {
		u, v := ends[0], ends[1]
		adjacent[u], adjacent[v] = adjacent[u] || sigma[u] == v, adjacent[v] || sigma[v] == u
	}
	taken := make([]bool, h.Vertices)
	for v, w := range sigma {
		switch {
		case w == -1:
		case !adjacent[v]:
			return fmt.Errorf("matching.sigma[%d]: %d is no neighbour in the unit graph", v, w)
		case taken[w]:
			return fmt.Errorf("matching.sigma[%d]: %d is taken twice", v, w)
		default:
			taken[w] = true
		}
	}
	return nil
}
