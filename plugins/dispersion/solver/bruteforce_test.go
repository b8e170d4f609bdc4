package solver

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// bruteForce returns the optimum as a largest independent set on the grid of
// half units, or false if that grid has more than 64 points.
func bruteForce(in *problem.Instance) (int, bool) {
	unit := in.Delta
	for e := range in.Lengths.Len() {
		unit = exact.GCD(unit, in.Lengths.At(e))
	}
	steps := func(x exact.Number) int {
		n, _ := exact.Min(x.Quo(unit).Mul(two), exact.Int(1000)).Int64()
		return int(n)
	}
	neighbours := make([][]int, in.Graph.Vertices)
	for e, ends := range in.Graph.Edges {
		previous := int(ends[0])
		for step, last := 1, steps(in.Lengths.At(e)); step <= last; step++ {
			next := int(ends[1])
			if step < last {
				next, neighbours = len(neighbours), append(neighbours, nil)
			}
			neighbours[previous], neighbours[next] = append(neighbours[previous], next), append(neighbours[next], previous)
			previous = next
		}
	}
	if len(neighbours) > 64 {
		return 0, false
	}
	tooNear := make([]uint64, len(neighbours))
	for p := range tooNear {
		tooNear[p] = 1 << p
	}
	for range min(64, steps(in.Delta)-1) {
		nearer := slices.Clone(tooNear)
		for p := range tooNear {
			for _, q := range neighbours[p] {
				tooNear[p] |= nearer[q]
			}
		}
	}
	return largestIndependentSet(tooNear, 1<<len(tooNear)-1, map[uint64]int{0: 0}), true
}

// largestIndependentSet branches on the smallest neighbourhood, of which a maximal set holds a point.
func largestIndependentSet(tooNear []uint64, free uint64, known map[uint64]int) int {
	best, ok := known[free]
	if ok {
		return best
	}
	choices := free
	for rest := free; rest != 0; rest &= rest - 1 {
		if near := tooNear[bits.TrailingZeros64(rest)] & free; bits.OnesCount64(near) < bits.OnesCount64(choices) {
			choices = near
		}
	}
	for ; choices != 0; choices &= choices - 1 {
		best = max(best, 1+largestIndependentSet(tooNear, free&^tooNear[bits.TrailingZeros64(choices)], known))
	}
	known[free] = best
	return best
}

func solverNamed(name string) *problem.Solver {
	all := All()
	return all[slices.IndexFunc(all, func(s *problem.Solver) bool { return s.Name == name })]
}

func mustSolve(t testing.TB, name string, in *problem.Instance) problem.Result {
	t.Helper()
	result, err := solverNamed(name).Call(t.Context(), in, sdk.Options[problem.Solution, problem.Certificate]{})
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, canonical(in))
	}
	return result
}

func requireProof(t testing.TB, in *problem.Instance, result problem.Result) exact.Number {
	t.Helper()
	verdict, err := problem.Dispersion.Verify(t.Context(), in, result)
	if err != nil || verdict.Status != sdk.Optimal || verdict.Verified != sdk.VerifiedProof {
		t.Fatalf("want a proof, got %+v, %v\n%s", verdict, err, canonical(in))
	}
	return *verdict.Objective
}

func canonical(in *problem.Instance) []byte {
	data, _, _ := problem.Dispersion.Encode(in)
	return data[:min(len(data), 2000)]
}
