package mip

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/optarium/optarium/plugins/internal/highs"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// formulation is an instance as a MIP whose objective has only integer values, well below 2^53.
type formulation[S any] struct {
	model *highs.Model
	// The instance's objective is constant + unit · the model's. A zero unit means 1.
	constant, unit exact.Number
	// decode turns HiGHS's values into an exact solution and its exact objective.
	// It returns nil if they do not round to a feasible one.
	decode func(values []float64) (*S, exact.Number)
	// start, if given, is a feasible value for each column.
	start []float64
	// inexact says that the model only restricts or approximates the instance,
	// so that neither its bound nor its infeasibility means anything.
	inexact bool
	// relaxation, if given, is solved for the bound of an inexact model, and needs no decode.
	relaxation *formulation[S]
	// finer, if given, builds the inexact formulation to go on with when this one is solved. It may decline.
	finer func(context.Context) (*formulation[S], error)
}

// formulator builds the formulation, or returns an sdk.Decline.
type formulator[I, S, C any] func(context.Context, *I, *sdk.Run[S, C]) (*formulation[S], error)

var commonParams = []sdk.Param{{
	Name: "lp", Type: sdk.StringParam, Default: "no", Choices: []string{"no", "also", "only"},
	Help: "write the model as the artifact model.lp, for Gurobi, CPLEX or SCIP; with only, do not solve it",
}}

// newSolver returns mip/highs for one problem.
func newSolver[I, S, C any](problem *sdk.Problem[I, S, C], formulate formulator[I, S, C], params ...sdk.Param) *sdk.Solver[I, S, C] {
	return &sdk.Solver[I, S, C]{
		Problem: problem, Name: "highs", Priority: -1, DefaultTimeLimit: time.Minute,
		Summary: "a standard mixed-integer model, solved by HiGHS",
		Params:  slices.Concat(commonParams, params),
		Solve: func(ctx context.Context, in *I, run *sdk.Run[S, C]) (sdk.Result[S, C], error) {
			lp := run.Params.Text("lp")
			if err := highs.Available(); err != nil && lp != "only" {
				return sdk.Result[S, C]{}, sdk.Decline("%v", err)
			}
			f, err := formulate(ctx, in, run)
			if err != nil {
				return sdk.Result[S, C]{}, err
			}
			s := &search[S, C]{run: run, sense: problem.Sense, best: sdk.Result[S, C]{Status: sdk.Unknown}}
			if lp != "no" {
				s.write("model.lp", f)
				s.write("bound.lp", f.relaxation)
			}
			if lp == "only" {
				s.offer(f, f.start)
				return s.best, nil
			}
			for err = s.solveAll(ctx, f); err == nil && f.finer != nil && s.best.Status != sdk.Optimal && ctx.Err() == nil; err = s.solveAll(ctx, f) {
				if f, err = f.finer(ctx); err != nil {
					run.Logf("no finer model: %v", err)
					return s.best, nil
				}
			}
			return s.best, err
		},
	}
}

// search is the state of one run.
type search[S, C any] struct {
	run   *sdk.Run[S, C]
	sense sdk.Sense
	best  sdk.Result[S, C]
}

func (s *search[S, C]) write(name string, f *formulation[S]) {
	if f == nil {
		return
	}
	var file bytes.Buffer
	scale := "The instance's objective is " + f.constant.String() + " + " + f.scale().String() + " * this one."
	_ = f.model.WriteLP(&file, "Written by Optarium's mip/highs.", scale) // a Buffer cannot fail
	s.run.Artifact(name, file.Bytes())
}

func (f *formulation[S]) scale() exact.Number {
	if f.unit.IsZero() {
		return exact.Int(1)
	}
	return f.unit
}

// solveAll gives a relaxation the first third of the time, and the model the rest.
func (s *search[S, C]) solveAll(ctx context.Context, f *formulation[S]) error {
	s.offer(f, f.start)
	if f.relaxation != nil {
		share := time.Minute
		if deadline, limited := ctx.Deadline(); limited {
			share = time.Until(deadline) / 3
		}
		early, cancel := context.WithTimeout(ctx, share)
		defer cancel()
		if err := s.solve(early, f.relaxation); err != nil {
			return err
		}
	}
	if s.best.Status == sdk.Optimal || s.best.Status == sdk.Infeasible {
		return nil
	}
	return s.solve(ctx, f)
}

func (s *search[S, C]) solve(ctx context.Context, f *formulation[S]) error {
	s.run.Logf("a model of %d columns, %d rows and %d entries", f.model.Columns(), f.model.Rows(), f.model.Entries())
	result, err := highs.Solve(ctx, f.model, highs.Options{
		Start: f.start, Seed: s.run.Seed, MemoryLimit: s.run.MemoryLimit / 4 * 3,
		OnSolution: func(values []float64, _ float64) { s.offer(f, values) },
		OnBound:    func(bound float64) { s.tighten(f, bound) },
		OnLog:      func(line string) { s.run.Logf("%s", line) },
	})
	s.offer(f, result.Values)
	switch {
	case errors.Is(err, highs.ErrOutOfMemory) && s.best.Solution != nil:
		s.run.Notef("%v, so this is the best that it had by then", err)
	case err != nil:
		return err
	case result.Status == highs.Infeasible && !f.inexact && s.best.Solution == nil:
		s.best = sdk.Result[S, C]{Status: sdk.Infeasible}
	}
	s.tighten(f, result.Bound)
	return nil
}

func (s *search[S, C]) offer(f *formulation[S], values []float64) {
	if values == nil || f.decode == nil {
		return
	}
	solution, objective := f.decode(values)
	if solution != nil && (s.best.Solution == nil || s.sense.Better(objective, *s.best.Objective)) {
		s.best.Solution, s.best.Objective = solution, &objective
		s.settle()
		s.run.Report(s.best)
	}
}

func (s *search[S, C]) tighten(f *formulation[S], bound float64) {
	if f.inexact || math.IsInf(bound, 0) || math.IsNaN(bound) {
		return
	}
	whole := exact.FromRat(new(big.Rat).SetFloat64(f.model.WholeBound(bound)))
	if value := f.constant.Add(f.scale().Mul(whole)); s.best.Bound == nil || s.sense.Better(*s.best.Bound, value) {
		s.best.Bound = &value
		if s.settle(); s.best.Bound != nil {
			s.run.ReportBound(value)
		}
	}
}

// settle derives the status, and drops a bound that an exact solution refutes.
func (s *search[S, C]) settle() {
	if s.best.Solution == nil {
		return
	}
	s.best.Status = sdk.Feasible
	if s.best.Bound != nil && s.sense.Better(*s.best.Objective, *s.best.Bound) {
		s.best.Bound = nil
	} else if s.best.Bound != nil && s.best.Bound.Equal(*s.best.Objective) {
		s.best.Status = sdk.Optimal
	}
}
