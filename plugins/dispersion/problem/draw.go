package problem

import (
	"fmt"
	"image"
	"io"
	"math"
	"slices"

	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

// The sizes up to which a drawing shows each thing.
const (
	mostLabelled    = 60     // vertices
	mostTerritories = 1500   // points
	mostDetailed    = 20_000 // edges; beyond, what falls in one small cell is drawn once
	mostDrawn       = 3_000_000
)

// drawing is a network on a canvas.
type drawing struct {
	*figure.Canvas
	in     *Instance
	places []figure.Point
	bends  []float64 // by edge: how far it bows out, to part it from its parallels or to make a loop
	away   []float64 // by vertex: the angle in which it has most room
	pen    float64   // the width of an edge; all else is in proportion
}

// draw shows the network and its points, each with the part of the network that is within δ/2 of it.
func draw(w io.Writer, in *Instance, result Result) error {
	const header, margin, sideMargin = 44, 50, 105
	if in.Graph.Vertices+len(in.Graph.Edges) > mostDrawn {
		return fmt.Errorf("a drawing takes at most %d vertices and edges together", mostDrawn)
	}
	lengths := make([]float64, len(in.Graph.Edges))
	for e := range lengths {
		lengths[e] = min(in.Lengths.At(e).Float64(), math.MaxFloat64)
	}
	side := min(1100, 480+30*math.Sqrt(float64(in.Graph.Vertices)))
	places, size := figure.Layout(&in.Graph, in.Coordinates, lengths, side, side)
	width := max(size.X+2*sideMargin, 520)
	for v, p := range places {
		places[v] = figure.Point{X: p.X + (width-size.X)/2, Y: p.Y + header + margin}
	}
	title := headline(in, result)
	d := &drawing{Canvas: figure.NewCanvas(w, width, size.Y+header+2*margin, title), in: in, places: places}
	d.pen = min(1.6, max(0.35, side/22/math.Sqrt(float64(1+len(lengths)))))
	d.bend()
	d.Text(figure.Point{X: 16, Y: 24}, title, figure.Style{Size: 15, Bold: true})
	caption := fmt.Sprintf("%d vertices, %d edges", in.Graph.Vertices, len(lengths))
	points := result.Solution
	if points != nil && !exact.Int(mostTerritories).Less(points.Size()) && len(lengths) <= mostDetailed {
		d.territories(points)
		caption += "; shaded: within δ/2 of a point"
	}
	d.Text(figure.Point{X: 16, Y: 42}, caption, figure.Style{Fill: figure.Grey})
	d.network()
	if points != nil {
		d.points(points)
	}
	if len(places) <= mostLabelled {
		d.labels()
	}
	return d.Close()
}

func headline(in *Instance, result Result) string {
	delta := text.Clip(in.Delta.Display())
	if result.Solution == nil {
		return "Dispersion with δ = " + delta
	}
	size, noun := result.Solution.Size(), "points"
	if size.Equal(one) {
		noun = "point"
	}
	return fmt.Sprintf("%s %s at least δ = %s apart", text.Clip(size.String()), noun, delta)
}

func (d *drawing) bend() {
	edges := d.in.Graph.Edges
	d.bends, d.away = make([]float64, len(edges)), make([]float64, len(d.places))
	if len(edges) > mostDetailed {
		return
	}
	seen, angles := map[[2]int32]int{}, map[int32][]float64{}
	for e, ends := range edges {
		pair := [2]int32{min(ends[0], ends[1]), max(ends[0], ends[1])}
		k := seen[pair]
		if seen[pair]++; ends[0] == ends[1] {
			d.bends[e] = d.pen * min(15, 9+3*float64(k))
			continue
		}
		if d.bends[e] = 0.16 * math.Sqrt(float64((k+1)/2)); (k%2 == 0) == (ends == pair) {
			d.bends[e] = -d.bends[e]
		}
		for i, v := range ends {
			to := d.places[ends[1-i]]
			angles[v] = append(angles[v], math.Atan2(to.Y-d.places[v].Y, to.X-d.places[v].X))
		}
	}
	for v, around := range angles {
		slices.Sort(around)
		around, widest := append(around, around[0]+2*math.Pi), 0.0
		for i, angle := range around[1:] {
			if gap := angle - around[i]; gap > widest {
				widest, d.away[v] = gap, angle-gap/2
			}
		}
	}
}

// at returns the place at some share of an edge.
func (d *drawing) at(e int, share float64) figure.Point {
	ends, bend := d.in.Graph.Edges[e], d.bends[e]
	from, to := d.places[ends[0]], d.places[ends[1]]
	if ends[0] == ends[1] {
		return step(step(from, d.away[ends[0]], bend), d.away[ends[0]]+math.Pi*(1+2*share), bend)
	}
	p, out := from.Towards(to, share), 4*bend*share*(1-share)
	return figure.Point{X: p.X - out*(to.Y-from.Y), Y: p.Y + out*(to.X-from.X)}
}

func step(from figure.Point, angle, length float64) figure.Point {
	return figure.Point{X: from.X + length*math.Cos(angle), Y: from.Y + length*math.Sin(angle)}
}

// line returns an edge from one share of it to another.
func (d *drawing) line(e int, from, to float64) []figure.Point {
	pieces := 1
	if d.bends[e] != 0 {
		pieces = 1 + int(24*(to-from))
	}
	line := make([]figure.Point, pieces+1)
	for i := range line {
		line[i] = d.at(e, from+(to-from)*float64(i)/float64(pieces))
	}
	return line
}

func (d *drawing) share(e int, offset exact.Number) float64 {
	return min(1, max(0, offset.Quo(d.in.Lengths.At(e)).Float64()))
}

// snap merges nearby places in a large drawing.
func (d *drawing) snap(p figure.Point) figure.Point {
	const cell = 3
	if len(d.in.Graph.Edges)+len(d.places) <= mostDetailed {
		return p
	}
	return figure.Point{X: cell * math.Round(p.X/cell), Y: cell * math.Round(p.Y/cell)}
}

func (d *drawing) network() {
	var lines [][]figure.Point
	drawn := map[[2]figure.Point]bool{}
	for e, ends := range d.in.Graph.Edges {
		if d.bends[e] != 0 {
			lines = append(lines, d.line(e, 0, 1))
		} else if line := [2]figure.Point{d.snap(d.places[ends[0]]), d.snap(d.places[ends[1]])}; line[0] != line[1] && !drawn[line] {
			lines, drawn[line], drawn[[2]figure.Point{line[1], line[0]}] = append(lines, line[:]), true, true
		}
	}
	d.Lines(figure.Style{Stroke: figure.Grey, Width: d.pen}, lines...)
	if len(d.places) > mostTerritories {
		return
	}
	for _, p := range d.places {
		d.Circle(p, 1.5*d.pen, figure.Style{Fill: figure.Grey})
	}
}

// labels names the vertices, each on the first side where the name clears the earlier ones.
func (d *drawing) labels() {
	const size, letter, longest = 10, 5.6, 16
	var taken []image.Rectangle
	for v, p := range d.places {
		label := []rune(d.in.Label(int32(v)))
		if len(label) > longest {
			label = append(label[:longest-1], '…')
		}
		half := letter * float64(len(label)) / 2
		for _, turn := range []float64{0, 0.5, -0.5, 1, -1, math.Pi} {
			at := step(p, d.away[v]+turn, 14)
			at.X += (half - 3) * max(-1, min(1, 2*math.Cos(d.away[v]+turn)))
			if box := image.Rect(int(at.X-half), int(at.Y-size/2), int(at.X+half), int(at.Y+size/2)); !slices.ContainsFunc(taken, box.Overlaps) {
				taken = append(taken, box)
				d.Text(figure.Point{X: at.X, Y: at.Y + 3.5}, string(label), figure.Style{Size: size, Anchor: "middle"})
				break
			}
		}
	}
}

// points draws a dot for each point, and a bar for a run whose dots would merge.
func (d *drawing) points(points *Solution) {
	radius := 2.8 * d.pen
	dots := map[figure.Point]bool{}
	var lines [][]figure.Point
	dot := func(p figure.Point) {
		if p = d.snap(p); !dots[p] {
			dots[p], lines = true, append(lines, []figure.Point{p, {X: p.X + 0.01, Y: p.Y}})
		}
	}
	for _, v := range points.Vertices {
		dot(d.places[v])
	}
	for _, run := range points.Runs {
		first, last, count := d.share(run.Edge, run.Offset), d.share(run.Edge, run.Last(d.in.Delta)), run.Count.Float64()
		line, length := d.line(run.Edge, first, last), 0.0
		for i, p := range line[1:] {
			length += math.Hypot(p.X-line[i].X, p.Y-line[i].Y)
		}
		switch {
		case length < radius:
			dot(line[0])
		case length < 2*radius*(count-1):
			lines = append(lines, line)
		default:
			for i := 0.0; i < count; i++ {
				dot(d.at(run.Edge, first+(last-first)*i/(count-1)))
			}
		}
	}
	d.Lines(figure.Style{Stroke: figure.Vermilion, Width: 2 * radius}, lines...)
}
