// Package solver holds the dispersion solvers.
package solver

import (
	"context"
	"slices"
	"time"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

const defaultTimeLimit = time.Minute

// All returns the solvers.
func All() []*problem.Solver {
	return []*problem.Solver{
		{
			Problem: problem.Dispersion, Name: "matching", Priority: 30,
			Summary: "counting and maximum matching, for lengths that are all multiples of delta/2",
			Solve: exactWhere("lengths that are not all multiples of delta/2",
				func(c *problem.Component) bool { return c.HasD(1) || c.HasD(2) }),
		},
		{
			Problem: problem.Dispersion, Name: "forest", Priority: 20,
			Summary: "one pass from the leaves, for networks without cycles",
			Solve:   exactWhere("a cycle", (*problem.Component).IsTree),
		},
		{
			Problem: problem.Dispersion, Name: "auto", Priority: 10, DefaultTimeLimit: defaultTimeLimit,
			Summary: "any network: the polynomial methods where they apply, and elsewhere reductions, then treewidth, search and ball side by side",
			Solve:   methods{treewidth: true, search: true, ball: true}.solve,
		},
		{
			Problem: problem.Dispersion, Name: "treewidth", Priority: -1, DefaultTimeLimit: defaultTimeLimit,
			Summary: "dynamic programming, for a treewidth up to 7 and lengths that are multiples of delta/63 or coarser",
			Solve:   methods{treewidth: true}.solve,
		},
		{
			Problem: problem.Dispersion, Name: "search", Priority: -1, DefaultTimeLimit: defaultTimeLimit,
			Summary: "local search along the edges, for any network; its bound is only a greedy cover by balls",
			Solve:   methods{search: true}.solve,
		},
		{
			Problem: problem.Dispersion, Name: "ball", Priority: -1, DefaultTimeLimit: defaultTimeLimit,
			Summary: "the ball model, by annealing, linear programming and HiGHS, on ever finer grids; for any network",
			Solve:   methods{ball: true}.solve,
		},
	}
}

// exactWhere returns a solver that declines, naming the flaw, unless it applies to every component.
func exactWhere(flaw string, applies func(*problem.Component) bool) func(context.Context, *problem.Instance, *problem.Run) (problem.Result, error) {
	return func(ctx context.Context, in *problem.Instance, _ *problem.Run) (problem.Result, error) {
		form := problem.NormalForm(in)
		for i := range form.Components {
			if c := &form.Components[i]; !applies(c) {
				return problem.Result{}, sdk.Decline("the component of vertex %d has %s", c.Root, flaw)
			}
		}
		return solvePolynomial(ctx, in, form)
	}
}

// solvePolynomial solves the components that have D ≤ 2 or are trees, and leaves out the others.
func solvePolynomial(ctx context.Context, in *problem.Instance, form *problem.Form) (result problem.Result, err error) {
	var points problem.Solution
	var certificate problem.Certificate
	placeByCounting(in, form, &points)
	if slices.ContainsFunc(form.Components, func(c problem.Component) bool { return c.HasD(2) }) {
		if certificate.Matching, err = placeByMatching(ctx, in, form, &points); err != nil {
			return result, err
		}
	}
	if slices.ContainsFunc(form.Components, func(c problem.Component) bool { return two.Less(c.D) && c.IsTree() }) {
		certificate.Centres = placeOnTrees(in, form, &points)
	}
	size := points.Size()
	return problem.Result{Status: sdk.Optimal, Solution: &points, Certificate: &certificate, Objective: &size, Bound: &size}, nil
}

var (
	one  = exact.Int(1)
	two  = exact.Int(2)
	half = exact.Fraction(1, 2)
)

func addRun(points *problem.Solution, edge int, offset, count exact.Number) {
	if count.Sign() > 0 {
		points.Runs = append(points.Runs, problem.PointRun{Edge: edge, Offset: offset, Count: count})
	}
}
