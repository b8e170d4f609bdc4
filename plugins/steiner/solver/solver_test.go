package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/optarium/optarium/plugins/steiner/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

func show(in *problem.Instance) string {
	canonical, _, _ := problem.PathCover.Encode(in)
	return string(canonical)
}

func mustSolve[S any](t testing.TB, s *sdk.Solver[problem.Instance, S, problem.Certificate], in *problem.Instance) sdk.Result[S, problem.Certificate] {
	t.Helper()
	result, err := s.Call(t.Context(), in, sdk.Options[S, problem.Certificate]{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func mustProve[S any](t testing.TB, s *sdk.Solver[problem.Instance, S, problem.Certificate], in *problem.Instance) sdk.Result[S, problem.Certificate] {
	t.Helper()
	result := mustSolve(t, s, in)
	if verdict, err := s.Problem.Verify(t.Context(), in, result); err != nil || verdict.Verified != sdk.VerifiedProof {
		t.Fatalf("%s: %+v, %v\n%s", s.Name, verdict, err, show(in))
	}
	return result
}

func generate[S any](t testing.TB, p *sdk.Problem[problem.Instance, S, problem.Certificate], name string, seed uint64, params map[string]string) *problem.Instance {
	t.Helper()
	in, err := p.Generate(name, params, seed)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestSolversAgreeWithBruteForce(t *testing.T) {
	answers := map[string]int{}
	for seed := range uint64(20000) {
		in := problem.PathCover.Sample(sdk.NewRandom(seed), int(seed%11))
		paths, cycle := bruteForce(in)
		if got := len(mustProve(t, PathCover, in).Solution.Paths); got != paths {
			t.Fatalf("%d paths, brute force %d\n%s", got, paths, show(in))
		}
		if len(in.Terminals) == 0 {
			continue
		}
		result := mustProve(t, Cycle, in)
		if (result.Status == sdk.Feasible) != cycle {
			t.Fatalf("%s, brute force %t\n%s", result.Status, cycle, show(in))
		}
		answers[fmt.Sprint(result.Status, result.Certificate != nil, paths == 1)]++
	}
	// Yes; no by the triangle rule; no by a cut, with one path and with more.
	for kind, count := range answers {
		if count < 500 || len(answers) != 4 {
			t.Errorf("only %d answers of the kind %s, among %d kinds", count, kind, len(answers))
		}
	}
}

// Neither a proof nor an answer depends on the size of the numbers.
func TestLargeInstancesAtAnyScale(t *testing.T) {
	for seed := range uint64(150) {
		in := problem.Cycle.Sample(sdk.NewRandom(seed), 10+int(seed*seed/20))
		paths, status := len(mustProve(t, PathCover, in).Solution.Paths), mustProve(t, Cycle, in).Status
		centre := exact.Int(int64(in.Intervals.Len()))
		for _, factor := range []exact.Number{exact.MustParse("1e-30"), exact.Int(math.MaxInt64 / int64(2*in.Intervals.Len()+20))} {
			scaled := &problem.Instance{Terminals: in.Terminals}
			for i := range in.Intervals.Len() {
				start, end := in.Intervals.At(i)
				scaled.Intervals.Append(start.Sub(centre).Mul(factor), end.Sub(centre).Mul(factor))
			}
			if len(mustProve(t, PathCover, scaled).Solution.Paths) != paths || mustProve(t, Cycle, scaled).Status != status {
				t.Fatalf("the answer changes with the factor %v\n%s", factor, show(in))
			}
		}
	}
}

func TestPlantedAnswers(t *testing.T) {
	for seed := range uint64(300) {
		size, cut, paths := fmt.Sprint(40+seed), fmt.Sprint(seed%6), 1+int(seed%5)
		in := generate(t, problem.PathCover, "planted", seed, map[string]string{"intervals": size, "cut": cut, "paths": fmt.Sprint(paths)})
		if got := len(mustProve(t, PathCover, in).Solution.Paths); got != paths {
			t.Errorf("seed %d: %d paths, planted %d", seed, got, paths)
		}
		for name, want := range map[string]sdk.Status{"planted-yes": sdk.Feasible, "planted-no": sdk.Infeasible, "platformer": sdk.Feasible} {
			if got := mustProve(t, Cycle, generate(t, problem.Cycle, name, seed, nil)).Status; got != want {
				t.Errorf("%s, seed %d: %s", name, seed, got)
			}
		}
	}
}

func proveCollection[S any](t *testing.T, s *sdk.Solver[problem.Instance, S, problem.Certificate]) {
	for _, member := range s.Problem.Collections[0].Members {
		in, err := s.Problem.Decode([]byte(member.JSON))
		if member.JSON == "" {
			in, err = s.Problem.Generate(member.Generator, member.Params, member.Seed)
		}
		if err != nil {
			t.Fatalf("%s: %v", member.Name, err)
		}
		mustProve(t, s, in)
	}
}

func TestCollectionIsProved(t *testing.T) {
	proveCollection(t, PathCover)
	proveCollection(t, Cycle)
}

func TestStreamParametersAreNotIgnoredInMemory(t *testing.T) {
	_, err := PathCover.Call(t.Context(), &problem.Instance{}, sdk.Options[problem.Paths, problem.Certificate]{Params: map[string]string{"start": "pickup"}})
	if _, declined := errors.AsType[*sdk.Declined](err); !declined {
		t.Errorf("got %v", err)
	}
}

func TestRankSetFindsTheNextMember(t *testing.T) {
	random := sdk.NewRandom(1)
	for _, size := range []int32{1, 64, 65, 4096, 300_000} {
		set, members := newRankSet(int(size)), []int32{}
		for range 2000 {
			v, want := random.Int32N(size), int32(none)
			at, _ := slices.BinarySearch(members, v)
			if at < len(members) {
				want = members[at]
			}
			if got := set.next(v); got != want {
				t.Fatalf("size %d: next(%d) = %d, want %d", size, v, got, want)
			}
			if want == none || want != v && random.IntN(2) == 0 {
				set.add(v)
				members = slices.Insert(members, at, v)
			} else {
				set.remove(want)
				members = slices.Delete(members, at, at+1)
			}
		}
	}
}
