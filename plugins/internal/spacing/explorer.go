package spacing

import (
	"math"
	"slices"
)

// Reach is a vertex and its distance.
type Reach struct {
	Vertex   int32
	Distance int64
}

// Explorer runs Dijkstra's algorithm on small parts of a Grid, at the cost of what it reaches.
type Explorer struct {
	grid     *Grid
	distance []int64
	heap     []Reach
}

// NewExplorer returns an explorer for one goroutine.
func NewExplorer(g *Grid) *Explorer {
	return &Explorer{grid: g, distance: slices.Repeat([]int64{math.MaxInt64}, g.Vertices)}
}

// Within appends the vertices at most radius from a stretch that starts at p and is width long, nearest first.
func (x *Explorer) Within(reached []Reach, p Point, width, radius int64) []Reach {
	g, first := x.grid, len(reached)
	offer := func(v int32, distance int64) {
		if distance <= radius && distance < x.distance[v] {
			x.distance[v] = distance
			x.push(Reach{v, distance})
		}
	}
	offer(g.Edges[p.Edge][0], p.Offset)
	offer(g.Edges[p.Edge][1], g.Lengths[p.Edge]-p.Offset-width)
	for len(x.heap) > 0 {
		if r := x.pop(); r.Distance == x.distance[r.Vertex] {
			reached = append(reached, r)
			for _, arc := range g.Arcs(r.Vertex) {
				offer(arc.To, r.Distance+arc.Length)
			}
		}
	}
	for _, r := range reached[first:] {
		x.distance[r.Vertex] = math.MaxInt64
	}
	return reached
}

// push and pop do without container/heap, whose interface calls would dominate the local search.
func (x *Explorer) push(r Reach) {
	i := len(x.heap)
	x.heap = append(x.heap, r)
	for ; i > 0 && x.heap[(i-1)/2].Distance > r.Distance; i = (i - 1) / 2 {
		x.heap[i] = x.heap[(i-1)/2]
	}
	x.heap[i] = r
}

func (x *Explorer) pop() Reach {
	h, n := x.heap, len(x.heap)-1
	least, last, i := h[0], h[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if h[child+1].Distance < h[child].Distance {
			child++
		}
		if h[child].Distance >= last.Distance {
			break
		}
		h[i] = h[child]
	}
	h[i], x.heap = last, h[:n]
	return least
}
