package problem

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/optarium/optarium/plugins/internal/figure"
)

const islandFill = "#e3f1fa"

// barStyle shows a terminal filled and any other interval hollow.
func barStyle(terminal, inCut bool) figure.Style {
	s := figure.Style{Fill: "#ffffff", Stroke: figure.Grey, Width: 1}
	if terminal {
		s.Fill, s.Stroke = "#b4b4b4", figure.Ink
	}
	if inCut {
		s.Stroke, s.Width = figure.Vermilion, 2
	}
	return s
}

// walkColour leaves vermilion to the cut, and sky to the islands.
func walkColour(i int) string {
	return [...]string{figure.Blue, figure.Green, figure.Purple, figure.Orange}[i%4]
}

func (a *answer) draw(w io.Writer) error {
	l := a.layOut()
	c := figure.NewCanvas(w, l.width, l.bottom()+58, a.headline)
	c.Text(figure.Point{X: margin, Y: 28}, a.headline, figure.Style{Size: 15, Bold: true})
	c.Text(figure.Point{X: margin, Y: 47}, shorten(a.reason, 120), figure.Style{})
	a.drawLegend(c)
	if len(l.shown) == 0 {
		return c.Close()
	}
	a.drawIslands(c, l)
	a.drawAxis(c, l)
	inCut, half := among(a.cut, l.shown), l.halfHeight()
	for _, v := range l.shown {
		c.Rect(figure.Point{X: l.x(v.Left) - half, Y: l.y(v.Index) - half}, l.x(v.Right)-l.x(v.Left)+2*half, 2*half, barStyle(v.Terminal, inCut[v.Index]))
	}
	walks := a.walks
	if a.closed {
		walks = [][]int32{l.out, l.back}
	}
	for p, walk := range walks {
		a.drawWalk(c, l, walk, p)
	}
	for _, v := range l.shown {
		if name := a.shortName(v.Index); l.labelled {
			c.Text(l.labelPlace(v, labelWidth(name)), name, figure.Style{Size: labelSize})
		}
	}
	return c.Close()
}

func (a *answer) drawLegend(c *figure.Canvas) {
	x := margin
	entry := func(present bool, name string, height float64, s figure.Style) {
		if present {
			c.Rect(figure.Point{X: x, Y: 68 - height/2}, 22, height, s)
			c.Text(figure.Point{X: x + 28, Y: 72}, name, figure.Style{Size: 11})
			x += 50 + 5.5*float64(len(name))
		}
	}
	entry(true, "terminal", 10, barStyle(true, false))
	entry(len(a.Terminals) < a.Intervals.Len(), "other interval", 10, barStyle(false, false))
	entry(a.closed, "way out", 2, figure.Style{Fill: walkColour(0)})
	entry(a.closed, "way back", 2, figure.Style{Fill: walkColour(1)})
	entry(!a.closed && len(a.walks) > 0, "path", 2, figure.Style{Fill: walkColour(0)})
	entry(len(a.cut) > 0, "cut", 10, barStyle(false, true))
	entry(len(a.islands) > 0, "island", 14, figure.Style{Fill: islandFill})
}

func (a *answer) drawIslands(c *figure.Canvas, l *layout) {
	pad := min(9, (l.width-2*margin)/float64(len(l.stops))/3)
	free := 0.0 // where the next number has room
	for i, island := range a.islands {
		left, right := math.Inf(1), math.Inf(-1)
		if island.Right < l.stops[0] || island.Left > l.stops[len(l.stops)-1] {
			continue
		}
		for _, stop := range l.stops {
			if island.Left <= stop && stop <= island.Right {
				left, right = min(left, l.x(stop)-pad), l.x(stop)+pad
			}
		}
		if left > right {
			continue
		}
		c.Rect(figure.Point{X: left, Y: top - 12}, right-left, l.bottom()-top+12, figure.Style{Fill: islandFill})
		if number, middle := strconv.Itoa(i+1), (left+right)/2; middle > free {
			c.Text(figure.Point{X: middle, Y: top - 2}, number, figure.Style{Size: 9, Anchor: "middle", Fill: figure.Blue})
			free = middle + 4 + 6*float64(len(number))
		}
	}
}

func (a *answer) drawAxis(c *figure.Canvas, l *layout) {
	y := l.bottom() + 4
	lines := [][]figure.Point{{{X: margin, Y: y}, {X: l.width - margin, Y: y}}}
	free := 0.0
	for _, stop := range l.stops {
		x, label := l.x(stop), a.tick(l, stop)
		if half := 3 * float64(len(label)); x-half > free && x+half < l.width {
			lines = append(lines, []figure.Point{{X: x, Y: y}, {X: x, Y: y + 4}})
			c.Text(figure.Point{X: x, Y: y + 16}, label, figure.Style{Size: 10, Anchor: "middle"})
			free = x + half + 12
		}
	}
	c.Lines(figure.Style{Stroke: figure.Grey, Width: 1}, lines...)
	caption := "Ends are spaced evenly, in their order."
	if n := a.Intervals.Len(); n > len(l.shown) {
		caption += fmt.Sprintf(" Shown: %d of %d intervals, consecutive by right end.", len(l.shown), n)
	}
	c.Text(figure.Point{X: margin, Y: y + 38}, caption, figure.Style{Size: 10, Fill: figure.Grey})
}

// drawWalk runs along each interval, and jumps with an arrow where it overlaps the next.
func (a *answer) drawWalk(c *figure.Canvas, l *layout, walk []int32, number int) {
	colour := walkColour(number)
	var lines [][]figure.Point
	var landed *figure.Point
	head := min(4, l.rowGap/5)
	for i, v := range walk {
		if !l.shows(v) {
			landed = nil
			continue
		}
		at := figure.Point{X: (l.x(l.ends.at(v).Left) + l.x(l.ends.at(v).Right)) / 2, Y: l.y(v)}
		var next *figure.Point
		if i+1 < len(walk) && l.shows(walk[i+1]) {
			// Jumps keep clear of the labels on the left, and of each other.
			share := 0.6
			if l.y(walk[i+1]) < l.y(v) {
				share = 0.9
			}
			if a.closed && number == 1 {
				share = 1.3 - share
			}
			from, to := l.jump(v, walk[i+1], share)
			l.jumps = append(l.jumps, [2]figure.Point{from, to})
			back := math.Copysign(head, from.Y-to.Y)
			tip := figure.Point{X: to.X, Y: to.Y + 1.3*back}
			lines = append(lines, []figure.Point{from, to},
				[]figure.Point{{X: tip.X - 0.7*head, Y: tip.Y + 1.3*back}, tip, {X: tip.X + 0.7*head, Y: tip.Y + 1.3*back}})
			if at, next = from, &to; landed != nil {
				lines = append(lines, []figure.Point{*landed, from})
			}
		} else if landed != nil {
			at = *landed
		}
		if i == 0 || i == len(walk)-1 {
			c.Circle(at, 0.9*head, figure.Style{Fill: colour})
		}
		landed = next
	}
	c.Lines(figure.Style{Stroke: colour, Width: 0.45 * head}, lines...)
}
