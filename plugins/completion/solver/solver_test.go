package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/optarium/optarium/plugins/completion/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/sdktest"
)

type options = sdk.Options[problem.Solution, problem.Certificate]

var solvers = []*problem.Solver{Sweep, LP, Recognition, Binary, SAT}

// solve takes the first solver that applies, as the host does.
func solve(t testing.TB, in *problem.Instance) problem.Result {
	t.Helper()
	for _, s := range solvers {
		result, err := s.Call(t.Context(), in, options{})
		if _, declined := errors.AsType[*sdk.Declined](err); declined {
			continue
		} else if err != nil {
			t.Fatalf("%s: %v\n%s", s.Name, err, show(in))
		}
		return result
	}
	t.Fatalf("no solver applies to %s", show(in))
	return problem.Result{}
}

func show(in *problem.Instance) string {
	canonical, _, _ := problem.Completion.Encode(in)
	return string(canonical[:min(len(canonical), 4000)])
}

// decide also demands a proof, except for a no to real Monge that has only a submatrix.
func decide(t testing.TB, in *problem.Instance) bool {
	t.Helper()
	result := solve(t, in)
	verdict, err := problem.Completion.Verify(t.Context(), in, result)
	searched := result.Status == sdk.Infeasible && result.Certificate.Submatrix != nil
	excused := searched && isRealMonge(in) && !isFull(in)
	if err != nil || verdict.Verified != sdk.VerifiedProof && !excused {
		t.Fatalf("%v, %+v for %s", err, verdict, show(in))
	}
	if searched && (in.Permute == problem.Fixed || in.Class == problem.Monge && isFull(in)) {
		t.Fatalf("no short certificate for %s", show(in))
	}
	return result.Status == sdk.Feasible
}

func generate(t testing.TB, generator string, seed int, params string) *problem.Instance {
	t.Helper()
	given := map[string]string{}
	for param := range strings.FieldsSeq(params) {
		key, value, _ := strings.Cut(param, "=")
		given[key] = value
	}
	in, err := problem.Completion.Generate(generator, given, uint64(seed))
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func eachCombination(t *testing.T, test func(t *testing.T, params string)) {
	for _, class := range []string{problem.Large, problem.NDRC, problem.Monge, problem.BottleneckMonge} {
		for _, permute := range []string{problem.Fixed, problem.Independent, problem.Same} {
			for _, binary := range []bool{false, true} {
				t.Run(fmt.Sprintf("%s-%s-%t", class, permute, binary), func(t *testing.T) {
					test(t, fmt.Sprintf("class=%s permute=%s binary=%t", class, permute, binary))
				})
			}
		}
	}
}

func transform(in *problem.Instance, change func(x exact.Number) exact.Number) {
	values := exact.MakeVector(0)
	for at := range in.Matrix.Values.Len() {
		if in.Matrix.Gaps[at] {
			values.Append(exact.Number{})
		} else {
			values.Append(change(in.Matrix.Values.At(at)))
		}
	}
	in.Matrix.Values = values
}

func tinyInstance(t *testing.T, random *rand.Rand, params string) *problem.Instance {
	rows, columns := 3+random.IntN(2), 3+random.IntN(2)
	if strings.Contains(params, problem.Same) {
		rows, columns = rows+random.IntN(2), 0
	} else if random.IntN(10) == 0 {
		rows = 1 + random.IntN(2)
	} else if strings.Contains(params, "binary=true") {
		rows, columns = 4, 4 // smaller ones are nearly all yes
	}
	given := []string{"0.6", "0.75", "0.9", "1"}[random.IntN(4)]
	in := generate(t, "near-miss", random.Int(), fmt.Sprintf("%s rows=%d columns=%d given=%s changes=%d", params, rows, columns, given, 1+random.IntN(4)))
	if random.IntN(2) == 0 {
		transform(in, func(exact.Number) exact.Number { return exact.Int(random.Int64N(3 - bit(in.Binary))) })
	}
	if !in.Binary {
		unit := exact.MustParse([]string{"1", "1", "-1/3", "1e30"}[random.IntN(4)])
		transform(in, unit.Mul)
	}
	return in
}

func TestAgreesWithBruteForce(t *testing.T) {
	eachCombination(t, func(t *testing.T, params string) {
		random, answers := sdk.NewRandom(1), map[bool]int{}
		for range 80 {
			in := tinyInstance(t, random, params)
			want := bruteForce(in)
			if decide(t, in) != want {
				t.Fatalf("want %t for %s", want, show(in))
			}
			// The checker's own search must never refute a yes, and must see through a false no where it is complete.
			verdict, err := problem.Completion.Verify(t.Context(), in, problem.Result{Status: sdk.Infeasible})
			if want && verdict.Verified == sdk.VerifiedProof || (err != nil) != want && (!isRealMonge(in) || !want) {
				t.Fatalf("the checker says %+v, %v to a bare no for %s", verdict, err, show(in))
			}
			if answers[want]++; !want {
				misapply(t, random, in)
			}
		}
		if min(answers[true], answers[false]) < 3 {
			t.Errorf("the instances are one-sided: %v", answers)
		}
	})
}

// misapply offers a certificate for an instance in which a few cells have changed. It may pass only for a true no.
func misapply(t *testing.T, random *rand.Rand, in *problem.Instance) {
	result := solve(t, in)
	for range 4 {
		at, other := random.IntN(len(in.Matrix.Gaps)), in.Matrix.Values.At(random.IntN(len(in.Matrix.Gaps)))
		values := exact.MakeVector(0)
		for cell := range in.Matrix.Gaps {
			if cell == at {
				values.Append(other)
			} else {
				values.Append(in.Matrix.Values.At(cell))
			}
		}
		in.Matrix.Values, in.Matrix.Gaps[at] = values, other.IsZero() && random.IntN(2) == 0
		if verdict, _ := problem.Completion.Verify(t.Context(), in, result); verdict.Verified == sdk.VerifiedProof && solve(t, in).Status != sdk.Infeasible {
			t.Fatalf("%+v passes for %s", result.Certificate, show(in))
		}
	}
}

func TestPlantedAndNearMisses(t *testing.T) {
	eachCombination(t, func(t *testing.T, params string) {
		for seed := range 12 {
			given, rows := []string{"0.4", "0.7", "1"}[seed%3], 9+seed/2
			if seed == 11 || seed == 10 && !strings.HasSuffix(params, "false") {
				rows = 70 // beyond one machine word
			}
			params := fmt.Sprintf("%s rows=%d given=%s ties=%d/5", params, rows, given, 1+seed%4)
			if in := generate(t, "planted", seed, params); !decide(t, in) {
				t.Fatalf("no to the planted %s", show(in))
			}
			decide(t, generate(t, "near-miss", seed, params))
		}
	})
}

// A full matrix that is refuted comes with a checked proof, so these need no reference.
func TestRecognitionOfManyMatrices(t *testing.T) {
	for seed := range 3000 {
		class := []string{problem.NDRC, problem.Monge, problem.BottleneckMonge, problem.BottleneckMonge}[seed%4]
		params := fmt.Sprintf("class=%s permute=independent given=1 rows=%d columns=%d ties=%d/10 binary=%t", class, 2+seed%9, 2+seed%11, seed%10, seed%7 == 0)
		decide(t, generate(t, "near-miss", seed, params+" changes=1"))
		if in := generate(t, "planted", seed, params); !decide(t, in) {
			t.Fatalf("no to the planted %s", show(in))
		}
	}
}

func decode(t testing.TB, fields, matrix string) *problem.Instance {
	t.Helper()
	in, err := problem.Completion.Decode([]byte(`{"problem": "completion", ` + fields + `, "matrix": ` + strings.ReplaceAll(matrix, "*", "null") + `}`))
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestCornerCases(t *testing.T) {
	const monge, permuted = `"class": "monge"`, `"class": "monge", "permute": "independent"`
	for _, c := range []struct {
		fields, matrix string
		want           bool
	}{
		{permuted, `[]`, true},
		{permuted, `[[],[]]`, true},
		{permuted, `[[*,*],[*,*]]`, true},
		{monge, `[[0,*,*,0,*,*,0],[*,0,0,*,0,0,*],[*,1,*,0,*,0,*],[0,*,0,*,0,*,-1]]`, true},
		{monge, `[[0,0,*],[*,0,0],[0,*,1]]`, false},
		{monge, `[[0,0,*],[*,0,0],[0,*,"1e-400"]]`, false},
		{monge, `[[1e400,1e400,*],[*,0,0],[0,*,"1e-400"]]`, false},
		{permuted, `[[0,1,*],[1,*,0],[*,0,1]]`, true},
		{permuted + `, "binary": true`, `[[0,1,*],[1,*,0],[*,0,1]]`, false},
		{permuted + `, "binary": true`, `[[1,0],[1,1],[0,*]]`, true},
		{`"class": "bottleneck-monge"`, `[[0,1,0],[0,1,1]]`, false},
		{`"class": "bottleneck-monge"`, `[[*,*]]`, true},
		{`"class": "ndrc"`, fmt.Sprintf(`[[%d,*],[*,%d]]`, math.MaxInt64, math.MaxInt64-1), false},
		{monge, fmt.Sprintf(`[[%d,%d],[%[2]d,%[1]d]]`, math.MaxInt64-1, -math.MaxInt64), false},
	} {
		if decide(t, decode(t, c.fields, c.matrix)) != c.want {
			t.Errorf("want %t for %s, %s", c.want, c.fields, c.matrix)
		}
	}
}

// The noise decides the answer, and lies far below the precision of a float.
func TestMongeBeyondFloats(t *testing.T) {
	random, huge, answers := sdk.NewRandom(2), exact.MustParse("1e20"), map[bool]int{}
	for seed := range 60 {
		in := generate(t, "planted", seed, "rows=8 given=0.4 ties=0.8")
		transform(in, func(x exact.Number) exact.Number { return x.Mul(huge).Add(exact.Int(random.Int64N(3))) })
		answers[decide(t, in)]++
	}
	if min(answers[true], answers[false]) < 3 {
		t.Errorf("the instances are one-sided: %v", answers)
	}
}

// The matrices are large enough for HiGHS's ray, and the search for one violated rectangle is left out.
func TestMongeRefutedByARay(t *testing.T) {
	for seed := range 3 {
		in := generate(t, "near-miss", seed, "rows=52 given=0.3 ties=0.9 changes=40")
		g := newGrid(&in.Matrix)
		refutation, err := newMongeSystem(g).solve(t.Context(), false)
		if err != nil {
			t.Fatal(err)
		}
		result, _ := no(farkasCertificate(g, refutation))
		if verdict, err := problem.Completion.Verify(t.Context(), in, result); err != nil || verdict.Verified != sdk.VerifiedProof {
			t.Errorf("got %+v, %v", verdict, err)
		}
	}
}

func TestSearchStopsWithoutAnAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for solver, params := range map[*problem.Solver]string{SAT: "permute=independent", LP: ""} {
		if result, err := solver.Call(ctx, generate(t, "planted", 1, params), options{}); result.Status != "" || err != nil {
			t.Errorf("%s: %v, %v", solver.Name, result.Status, err)
		}
	}
}

func TestMissingCaDiCaLIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := SAT.Call(t.Context(), generate(t, "3sat", 1, ""), options{}); err == nil || !strings.Contains(err.Error(), "install cadical") {
		t.Errorf("got %v", err)
	}
}

func TestKit(t *testing.T) {
	for _, s := range solvers {
		sdktest.Run(t, s, sdktest.Plan{Instances: 100}, SAT)
	}
}
