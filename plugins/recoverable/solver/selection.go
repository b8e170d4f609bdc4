package solver

import (
	"context"

	"github.com/optarium/optarium/plugins/internal/structure"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/selection"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

type selectionAlgorithm func(ctx context.Context, costs *selection.Costs, p, q int) (first, second []int32, err error)

func selectBy(algorithm selectionAlgorithm) func(context.Context, *problem.SelectionInstance, *problem.SelectionRun) (problem.SelectionResult, error) {
	return func(ctx context.Context, in *problem.SelectionInstance, _ *problem.SelectionRun) (problem.SelectionResult, error) {
		if in.Q > in.P {
			return problem.SelectionResult{Status: sdk.Infeasible}, nil
		}
		first, second, err := algorithm(ctx, selection.NewCosts(in.C1, in.C2), in.P, in.Q)
		if err != nil {
			return problem.SelectionResult{}, err
		}
		s := &problem.Solution{First: first, Second: second}
		return optimal(s, in.Prices(s), s.Cost(in.C1, in.C2)), nil
	}
}

func solveSelectionAsPair(ctx context.Context, in *problem.SelectionInstance, run *problem.SelectionRun) (problem.SelectionResult, error) {
	return solvePair(ctx, in.Pair(), run, func(result problem.MatroidResult) problem.SelectionResult {
		if result.Status != sdk.Optimal {
			return problem.SelectionResult{Status: result.Status, Solution: result.Solution, Objective: result.Objective, Bound: result.Bound}
		}
		return optimal(result.Solution, in.Prices(result.Solution), *result.Objective)
	})
}

const needsSelection = "it needs one uniform matroid on both sides, and an overlap of at least k up to its rank"

// asSelection returns nil unless the pair is a feasible selection.
func asSelection(pair *problem.Pair) *problem.SelectionInstance {
	first, isFirst := pair.First.(*structure.Blocks)
	second, isSecond := pair.Second.(*structure.Blocks)
	if !isFirst || !isSecond || len(first.Lower) != 1 || len(second.Lower) != 1 || first.Rank != second.Rank ||
		pair.Overlap.AtLeast == nil || pair.Overlap.Within(first.Size()) > first.Rank {
		return nil
	}
	return &problem.SelectionInstance{C1: pair.C1, C2: pair.C2, P: first.Rank, Q: pair.Overlap.Within(first.Size())}
}

// solveAsSelection spreads the three prices over the items: each gets the rebate that brings its first cost nearest to u.
func solveAsSelection(ctx context.Context, pair *problem.Pair) (problem.MatroidResult, error) {
	in := asSelection(pair)
	if in == nil {
		return problem.MatroidResult{}, sdk.Decline(needsSelection)
	}
	result, err := selectBy(selection.Linear)(ctx, in, nil)
	if err != nil {
		return problem.MatroidResult{Status: sdk.Unknown}, err
	}
	prices := problem.Prices{Lambda: result.Certificate.Lambda}
	for e := range in.C1.Len() {
		alpha := exact.Max(exact.Number{}, exact.Min(prices.Lambda, in.C1.At(e).Sub(result.Certificate.U)))
		prices.Alpha.Append(alpha)
		prices.Beta.Append(prices.Lambda.Sub(alpha))
	}
	return optimal(result.Solution, &problem.MatroidCertificate{Prices: prices}, *result.Objective), nil
}

// solveFastest solves a valid pair.
func solveFastest(ctx context.Context, pair *problem.Pair) (problem.MatroidResult, error) {
	if asSelection(pair) != nil {
		return solveAsSelection(ctx, pair)
	}
	return newTrace(pair, windowsFrom).solve(ctx)
}
