package solver

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/plugins/recoverable/internal/chart"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

// CurvePoint is the least cost of two bases that share exactly Overlap elements.
type CurvePoint struct {
	Overlap int
	Cost    exact.Number
}

// Curve returns a point for every overlap that is possible, by rising overlap,
// from one run of PrimalDual in each direction. The curve is convex. The pair's own Overlap plays no part.
func Curve(ctx context.Context, pair *problem.Pair) ([]CurvePoint, error) {
	free := *pair
	free.Overlap = problem.AtLeast(0)
	if err := free.Validate(); err != nil {
		return nil, err
	}
	return newTrace(&free, windowsFrom).curve(ctx)
}

func (t *trace) curve(ctx context.Context) (points []CurvePoint, err error) {
	points = []CurvePoint{{t.shared, t.cost}}
	for _, direction := range []int{1, -1} {
		var l *leg
		l, err = t.walk(ctx, direction, math.MaxInt)
		for i, cost := range l.costs[1:] {
			points = append(points, CurvePoint{t.shared + direction*(i+1), cost})
		}
		if err != nil {
			break
		}
	}
	slices.SortFunc(points, func(a, b CurvePoint) int { return a.Overlap - b.Overlap })
	return points, err
}

// solvePair serves the solver primal-dual for each problem that a Pair can stand for.
func solvePair[S, C any](ctx context.Context, pair *problem.Pair, run *sdk.Run[S, C], convert func(problem.MatroidResult) sdk.Result[S, C]) (sdk.Result[S, C], error) {
	t := newTrace(pair, windowsFrom)
	result, err := t.solve(ctx)
	if err != nil || !run.Params.Bool("curve") {
		return convert(result), unlessStopped(ctx, err)
	}
	run.Report(convert(result))
	points, err := t.curve(ctx)
	if first, last := points[0], points[len(points)-1]; err != nil {
		run.Notef("the curve was cut short, and covers only the overlaps from %d to %d", first.Overlap, last.Overlap)
	} else {
		run.Notef("curve: overlap %d costs %s, the cheapest (%d) costs %s, and %d costs %s",
			first.Overlap, first.Cost.Display(), t.shared, t.cost.Display(), last.Overlap, last.Cost.Display())
	}
	chosen := -1
	if result.Solution != nil {
		chosen = result.Solution.Shared(pair.C1.Len())
	}
	run.Artifact("curve.csv", curveTable(points, len(t.greedy.Second)))
	run.Artifact("curve.svg", curvePlot(points, len(t.greedy.Second), t.shared, chosen))
	return sdk.Result[S, C]{}, nil
}

// curveTable gives each point with its changes, the elements that the second base adds, and with what the last of them saves.
func curveTable(points []CurvePoint, rank int) []byte {
	table := []byte("overlap,changes,cost,saving\n")
	for i, p := range points {
		saving := ""
		if i+1 < len(points) {
			saving = points[i+1].Cost.Sub(p.Cost).Display()
		}
		table = fmt.Appendf(table, "%d,%d,%s,%s\n", p.Overlap, rank-p.Overlap, p.Cost.Display(), saving)
	}
	return table
}

func curvePlot(points []CurvePoint, rank, cheapest, chosen int) []byte {
	const title, mostDots, mostPoints = "Least total cost against overlap", 80, 2000
	data := make([]figure.Point, len(points))
	for i, p := range points {
		data[i] = figure.Point{X: float64(p.Overlap), Y: p.Cost.Float64()}
	}
	var svg bytes.Buffer
	plot := chart.New(&svg, chart.Frame{
		Title: title, X: fmt.Sprintf("shared elements (%d − changes)", rank), Y: "total cost", WholeX: true, Data: data,
	})
	var line []figure.Point
	for i, p := range data {
		if i%(1+len(data)/mostPoints) == 0 || i == len(data)-1 {
			line = append(line, plot.At(p))
		}
	}
	plot.Lines(figure.Style{Stroke: figure.Blue, Width: 2}, line)
	for i := 0; i < len(line) && len(line) <= mostDots; i++ {
		plot.Circle(line[i], 3, figure.Style{Fill: figure.Blue})
	}
	mark := func(overlap int, colour, name string) {
		if i := overlap - points[0].Overlap; i >= 0 && i < len(points) {
			plot.Circle(plot.At(data[i]), 5.5, figure.Style{Fill: colour, Stroke: "#ffffff", Width: 1})
			plot.Key(colour, fmt.Sprintf("%s: %s at overlap %d", name, text.Clip(points[i].Cost.Display()), overlap))
		}
	}
	mark(cheapest, figure.Green, "unconstrained")
	mark(chosen, figure.Vermilion, "this solution")
	_ = plot.Close() // a Buffer cannot fail
	return svg.Bytes()
}
