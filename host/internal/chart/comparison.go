package chart

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/optarium/optarium/host/internal/compare"
	"github.com/optarium/optarium/sdk/text"
)

// shortest is the least time shown. Below it, times are noise.
const shortest = 0.001

// Kinds returns the names that Of takes.
func Kinds() []string { return []string{"profile", "cactus", "scatter"} }

// Of returns one of a comparison's charts.
func Of(c *compare.Comparison, kind string) (*Chart, error) {
	switch kind {
	case "profile":
		return profile(c), nil
	case "cactus":
		return cactus(c), nil
	case "scatter":
		if len(c.Entrants) < 2 {
			return nil, errors.New("a scatter plot needs two solvers")
		}
		return scatter(c.Entrants[0], c.Entrants[1]), nil
	}
	return nil, text.Unknown("plot", kind, Kinds())
}

// ratios returns, for each entrant, its sorted time ratios to the fastest on the instances that it solved.
func ratios(c *compare.Comparison) [][]float64 {
	ratios := make([][]float64, len(c.Entrants))
	for i := range c.Targets {
		fastest := math.Inf(1)
		for _, e := range c.Entrants {
			if e.Cells[i].Solved {
				fastest = min(fastest, max(shortest, e.Cells[i].Seconds))
			}
		}
		for k, e := range c.Entrants {
			if e.Cells[i].Solved {
				ratios[k] = append(ratios[k], max(shortest, e.Cells[i].Seconds)/fastest)
			}
		}
	}
	for _, r := range ratios {
		slices.Sort(r)
	}
	return ratios
}

// profile is the performance profile of Dolan and Moré (Mathematical Programming 91, 2002).
func profile(c *compare.Comparison) *Chart {
	chart := newChart("time as a multiple of the fastest solver's", "share of instances solved")
	chart.cumulative(c, ratios(c), 1, 1/float64(c.Instances))
	chart.plot.Y.Tick.Marker = roundTicks(0.2)
	return chart
}

func cactus(c *compare.Comparison) *Chart {
	times, least := make([][]float64, len(c.Entrants)), 1.0
	for k, e := range c.Entrants {
		for _, cell := range e.Cells {
			if cell.Solved {
				times[k], least = append(times[k], max(shortest, cell.Seconds)), min(least, max(shortest, cell.Seconds))
			}
		}
		slices.Sort(times[k])
	}
	chart := newChart("time for each instance (s)", "instances solved")
	chart.cumulative(c, times, least/1.5, 1)
	chart.plot.Y.Tick.Marker = roundTicks(1)
	return chart
}

// cumulative draws for each entrant how many of its sorted values are at most x, each counting one step.
func (c *Chart) cumulative(comparison *compare.Comparison, values [][]float64, from, step float64) {
	to := 2 * from
	for _, sorted := range values {
		if len(sorted) > 0 {
			to = max(to, 1.3*sorted[len(sorted)-1])
		}
	}
	for k, sorted := range values {
		points := plotter.XYs{{X: from}}
		for i, x := range sorted {
			if last := &points[len(points)-1]; x <= last.X*1.002 { // closer than can be seen
				last.Y = float64(i+1) * step
			} else {
				points = append(points, plotter.XY{X: x, Y: float64(i+1) * step})
			}
		}
		c.steps(comparison.Entrants[k].Label, append(points, plotter.XY{X: to, Y: float64(len(sorted)) * step}), k, k)
	}
	logAxis(&c.plot.X, from, to)
	c.plot.Y.Min, c.plot.Y.Max = -0.01*step*float64(comparison.Instances), 1.03*step*float64(comparison.Instances)
}

func scatter(x, y *compare.Entrant) *Chart {
	chart := newChart(plain(x.Label)+" (s)", plain(y.Label)+" (s)")
	var solved, unsolved plotter.XYs
	low, high := math.Inf(1), 0.0
	for i := range x.Cells {
		point := plotter.XY{X: max(shortest, x.Cells[i].Seconds), Y: max(shortest, y.Cells[i].Seconds)}
		low, high = min(low, point.X/1.5, point.Y/1.5), max(high, point.X*1.5, point.Y*1.5)
		if x.Cells[i].Solved && y.Cells[i].Solved {
			solved = append(solved, point)
		} else {
			unsolved = append(unsolved, point)
		}
	}
	diagonal := &plotter.Line{XYs: plotter.XYs{{X: low, Y: low}, {X: high, Y: high}}, LineStyle: draw.LineStyle{Color: grey, Width: 0.75}}
	chart.plot.Add(diagonal)
	for i, group := range []struct {
		label  string
		points plotter.XYs
		shape  draw.GlyphDrawer
	}{{"solved by both", solved, draw.RingGlyph{}}, {"not solved by one or both, at the time charged", unsolved, draw.CrossGlyph{}}} {
		if len(group.points) > 0 {
			marks := &plotter.Scatter{XYs: group.points, GlyphStyle: draw.GlyphStyle{Color: colours[i], Radius: 3.5, Shape: group.shape}}
			chart.plot.Add(marks)
			chart.explain(group.label, marks)
		}
	}
	logAxis(&chart.plot.X, low, high)
	logAxis(&chart.plot.Y, low, high)
	return chart
}
