package figure

import (
	"container/heap"
	"math"
	"slices"

	"github.com/optarium/optarium/sdk/graph"
)

// stress places connected vertices so that their distances in the plane follow
// those in the graph: pivot scaling (Brandes and Pich) for the overall shape,
// then stress majorisation against the pivots and the neighbours. In a small graph every vertex is a pivot.
type stress struct {
	g         *graph.Graph
	incidence graph.Incidence
	lengths   []float64 // with the median 1, and no extremes
	local     []int32   // by vertex: its index in its component
	pivots    int
	rounds    int
}

func newStress(g *graph.Graph, incidence graph.Incidence, lengths []float64) *stress {
	s := &stress{g: g, incidence: incidence, lengths: slices.Repeat([]float64{1}, len(g.Edges)), local: make([]int32, g.Vertices)}
	size := 1 + g.Vertices + len(g.Edges)
	s.pivots = max(10, 2_000_000/size)
	s.rounds = min(200, max(3, 60_000_000/(size+g.Vertices*min(s.pivots, g.Vertices))))
	if len(lengths) > 0 {
		median := slices.Sorted(slices.Values(lengths))[len(lengths)/2]
		for e, length := range lengths {
			if ratio := length / median; ratio > 0 {
				s.lengths[e] = min(8, max(0.25, ratio))
			}
		}
	}
	return s
}

// place returns the places of a component's vertices.
func (s *stress) place(vertices []int32) []Point {
	n := len(vertices)
	if n == 1 {
		return []Point{{}}
	}
	for i, v := range vertices {
		s.local[v] = int32(i)
	}
	// Each pivot is the vertex furthest from the earlier ones.
	pivots, distances := make([]int, min(n, s.pivots)), [][]float32{}
	nearest := slices.Repeat([]float32{math.MaxFloat32}, n)
	for k := range pivots {
		pivots[k] = slices.Index(nearest, slices.Max(nearest))
		distances = append(distances, s.distancesFrom(vertices, pivots[k]))
		for i, d := range distances[k] {
			nearest[i] = min(nearest[i], d)
		}
	}
	places := project(distances[:min(len(distances), 40)])
	drawn, wanted := 0.0, 0.0
	for i, p := range places {
		drawn, wanted = drawn+math.Hypot(p.X-places[0].X, p.Y-places[0].Y), wanted+float64(distances[0][i])
	}
	for i, p := range places { // the nudge parts vertices that the pivots cannot tell apart
		scale, nudge := wanted/max(drawn, 1e-100), direction(int32(i))
		places[i] = Point{p.X*scale + nudge.X/8, p.Y*scale + nudge.Y/8}
	}
	for range s.rounds {
		s.relax(vertices, places, pivots, distances)
	}
	return places
}

// relax moves each vertex to where its neighbours and the pivots would have it.
func (s *stress) relax(vertices []int32, places []Point, pivots []int, distances [][]float32) {
	standsFor := float64(len(vertices)) / float64(len(pivots))
	for i, v := range vertices {
		sum, total := Point{}, 0.0
		pull := func(j int, distance, weight float64) {
			if j != i {
				from, dx, dy := places[j], places[i].X-places[j].X, places[i].Y-places[j].Y
				stretch, weight := distance/max(1e-9, math.Sqrt(dx*dx+dy*dy)), weight/(distance*distance)
				sum, total = Point{sum.X + weight*(from.X+stretch*dx), sum.Y + weight*(from.Y+stretch*dy)}, total+weight
			}
		}
		for k, pivot := range pivots {
			distance := float64(distances[k][i])
			pull(pivot, distance, min(standsFor, max(1, distance)))
		}
		if standsFor > 1 {
			for _, e := range s.incidence.At(v) {
				pull(int(s.local[s.g.Other(e, v)]), s.lengths[e], 1)
			}
		}
		places[i] = Point{sum.X / total, sum.Y / total}
	}
}

// project returns the two main axes of the doubly centred squared distances, by power iteration.
func project(distances [][]float32) []Point {
	k, n := len(distances), len(distances[0])
	byPivot, byVertex, overall := make([]float64, k), make([]float64, n), 0.0
	for p, row := range distances {
		for i, d := range row {
			square := float64(d) * float64(d)
			byPivot[p], byVertex[i], overall = byPivot[p]+square/float64(n), byVertex[i]+square/float64(k), overall+square/float64(n*k)
		}
	}
	column := make([]float64, k)
	centre := func(i int) {
		for p, row := range distances {
			column[p] = float64(row[i])*float64(row[i]) - byPivot[p] - byVertex[i] + overall
		}
	}
	gram := make([]float64, k*k)
	for i := range n {
		centre(i)
		for p, a := range column {
			for q, b := range column {
				gram[p*k+q] += a * b
			}
		}
	}
	x, xValue := mainAxis(gram, make([]float64, k))
	y, yValue := mainAxis(gram, x)
	places := make([]Point, n)
	for i := range places {
		centre(i)
		places[i] = Point{dot(column, x) / math.Pow(xValue, 0.25), dot(column, y) / math.Pow(max(yValue, xValue*1e-8), 0.25)}
	}
	return places
}

// mainAxis returns the matrix's largest eigenvalue and its vector, at right angles to a given one.
func mainAxis(matrix, across []float64) (axis []float64, value float64) {
	k := len(across)
	axis, next := make([]float64, k), make([]float64, k)
	for p := range axis {
		axis[p] = direction(int32(p)).Y + across[(p+1)%k]
	}
	for range 60 {
		for p := range next {
			next[p] = dot(matrix[p*k:(p+1)*k], axis)
		}
		along := dot(next, across)
		for p := range next {
			next[p] -= along * across[p]
		}
		value = max(1e-100, math.Sqrt(dot(next, next)))
		for p := range axis {
			axis[p] = next[p] / value
		}
	}
	return axis, value
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func (s *stress) distancesFrom(vertices []int32, source int) []float32 {
	distances := slices.Repeat([]float32{math.MaxFloat32}, len(vertices))
	distances[source] = 0
	for pending := (frontier{{vertices[source], 0}}); len(pending) > 0; {
		at := heap.Pop(&pending).(visit)
		if at.distance > distances[s.local[at.vertex]] {
			continue
		}
		for _, e := range s.incidence.At(at.vertex) {
			if next := (visit{s.g.Other(e, at.vertex), at.distance + float32(s.lengths[e])}); next.distance < distances[s.local[next.vertex]] {
				distances[s.local[next.vertex]] = next.distance
				heap.Push(&pending, next)
			}
		}
	}
	return distances
}

type visit struct {
	vertex   int32
	distance float32
}

type frontier []visit

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].distance < f[j].distance }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(v any)        { *f = append(*f, v.(visit)) }

func (f *frontier) Pop() (last any) {
	*f, last = (*f)[:len(*f)-1], (*f)[len(*f)-1]
	return last
}
