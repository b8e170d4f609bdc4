// Package solver holds the dispersion solvers.
package solver

import (
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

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
			Problem: problem.Dispersion, Name: "auto", Priority: 10,
			Summary: "the matching or the forest method for each component, where one of them applies",
			Solve: exactWhere("both a cycle and lengths that are not multiples of delta/2, which is NP-hard",
				func(c *problem.Component) bool { return c.HasD(1) || c.HasD(2) || c.IsTree() }),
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

// solvePolynomial solves an instance whose components all have D ≤ 2 or are trees.
func solvePolynomial(ctx context.Context, in *problem.Instance, form *problem.Form) (result problem.Result, err error) {
	var points problem.Solution
	var certificate problem.Certificate
	placeByCounting(in, form, &points)
	if slices.ContainsFunc(form.Components, func(c problem.Component) bool { return c.HasD(2) }) {
		if certificate.Matching, err = placeByMatching(ctx, in, form, &points); err != nil {
			return result, err
		}
	}
	if slices.ContainsFunc(form.Components, func(c problem.Component) bool { return two.Less(c.D) }) {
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
