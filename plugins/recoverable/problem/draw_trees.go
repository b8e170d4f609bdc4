package problem

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/plugins/internal/structure"
	"github.com/optarium/optarium/plugins/recoverable/internal/chart"
)

const (
	panelSize, panelMargin = 440, 36
	mostEdgesDrawn         = 20_000 // of each role; beyond that, an even sample
	mostVerticesNamed      = 40
	mostVerticesDrawn      = 600
)

// drawTrees shows both sets of edges side by side, on one layout.
func (v view) drawTrees(w io.Writer) error {
	g := v.graph
	named, coordinates := g.Vertices <= mostVerticesNamed, v.names.Coordinates
	if !named && coordinates == nil {
		g = &structure.NewForests(*g).Graph // a short file may declare millions of isolated vertices
	}
	places, size := figure.Layout(g, coordinates, nil, panelSize, panelSize)
	panels := []string{"now", v.later}
	if v.solution == nil {
		panels = []string{""}
	}
	const top, step = 84, panelSize + 2*panelMargin
	title := cmp.Or(v.headline, fmt.Sprintf("%d vertices, %d edges", v.graph.Vertices, len(g.Edges)))
	canvas := figure.NewCanvas(w, float64(len(panels)*step), top+size.Y+64, title)
	canvas.Text(figure.Point{X: 16, Y: 28}, shorten(title, 58*len(panels)), figure.Style{Size: 16, Bold: true})
	sets, width := v.byRole(), max(0.5, min(3, 45/math.Sqrt(float64(1+g.Vertices))))
	for side, caption := range panels {
		left := float64(side*step) + panelMargin
		at := func(vertex int32) figure.Point {
			return figure.Point{X: left + (panelSize-size.X)/2 + places[vertex].X, Y: top + places[vertex].Y}
		}
		canvas.Text(figure.Point{X: left + panelSize/2, Y: top - 28}, caption, figure.Style{Size: 14, Anchor: "middle"})
		draw := func(role int, style figure.Style) {
			var lines [][]figure.Point
			for i := 0; i < len(sets[role]); i += 1 + len(sets[role])/mostEdgesDrawn {
				ends := g.Edges[sets[role][i]]
				lines = append(lines, []figure.Point{at(ends[0]), at(ends[1])})
			}
			canvas.Lines(style, lines...)
		}
		faint := figure.Style{Stroke: figure.Faint, Width: width / 2.5}
		own, other := dropped+side, added-side
		if v.solution == nil {
			faint.Stroke = figure.Grey
		}
		draw(unused, faint)
		draw(other, faint)
		draw(kept, figure.Style{Stroke: roleColours[kept], Width: width})
		draw(own, figure.Style{Stroke: roleColours[own], Width: 1.3 * width})
		for vertex := int32(0); int(vertex) < g.Vertices && g.Vertices <= mostVerticesDrawn; vertex++ {
			p, offset := at(vertex), -8.0
			if places[vertex].Y > size.Y/2 { // away from the middle, where most edges lead
				offset = 17
			}
			if canvas.Circle(p, 1.3*width, figure.Style{Fill: figure.Ink}); named {
				canvas.Text(figure.Point{X: p.X, Y: p.Y + offset}, shorten(v.names.Label(vertex), 12), figure.Style{Size: 11, Anchor: "middle"})
			}
		}
	}
	keys := chart.Keys{Canvas: canvas, Next: figure.Point{X: panelMargin, Y: top + size.Y + 46}}
	for _, role := range drawnRoles {
		if label := fmt.Sprintf("%d %s", len(sets[role]), roleWords[role]); len(sets[role]) >= mostEdgesDrawn {
			keys.Add(roleColours[role], label+" (a sample is drawn)")
		} else if v.solution != nil {
			keys.Add(roleColours[role], label)
		}
	}
	return canvas.Close()
}
