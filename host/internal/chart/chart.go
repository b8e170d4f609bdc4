// Package chart plots comparisons and runs, as SVG or PDF.
package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// The size suits one column of a paper, enlarged by half.
const width, height, margin, legendLine = 13 * vg.Centimeter, 8.5 * vg.Centimeter, 3 * vg.Millimeter, 4.5 * vg.Millimeter

// The palette of Okabe and Ito. Dashes tell the lines apart in print.
var (
	colours = []color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255}}
	dashes  = [][]vg.Length{nil, {6, 3}, {1.5, 2.5}, {8, 3, 1.5, 3}}
	grey    = color.Gray{Y: 150}
	sans    = font.Font{Typeface: "Liberation", Variant: "Sans"}
)

// Chart is a plot with its legend below it, where it hides no line.
type Chart struct {
	plot    *plot.Plot
	legend  plot.Legend
	entries int
}

func newChart(x, y string) *Chart {
	c := &Chart{plot: plot.New(), legend: plot.NewLegend()}
	p := c.plot
	p.X.Label.Text, p.Y.Label.Text = plain(x), plain(y)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = font.From(sans, 10), font.From(sans, 9)
		axis.Label.Padding, axis.Padding = 4, 0
	}
	c.legend.TextStyle.Font, c.legend.Top, c.legend.Left, c.legend.ThumbnailWidth, c.legend.Padding = font.From(sans, 9), true, true, 26, 2
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 230}, color.Gray{Y: 230}
	p.Add(grid)
	return c
}

// plain keeps a label short, and on one line.
func plain(label string) string {
	return fmt.Sprintf("%.70s", strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, label))
}

func (c *Chart) explain(label string, thumbnail plot.Thumbnailer) {
	c.legend.Add(plain(label), thumbnail)
	c.entries++
}

// steps adds a line that holds each value until the next point.
func (c *Chart) steps(label string, points plotter.XYs, colour, dash int) {
	line := &plotter.Line{XYs: points, StepStyle: plotter.PostStep}
	line.Color, line.Width, line.Dashes = colours[colour%len(colours)], 1.5, dashes[dash%len(dashes)]
	if c.explain(label, line); len(points) > 0 {
		c.plot.Add(line)
	}
}

// Render returns the chart in the format "svg" or "pdf".
func (c *Chart) Render(format string) ([]byte, error) {
	below := vg.Length(c.entries) * legendLine
	var canvas vg.CanvasWriterTo = vgsvg.New(width, height+below)
	if format == "pdf" {
		canvas = vgpdf.New(width, height+below)
	} else if format != "svg" {
		return nil, fmt.Errorf("a plot can be .svg or .pdf, not .%s", format)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	c.plot.Draw(draw.Crop(page, margin, -2*margin, below+margin, -margin))
	c.legend.Draw(draw.Crop(page, 5*margin, 0, 0, -height+margin/2))
	var out bytes.Buffer
	_, err := canvas.WriteTo(&out)
	// Few machines have Liberation Sans; these two have the same widths.
	return bytes.ReplaceAll(out.Bytes(), []byte("font-family:Liberation Sans;"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif;")), err
}

// logAxis spans the values, with ticks at 1, 2 and 5 times the powers of ten as far as there is room.
func logAxis(axis *plot.Axis, low, high float64) {
	axis.Min, axis.Max, axis.Scale = low, max(high, 2*low), plot.LogScale{}
	axis.Tick.Marker = plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
		for power := math.Floor(math.Log10(low)); power <= math.Log10(high); power++ {
			for _, digit := range []float64{1, 2, 3, 4, 5, 6, 7, 8, 9} {
				tick := plot.Tick{Value: digit * math.Pow(10, power)}
				if digit == 1 || (digit == 2 || digit == 5) && high/low < 1000 || high/low < 5 {
					tick.Label = strconv.FormatFloat(tick.Value, 'f', max(0, -int(power)), 64)
				}
				if tick.Value >= low && tick.Value <= high { // the plot would leave room for the others
					ticks = append(ticks, tick)
				}
			}
		}
		return ticks
	})
}

// roundTicks puts about five ticks at round values that are at least the given step apart.
func roundTicks(leastStep float64) plot.Ticker {
	return plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
		step := math.Pow(10, math.Floor(math.Log10((high-low)/5)))
		for _, factor := range []float64{2, 2.5, 2} {
			if (high-low)/step > 7 {
				step *= factor
			}
		}
		step = max(step, leastStep)
		for i, first := 0.0, math.Ceil(low/step); i < 12 && (first+i)*step <= high; i++ {
			value := (first + i) * step
			ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value+0, 'g', 10, 64)})
		}
		return ticks
	})
}
