package problem

import (
	"container/heap"

	"github.com/optarium/optarium/sdk/exact"
)

const noSource = -1

// stub says that a source lies at some length from a vertex.
type stub struct {
	vertex, source int32
	length         exact.Number
}

// reach is a vertex's nearest source.
type reach struct {
	source   int32
	distance exact.Number
}

// nearestSources runs Dijkstra's algorithm from all stubs at once, avoiding the
// blocked edges. A vertex with no source nearer than radius gets noSource.
func nearestSources(in *Instance, stubs []stub, blocked []bool, radius exact.Number) []reach {
	nearest := make([]reach, in.Graph.Vertices)
	for v := range nearest {
		nearest[v] = reach{noSource, radius}
	}
	improves := func(s stub) bool {
		if !s.length.Less(nearest[s.vertex].distance) {
			return false
		}
		nearest[s.vertex] = reach{s.source, s.length}
		return true
	}
	// A vertex that is too far out to pass anything on stays out of the heap.
	horizon := radius
	for e := range in.Lengths.Len() {
		horizon = exact.Min(horizon, in.Lengths.At(e))
	}
	horizon = radius.Sub(horizon)
	var pending stubHeap
	for _, s := range stubs {
		if improves(s) && s.length.Less(horizon) {
			pending = append(pending, s)
		}
	}
	if len(pending) == 0 {
		return nearest
	}
	incidence := in.Graph.Incidence()
	for heap.Init(&pending); len(pending) > 0; {
		s := heap.Pop(&pending).(stub)
		if nearest[s.vertex].distance.Less(s.length) {
			continue
		}
		for _, e := range incidence.At(s.vertex) {
			next := stub{in.Graph.Other(e, s.vertex), s.source, s.length.Add(in.Lengths.At(int(e)))}
			if !blocked[e] && improves(next) && next.length.Less(horizon) {
				heap.Push(&pending, next)
			}
		}
	}
	return nearest
}

type stubHeap []stub

func (h stubHeap) Len() int           { return len(h) }
func (h stubHeap) Less(i, j int) bool { return h[i].length.Less(h[j].length) }
func (h stubHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *stubHeap) Push(s any)        { *h = append(*h, s.(stub)) }

func (h *stubHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
