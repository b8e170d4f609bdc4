package problem

import (
	"fmt"

	"github.com/optarium/optarium/sdk/exact"
)

var four = exact.Int(4)

// coverBounds bounds each component that holds a centre by its number of centres.
//
// Some optimum lies on the grid of half units. Two grid points within
// δ/2 − unit/4 of one centre are less than δ apart, so if those balls cover the
// grid, no solution has more points than there are centres. This is sound on
// every graph, and on a forest some cover is tight. It takes O(m log m).
func coverBounds(in *Instance, form *Form, centres *Solution) (componentBounds, error) {
	spans, err := spansOf(in, centres)
	if err != nil {
		return nil, err
	}
	bounds := make(componentBounds, len(form.Components))
	var stubs []stub
	for _, v := range centres.Vertices {
		bounds[form.ComponentOf[v]] = bounds[form.ComponentOf[v]].Add(one)
		stubs = append(stubs, stub{vertex: v})
	}
	for i, run := range centres.Runs {
		component := form.ComponentOf[in.Graph.Edges[run.Edge][0]]
		// Only then do the balls of a run leave no grid point between them.
		if quarters := run.Offset.Mul(four).Quo(form.Components[component].Unit); !quarters.Add(one).Quo(two).IsInt() {
			return nil, fmt.Errorf("runs[%d]: the offset %v is no odd multiple of a quarter of the unit %v", i, run.Offset, form.Components[component].Unit)
		}
		bounds[component] = bounds[component].Add(run.Count)
	}
	for _, s := range spans {
		ends := in.Graph.Edges[s.edge]
		stubs = append(stubs, stub{vertex: ends[0], length: s.first}, stub{vertex: ends[1], length: in.Lengths.At(s.edge).Sub(s.last)})
	}
	nearest := nearestSources(in, stubs, make([]bool, len(in.Graph.Edges)), in.Delta.Quo(two))
	for e, ends := range in.Graph.Edges {
		own := 0
		for own < len(spans) && spans[own].edge == e {
			own++
		}
		if !bounds[form.ComponentOf[ends[0]]].IsZero() {
			if offset, missed := firstUncovered(in, e, form.At(ends[0]).Unit, spans[:own], nearest); missed {
				return nil, fmt.Errorf("no centre covers the point at %v on edge %d", offset, e)
			}
		}
		spans = spans[own:]
	}
	return bounds, nil
}

// firstUncovered walks along edge e, through the stretches that its first
// endpoint, its own runs and its second endpoint cover.
func firstUncovered(in *Instance, e int, unit exact.Number, spans []span, nearest []reach) (offset exact.Number, missed bool) {
	step, radius := unit.Quo(two), in.Delta.Quo(two).Sub(unit.Quo(four))
	cover := func(from, to exact.Number) {
		if !offset.Less(from) && !to.Less(offset) {
			offset = to.Quo(step).Floor().Add(one).Mul(step)
		}
	}
	ends, length := in.Graph.Edges[e], in.Lengths.At(e)
	// A vertex out of reach has the distance δ/2, so its stretch is empty.
	cover(exact.Number{}, radius.Sub(nearest[ends[0]].distance))
	for _, s := range spans {
		cover(s.first.Sub(radius), s.last.Add(radius))
	}
	cover(length.Sub(radius.Sub(nearest[ends[1]].distance)), length)
	return offset, !length.Less(offset)
}
