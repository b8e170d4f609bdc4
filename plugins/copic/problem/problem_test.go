package problem

import (
	"bytes"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/sdktest"
)

func TestDefinitions(t *testing.T) {
	sdktest.CheckProblem(t, COPIC)
	sdktest.CheckProblem(t, Linearization)
}

const (
	two      = `{"kind": "subsets", "size": 2}`
	triangle = `"graph": {"vertices": 3, "edges": [[0,1],[1,2],[0,2]]}`
)

func document(first, second, rest string) []byte {
	return []byte(`{"problem": "copic", "first": ` + first + `, "second": ` + second + `, ` + rest + `}`)
}

func TestContradictoryInstancesAreRefused(t *testing.T) {
	const none = `"q": {"entries": []}`
	for _, c := range [][3]string{
		{two, `"q": {}`, "q: give exactly one"},
		{two, `"q": {"dense": [[1,2],[3]]}`, "q.dense[1]: 1 entries"},
		{two, `"q": {"entries": [[0,2,1]]}`, "q.entries[0]: a 2×2 matrix has no cell"},
		{two, `"q": {"entries": [[0,1]]}`, "found 2 numbers"},
		{two, `"q": {"factors": {"a": [[1,2]], "b": []}}`, "q.factors.b"},
		{two, `"q": {"diagonal": ["inf"]}`, "q.diagonal: has 1 entries"},
		{two, `"q": {"diagonal": ["-inf", 1]}`, "is not a number"},
		{two, none + `, "c": [1]`, "c: 1 costs"},
		{`{"kind": "subset", "size": 2}`, none, `did you mean "subsets"`},
		{`{"kind": "subsets", "size": 99999999999}`, none, "must have from 0 to"},
		{`{"kind": "subsets", "size": 2, "source": 0}`, none, "has no source"},
		{`{"kind": "paths", ` + triangle + `, "source": 1, "target": 1}`, none, "must differ"},
		{`{"kind": "cuts", ` + triangle + `, "source": 1}`, none, `"target" is missing`},
	} {
		if _, err := COPIC.Decode(document(c[0], two, c[1])); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s, %s: %v", c[0], c[1], err)
		}
	}
}

func TestFalseSolutionsAreRejected(t *testing.T) {
	in, err := COPIC.Decode(document(`{"kind": "paths", `+triangle+`, "source": 0, "target": 2}`, `{"kind": "matchings", `+triangle+`}`, `"q": {"diagonal": [1, 2, "inf"]}`))
	if err != nil {
		t.Fatal(err)
	}
	for want, s := range map[string]Solution{
		"no simple path": {[]int32{0}, []int32{0}}, "listed twice": {[]int32{2, 2}, []int32{0}}, "no element 3": {[]int32{3}, []int32{0}},
		"meets an earlier": {[]int32{2}, []int32{0, 1}}, "a largest matching": {[]int32{2}, nil}, "forbids": {[]int32{2}, []int32{2}},
	} {
		if _, err := COPIC.Verify(t.Context(), in, Result{Status: sdk.Feasible, Solution: &s}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if _, err := COPIC.Verify(t.Context(), in, Result{Status: sdk.Infeasible}); err == nil {
		t.Error("a false infeasible is accepted")
	}
}

func TestFalseLinearizationsAreRejected(t *testing.T) {
	in, err := Linearization.Decode([]byte(Linearization.Example))
	if err != nil {
		t.Fatal(err)
	}
	yes := func(a, b exact.Vector) LinearizationResult {
		return LinearizationResult{Status: sdk.Feasible, Solution: &Vectors{a, b}}
	}
	no := func(o *Obstacle) LinearizationResult {
		return LinearizationResult{Status: sdk.Infeasible, Certificate: o}
	}
	for k, claim := range []LinearizationResult{
		yes(exact.Ints(0, 4), exact.Ints(1, 2, 4)), // the only true one
		yes(exact.Ints(0, 2), exact.Ints(1, 2, 4)), yes(exact.Ints(1, 5), exact.Ints(1, 2, 4)), yes(exact.Ints(0, 4), exact.Ints(1, 2, 5)),
		yes(exact.Ints(0), exact.Ints(1, 2, 4)), no(nil),
		no(&Obstacle{[2][]int32{{0}, {1}}, [2][]int32{{0, 1}, {1, 2}}}), no(&Obstacle{[2][]int32{{0}, {}}, [2][]int32{{0, 1}, {1, 2}}}),
	} {
		if _, err := Linearization.Verify(t.Context(), in, claim); (err == nil) != (k == 0) {
			t.Errorf("claim %d: %v", k, err)
		}
	}
}

func TestAnswerUsesTheLabels(t *testing.T) {
	in, _, err := COPIC.Load("q.csv", []byte(",x,y\n=a,1,-2\nb,3,4\n"), nil)
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	result := Result{Status: sdk.Optimal, Solution: &Solution{[]int32{0}, []int32{1}}}
	explain(&out, in, result, 10)
	for _, export := range COPIC.Exports {
		if err := export(&out, in, result); err != nil {
			t.Fatal(err)
		}
	}
	for _, want := range []string{"Cost -2", "second (subsets, 1 of 2): y", "first,0,'=a,0,-2", ">y</text>"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
}

// FuzzCheck wants no panic, and no bound above a solution's cost, whatever the certificate.
func FuzzCheck(f *testing.F) {
	for seed := range uint64(60) {
		f.Add(seed, []string{
			`{"prices": [{"branch": 1}, {"alpha": [0,1,0], "beta": [1,0,0]}, {"alpha": [0,0,0], "beta": [0,0,2]}]}`, `{"crowded": [0,1]}`,
			`{"cuts": {"slopes": [[1],[-2]]}}`, `{"flow": [1,0,1]}`, `{"linearization": {"a": [0,0,0], "b": [0,0,0]}}`,
			`{"matching": {"values": [0,0,0,0,0,0,0,0,0,0,0,1], "parents": [11,11,11,-1,-1,-1,-1,-1,-1,-1,-1,-1]}}`,
		}[seed%6])
	}
	f.Fuzz(func(t *testing.T, seed uint64, given string) {
		var certificate Certificate
		if json.Unmarshal([]byte(given), &certificate) != nil {
			return
		}
		in := sample(sdk.NewRandom(seed), 3)
		found, err := check(t.Context(), in, Result{Status: sdk.Unknown, Certificate: &certificate})
		if err != nil || found.Bound == nil && !found.Infeasible {
			return
		}
		if best, _ := (checker{t.Context(), in, in.Oracles()}).enumerate(); best != nil && (found.Infeasible || best.Less(*found.Bound)) {
			t.Errorf("%+v, but the optimum is %v", found, best)
		}
	})
}
