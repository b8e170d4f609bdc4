package spacing

import (
	"container/heap"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/sdk/exact"
)

// settleRoots prepares a solution of the core for putting the trees back. It
// returns the points off the pendant edges, singly, and the roots whose tops are taken.
//
// Below a root whose top has the depth d, the other points are at least
// max(d, δ − d) deep. So a point nearer to the root than min(d, δ − d) would clash
// with them. It moves to the top instead, which takes it further from everything.
// Among several such roots it takes the one that it intrudes on most, and that clears the others.
func settleRoots(core *problem.Instance, roots []root, points *problem.Solution) (rest *problem.Solution, taken []int32) {
	singles := singlePoints(core, points)
	rootOf := make([]int32, len(singles)) // as an index into roots
	firstPendant := len(core.Graph.Edges) - len(roots)
	for i, p := range singles {
		if rootOf[i] = int32(max(none, p.Edge-firstPendant)); rootOf[i] != none {
			singles[i].Offset = core.Lengths.At(p.Edge)
		}
	}
	if len(roots) > 0 {
		nearest, intrusion := nearestPoints(core, singles), make([]exact.Number, len(singles))
		for i, r := range roots {
			depth, near := core.Lengths.At(int(r.edge)), nearest[r.vertex]
			by := exact.Min(depth, core.Delta.Sub(depth)).Sub(near.distance)
			if near.point != none && intrusion[near.point].Less(by) {
				intrusion[near.point], rootOf[near.point] = by, int32(i)
			}
		}
	}
	rest = &problem.Solution{}
	for i, p := range singles {
		if rootOf[i] != none {
			taken = append(taken, roots[rootOf[i]].original)
		} else {
			rest.Runs = append(rest.Runs, p)
		}
	}
	if len(core.Graph.Edges) == 0 {
		rest.Vertices = points.Vertices
	}
	return rest, taken
}

// singlePoints writes each point as a run of its own.
func singlePoints(core *problem.Instance, points *problem.Solution) []problem.PointRun {
	var singles []problem.PointRun
	if len(points.Vertices) > 0 && len(core.Graph.Edges) > 0 {
		incidence := core.Graph.Incidence()
		for _, v := range points.Vertices {
			e := incidence.At(v)[0]
			singles = append(singles, runFrom(core, e, core.Graph.Edges[e][0] == v, exact.Number{}, one))
		}
	}
	for _, run := range points.Runs {
		for ; run.Count.Sign() > 0; run.Offset, run.Count = run.Offset.Add(core.Delta), run.Count.Sub(one) {
			singles = append(singles, problem.PointRun{Edge: run.Edge, Offset: run.Offset, Count: one})
		}
	}
	return singles
}

type nearPoint struct {
	vertex, point int32
	distance      exact.Number
}

// nearestPoints gives each vertex the point that is nearer than δ/2, or none.
func nearestPoints(core *problem.Instance, singles []problem.PointRun) []nearPoint {
	nearest, radius := make([]nearPoint, core.Graph.Vertices), core.Delta.Quo(two)
	for v := range nearest {
		nearest[v] = nearPoint{int32(v), none, radius}
	}
	var pending nearHeap
	offer := func(n nearPoint) {
		if n.distance.Less(nearest[n.vertex].distance) {
			nearest[n.vertex] = n
			heap.Push(&pending, n)
		}
	}
	incidence := core.Graph.Incidence()
	for i, p := range singles { // the points are δ apart, so these searches never meet
		ends := core.Graph.Edges[p.Edge]
		offer(nearPoint{ends[0], int32(i), p.Offset})
		offer(nearPoint{ends[1], int32(i), core.Lengths.At(p.Edge).Sub(p.Offset)})
		for len(pending) > 0 {
			if n := heap.Pop(&pending).(nearPoint); n.distance.Equal(nearest[n.vertex].distance) {
				for _, e := range incidence.At(n.vertex) {
					offer(nearPoint{core.Graph.Other(e, n.vertex), n.point, n.distance.Add(core.Lengths.At(int(e)))})
				}
			}
		}
	}
	return nearest
}

type nearHeap []nearPoint

func (h nearHeap) Len() int           { return len(h) }
func (h nearHeap) Less(i, j int) bool { return h[i].distance.Less(h[j].distance) }
func (h nearHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *nearHeap) Push(n any)        { *h = append(*h, n.(nearPoint)) }

func (h *nearHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
