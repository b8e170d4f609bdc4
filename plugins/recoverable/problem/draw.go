package problem

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/plugins/recoverable/internal/chart"
)

var (
	drawnRoles  = []int{kept, dropped, added}
	roleColours = [...]string{unused: "#bbbbbb", dropped: figure.Vermilion, added: figure.Green, kept: figure.Blue}
	roleWords   = [...]string{unused: "unused", dropped: "dropped", added: "added", kept: "kept"}
)

func shorten(label string, most int) string {
	if letters := []rune(label); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return label
}

func (v view) draw(w io.Writer) error {
	if v.graph != nil {
		return v.drawTrees(w)
	}
	return v.drawCosts(w)
}

// drawCosts places each element by its two costs. Of very many it shows an even sample.
func (v view) drawCosts(w io.Writer) error {
	const mostDots, mostNamed = 5000, 30
	roles := v.roles()
	stride := 1 + len(roles)/mostDots
	frame := chart.Frame{Title: shorten(cmp.Or(v.headline, "Costs now and later"), 88), X: "cost now", Y: "cost later"}
	if len(v.costs) > 2 {
		frame.Y = "nominal cost later, and its deviation"
	}
	if stride > 1 {
		frame.X += fmt.Sprintf(" (1 in %d elements shown)", stride)
	}
	var low, high []figure.Point
	for e := 0; e < len(roles); e += stride {
		p := figure.Point{X: v.costs[0].At(e).Float64(), Y: v.costs[1].At(e).Float64()}
		if low = append(low, p); len(v.costs) > 2 {
			high = append(high, figure.Point{X: p.X, Y: p.Y + v.costs[2].At(e).Float64()})
		}
	}
	frame.Data = append(append(frame.Data, low...), high...)
	plot := chart.New(w, frame)
	radius := max(1.6, min(5, 60/math.Sqrt(float64(1+len(low)))))
	for _, role := range append([]int{unused}, drawnRoles...) {
		for i, p := range low {
			if int(roles[i*stride]) != role {
				continue
			}
			at := plot.At(p)
			if high != nil && len(low) <= mostDots/10 {
				plot.Lines(figure.Style{Stroke: roleColours[role], Width: 1.2, Opacity: 0.6}, []figure.Point{at, plot.At(high[i])})
			}
			if plot.Circle(at, radius, figure.Style{Fill: roleColours[role], Opacity: 0.9}); len(roles) <= mostNamed {
				plot.Text(figure.Point{X: at.X, Y: at.Y + 17}, shorten(v.name(int32(i)), 14), figure.Style{Size: 11, Anchor: "middle"})
			}
		}
		if v.solution != nil {
			plot.Key(roleColours[role], roleWords[role])
		}
	}
	return plot.Close()
}
