package solver

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/plugins/internal/spacing"
	"github.com/optarium/optarium/plugins/mip"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

type options = sdk.Options[problem.Solution, problem.Certificate]

func requireValid(t testing.TB, in *problem.Instance, result problem.Result) {
	t.Helper()
	if _, err := problem.Dispersion.Verify(context.Background(), in, result); err != nil {
		t.Fatalf("%v\n%s", err, canonical(in))
	}
}

func requireOptimum(t *testing.T, name string, in *problem.Instance, want exact.Number) {
	t.Helper()
	result := mustSolve(t, name, in)
	if requireValid(t, in, result); result.Status != sdk.Optimal || !result.Objective.Equal(want) {
		t.Fatalf("%s: %s %v, want the optimum %v\n%s", name, result.Status, result.Objective, want, canonical(in))
	}
}

// tangle returns a multigraph with a few cycles, short chains and trees, and D from 3 to 9.
func tangle(random *rand.Rand, vertices int) *problem.Instance {
	in := &problem.Instance{Delta: exact.Int(3 + random.Int64N(7)), Lengths: exact.MakeVector(0)}
	in.Graph.Vertices = vertices
	longest := 1 + random.Int64N(7)
	for e := range int32(vertices + random.IntN(1+vertices/2)) {
		ends := [2]int32{random.Int32N(int32(vertices)), random.Int32N(int32(vertices))}
		if int(e)+1 < vertices {
			ends[e%2], ends[1-e%2] = e+1, random.Int32N(e+1)
		}
		in.Graph.Edges = append(in.Graph.Edges, ends)
		in.Lengths.Append(exact.Int(1 + random.Int64N(longest)))
	}
	return in
}

// coverBound is the bound of the solver search, which mostly cannot end by itself.
func coverBound(in *problem.Instance) (bound exact.Number) {
	for _, core := range spacing.Cores(in, problem.NormalForm(in), func(*problem.Component) bool { return true }) {
		balls := 1
		if core.Reduce(); !core.OnePoint {
			_, outer := core.Grids()
			balls, _ = spacing.Cover(outer, func(int) bool { return true })
		}
		bound = bound.Add(core.Base).Add(exact.Int(int64(balls)))
	}
	return bound
}

func TestHardSolversAgreeWithBruteForce(t *testing.T) {
	compared := 0
	for seed := range uint64(2500) {
		in := tangle(sdk.NewRandom(seed), 1+int(seed%12))
		if seed%3 == 0 {
			in = problem.Dispersion.Sample(sdk.NewRandom(seed), int(seed%13))
		}
		if want, small := bruteForce(in); small {
			compared++
			for _, name := range []string{"auto", "treewidth", "ball"} {
				requireOptimum(t, name, in, exact.Int(int64(want)))
			}
			if bound := coverBound(in); bound.Less(exact.Int(int64(want))) {
				t.Fatalf("%v balls for %d points\n%s", bound, want, canonical(in))
			}
		}
	}
	if compared < 1500 {
		t.Errorf("only %d instances were compared", compared)
	}
}

func TestRoundingDeltaKeepsTheOptimum(t *testing.T) {
	for seed := range uint64(1000) {
		random := sdk.NewRandom(seed)
		in := tangle(random, 1+int(seed%3))
		in.Lengths, in.Delta = exact.Repeat(one, len(in.Graph.Edges)), exact.Fraction(1+random.Int64N(30), 1+random.Int64N(7))
		if want, small := bruteForce(in); small {
			requireOptimum(t, "auto", in, exact.Int(int64(want)))
		}
	}
}

func TestTreewidthAndBallAgreeOnLargerNetworks(t *testing.T) {
	for seed := range uint64(60) {
		in := tangle(sdk.NewRandom(seed), 15+int(seed%20))
		result, err := solverNamed("treewidth").Call(t.Context(), in, options{})
		if _, declined := errors.AsType[*sdk.Declined](err); declined && seed%20 > 10 {
			continue
		} else if err != nil {
			t.Fatalf("%v\n%s", err, canonical(in))
		}
		requireValid(t, in, result)
		requireOptimum(t, "ball", in, *result.Objective)
	}
}

func TestLongEdgesAddTheirPoints(t *testing.T) {
	many := exact.MustParse("1e25")
	for seed := range uint64(200) {
		in := tangle(sdk.NewRandom(seed), 1+int(seed%10))
		lengthened := func(by exact.Number) *problem.Instance {
			longer := *in
			longer.Lengths = exact.MakeVector(0)
			for e := range in.Lengths.Len() {
				longer.Lengths.Append(in.Lengths.At(e).Add(by.Mul(in.Delta).Mul(exact.Int(int64(1 - e%2)))))
			}
			return &longer
		}
		added := many.Sub(one).Mul(exact.Int(int64(in.Lengths.Len()+1) / 2))
		requireOptimum(t, "auto", lengthened(many), mustSolve(t, "treewidth", lengthened(one)).Objective.Add(added))
	}
}

// A tiny lengthening keeps the optimum, but makes the grid too fine for the exact methods.
func TestFineLengthsAreBracketed(t *testing.T) {
	for seed := range uint64(60) {
		random := sdk.NewRandom(seed)
		in := tangle(random, 4+int(seed%12))
		want := *mustSolve(t, "treewidth", in).Objective
		lengths := exact.MakeVector(0)
		for e := range in.Lengths.Len() {
			lengths.Append(in.Lengths.At(e).Add(exact.Fraction(1+random.Int64N(9), []int64{1e5, 1e17}[seed%2])))
		}
		in.Lengths = lengths
		ctx, cancel := context.WithCancel(t.Context())
		watch := options{Threads: 1 + int(seed%3)}
		watch.Observer.Result = func(reported problem.Result) {
			if reported.Objective != nil && !reported.Objective.Less(want) {
				cancel()
			}
		}
		result, err := solverNamed("auto").Call(ctx, in, watch)
		if cancel(); err != nil || !result.Objective.Equal(want) || result.Bound.Less(want) {
			t.Fatalf("%v points, bound %v, %v; want %v\n%s", result.Objective, result.Bound, err, want, canonical(in))
		}
		requireValid(t, in, result)
	}
}

func TestCancelledRunKeepsASolutionAndABound(t *testing.T) {
	for _, name := range []string{"auto", "search", "ball"} {
		for _, delta := range []string{"3", "3.14159"} {
			in := tangle(sdk.NewRandom(5), 600)
			in.Delta = exact.MustParse(delta)
			ctx, cancel := context.WithCancel(t.Context())
			watch, reports := options{Threads: 3}, 0
			watch.Observer.Result = func(reported problem.Result) {
				requireValid(t, in, reported)
				if reports++; reports == 1 {
					cancel()
				}
			}
			result, err := solverNamed(name).Call(ctx, in, watch)
			if cancel(); err != nil || result.Solution == nil || result.Bound.Less(*result.Objective) {
				t.Fatalf("%s, delta %s: %+v, %v", name, delta, result, err)
			}
			requireValid(t, in, result)
		}
	}
}

func TestOneThreadRepeatsItself(t *testing.T) {
	for seed := range uint64(6) {
		in := tangle(sdk.NewRandom(seed), 70)
		if first, second := mustSolve(t, "auto", in), mustSolve(t, "auto", in); !reflect.DeepEqual(first, second) {
			t.Errorf("seed %d: two runs differ", seed)
		}
	}
}

func generated(t testing.TB, generator string, params map[string]string) *problem.Instance {
	in, err := problem.Dispersion.Generate(generator, params, 1)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestGadgetsHaveTheirStatedOptima(t *testing.T) {
	for _, delta := range []string{"3", "3/2", "5/2", "7/5", "4", "4/3", "6/5", "3/7"} {
		in := generated(t, "gadget", map[string]string{"delta": delta, "vertices": "10"})
		requireOptimum(t, "auto", in, exact.MustParse(strings.Fields(in.Note)[7]))
	}
}

func TestTreewidthDeclinesAWideNetwork(t *testing.T) {
	_, err := solverNamed("treewidth").Call(t.Context(), generated(t, "cubic", map[string]string{"vertices": "200"}), options{})
	if _, declined := errors.AsType[*sdk.Declined](err); !declined {
		t.Errorf("want a refusal, got %v", err)
	}
}

func TestAutoAgreesWithMIP(t *testing.T) {
	for seed := range uint64(25) {
		in := tangle(sdk.NewRandom(seed), 25)
		plain, err := mip.Dispersion.Call(t.Context(), in, options{Params: map[string]string{"reduce": "false"}})
		if err != nil || plain.Status != sdk.Optimal {
			t.Fatalf("seed %d: %s, %v", seed, plain.Status, err)
		}
		requireOptimum(t, "auto", in, *plain.Objective)
	}
}
