package problem

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// span is a run with the offsets of its first and last points.
type span struct {
	edge        int
	first, last exact.Number
}

// spansOf validates a set of points by itself, and returns its runs sorted along the edges.
func spansOf(in *Instance, points *Solution) ([]span, error) {
	for i, v := range points.Vertices {
		if v < 0 || int(v) >= in.Graph.Vertices {
			return nil, fmt.Errorf("vertices[%d]: there is no vertex %d", i, v)
		}
	}
	spans := make([]span, len(points.Runs))
	for i, run := range points.Runs {
		switch {
		case run.Edge < 0 || run.Edge >= len(in.Graph.Edges):
			return nil, fmt.Errorf("runs[%d]: there is no edge %d", i, run.Edge)
		case !run.Count.IsInt() || run.Count.Sign() <= 0:
			return nil, fmt.Errorf("runs[%d]: the count %v is not a whole number from 1", i, run.Count)
		}
		spans[i] = span{run.Edge, run.Offset, run.Last(in.Delta)}
		if length := in.Lengths.At(run.Edge); run.Offset.Sign() < 0 || length.Less(spans[i].last) {
			return nil, fmt.Errorf("runs[%d]: points from %v to %v do not fit on edge %d of length %v", i, run.Offset, spans[i].last, run.Edge, length)
		}
	}
	slices.SortFunc(spans, func(a, b span) int {
		if a.edge != b.edge {
			return cmp.Compare(a.edge, b.edge)
		}
		return a.first.Cmp(b.first)
	})
	return spans, nil
}

// checkDispersed confirms that all points are at least δ apart, in O(m log m).
//
// Within an edge it compares neighbouring runs. Any other two points that are
// too close are joined through vertices, each less than δ/2 from some point. So
// it gives each such vertex its nearest point, and looks wherever two regions
// meet. A point at an end of its edge needs no special case: it is at distance 0.
func checkDispersed(in *Instance, points *Solution) error {
	spans, err := spansOf(in, points)
	if err != nil {
		return err
	}
	occupied := make([]bool, len(in.Graph.Edges))
	stubs := make([]stub, 0, len(points.Vertices)+2*len(spans))
	for i, v := range points.Vertices {
		stubs = append(stubs, stub{vertex: v, source: int32(i)})
	}
	for i, s := range spans {
		// Sources are numbered: the vertices, then each span's first and last point.
		first := int32(len(points.Vertices) + 2*i)
		last := first
		if !s.first.Equal(s.last) {
			last++
		}
		ends := in.Graph.Edges[s.edge]
		if !occupied[s.edge] {
			stubs = append(stubs, stub{vertex: ends[0], source: first, length: s.first})
		} else if gap := s.first.Sub(spans[i-1].last); gap.Less(in.Delta) {
			return fmt.Errorf("two runs on edge %d overlap or are less than delta apart: one ends at %v, the next starts at %v", s.edge, spans[i-1].last, s.first)
		}
		if occupied[s.edge] = true; i+1 == len(spans) || spans[i+1].edge != s.edge {
			stubs = append(stubs, stub{vertex: ends[1], source: last, length: in.Lengths.At(s.edge).Sub(s.last)})
		}
	}
	nearest := nearestSources(in, stubs, occupied, in.Delta.Quo(two))
	clash := func(a reach, b int32, distance exact.Number) error {
		if a.source == noSource || b == noSource || a.source == b {
			return nil
		}
		if distance = distance.Add(a.distance); !distance.Less(in.Delta) {
			return nil
		}
		return fmt.Errorf("%s and %s are at most %v apart, but delta is %v", sourceName(points, spans, a.source), sourceName(points, spans, b), distance, in.Delta)
	}
	for _, s := range stubs {
		if err := clash(nearest[s.vertex], s.source, s.length); err != nil {
			return err
		}
	}
	for e, ends := range in.Graph.Edges {
		if far := nearest[ends[1]]; !occupied[e] && far.source != noSource {
			if err := clash(nearest[ends[0]], far.source, far.distance.Add(in.Lengths.At(e))); err != nil {
				return err
			}
		}
	}
	return nil
}

func sourceName(points *Solution, spans []span, source int32) string {
	if int(source) < len(points.Vertices) {
		return fmt.Sprintf("the point on vertex %d", points.Vertices[source])
	}
	i := int(source) - len(points.Vertices)
	s := spans[i/2]
	return fmt.Sprintf("the point at %v on edge %d", [2]exact.Number{s.first, s.last}[i%2], s.edge)
}
