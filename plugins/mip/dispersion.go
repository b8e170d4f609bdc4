package mip

import (
	"context"
	"errors"
	"fmt"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/plugins/internal/highs"
	"github.com/optarium/optarium/plugins/internal/packing"
	"github.com/optarium/optarium/plugins/internal/spacing"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// Dispersion solves the ball model: a binary for each candidate point, and at most one point in each ball of diameter δ.
var Dispersion = newSolver(problem.Dispersion, formulateDispersion,
	sdk.Param{Name: "reduce", Type: sdk.BoolParam, Default: "true",
		Help: "dispersion: first round delta, and shrink trees, chains and long edges; false keeps the model independent of those reductions"},
	sdk.Param{Name: "samples", Type: sdk.IntParam, Default: "8", Min: "4", Max: "1000000",
		Help: "dispersion: where the exact grid is too fine, the candidate points for each delta of length at first"},
)

const (
	mostBallEntries = 30_000_000 // about what HiGHS can hold in its 2 GiB
	// A grid is used whole if its model is small, or if it has at most coarseGrid steps in a δ.
	smallBallModel, coarseGrid = 300_000, 24
)

// ballModel collects the packings of all components in one model.
type ballModel struct {
	formulation[problem.Solution]
	parts []ballPart
}

type ballPart struct {
	core    *spacing.Core
	grid    *spacing.Grid // nil if the core holds one point
	columns packing.Block
	points  []spacing.Point
	first   int32
}

func newBallModel() *ballModel {
	return &ballModel{formulation: formulation[problem.Solution]{model: &highs.Model{Maximise: true}, start: []float64{}}}
}

func formulateDispersion(ctx context.Context, in *problem.Instance, run *problem.Run) (*formulation[problem.Solution], error) {
	// With D = 2 the model is a matching without its odd-set rows, on which branch and bound stalls.
	const mostMatchingEdges = 2000
	for _, c := range problem.NormalForm(in).Components {
		if c.HasD(2) && !c.IsTree() && c.Edges > mostMatchingEdges && run.Params.Text("lp") == "no" {
			return nil, sdk.Decline("a component of %d edges is a matching problem, which dispersion/matching proves at once; "+
				"above %d edges the model rarely closes its gap (--param lp=also tries all the same)", c.Edges, mostMatchingEdges)
		}
	}
	f, err := formulateBalls(ctx, in, run.Params.Bool("reduce"), int64(run.Params.Int("samples")))
	if err == nil && f.inexact {
		run.Notef("the lengths are too fine for one model, so a sample of the points gives the solution and a sample of the balls the bound")
	}
	return f, err
}

func formulateBalls(ctx context.Context, in *problem.Instance, reduce bool, samples int64) (*formulation[problem.Solution], error) {
	const mostComponents, longestEdge = 1_000_000, 1 << 20
	form := problem.NormalForm(in)
	if len(form.Components) > mostComponents {
		return nil, sdk.Decline("the network has more than %d components", mostComponents)
	}
	solutions, bounds := newBallModel(), newBallModel()
	for _, core := range spacing.Cores(in, form, func(*problem.Component) bool { return true }) {
		if reduce {
			core.Reduce()
		}
		if solutions.constant = solutions.constant.Add(core.Base); core.OnePoint {
			solutions.constant, solutions.parts = solutions.constant.Add(exact.Int(1)), append(solutions.parts, ballPart{core: core})
			continue
		}
		err := spacing.ErrTooLarge
		if core.RoughBound().Less(exact.Int(longestEdge)) || reduce {
			err = addCore(ctx, core, samples, solutions, bounds)
		}
		if errors.Is(err, spacing.ErrTooLarge) {
			return nil, sdk.Decline("the ball model would have more than %d entries", mostBallEntries)
		} else if err != nil {
			return nil, err
		}
	}
	if solutions.decode = solutions.lift; solutions.inexact {
		solutions.finer = func(ctx context.Context) (*formulation[problem.Solution], error) {
			return formulateBalls(ctx, in, reduce, 2*samples)
		}
		bounds.constant, solutions.relaxation = solutions.constant, &bounds.formulation
	}
	return &solutions.formulation, nil
}

// addCore adds a core to both models: whole if it can, and otherwise sampled.
func addCore(ctx context.Context, core *spacing.Core, samples int64, solutions, bounds *ballModel) error {
	inner, outer := core.Grids()
	room, limit := mostBallEntries-solutions.model.Entries(), smallBallModel
	if inner.Delta <= max(coarseGrid, samples) {
		limit = room
	}
	columns, points, err := spacing.RestrictedKernel(ctx, inner, 1, limit)
	relaxed := columns
	if errors.Is(err, spacing.ErrTooLarge) && inner.Delta > samples {
		solutions.inexact = true
		if columns, points, err = spacing.RestrictedKernel(ctx, inner, (inner.Delta+samples-1)/samples, room); err == nil {
			relaxed, err = spacing.RelaxedKernel(ctx, outer, outer.Delta/samples, mostBallEntries-bounds.model.Entries())
		}
	}
	if err != nil {
		return err
	}
	part := len(solutions.parts)
	first := solutions.add(columns, func(column int32) string {
		p := points[columns.Original[column]]
		return fmt.Sprintf("x%d_%d_%d", part, p.Edge, p.Offset)
	})
	solutions.parts = append(solutions.parts, ballPart{core, inner, columns, points, first})
	bounds.add(relaxed, func(int32) string { return "" })
	return nil
}

// add adds a packing, with a greedy start.
func (b *ballModel) add(columns packing.Block, name func(int32) string) (first int32) {
	first = columns.AddTo(b.model, name)
	b.start = append(b.start, make([]float64, len(columns.Original))...)
	for _, column := range columns.Greedy(nil) {
		b.start[first+column] = 1
	}
	return first
}

func (b *ballModel) lift(values []float64) (*problem.Solution, exact.Number) {
	solution := &problem.Solution{}
	for _, part := range b.parts {
		onCore := &problem.Solution{}
		if part.grid != nil {
			var points []spacing.Point
			for _, column := range part.columns.Chosen(values[part.first:]) {
				points = append(points, part.points[part.columns.Original[column]])
			}
			onCore = part.grid.Solution(points)
		}
		part.core.Lift(onCore, solution)
	}
	return solution, solution.Size()
}
