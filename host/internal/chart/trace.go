package chart

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/plot/plotter"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/exact"
)

// ErrNoTrace is the error for runs that never had an objective or a bound.
var ErrNoTrace = errors.New("there is neither an objective nor a bound to plot")

// Trace shows how the objective and the bound of some runs moved over time.
func Trace(runs []*repo.Run) (*Chart, error) {
	chart := newChart("time (s)", "objective")
	end := shortest
	for k, run := range runs {
		var objectives, bounds plotter.XYs
		for _, found := range run.Found {
			objectives = withPoint(objectives, found.Seconds, found.Objective)
		}
		for _, bound := range run.Bounds {
			bounds = withPoint(bounds, bound.Seconds, bound.Value)
		}
		for dash, points := range []plotter.XYs{objectives, bounds} {
			if len(points) > 0 {
				last := points[len(points)-1]
				last.X = 1.04 * max(last.X, run.Seconds.Wall) // so that the final value can be seen
				end = max(end, last.X)
				chart.steps(fmt.Sprintf("%s, run %d: %s", run.Solver, run.ID, []string{"best solution", "bound"}[dash]), append(points, last), k, dash)
			}
		}
	}
	if chart.entries == 0 {
		return nil, ErrNoTrace
	}
	x, y := &chart.plot.X, &chart.plot.Y
	room := max(0.05*(y.Max-y.Min), 1e-9*math.Abs(y.Max))
	if y.Max == y.Min {
		room = max(1, 0.05*math.Abs(y.Max))
	}
	x.Min, x.Max, y.Min, y.Max = 0, end, y.Min-room, y.Max+room
	x.Tick.Marker, y.Tick.Marker = roundTicks(0), roundTicks(0)
	return chart, nil
}

func withPoint(points plotter.XYs, seconds float64, value string) plotter.XYs {
	const largest = 1e300
	if x, err := exact.Parse(value); err == nil {
		return append(points, plotter.XY{X: seconds, Y: max(-largest, min(x.Float64(), largest))})
	}
	return points
}
