package figure

import (
	"math"
	"slices"
	"testing"

	"github.com/optarium/optarium/sdk/graph"
)

func TestLayoutUnfoldsAGrid(t *testing.T) {
	for _, side := range []int32{6, 50} {
		g := &graph.Graph{Vertices: int(side * side)}
		for v := range side * side {
			if v%side > 0 {
				g.Edges = append(g.Edges, [2]int32{v - 1, v})
			}
			if v >= side {
				g.Edges = append(g.Edges, [2]int32{v - side, v})
			}
		}
		places, _ := Layout(g, nil, nil, 100, 100)
		var drawn []float64
		for _, ends := range g.Edges {
			drawn = append(drawn, math.Hypot(places[ends[0]].X-places[ends[1]].X, places[ends[0]].Y-places[ends[1]].Y))
		}
		if shortest, longest := slices.Min(drawn), slices.Max(drawn); !(longest < 2*shortest && longest < 150/float64(side)) {
			t.Errorf("side %d: edges from %v to %v", side, shortest, longest)
		}
	}
}

func TestLayoutKeepsCoordinatesAndPlacesTheRest(t *testing.T) {
	g := &graph.Graph{Vertices: 4, Edges: [][2]int32{{0, 2}, {1, 2}}}
	places, size := Layout(g, []*[2]float64{{0, 0}, {400, 200}, nil, nil}, nil, 100, 200)
	if size.X != 100 || places[0] != (Point{0, 50}) || places[1] != (Point{100, 0}) || math.Abs(places[2].X-50) > 3 || places[3].Y <= 50 {
		t.Errorf("%v in %v", places, size)
	}
}

func TestLayoutSeparatesTheVerticesOfOddGraphs(t *testing.T) {
	for _, g := range []*graph.Graph{
		{}, {Vertices: 1, Edges: [][2]int32{{0, 0}}}, {Vertices: 5}, {Vertices: 2, Edges: [][2]int32{{0, 1}, {1, 0}}},
		{Vertices: 8, Edges: [][2]int32{{0, 1}, {0, 2}, {0, 3}, {0, 4}, {5, 6}, {6, 7}}},
	} {
		places, size := Layout(g, nil, nil, 100, 80)
		for v, p := range places {
			if !(p.X >= 0 && p.X <= size.X && p.Y >= 0 && p.Y <= size.Y && size.X < 100.1 && size.Y < 80.1) || slices.Index(places, p) != v {
				t.Errorf("%v: %v in %v", g, places, size)
			}
		}
	}
}
