package solver

import (
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/polymatroid"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// greedyVectors returns the orders of rising cost, and how their bases miss the overlap.
func greedyVectors(in *problem.PolymatroidInstance) (orders [2][]int32, miss int) {
	orders = [2][]int32{matroid.Ascending(in.C1), matroid.Ascending(in.C2)}
	return orders, in.Overlap.Miss(greedyIn(in, orders).Shared())
}

func greedyIn(in *problem.PolymatroidInstance, orders [2][]int32) *problem.PolymatroidSolution {
	return &problem.PolymatroidSolution{
		First: exact.VectorOf(in.First.Greedy()(orders[0])...), Second: exact.VectorOf(in.Second.Greedy()(orders[1])...),
	}
}

// stoppedEarly gives a result without a solution one from two greedy scans, if their overlap is allowed.
// One order for both shares everything on a single polymatroid, and opposite orders share little.
func stoppedEarly(in *problem.PolymatroidInstance, result problem.PolymatroidResult) problem.PolymatroidResult {
	var sums, differences exact.Vector
	for e := range in.C1.Len() {
		sums.Append(in.C1.At(e).Add(in.C2.At(e)))
		differences.Append(in.C1.At(e).Sub(in.C2.At(e)))
	}
	together, apart := matroid.Ascending(sums), matroid.Ascending(differences)
	reversed := slices.Clone(apart)
	slices.Reverse(reversed)
	result.Status = sdk.Unknown
	for _, orders := range [][2][]int32{{together, together}, {apart, reversed}} {
		if s := greedyIn(in, orders); in.Overlap.Miss(s.Shared()) == 0 {
			result.Status, result.Solution, result.Objective = sdk.Feasible, s, new(s.Cost(in.C1, in.C2))
			break
		}
	}
	return result
}

func solveByFlow(ctx context.Context, in *problem.PolymatroidInstance, _ *problem.PolymatroidRun) (problem.PolymatroidResult, error) {
	orders, miss := greedyVectors(in)
	if miss > 0 {
		return problem.PolymatroidResult{}, sdk.Decline("the cheapest bases share too much, and lowering the overlap is NP-hard")
	}
	if in.Overlap.AtMost != nil {
		free := *in
		free.Overlap, in = problem.AtLeast(0), &free
	}
	return raise(ctx, in, orders)
}

func raise(ctx context.Context, in *problem.PolymatroidInstance, orders [2][]int32) (problem.PolymatroidResult, error) {
	solution, certificate, err := polymatroid.Raise(ctx, in, orders)
	switch {
	case err != nil:
		return stoppedEarly(in, problem.PolymatroidResult{Certificate: certificate}), unlessStopped(ctx, err)
	case solution == nil:
		return problem.PolymatroidResult{Status: sdk.Infeasible, Certificate: certificate}, nil
	}
	return optimal(solution, certificate, solution.Cost(in.C1, in.C2)), nil
}

// solveByBranching treats exactly k as at most k where the greedy pair shares
// more. An optimum that then shares less is a pair of cheapest bases, whose overlap rises to k at no cost.
func solveByBranching(ctx context.Context, in *problem.PolymatroidInstance, run *problem.PolymatroidRun) (problem.PolymatroidResult, error) {
	if orders, miss := greedyVectors(in); in.Overlap.AtLeast != nil {
		return problem.PolymatroidResult{}, sdk.Decline("an overlap of at least k needs no search")
	} else if miss < 0 {
		return raise(ctx, in, orders)
	}
	var result problem.PolymatroidResult
	lowered := polymatroid.Lower(ctx, in, func(s *problem.PolymatroidSolution) {
		if in.Overlap.Miss(s.Shared()) == 0 {
			result = problem.PolymatroidResult{Status: sdk.Feasible, Solution: s, Objective: new(s.Cost(in.C1, in.C2))}
			run.Report(result)
		}
	})
	run.Logf("%d nodes", lowered.Nodes)
	if lowered.Tree != nil {
		result.Certificate = &problem.PolymatroidCertificate{Tree: lowered.Tree}
	} else {
		run.Notef("the search tree has %d nodes, too many to keep as a proof", lowered.Nodes)
	}
	switch result.Bound = lowered.Bound; {
	case lowered.Bound == nil:
		result.Status = sdk.Infeasible
	case lowered.Best == nil || lowered.Bound.Less(lowered.Best.Cost(in.C1, in.C2)):
		if result.Solution == nil {
			result = stoppedEarly(in, result)
		}
	case result.Solution != lowered.Best:
		return raise(ctx, in, lowered.Orders)
	default:
		result.Status = sdk.Optimal
	}
	return result, nil
}
