package figure

import (
	"cmp"
	"math"
	"slices"

	"github.com/optarium/optarium/sdk/graph"
)

// Layout places a graph's vertices in a box from the origin that is at most width
// by height, undistorted, and returns the size that they take up.
//
// It uses the coordinates, with y upwards, if at least half the vertices have them.
// Otherwise it computes places whose distances follow those in the graph, in
// near-linear time and always alike. Lengths may be nil, for edges of equal length.
func Layout(g *graph.Graph, coordinates []*[2]float64, lengths []float64, width, height float64) (places []Point, size Point) {
	incidence := g.Incidence()
	if places = given(g, incidence, coordinates); places == nil {
		places = computed(g, incidence, lengths, width/height)
	}
	extent := moveToOrigin(places)
	scale := min(width/extent.X, height/extent.Y)
	if math.IsInf(scale, 0) || math.IsNaN(scale) {
		scale = 0
	}
	for v, p := range places {
		places[v] = Point{p.X * scale, p.Y * scale}
	}
	return places, Point{extent.X * scale, extent.Y * scale}
}

// moveToOrigin returns the size of the places' bounding box.
func moveToOrigin(places []Point) (extent Point) {
	least := Point{math.Inf(1), math.Inf(1)}
	for _, p := range places {
		least = Point{min(least.X, p.X), min(least.Y, p.Y)}
	}
	for v, p := range places {
		places[v] = Point{p.X - least.X, p.Y - least.Y}
		extent = Point{max(extent.X, places[v].X), max(extent.Y, places[v].Y)}
	}
	return extent
}

// given returns the coordinates as places, or nil if there are too few or they all coincide.
func given(g *graph.Graph, incidence graph.Incidence, coordinates []*[2]float64) []Point {
	places, placed := make([]Point, g.Vertices), make([]bool, g.Vertices)
	var order []int32
	onGlobe, whole, latitudes := true, true, 0.0
	for v, c := range coordinates {
		if c != nil && math.Abs(c[0])+math.Abs(c[1]) < 1e300 {
			places[v], placed[v], order = Point{c[0], -c[1]}, true, append(order, int32(v))
			onGlobe, latitudes = onGlobe && math.Abs(c[0]) <= 180 && math.Abs(c[1]) <= 90, latitudes+c[1]
			whole = whole && c[0] == math.Trunc(c[0]) && c[1] == math.Trunc(c[1])
		}
	}
	if 2*len(order) < g.Vertices || !slices.ContainsFunc(order, func(v int32) bool { return places[v] != places[order[0]] }) {
		return nil
	}
	known := make([]Point, len(order))
	for i, v := range order {
		if onGlobe && !whole { // longitude and latitude, by all appearances
			places[v].X *= max(0.3, math.Cos(latitudes/float64(len(order))*math.Pi/180))
		}
		known[i] = places[v]
	}
	corner, extent := known[0], moveToOrigin(known)
	corner = Point{corner.X - known[0].X, corner.Y - known[0].Y}
	nudge := max(extent.X, extent.Y) / 60
	// The others go between their neighbours, or in a row below if they are connected to nothing that has a place.
	for i, next, loose := 0, int32(0), 0; len(order) < g.Vertices; i++ {
		if i == len(order) {
			for placed[next] {
				next++
			}
			places[next] = Point{corner.X + nudge*float64(2*(loose%30)), corner.Y + extent.Y + nudge*float64(3+2*(loose/30%10))}
			placed[next], order, loose = true, append(order, next), loose+1
		}
		for _, e := range incidence.At(order[i]) {
			if v := g.Other(e, order[i]); !placed[v] {
				mean, count := Point{}, 0.0
				for _, f := range incidence.At(v) {
					if w := g.Other(f, v); placed[w] {
						count++
						mean = mean.Towards(places[w], 1/count)
					}
				}
				offset := direction(v)
				places[v], placed[v], order = Point{mean.X + nudge*offset.X, mean.Y + nudge*offset.Y}, true, append(order, v)
			}
		}
	}
	return places
}

// direction returns unit vectors that differ widely from one vertex to the next.
func direction(v int32) Point {
	const goldenAngle = 2.399963229728653
	y, x := math.Sincos(goldenAngle * float64(v))
	return Point{x, y}
}

// computed lays out each component by itself, and packs them in rows, the tallest first.
func computed(g *graph.Graph, incidence graph.Incidence, lengths []float64, aspect float64) []Point {
	componentOf, count := g.Components()
	type box struct {
		vertices []int32
		places   []Point
		extent   Point
	}
	boxes := make([]box, count)
	for v, c := range componentOf {
		boxes[c].vertices = append(boxes[c].vertices, int32(v))
	}
	s := newStress(g, incidence, lengths)
	area, rowWidth := 0.0, 0.0
	for i := range boxes {
		b := &boxes[i]
		b.places = s.place(b.vertices)
		extent := moveToOrigin(b.places)
		b.extent = Point{extent.X + 1, extent.Y + 1}
		area, rowWidth = area+b.extent.X*b.extent.Y, max(rowWidth, b.extent.X)
	}
	slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Compare(b.extent.Y, a.extent.Y) })
	places, rowWidth := make([]Point, g.Vertices), max(rowWidth, math.Sqrt(area*aspect))
	corner, bottom := Point{}, 0.0
	for _, b := range boxes {
		if corner.X+b.extent.X > rowWidth {
			corner = Point{0, bottom}
		}
		for i, v := range b.vertices {
			places[v] = Point{corner.X + b.places[i].X, corner.Y + b.places[i].Y}
		}
		corner.X, bottom = corner.X+b.extent.X, max(bottom, corner.Y+b.extent.Y)
	}
	return places
}
