package solver

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/sdktest"
)

var rounds = flag.Int("rounds", 1, "multiplies the number of random instances")

type options = sdk.Options[problem.Solution, problem.Certificate]

func named(name string) *problem.Solver {
	for _, s := range All {
		if s.Name == name {
			return s
		}
	}
	panic(name)
}

func isDecline(err error) bool {
	_, declined := errors.AsType[*sdk.Declined](err)
	return declined
}

// solveFirst does what the host does when no solver is named.
func solveFirst(ctx context.Context, in *problem.Instance, o options) (string, problem.Result, error) {
	for _, s := range All {
		if result, err := s.Call(ctx, in, o); !isDecline(err) {
			return s.Name, result, err
		}
	}
	return "", problem.Result{}, errors.New("no solver applies")
}

func show(in *problem.Instance) string {
	canonical, _, _ := problem.COPIC.Encode(in)
	return string(canonical)
}

// generate takes a generator's name and its parameters as KEY=VALUE.
func generate(t testing.TB, description string, seed uint64) *problem.Instance {
	t.Helper()
	words, params := strings.Fields(description), map[string]string{}
	for _, word := range words[1:] {
		key, value, _ := strings.Cut(word, "=")
		params[key] = value
	}
	in, err := problem.COPIC.Generate(words[0], params, seed)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// agree runs every solver that applies, and wants the optimum, and a proof from each that has a certificate.
func agree(t *testing.T, in *problem.Instance, applied map[string]int, skipped string) {
	t.Helper()
	want := bruteForce(in)
	for _, s := range All {
		if s.Name == skipped {
			continue
		}
		result, err := s.Call(t.Context(), in, options{})
		if isDecline(err) {
			continue
		}
		var verdict sdk.Verdict
		if applied[s.Name]++; err == nil {
			verdict, err = problem.COPIC.Verify(t.Context(), in, result)
		}
		switch {
		case err != nil:
		case (want == nil) != (verdict.Status == sdk.Infeasible):
			err = fmt.Errorf("status %s", verdict.Status)
		case want != nil && s.Name == "fptas":
			if want.Mul(exact.Fraction(11, 10)).Less(*verdict.Objective) || want.Less(*result.Bound) {
				err = fmt.Errorf("objective %v and bound %v break the guarantee", verdict.Objective, result.Bound)
			}
		case want != nil && (verdict.Status != sdk.Optimal || !verdict.Objective.Equal(*want)):
			err = fmt.Errorf("%s %v", verdict.Status, verdict.Objective)
		case verdict.Verified != sdk.VerifiedProof:
			err = errors.New("no proof")
		}
		if err != nil {
			t.Fatalf("%s: %v; the optimum is %v\n%s", s.Name, err, want, show(in))
		}
	}
}

func TestEveryPairOfKindsAgreesWithBruteForce(t *testing.T) {
	applied := map[string]int{}
	for i, first := range problem.Kinds() {
		for j, second := range problem.Kinds() {
			count := 12
			if i == j {
				count = 60
			}
			for seed := range count * *rounds {
				agree(t, problem.SampleOf(sdk.NewRandom(uint64(100*seed+10*i+j)), first, second, 7-seed%6*(seed%3)/2), applied, "")
			}
		}
	}
	for _, s := range All {
		if applied[s.Name] == 0 && s.Name != "rounded-rank" {
			t.Errorf("%s never applied", s.Name)
		}
	}
	t.Log(applied)
}

// Each number becomes huge·x + a little, so that only exact arithmetic can tell the former ties apart.
func TestHugeNumbersAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(120 * *rounds) {
		random := sdk.NewRandom(seed)
		in, huge := problem.COPIC.Sample(random, 5), exact.MustParse([]string{"1e14", "3e18", "1e40", "1e-25", "1e320"}[seed%5])
		little := exact.Min(exact.Int(1), huge.Mul(exact.MustParse("1e-18")))
		blow := func(v *exact.Vector) {
			old := *v
			*v = family.Tabulate(old.Len(), func(e int) exact.Number {
				return old.At(e).Mul(huge.Add(little.Mul(exact.Int(random.Int64N(3)))))
			})
		}
		blow(&in.C)
		blow(&in.D)
		for i := range in.Q.Dense {
			blow(&in.Q.Dense[i])
		}
		for k := range in.Q.Entries {
			in.Q.Entries[k].Value = in.Q.Entries[k].Value.Mul(huge)
		}
		if in.Q.Diagonal != nil {
			blow(&in.Q.Diagonal.Values)
		}
		for p := 0; in.Q.Factors != nil && p < len(in.Q.Factors.A); p++ {
			blow(&in.Q.Factors.A[p])
		}
		agree(t, in, map[string]int{}, "fptas") // its grid, the number of digits to the power of the rank, can take minutes
	}
}

func TestLinearizationAgreesWithBruteForce(t *testing.T) {
	answers := map[sdk.Status]int{}
	for seed := range uint64(2500 * *rounds) {
		in := problem.Linearization.Sample(sdk.NewRandom(seed), 2+int(seed%6))
		// With no samples, the spans alone must find every obstacle.
		vectors, obstacle, err := linearize(t.Context(), in, in.Oracles(), nil, 0)
		result := problem.LinearizationResult{Status: sdk.Feasible, Solution: vectors, Certificate: obstacle}
		if obstacle != nil {
			result.Status = sdk.Infeasible
		}
		var verdict sdk.Verdict
		if answers[result.Status]++; err == nil {
			verdict, err = problem.Linearization.Verify(t.Context(), in, result)
		}
		if err != nil || verdict.Verified != sdk.VerifiedProof {
			t.Fatalf("seed %d: %v, %v\n%s", seed, verdict, err, show(in))
		}
		if vectors == nil {
			continue
		}
		a, b := vectors.A.Numbers(), vectors.B.Numbers()
		eachPair(in, func(x, y uint, interaction exact.Number) {
			if !interaction.Equal(total(a, x).Add(total(b, y))) {
				t.Fatalf("seed %d: %v and %v fail on the sets %b and %b\n%s", seed, a, b, x, y, show(in))
			}
		})
	}
	if min(answers[sdk.Feasible], answers[sdk.Infeasible]) < 500 {
		t.Errorf("the answers are one-sided: %v", answers)
	}
}

func TestOneSpoiltEntryIsFoundWithoutASearch(t *testing.T) {
	for _, kind := range []string{"paths", "matchings"} {
		in := generate(t, "linearizable size=150 spoilt=1 first="+kind, 1)
		_, obstacle, err := linearize(t.Context(), in, in.Oracles().Within(500_000), nil, 0)
		if err != nil || obstacle == nil || obstacle.Value(in).IsZero() {
			t.Errorf("%s: %v, %v", kind, obstacle, err)
		}
	}
}

// These are beyond brute force, and beyond the checker's own enumeration.
func TestStructureIsRecognisedAndProved(t *testing.T) {
	for description, want := range map[string]string{
		"diagonal size=300 first=matchings second=subsets":                          "diagonal-subsets",
		"diagonal size=2000 forbidden=20":                                           "diagonal-uniform",
		"diagonal size=600 first=partition:6:2":                                     "diagonal-uniform",
		"diagonal size=200 first=trees signs=negative linear=equal":                 "diagonal-same",
		"diagonal size=900 first=paths signs=positive forbidden=30 linear=equal":    "two-paths",
		"diagonal size=300 first=trees second=cotrees signs=negative":               "diagonal-matroids",
		"diagonal size=300 first=trees second=uniform linear=zero":                  "diagonal-matroids",
		"diagonal size=300 first=partition second=partition forbidden=10":           "diagonal-partitions",
		"diagonal size=60 first=trees second=trees":                                 "diagonal-branch",
		"linearizable size=300 second=matchings":                                    "linear",
		"sparse size=500 signs=negative":                                            "min-cut",
		"sparse size=500 entries=1":                                                 "min-cut",
		"dense size=8 columns=90 second=trees":                                      "enumerate",
		"low-rank size=40 rank=3 dense=true first=uniform second=trees":             "low-rank",
		"low-rank size=90 rank=2 dense=true first=cuts second=paths signs=positive": "low-rank",
		"band size=300 width=6":                                                     "band",
		"dense size=30":                                                             "search",
	} {
		in := generate(t, description, 1)
		name, result, err := solveFirst(t.Context(), in, options{})
		var verdict sdk.Verdict
		if err == nil {
			verdict, err = problem.COPIC.Verify(t.Context(), in, result)
		}
		proved := verdict.Verified == sdk.VerifiedProof
		if err != nil || name != want || verdict.Status != sdk.Optimal || proved == (want == "band" || want == "search") {
			t.Errorf("%s: %s gives %+v, %v", description, name, verdict, err)
		}
	}
}

// Tabu search finds the optimum of small instances at once, so the provers are also tried without it.
func TestBranchingAloneFindsTheOptimum(t *testing.T) {
	for seed := range uint64(1500 * *rounds) {
		in := problem.COPIC.Sample(sdk.NewRandom(seed), 7)
		if seed%5 == 0 {
			in = generate(t, "dense size=7 largest=3", seed)
		}
		want := bruteForce(in)
		alone := define("alone", 0, func(t *task) error {
			s, err := newSearch(t)
			if err != nil {
				return err
			}
			if s.tabu, s.thorough = 0, seed%3 == 0; t.bothFree() && seed%2 == 0 {
				err = s.solveSuffixes()
			} else {
				err = s.branch()
			}
			if bound := t.best.Bound; want != nil && bound != nil && want.Less(*bound) {
				return fmt.Errorf("the bound %v is false", bound)
			}
			t.finish(nil)
			return err
		}, "")
		result, err := alone.Call(t.Context(), in, options{})
		if err != nil || (want == nil) != (result.Objective == nil) || want != nil && !want.Equal(*result.Objective) {
			t.Fatalf("seed %d: %v, %v; the optimum is %v\n%s", seed, result.Objective, err, want, show(in))
		}
	}
}

func TestThreadsAndSolversAgreeBeyondBruteForce(t *testing.T) {
	for description, reference := range map[string]string{
		"band size=32 width=7":                  "band",
		"low-rank size=18 rank=4 first=uniform": "low-rank",
		"low-rank size=30 rank=2 dense=true":    "bases",
	} {
		in := generate(t, description, 2)
		want, err := named(reference).Call(t.Context(), in, options{})
		got, searchErr := named("search").Call(t.Context(), in, options{Threads: 3})
		if err != nil || searchErr != nil || got.Status != sdk.Optimal || !got.Objective.Equal(*want.Objective) {
			t.Errorf("%s: %v (%v), but %s gives %v (%v)", description, got.Objective, searchErr, reference, want.Objective, err)
		}
	}
}

func TestBoundAtTheTimeLimitIsTrue(t *testing.T) {
	for _, description := range []string{"low-rank size=90 rank=2 dense=true", "low-rank size=90 rank=2 first=uniform second=trees"} {
		in := generate(t, description, 1)
		_, optimum, _ := solveFirst(t.Context(), in, options{})
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
		result, err := named("search").Call(ctx, in, options{Threads: 2})
		if cancel(); err != nil || result.Solution == nil || result.Bound != nil && optimum.Objective.Less(*result.Bound) {
			t.Errorf("%s: %+v, %v; the optimum is %v", description, result, err, optimum.Objective)
		}
	}
}

func TestARunStoppedDuringRecognitionHasASolution(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range []string{"linear", "enumerate", "diagonal-matroids"} {
		result, err := named(name).Call(ctx, generate(t, "diagonal size=30 first=trees signs=positive", 1), options{})
		if err != nil || result.Solution == nil {
			t.Errorf("%s: %+v, %v", name, result, err)
		}
	}
}

func TestALargeMatroidIsNotListed(t *testing.T) {
	budget := family.Budget(1000)
	_, err := generate(t, "diagonal size=90 first=trees", 1).First.Oracle().Within(&budget).List(t.Context(), problem.SmallFamily)
	if !errors.Is(err, family.ErrTooHard) || budget != 1000 {
		t.Errorf("%v, with %d steps left", err, budget)
	}
}

func TestLargeFactorsAreSearchedWithoutAPassOverQ(t *testing.T) {
	in := generate(t, "low-rank size=3000 rank=9", 1)
	warm := define("warm", 0, func(t *task) error {
		s, err := newSearch(t)
		if err != nil {
			return err
		}
		return s.walkers[0].(*alternatingWalker).walk(t.ctx, 1)
	}, "")
	result, err := warm.Call(t.Context(), in, options{})
	if err != nil {
		t.Fatal(err)
	}
	response, _ := in.Second.Oracle().Cheapest(t.Context(), in.Response(0, result.Solution.First))
	if best := in.Cost(&problem.Solution{First: result.Solution.First, Second: response}); best.Sign() >= 0 || !best.Equal(*result.Objective) {
		t.Errorf("%v is no local optimum: a response gives %v", result.Objective, best)
	}
}

func TestEpsilonStopsEarlyWithAProvedBound(t *testing.T) {
	in := generate(t, "low-rank size=200 rank=3 first=uniform second=trees signs=positive", 1)
	result, err := named("low-rank").Call(t.Context(), in, options{Params: map[string]string{"epsilon": "1/5"}})
	if err != nil {
		t.Fatal(err)
	}
	verdict, err := problem.COPIC.Verify(t.Context(), in, result)
	if err != nil || verdict.Status != sdk.Feasible || verdict.ProvedBound.Mul(exact.Fraction(6, 5)).Less(*verdict.Objective) {
		t.Errorf("%+v, %v", verdict, err)
	}
}

func TestRoundedProductIsSolvedWithATinyGap(t *testing.T) {
	in := generate(t, "low-rank size=60 rank=2 dense=true", 1)
	_, unrounded, _ := solveFirst(t.Context(), in, options{})
	for _, v := range append([]*exact.Vector{&in.C, &in.D}, pointers(in.Q.Dense)...) {
		old := *v
		*v = family.Tabulate(old.Len(), func(e int) exact.Number { return exact.MustParse(fmt.Sprint(old.At(e).Float64() / 7)) })
	}
	name, result, err := solveFirst(t.Context(), in, options{})
	if err != nil || name != "rounded-rank" {
		t.Fatal(name, err)
	}
	gap := result.Objective.Sub(*result.Bound).Float64()
	if reference := in.Cost(unrounded.Solution); gap < 0 || gap > 1e-5 || reference.Less(*result.Bound) {
		t.Errorf("objective %v, bound %v, another solution %v", result.Objective, result.Bound, reference)
	}
}

func pointers(vectors []exact.Vector) (list []*exact.Vector) {
	for i := range vectors {
		list = append(list, &vectors[i])
	}
	return list
}

func TestKit(t *testing.T) {
	sdktest.Run(t, named("search"), sdktest.Plan{Instances: 15, MaxSize: 8, TimeLimit: 300 * time.Millisecond}, named("enumerate"))
	sdktest.Run(t, Linearize, sdktest.Plan{Instances: 15, TimeLimit: 300 * time.Millisecond})
}
