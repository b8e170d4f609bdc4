package solver

import (
	"errors"
	"testing"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

func changed(v exact.Vector, at int, by int64) exact.Vector {
	list := v.Numbers()
	list[at] = list[at].Add(exact.Int(by))
	return exact.VectorOf(list...)
}

func TestDamagedCertificatesAreRejected(t *testing.T) {
	type certificate = problem.Certificate
	const far = 1_000_000_000
	for description, damages := range map[string][]func(*certificate){
		"diagonal size=40 first=trees signs=positive": {
			func(c *certificate) { c.Prices[0].Alpha = changed(changed(c.Prices[0].Alpha, 3, far), 4, -far) },
			func(c *certificate) { c.Prices[0].Beta = exact.Ints(1) },
			func(c *certificate) { c.Prices = append(c.Prices, c.Prices[0]) },
			func(c *certificate) { c.Prices = append([]problem.PriceNode{{Branch: new(int32(0))}}, c.Prices...) },
			func(c *certificate) { c.Prices[0] = problem.PriceNode{Branch: new(int32(40))} },
			func(c *certificate) { c.Crowded = []int32{0} },
		},
		"diagonal size=40 first=uniform:30 second=trees signs=positive forbidden=100": {
			func(c *certificate) { c.Crowded = c.Crowded[:1] },
			func(c *certificate) { c.Crowded = append(c.Crowded, c.Crowded[0]) },
		},
		"diagonal size=30 first=partition second=partition": {
			func(c *certificate) { c.Matching.Values = changed(changed(c.Matching.Values, 0, far), 1, -far) },
			func(c *certificate) { c.Matching.Values = changed(c.Matching.Values, 0, -1) },
			func(c *certificate) { c.Matching.Parents[5] = 2 },
			func(c *certificate) { c.Matching.Parents = c.Matching.Parents[1:] },
		},
		"low-rank size=40 rank=2 dense=true": {
			func(c *certificate) { c.Cuts.Slopes = c.Cuts.Slopes[:1] },
			func(c *certificate) { c.Cuts.Slopes[1] = exact.Ints(1) },
			func(c *certificate) { c.Cuts.Factors.A[0] = changed(c.Cuts.Factors.A[0], 0, 1) },
			func(c *certificate) { c.Cuts.Factors.B = c.Cuts.Factors.B[:1] },
			func(c *certificate) { c.Cuts.Factors = nil },
		},
		"sparse size=40 signs=negative": {
			func(c *certificate) { c.Flow = new(changed(*c.Flow, 0, far)) },
			func(c *certificate) { c.Flow = new(exact.Repeat(exact.Number{}, c.Flow.Len())) },
			func(c *certificate) { c.Flow.Append(exact.Number{}) },
		},
		"linearizable size=30": {
			func(c *certificate) { c.Linearization.A = changed(c.Linearization.A, 29, 1) },
			func(c *certificate) { c.Linearization.B = exact.Ints() },
		},
	} {
		in := generate(t, description, 1)
		for k, damage := range damages {
			_, result, err := solveFirst(t.Context(), in, options{})
			if verdict, _ := problem.COPIC.Verify(t.Context(), in, result); err != nil || verdict.Verified != sdk.VerifiedProof {
				t.Fatalf("%s: %+v, %v", description, verdict, err)
			}
			damage(result.Certificate)
			_, err = problem.COPIC.Verify(t.Context(), in, result)
			if _, rejected := errors.AsType[*sdk.Rejection](err); !rejected {
				t.Errorf("%s, damage %d: %v", description, k, err)
			}
		}
	}
}

// A certificate for one instance is tried on a changed one, whose optimum it must never exceed.
func TestNoCertificateProvesAFalseBound(t *testing.T) {
	for seed := range uint64(400 * *rounds) {
		in := problem.COPIC.Sample(sdk.NewRandom(seed), 5)
		_, result, err := solveFirst(t.Context(), in, options{})
		if err != nil || result.Certificate == nil {
			continue
		}
		in.C = changed(in.C, int(seed%5), int64(seed%7)-4)
		if d := in.Q.Diagonal; d != nil && seed%2 == 0 {
			d.Values, d.Forbidden = changed(d.Values, int(seed%5), -2), nil
		}
		found, err := problem.COPIC.Check(t.Context(), in, problem.Result{Status: sdk.Unknown, Certificate: result.Certificate})
		if want := bruteForce(in); err == nil && want != nil && (found.Infeasible || want.Less(*found.Bound)) {
			t.Fatalf("seed %d: %+v, but the optimum is %v\n%s", seed, found, want, show(in))
		}
	}
}

// Without a certificate, the checker's own reasoning must accept just the optimal pairs.
func TestFalseOptimaAreRefuted(t *testing.T) {
	for seed := range uint64(150 * *rounds) {
		in := problem.COPIC.Sample(sdk.NewRandom(seed), 3)
		if seed%3 > 0 {
			in = generate(t, "diagonal size=5 largest=4 forbidden=10 second=uniform:"+string(rune('1'+seed%4)), seed)
		}
		want := bruteForce(in)
		eachPair(in, func(x, y uint, interaction exact.Number) {
			s := &problem.Solution{First: elements(x), Second: elements(y)}
			optimal := in.Clash(s) < 0 && interaction.Add(family.Sum(in.C, s.First)).Add(family.Sum(in.D, s.Second)).Equal(*want)
			if _, err := problem.COPIC.Check(t.Context(), in, problem.Result{Status: sdk.Optimal, Solution: s}); optimal != (err == nil) {
				t.Fatalf("seed %d, %+v: %v\n%s", seed, s, err, show(in))
			}
		})
	}
}
