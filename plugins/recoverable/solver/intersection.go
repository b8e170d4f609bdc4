package solver

import (
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/internal/exchange"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/intersection"
	"github.com/optarium/optarium/sdk"
)

// Intersection returns an optimal pair of bases with its prices, or a barrier,
// by weighted matroid intersection (Lendl's thesis, Theorem 6.20).
//
// The theorem leaves out an overlap of exactly k. But the optimum is convex in
// the overlap, so that is at least k or at most k, whichever the greedy pair breaks.
func Intersection(ctx context.Context, pair *problem.Pair) (problem.MatroidResult, error) {
	if err := pair.Validate(); err != nil {
		return problem.MatroidResult{}, err
	}
	size, greedy := pair.C1.Len(), greedyPair(pair)
	k, rank := pair.Overlap.Within(size), len(greedy.First)
	atLeast := pair.Overlap.AtLeast != nil || pair.Overlap.Miss(count(greedy.Shared(size))) < 0
	if atLeast && k > rank {
		return problem.MatroidResult{Status: sdk.Infeasible, Certificate: &problem.MatroidCertificate{Barrier: matroid.Complement(size, nil)}}, nil
	} else if atLeast {
		k = rank - k
	}
	matroids, costs := operands(pair, atLeast)
	answer, err := intersection.AtMost(ctx, matroids, costs, k)
	if err != nil {
		result := problem.MatroidResult{Status: sdk.Unknown, Bound: new(greedy.Cost(pair.C1, pair.C2))}
		shared := greedy.Shared(size)
		if pair.Overlap.Miss(count(shared)) == 0 || forceOverlap(pair, &greedy, pair.Overlap.Within(size)-shared) {
			result.Status, result.Solution, result.Objective = sdk.Feasible, &greedy, new(greedy.Cost(pair.C1, pair.C2))
		}
		return result, err
	} else if !answer.Feasible {
		return problem.MatroidResult{Status: sdk.Infeasible, Certificate: &problem.MatroidCertificate{Barrier: answer.Barrier}}, nil
	}
	solution, certificate := restore(answer.Bases, answer.Lambda, answer.Rebates[0], answer.Rebates[1], atLeast)
	if pair.Overlap.Miss(count(solution.Shared(size))) != 0 {
		solution, certificate = slideTowards(pair, solution, &greedy), &problem.MatroidCertificate{}
	}
	return optimal(solution, certificate, solution.Cost(pair.C1, pair.C2)), nil
}

// slideTowards takes two pairs of cheapest bases whose overlaps lie on either
// side of the one that is wanted. It exchanges elements of equal cost, which
// changes the overlap by at most 1 each time, until the overlap is right.
func slideTowards(pair *problem.Pair, from, to *problem.Solution) *problem.Solution {
	size := pair.C1.Len()
	matroids, costs := operands(pair, false)
	bases := [2]matroid.Base{exchange.New(matroids[0], from.First), exchange.New(matroids[1], from.Second)}
	shared, k := from.Shared(size), pair.Overlap.Within(size)
	for side, target := range [][]int32{to.First, to.Second} {
		base, other, wanted := bases[side], bases[1-side], matroid.Members(size, target)
		for _, in := range target {
			if shared == k || base.Contains(in) {
				continue
			}
			circuit := base.Partners(nil, in)
			out := circuit[slices.IndexFunc(circuit, func(e int32) bool {
				return !wanted[e] && costs[side].At(int(e)).Equal(costs[side].At(int(in)))
			})]
			if base.Swap(out, in); other.Contains(in) {
				shared++
			}
			if other.Contains(out) {
				shared--
			}
		}
	}
	return &problem.Solution{First: exchange.Elements(bases[0], size), Second: exchange.Elements(bases[1], size)}
}
