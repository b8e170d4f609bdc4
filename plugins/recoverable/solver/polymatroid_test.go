package solver

import (
	"context"
	"slices"
	"testing"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// allVectors lists the integer bases from the rank function alone.
func allVectors(spec *problem.PolymatroidSpec) (bases []exact.Vector) {
	size, greedy := spec.Elements(), spec.Greedy()
	rank := make([]exact.Number, 1<<size)
	for set := range rank {
		rank[set] = costOf(exact.VectorOf(greedy(elementsOf(uint(set)))...), uint(set))
	}
	var extend func(x []exact.Number)
	extend = func(x []exact.Number) {
		v, all := exact.VectorOf(x...), uint(1)<<len(x)-1
		for set := range all + 1 {
			if rank[set].Less(costOf(v, set)) {
				return
			}
		}
		if len(x) == size && costOf(v, all).Equal(rank[all]) {
			bases = append(bases, v)
		}
		for amount := 0; len(x) < size && !rank[all+1].Less(count(amount)); amount++ {
			extend(append(slices.Clone(x), count(amount)))
		}
	}
	extend(nil)
	return bases
}

func TestPolymatroidSolversAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(2500) {
		in := sample(t, problem.Polymatroid, seed, int(seed%6))
		var want *exact.Number
		seconds := allVectors(&in.Second)
		for _, x := range allVectors(&in.First) {
			for _, y := range seconds {
				if s := (problem.PolymatroidSolution{First: x, Second: y}); in.Overlap.Miss(s.Shared()) == 0 {
					want = lesser(want, s.Cost(in.C1, in.C2))
				}
			}
		}
		expect(t, polymatroidFlow, in, want)
		expect(t, polymatroidBranching, in, want)
	}
}

// enlarged multiplies the capacities by about 10^9, each a little differently.
func enlarged(seed uint64, spec problem.PolymatroidSpec) problem.PolymatroidSpec {
	random := sdk.NewRandom(seed)
	grow := func(x exact.Number) exact.Number { return x.Mul(count(900_000_000 + random.IntN(100_000_000))) }
	for _, v := range []*exact.Vector{&spec.Caps, &spec.Weights} {
		grown := v.Numbers()
		for i := range grown {
			grown[i] = grow(grown[i])
		}
		if !v.IsZero() {
			*v = exact.VectorOf(grown...)
		}
	}
	for _, x := range []**exact.Number{&spec.Total, &spec.Factor} {
		if *x != nil {
			*x = new(grow(**x))
		}
	}
	spec.Sets = slices.Clone(spec.Sets)
	for i := range spec.Sets {
		spec.Sets[i].Cap = grow(spec.Sets[i].Cap)
	}
	if spec.Kind == problem.KindTable {
		spec.Values = stretched(spec.Values, "999999937", "0")
	}
	return spec
}

func TestHugeCapacitiesAreProved(t *testing.T) {
	for seed := range uint64(600) {
		size := 4 + int(seed%7)
		if seed%2 == 0 {
			size = 4 + int(seed%61)
		}
		in := sample(t, problem.Polymatroid, seed, size)
		in.First, in.Second = enlarged(seed, in.First), enlarged(seed+1, in.Second)
		k := in.Overlap.K().Mul(count(777_777_777))
		if in.Overlap = (problem.Overlap{AtLeast: &k}); seed%2 == 1 {
			in.Overlap = problem.Overlap{Exactly: &k}
			proved(t, polymatroidBranching, in)
		} else {
			proved(t, polymatroidFlow, in)
		}
	}
}

func TestScaledByOneIsTheMatroidProblem(t *testing.T) {
	for seed := range uint64(200) {
		in := sample(t, problem.Matroid, seed, 12)
		scaled := func(m *matroid.Spec) problem.PolymatroidSpec {
			return problem.PolymatroidSpec{Kind: problem.KindScaled, Factor: new(count(1)), Of: m}
		}
		want, _ := proved(t, matroidPrimalDual, in)
		twin := &problem.PolymatroidInstance{First: scaled(&in.First), Second: scaled(&in.Second), C1: in.C1, C2: in.C2, Overlap: in.Overlap}
		expect(t, polymatroidFlow, twin, want)
		expect(t, polymatroidBranching, twin, want)
	}
}

func TestPartitionReduction(t *testing.T) {
	expect(t, polymatroidBranching, generate(t, problem.Polymatroid, "partition", "elements", "10"), new(count(0)))
	expect(t, polymatroidBranching, generate(t, problem.Polymatroid, "partition", "elements", "10", "planted", "false"), nil)
}

func TestStoppedBranchingProvesItsBound(t *testing.T) {
	in := generate(t, problem.Polymatroid, "boxes", "elements", "40", "costs", "correlated", "relation", "at_most")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var options sdk.Options[problem.PolymatroidSolution, problem.PolymatroidCertificate]
	options.Observer.Result = func(problem.PolymatroidResult) { stop() }
	result, err := polymatroidBranching.Call(ctx, in, options)
	verdict, rejection := problem.Polymatroid.Verify(t.Context(), in, result)
	if err != nil || rejection != nil || verdict.Status != sdk.Feasible || verdict.ProvedBound.Less(*result.Bound) {
		t.Errorf("%v, %v: %s, claimed %v, proved %v", err, rejection, verdict.Status, result.Bound, verdict.ProvedBound)
	}
}

func TestSolversStoppedAtOnceStillGiveASolution(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	expectFeasible(stopped, t, polymatroidFlow, generate(t, problem.Polymatroid, "boxes", "relation", "at_least"))
	expectFeasible(stopped, t, polymatroidBranching, generate(t, problem.Polymatroid, "boxes", "costs", "correlated", "relation", "at_most"))
	expectFeasible(stopped, t, matroidIntersection, generate(t, problem.Matroid, "trees", "relation", "at_least"))
}

func expectFeasible[I, S, C any](ctx context.Context, t *testing.T, solver *sdk.Solver[I, S, C], in *I) {
	t.Helper()
	result, err := solver.Call(ctx, in, sdk.Options[S, C]{})
	verdict, rejection := solver.Problem.Verify(t.Context(), in, result)
	if err != nil || rejection != nil || verdict.Status != sdk.Feasible || verdict.Verified != sdk.VerifiedSolution {
		t.Errorf("%s: %v, %v, %+v", solver.Name, err, rejection, verdict)
	}
}
