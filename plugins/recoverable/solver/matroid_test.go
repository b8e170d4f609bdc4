package solver

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"testing"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/sdk"
)

func TestMatroidSolversAndCurveAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(3000) {
		in := sample(t, problem.Matroid, seed, int(seed%9))
		byOverlap, want := bruteCurve(in.Pair())
		expect(t, matroidPrimalDual, in, want)
		expect(t, matroidIntersection, in, want)
		expect(t, matroidLinear, in, want)
		points, err := Curve(t.Context(), in.Pair())
		if err != nil || len(points) != len(byOverlap) {
			t.Fatalf("seed %d: %d points, want %d; %v", seed, len(points), len(byOverlap), err)
		}
		for _, p := range points {
			if !same(&p.Cost, byOverlap[p.Overlap]) {
				t.Fatalf("seed %d: overlap %d costs %v, want %v", seed, p.Overlap, p.Cost, byOverlap[p.Overlap])
			}
		}
	}
}

func TestMatroidSolversAgreeOnLargerAndWiderCosts(t *testing.T) {
	for seed := range uint64(300) {
		in := sample(t, problem.Matroid, seed, 10+int(seed%40))
		factor := []string{"1", "1", "1", "-12345678901234567e5", "1e40"}[seed%5]
		in.C1, in.C2 = stretched(in.C1, factor, "0"), stretched(in.C2, factor, "1/7")
		want, _ := proved(t, matroidIntersection, in)
		expect(t, matroidPrimalDual, in, want)
	}
}

func TestWindowsKeepTheProof(t *testing.T) {
	for seed := range uint64(900) {
		random := sdk.NewRandom(seed)
		size := 5 + random.IntN(300)
		in := generate(t, problem.Matroid, "kinds", "elements", strconv.Itoa(size), "range", []string{"3", "50", "1000000"}[seed%3],
			"costs", []string{"independent", "correlated", "opposed"}[random.IntN(3)])
		in.First = matroid.Sample(random, []string{matroid.KindGraphic, matroid.KindGraphic, matroid.KindGeneralizedPartition, matroid.KindUniform}[seed%4], size)
		in.Second = []matroid.Spec{in.First, in.First, {Kind: matroid.KindDual, Of: new(in.First)},
			matroid.Sample(random, matroid.KindGraphic, size), matroid.Sample(random, matroid.KindPartition, size)}[random.IntN(5)]
		in.Overlap = problem.Exactly(random.IntN(2 + matroid.Rank(in.First.Matroid())))
		if seed%7 == 0 {
			in.C1 = stretched(in.C1, "1", "1e25") // beyond the precision of floats
		}
		result, err := newTrace(in.Pair(), 0).solve(t.Context())
		confirmed(t, problem.Matroid, in, result, err)
	}
}

func TestCurveIsKeptAsTableAndPlot(t *testing.T) {
	in, err := problem.Selection.Decode([]byte(problem.Selection.Example))
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	options := sdk.Options[problem.Solution, problem.SelectionCertificate]{Params: map[string]string{"curve": "true"}}
	options.Observer.Artifact = func(name string, data []byte) { files[name] = string(data) }
	options.Observer.Result = func(result problem.SelectionResult) { confirmed(t, problem.Selection, in, result, nil) }
	if _, err := selectionPrimalDual.Call(t.Context(), in, options); err != nil {
		t.Fatal(err)
	}
	if want := "overlap,changes,cost,saving\n1,1,8,3\n2,0,11,\n"; files["curve.csv"] != want || !strings.Contains(files["curve.svg"], "this solution: 8 at overlap 1") {
		t.Errorf("got %q", files)
	}
}

func TestStoppedRunProvesItsBound(t *testing.T) {
	in := generate(t, problem.Matroid, "trees", "vertices", "200")
	stopped, stop := context.WithCancel(t.Context())
	stop()
	trace := newTrace(in.Pair(), 0)
	if _, err := trace.walk(t.Context(), 1, 10); err != nil {
		t.Fatal(err)
	}
	result, err := trace.solve(stopped)
	verdict, rejection := problem.Matroid.Verify(t.Context(), in, result)
	if !errors.Is(err, context.Canceled) || rejection != nil || !same(verdict.ProvedBound, result.Bound) || !trace.cost.Less(*result.Bound) {
		t.Errorf("%v, %v: claimed %v, proved %v", err, rejection, result.Bound, verdict.ProvedBound)
	}
}

func TestStoppedRunStillGivesASolution(t *testing.T) {
	for _, params := range [][]string{{"relation", "at_least"}, {"relation", "at_most", "costs", "correlated", "density", "8"}} {
		in := generate(t, problem.Matroid, "trees", append(params, "vertices", "200")...)
		result, err := PrimalDual(&countdown{t.Context(), 20}, in.Pair())
		verdict, rejection := problem.Matroid.Verify(t.Context(), in, result)
		if !errors.Is(err, context.Canceled) || rejection != nil || verdict.Status != sdk.Feasible {
			t.Errorf("%v: %v, %v, %+v", params, err, rejection, verdict)
		}
	}
}

// With few costs, tight cycles abound among the elements that an augmentation cuts off from their source.
func TestTiesDoNotStallThePrimalDual(t *testing.T) {
	for seed := range uint64(600) {
		random := sdk.NewRandom(seed)
		in := sample(t, problem.Matroid, seed, 50+random.IntN(250))
		kinds := []string{matroid.KindGraphic, matroid.KindGeneralizedPartition, matroid.KindUniform, matroid.KindPartition}
		in.First, in.Second = matroid.Sample(random, kinds[seed%4], in.C1.Len()), matroid.Sample(random, kinds[seed/4%4], in.C1.Len())
		if _, err := Curve(&countdown{t.Context(), 200_000}, in.Pair()); err != nil {
			t.Fatalf("seed %d: still at work after 200,000 scans", seed)
		}
	}
}
