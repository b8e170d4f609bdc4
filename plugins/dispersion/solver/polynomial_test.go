package solver

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// applicable returns the result of a polynomial solver, or false if it declines.
func applicable(t *testing.T, name string, in *problem.Instance) (problem.Result, bool) {
	t.Helper()
	result, err := solverNamed(name).Call(t.Context(), in, sdk.Options[problem.Solution, problem.Certificate]{})
	if _, declined := errors.AsType[*sdk.Declined](err); err != nil && !declined {
		t.Fatalf("%s: %v\n%s", name, err, canonical(in))
	}
	return result, err == nil
}

func TestPolynomialSolversAgreeWithBruteForce(t *testing.T) {
	for _, name := range []string{"matching", "forest"} {
		compared := 0
		for seed := range uint64(4000) {
			in := problem.Dispersion.Sample(sdk.NewRandom(seed), int(seed%9))
			result, applies := applicable(t, name, in)
			if !applies {
				continue
			}
			got := requireProof(t, in, result)
			if want, small := bruteForce(in); small {
				if compared++; !got.Equal(exact.Int(int64(want))) {
					t.Fatalf("%s finds %v points, brute force %d\n%s", name, got, want, canonical(in))
				}
			}
		}
		if compared < 1000 {
			t.Errorf("%s was compared on only %d instances", name, compared)
		}
	}
}

func TestPolynomialSolversProveLargeAndHugeInstances(t *testing.T) {
	huge := exact.MustParse("1e30")
	proved := map[string]int{}
	for seed := range uint64(400) {
		random := sdk.NewRandom(seed)
		in := problem.Dispersion.Sample(random, 20+random.IntN(300))
		if seed%2 == 0 {
			lengths := exact.MakeVector(0)
			for e := range in.Lengths.Len() {
				lengths.Append(in.Lengths.At(e).Add(huge.Mul(exact.Int(random.Int64N(3)))))
			}
			in.Lengths = lengths
		}
		for _, name := range []string{"matching", "forest"} {
			if result, applies := applicable(t, name, in); applies {
				requireProof(t, in, result)
				proved[name]++
			}
		}
	}
	if proved["matching"] < 100 || proved["forest"] < 100 {
		t.Errorf("too few instances were proved: %v", proved)
	}
}

func TestAutoProvesComponentsOfDifferentKinds(t *testing.T) {
	// A triangle with D = 2, a loop with D = 1, a path with D = 7 and an isolated vertex.
	in, err := problem.Dispersion.Decode([]byte(`{"delta": 2, "lengths": [1, 1, 1, 6, "30/7", "2/7"],
		"graph": {"vertices": 8, "edges": [[0,1], [1,2], [2,0], [3,3], [4,5], [5,6]]}}`))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"matching", "forest"} {
		if _, applies := applicable(t, name, in); applies {
			t.Errorf("%s should decline", name)
		}
	}
	if got := requireProof(t, in, mustSolve(t, "auto", in)); !got.Equal(exact.Int(1 + 3 + 3 + 1)) {
		t.Errorf("got %v points, want 8", got)
	}
}

func TestDeepTreeNeedsNoRecursion(t *testing.T) {
	const edges = 300_000
	in := &problem.Instance{Delta: exact.Fraction(7, 3), Lengths: exact.Repeat(one, edges)}
	for in.Graph.Vertices = 1; in.Graph.Vertices <= edges; in.Graph.Vertices++ {
		in.Graph.Edges = append(in.Graph.Edges, [2]int32{int32(in.Graph.Vertices - 1), int32(in.Graph.Vertices)})
	}
	if got := requireProof(t, in, mustSolve(t, "forest", in)); !got.Equal(exact.Int(edges*3/7 + 1)) {
		t.Errorf("got %v points", got)
	}
}

// Whatever is done to a certificate, the checker must never confirm a bound below the optimum.
func TestNoCertificateProvesTooMuch(t *testing.T) {
	rejected := 0
	for seed := range uint64(3000) {
		random := sdk.NewRandom(seed)
		in := problem.Dispersion.Sample(random, 1+int(seed%8))
		result, applies := applicable(t, []string{"matching", "forest"}[seed%2], in)
		if !applies {
			continue
		}
		optimum := *result.Objective
		for range 3 {
			damage(random, result.Certificate)
			verdict, err := problem.Dispersion.Verify(t.Context(), in, problem.Result{Status: sdk.Unknown, Certificate: result.Certificate})
			if err != nil {
				rejected++
			} else if verdict.ProvedBound != nil && verdict.ProvedBound.Less(optimum) {
				t.Fatalf("the checker confirms the bound %v, but the optimum is %v\n%s", verdict.ProvedBound, optimum, canonical(in))
			}
		}
	}
	if rejected < 1000 {
		t.Errorf("only %d damaged certificates were rejected", rejected)
	}
}

func damage(random *rand.Rand, c *problem.Certificate) {
	if m := c.Matching; m != nil {
		switch v := random.Int32N(int32(len(m.Sigma))); random.IntN(3) {
		case 0:
			m.Sigma[v] = random.Int32N(int32(len(m.Sigma)))
		case 1:
			m.Barrier = append(m.Barrier, v)
		default:
			m.Barrier = m.Barrier[min(1, len(m.Barrier)):]
		}
	}
	if centres := c.Centres; centres != nil && len(centres.Runs) > 0 {
		switch i := random.IntN(len(centres.Runs)); random.IntN(4) {
		case 0:
			centres.Runs = slices.Delete(centres.Runs, i, i+1)
		case 1:
			centres.Runs[i].Count = centres.Runs[i].Count.Sub(one)
		case 2:
			centres.Vertices = nil
		default:
			centres.Runs[i].Offset = centres.Runs[i].Offset.Add(exact.Fraction(random.Int64N(13)-6, 12))
		}
	}
}
