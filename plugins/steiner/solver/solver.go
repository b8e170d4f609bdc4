// Package solver holds the solvers for Steiner path covers and cycles. Each
// works in memory with a proof, or in one pass over a stream.
package solver

import (
	"context"

	"github.com/optarium/optarium/plugins/steiner/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// PathCover solves steiner-path-cover.
var PathCover = &problem.CoverSolver{
	Problem: problem.PathCover, Name: "path-cover", Priority: 10,
	Summary: "the deferred-query sweep, with a cut as proof; as a stream, one pass in O(kappa) memory",
	Params:  streamParams(), Solve: solveCover, Filter: filterCover,
}

// Cycle solves steiner-cycle.
var Cycle = &problem.CycleSolver{
	Problem: problem.Cycle, Name: "cycle", Priority: 10,
	Summary: "the sweep's path split into two strands, with a proof for yes and no; as a stream, one pass in O(kappa) memory",
	Params:  streamParams(), Solve: solveCycle, Filter: filterCycle,
}

func solveCover(ctx context.Context, in *problem.Instance, run *problem.CoverRun) (problem.CoverResult, error) {
	sorted, paths, err := sortAndSweep(ctx, in, run.Params)
	if err != nil {
		return problem.CoverResult{}, err
	}
	cut := covers(paths...)
	for p, path := range paths {
		paths[p] = toIndices(sorted, trim(sorted, path))
	}
	count := exact.Int(int64(len(paths)))
	return problem.CoverResult{
		Status: sdk.Optimal, Objective: &count, Bound: &count,
		Solution: &problem.Paths{Paths: paths}, Certificate: &problem.Certificate{Cut: toIndices(sorted, cut)},
	}, nil
}

func solveCycle(ctx context.Context, in *problem.Instance, run *problem.CycleRun) (problem.CycleResult, error) {
	sorted, paths, err := sortAndSweep(ctx, in, run.Params)
	if err != nil {
		return problem.CycleResult{}, err
	}
	switch cycle, cut := steinerCycle(sorted, paths); {
	case cycle != nil:
		return problem.CycleResult{Status: sdk.Feasible, Solution: &problem.Tour{Cycle: toIndices(sorted, cycle)}}, nil
	case cut != nil:
		return problem.CycleResult{Status: sdk.Infeasible, Certificate: &problem.Certificate{Cut: toIndices(sorted, cut)}}, nil
	}
	return problem.CycleResult{Status: sdk.Infeasible}, nil
}

func sortAndSweep(ctx context.Context, in *problem.Instance, params sdk.Params) ([]problem.Interval, [][]int32, error) {
	for _, param := range streamParams() {
		if params[param.Name] != param.Default {
			return nil, nil, sdk.Decline("the parameter %s is only for `optarium stream`; a file's settings are given with --set", param.Name)
		}
	}
	sorted := in.ByRightEnd()
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	return sorted, sweep(sorted, reaches(sorted)), nil
}

// toIndices overwrites ranks with the instance's own indices.
func toIndices(sorted []problem.Interval, ranks []int32) []int32 {
	for i, rank := range ranks {
		ranks[i] = sorted[rank].Index
	}
	return ranks
}
