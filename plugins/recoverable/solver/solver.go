// Package solver holds the solvers of the recoverable problems. All gives them
// to the plugin. PrimalDual, Intersection, Curve, Approximate and Robust are a
// library, which takes matroids of your own as well as the built-in ones.
//
// When its context is done, a library function returns the context's error
// together with the best result that it has.
package solver

import (
	"context"
	"errors"
	"time"

	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/selection"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// The default time limits, of polynomial algorithms and of searches.
const (
	longLimit   = 10 * time.Minute
	searchLimit = time.Minute
)

var curveParams = []sdk.Param{{
	Name: "curve", Type: sdk.BoolParam, Default: "false",
	Help: "go on to every possible overlap, and keep the costs as the artifacts curve.csv and curve.svg",
}}

var (
	selectionLinear = &problem.SelectionSolver{
		Problem: problem.Selection, Name: "linear", Priority: 30, Solve: selectBy(selection.Linear),
		Summary: "prune and search, in linear time",
	}
	selectionGreedy = &problem.SelectionSolver{
		Problem: problem.Selection, Name: "greedy", Priority: 20, Solve: selectBy(selection.Greedy),
		Summary: "the cheapest pair of items p times, in O(n log n) time",
	}
	selectionPrimalDual = &problem.SelectionSolver{
		Problem: problem.Selection, Name: "primal-dual", Priority: 10, Solve: solveSelectionAsPair, Params: curveParams, DefaultTimeLimit: longLimit,
		Summary: "the matroid algorithm, for the curve of cost against q",
	}
	matroidLinear = &problem.MatroidSolver{
		Problem: problem.Matroid, Name: "linear", Priority: 40,
		Summary: "selection in linear time, for uniform matroids of equal rank and at_least",
		Solve: func(ctx context.Context, in *problem.MatroidInstance, _ *problem.MatroidRun) (problem.MatroidResult, error) {
			return solveAsSelection(ctx, in.Pair())
		},
	}
	matroidPrimalDual = &problem.MatroidSolver{
		Problem: problem.Matroid, Name: "primal-dual", Priority: 30, Params: curveParams, DefaultTimeLimit: longLimit,
		Summary: "changes the overlap one element at a time; fast on graphs, and gives the curve of cost against overlap",
		Solve: func(ctx context.Context, in *problem.MatroidInstance, run *problem.MatroidRun) (problem.MatroidResult, error) {
			return solvePair(ctx, in.Pair(), run, func(result problem.MatroidResult) problem.MatroidResult { return result })
		},
	}
	matroidIntersection = &problem.MatroidSolver{
		Problem: problem.Matroid, Name: "intersection", Priority: 20, DefaultTimeLimit: longLimit,
		Summary: "weighted matroid intersection on two copies of the elements; a slower second opinion",
		Solve: func(ctx context.Context, in *problem.MatroidInstance, _ *problem.MatroidRun) (problem.MatroidResult, error) {
			result, err := Intersection(ctx, in.Pair())
			return result, unlessStopped(ctx, err)
		},
	}
	polymatroidFlow = &problem.PolymatroidSolver{
		Problem: problem.Polymatroid, Name: "flow", Priority: 30, Solve: solveByFlow, DefaultTimeLimit: longLimit,
		Summary: "shortest augmenting paths, unless the overlap has to be lowered",
	}
	polymatroidBranching = &problem.PolymatroidSolver{
		Problem: problem.Polymatroid, Name: "branch-and-bound", Priority: 20, Solve: solveByBranching, DefaultTimeLimit: searchLimit,
		Summary: "exact search for at_most and exactly, which are NP-hard",
	}
	robustLinear = &problem.RobustSolver{
		Problem: problem.Robust, Name: "linear", Priority: 40, Solve: solveIntervalAsSelection,
		Summary: "selection in linear time at the highest costs, for uniform matroids under interval uncertainty",
	}
	robustPrimalDual = &problem.RobustSolver{
		Problem: problem.Robust, Name: "primal-dual", Priority: 30, Solve: solveInterval, Params: curveParams, DefaultTimeLimit: longLimit,
		Summary: "the matroid algorithm at the highest costs, for interval uncertainty",
	}
	robustBranching = &problem.RobustSolver{
		Problem: problem.Robust, Name: "branch-and-bound", Priority: 20, Solve: solveBudgeted(true), DefaultTimeLimit: searchLimit,
		Summary: "the approximation, then exact search over the first choice as time allows",
	}
	robustApproximate = &problem.RobustSolver{
		Problem: problem.Robust, Name: "approximate", Priority: 10, Solve: solveBudgeted(false), DefaultTimeLimit: searchLimit,
		Summary: "the best optimum of three fixed scenarios, with its guarantee and both bounds",
	}
)

// All returns the solvers.
func All() []sdk.AnySolver {
	return []sdk.AnySolver{
		selectionLinear, selectionGreedy, selectionPrimalDual, matroidLinear, matroidPrimalDual, matroidIntersection,
		polymatroidFlow, polymatroidBranching, robustLinear, robustPrimalDual, robustBranching, robustApproximate,
	}
}

func optimal[S, C any](solution *S, certificate *C, cost exact.Number) sdk.Result[S, C] {
	return sdk.Result[S, C]{Status: sdk.Optimal, Solution: solution, Certificate: certificate, Objective: &cost, Bound: &cost}
}

// unlessStopped drops the error of a context that is done, so that the result so far counts.
func unlessStopped(ctx context.Context, err error) error {
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

func count(n int) exact.Number { return exact.Int(int64(n)) }
