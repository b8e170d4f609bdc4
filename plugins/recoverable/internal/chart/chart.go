// Package chart draws axes and a key around data.
package chart

import (
	"embed"
	"io"
	"math"
	"strconv"

	"github.com/optarium/optarium/plugins/internal/figure"
)

// Source is this package, for the sdk.Source of a problem that imports it.
//
//go:embed *.go
var Source embed.FS

// The size of a chart, and the edges of its plotting area.
const (
	width, height = 760, 512
	left, right   = 84, 736
	top, bottom   = 72, 440
)

// Frame describes the axes.
type Frame struct {
	Title, X, Y string
	WholeX      bool           // ticks only at integers
	HideX       bool           // no ticks at all
	Data        []figure.Point // that must fit
}

// Chart is a canvas with axes. The caller must Close it.
type Chart struct {
	*figure.Canvas
	x, y axis
	keys Keys
}

type axis struct{ low, high, step float64 }

// finite keeps numbers beyond the range of floats on the chart.
func finite(x float64) float64 { return max(-1e300, min(x, 1e300)) }

func newAxis(data []figure.Point, value func(figure.Point) float64, whole bool) axis {
	var a axis
	for i, p := range data {
		if x := finite(value(p)); i == 0 {
			a.low, a.high = x, x
		} else {
			a.low, a.high = min(a.low, x), max(a.high, x)
		}
	}
	if least := max(1e-9*math.Abs(a.low), 1e-300); a.high-a.low < least {
		a.low, a.high = a.low-max(1, least), a.high+max(1, least)
	}
	const ticks, margin = 7, 0.06
	span := a.high - a.low
	power := math.Pow(10, math.Floor(math.Log10(span/ticks)))
	for _, multiple := range []float64{1, 2, 5, 10} {
		if a.step = multiple * power; span/a.step <= ticks {
			break
		}
	}
	if whole {
		a.step = max(a.step, 1)
	}
	a.low, a.high = a.low-margin*span, a.high+margin*span
	return a
}

func (a axis) ticks(draw func(value float64, label string)) {
	for i := math.Ceil(a.low / a.step); i*a.step <= a.high; i++ {
		value := i*a.step + 0 // not −0
		draw(value, strconv.FormatFloat(value, 'g', 11, 64))
	}
}

// New starts a chart.
func New(w io.Writer, f Frame) *Chart {
	c := &Chart{
		Canvas: figure.NewCanvas(w, width, height, f.Title),
		x:      newAxis(f.Data, func(p figure.Point) float64 { return p.X }, f.WholeX),
		y:      newAxis(f.Data, func(p figure.Point) float64 { return p.Y }, false),
	}
	c.keys = Keys{c.Canvas, figure.Point{X: left, Y: height - 12}}
	c.Text(figure.Point{X: 16, Y: 28}, f.Title, figure.Style{Size: 16, Bold: true})
	c.Text(figure.Point{X: 16, Y: top - 12}, f.Y, figure.Style{})
	c.Text(figure.Point{X: right, Y: bottom + 34}, f.X, figure.Style{Anchor: "end"})
	grid := figure.Style{Stroke: figure.Faint, Width: 0.7}
	c.y.ticks(func(value float64, label string) {
		y := c.At(figure.Point{Y: value}).Y
		c.Lines(grid, []figure.Point{{X: left, Y: y}, {X: right, Y: y}})
		c.Text(figure.Point{X: left - 6, Y: y + 4}, label, figure.Style{Anchor: "end", Size: 11})
	})
	if !f.HideX {
		c.x.ticks(func(value float64, label string) {
			x := c.At(figure.Point{X: value}).X
			c.Lines(grid, []figure.Point{{X: x, Y: top}, {X: x, Y: bottom}})
			c.Tick(value, label)
		})
	}
	c.Rect(figure.Point{X: left, Y: top}, right-left, bottom-top, figure.Style{Stroke: figure.Grey, Width: 1})
	return c
}

// At returns the place of a data point.
func (c *Chart) At(p figure.Point) figure.Point {
	return figure.Point{
		X: left + (right-left)*((finite(p.X)-c.x.low)/(c.x.high-c.x.low)),
		Y: bottom - (bottom-top)*((finite(p.Y)-c.y.low)/(c.y.high-c.y.low)),
	}
}

// Tick labels a value of the horizontal axis.
func (c *Chart) Tick(value float64, label string) {
	c.Text(figure.Point{X: c.At(figure.Point{X: value}).X, Y: bottom + 16}, label, figure.Style{Anchor: "middle", Size: 11})
}

// Key explains a colour below the chart.
func (c *Chart) Key(colour, label string) { c.keys.Add(colour, label) }

// Keys is a row of colours with their meanings.
type Keys struct {
	Canvas *figure.Canvas
	Next   figure.Point // on the baseline
}

// Add appends a colour to the row.
func (k *Keys) Add(colour, label string) {
	const letter = 6.2
	k.Canvas.Circle(figure.Point{X: k.Next.X + 5, Y: k.Next.Y - 4}, 5, figure.Style{Fill: colour})
	k.Canvas.Text(figure.Point{X: k.Next.X + 15, Y: k.Next.Y}, label, figure.Style{})
	k.Next.X += 36 + letter*float64(len([]rune(label)))
}
