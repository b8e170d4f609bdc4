package mip

import (
	"errors"
	"testing"

	"github.com/optarium/optarium/plugins/internal/benchmark"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/plugins/recoverable/solver"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// agreesWithPrimalDual reports whether the solver applies, and fails unless it then has the same answer.
func agreesWithPrimalDual[I, C any](t testing.TB, s *sdk.Solver[I, problem.Solution, C], in *I, pair *problem.Pair) bool {
	t.Helper()
	got, err := s.Call(t.Context(), in, sdk.Options[problem.Solution, C]{})
	if _, declined := errors.AsType[*sdk.Declined](err); declined {
		return false
	}
	want, failure := solver.PrimalDual(t.Context(), pair)
	_, rejection := s.Problem.Verify(t.Context(), in, got)
	if err := errors.Join(err, failure, rejection); err != nil || got.Status != want.Status || want.Objective != nil && !got.Objective.Equal(*want.Objective) {
		canonical, _, _ := s.Problem.Encode(in)
		t.Fatalf("%s %v, want %s %v; %v\n%s", got.Status, got.Objective, want.Status, want.Objective, err, canonical)
	}
	return true
}

func TestRecoverableModelsAgreeWithPrimalDual(t *testing.T) {
	modelled := 0
	for seed := range uint64(160) {
		if in := problem.Matroid.Sample(sdk.NewRandom(seed), int(seed%11)); agreesWithPrimalDual(t, RecoverableMatroid, in, in.Pair()) {
			modelled++
		}
		if in := problem.Selection.Sample(sdk.NewRandom(seed), int(seed%11)); seed < 40 && !agreesWithPrimalDual(t, RecoverableSelection, in, in.Pair()) {
			t.Fatal("a selection was declined")
		}
	}
	if modelled < 60 {
		t.Errorf("only %d matroid instances have a model", modelled)
	}
}

func TestRoundedRecoverableCostsClaimNoOptimum(t *testing.T) {
	in := &problem.SelectionInstance{C1: exact.VectorOf(exact.MustParse("1e30"), exact.Int(2), exact.Int(1)), C2: exact.Ints(0, 1, 3), P: 1, Q: 1}
	result, err := RecoverableSelection.Call(t.Context(), in, sdk.Options[problem.Solution, problem.SelectionCertificate]{})
	if err != nil || result.Status != sdk.Feasible || result.Bound != nil {
		t.Errorf("%s with the bound %v; %v", result.Status, result.Bound, err)
	}
}

func BenchmarkRecoverableTreesAgainstHiGHS(b *testing.B) {
	in, err := problem.Matroid.Generate("trees", map[string]string{"vertices": "60", "density": "4"}, 1)
	if err != nil {
		b.Fatal(err)
	}
	warmUp := problem.Selection.Sample(sdk.NewRandom(1), 5) // starts the engine
	agreesWithPrimalDual(b, RecoverableSelection, warmUp, warmUp.Pair())
	baseline := benchmark.Median(1, func() { agreesWithPrimalDual(b, RecoverableMatroid, in, in.Pair()) })
	ours := benchmark.Median(51, func() { _, err = solver.PrimalDual(b.Context(), in.Pair()) })
	if err != nil {
		b.Fatal(err)
	}
	benchmark.Ratio(b, ours, baseline, "highs")
	b.ReportMetric(float64(baseline)/float64(ours), "times-faster")
}
