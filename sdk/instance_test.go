package sdk_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

type toy struct {
	Size   exact.Number `json:"size" sdk:"required"`
	Costs  exact.Vector `json:"costs"`
	Graph  *graph.Graph `json:"graph,omitzero"`
	Inner  *toy         `json:"inner,omitzero"`
	Kind   string       `json:"kind"`
	Labels []string     `json:"labels" sdk:"annotation"`
}

type toyValue struct {
	Value exact.Number `json:"value"`
}

// The toy's checker believes what it is shown: a solution is its objective, and a certificate its bound.
var toyProblem = &sdk.Problem[toy, toyValue, toyValue]{
	Name: "toy", Sense: sdk.Minimise,
	Normalize: func(in *toy) error {
		for i := range in.Costs.Len() {
			if in.Costs.At(i).Sign() < 0 {
				return fmt.Errorf("costs[%d]: is negative", i)
			}
		}
		return nil
	},
	Check: func(_ context.Context, _ *toy, claim sdk.Result[toyValue, toyValue]) (found sdk.Finding, err error) {
		if claim.Solution != nil {
			found.Objective = &claim.Solution.Value
		}
		if claim.Certificate != nil {
			found.Bound = &claim.Certificate.Value
		}
		return found, nil
	},
}

// Stored hashes rest on these exact bytes.
func TestCanonicalFormIsFixed(t *testing.T) {
	const want = `{"costs":["1/2",1000,"100000000000000000000"],"graph":{"directed":false,"edges":[[1,0]],"vertices":2},"kind":"é\"","problem":"toy","size":"3/2"}`
	for _, document := range []string{
		want,
		"\ufeff" + `{"size": 1.50, "labels": ["a"], "kind": "\u00e9\"", "inner": null,` + "\r\n" + `"graph": {"vertices": 2.0, "edges": [ [1, 0] ]}, "costs": [0.5, 1e3, "1e20"]}`,
	} {
		in, _, err := toyProblem.Load("toy.json", []byte(document), nil)
		if err != nil {
			t.Fatal(err)
		}
		if canonical, _, _ := toyProblem.Encode(in); string(canonical) != want {
			t.Errorf("got %s", canonical)
		}
	}
}

func TestSettingsOverrideFields(t *testing.T) {
	in, _, err := toyProblem.Load("toy.json", []byte(`{"kind": "a"}`), map[string]string{"size": "7/2", "kind": "5", "costs": "[1, 2]"})
	if err != nil || in.Size.String() != "7/2" || in.Kind != "5" || in.Costs.Len() != 2 {
		t.Errorf("got %+v, %v", in, err)
	}
	if _, _, err := toyProblem.Load("toy.json", []byte(`{}`), map[string]string{"sise": "1"}); err == nil || !strings.Contains(err.Error(), `did you mean "size"?`) {
		t.Errorf("got %v", err)
	}
}

func TestBadJSONIsPlaced(t *testing.T) {
	for document, want := range map[string]string{
		"{\"size\": 1,\n\"cots\": []}":                                `toy.json:2: cots: unknown field "cots"; did you mean "costs"?`,
		`{"costs": []}`:                                               `toy.json:1: the field "size" is missing`,
		`{"size": null}`:                                              "size: expected a number, found null",
		`{"size": 1, "size": 2}`:                                      "size: given twice",
		"{\"size\": 1, \"costs\": [1,\n2,\n\"x\"]}":                   `toy.json:3: costs[2]: "x" is not a number`,
		"{\"size\": 1, \"costs\": [1,\n2,\n-3]}":                      "toy.json:3: costs[2]: is negative",
		`{"size": 1, "graph": {"vertices": 2, "edges": [[0, null]]}}`: "graph.edges[0][1]: expected a whole number, found null",
		`{"size": 1, "graph": {"vertices": 2, "edges": [[0, 1, 1]]}}`: "graph.edges[0]: expected 2 entries, found 3",
		`{"size": 1, "graph": {"vertices": 2, "edges": [[0, 1e10]]}}`: "out of range",
		`{"size": 1, "graph": {"vertices": 2.5}}`:                     "graph.vertices: expected a whole number",
		`{"size": 1, "problem": "other"}`:                             `an instance of "other"`,
		"{\"size\": 1,\n\"costs\": [1, 2":                             "toy.json:2: the JSON ends too early",
		"{\"size\": 1,\n\n}":                                          "invalid JSON",
		`{"size": 1} {}`:                                              "more text follows",
		`{"size": 1, ` + strings.Repeat(`"inner": {`, 1e6):            "nested more than 100 deep",
		`{"size": 1, "costs": ` + strings.Repeat("[", 1e6):            "toy.json:1:",
	} {
		if _, _, err := toyProblem.Load("toy.json", []byte(document), nil); err == nil || !strings.Contains(err.Error(), want) || len(err.Error()) > 300 {
			t.Errorf("%.60s: got %.300v, want %q", document, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(`{"size": "3/2", "costs": [1, 0.5], "graph": {"vertices": 2, "edges": [[0, 1]]}, "inner": {"size": 1}, "labels": ["a"]}`)
	f.Fuzz(func(t *testing.T, document string) {
		in, err := toyProblem.Decode([]byte(document))
		if err != nil {
			return
		}
		first, _, _ := toyProblem.Encode(in)
		if in, err = toyProblem.Decode(first); err != nil {
			t.Fatalf("%s does not read back: %v", first, err)
		}
		if second, _, _ := toyProblem.Encode(in); string(first) != string(second) {
			t.Fatalf("%s reads back as %s", first, second)
		}
	})
}

func TestVerdicts(t *testing.T) {
	type result = sdk.Result[toyValue, toyValue]
	number := func(n int64) *exact.Number { return new(exact.Int(n)) }
	five, four := &toyValue{exact.Int(5)}, &toyValue{exact.Int(4)}
	for _, c := range []struct {
		claim result
		want  string
	}{
		{result{Status: sdk.Optimal, Solution: five, Certificate: five}, "optimal proof"},
		{result{Status: sdk.Optimal, Solution: five}, "optimal solution"},
		{result{Status: sdk.Feasible, Solution: five, Certificate: five}, "optimal proof"},
		{result{Status: sdk.Feasible, Solution: five, Bound: number(5)}, "optimal solution"},
		{result{Status: sdk.Feasible, Solution: five, Certificate: four}, "feasible solution"},
		{result{Status: sdk.Infeasible}, "infeasible none"},
		{result{Status: sdk.Unknown, Certificate: four}, "unknown none"},
		{result{Status: sdk.Optimal, Solution: five, Certificate: four}, "proves the bound 4"},
		{result{Status: sdk.Feasible, Solution: five, Objective: number(4)}, "the objective is 5, not 4"},
		{result{Status: sdk.Feasible, Solution: five, Bound: number(6)}, "contradicts the claimed bound"},
		{result{Status: sdk.Infeasible, Certificate: five}, "does not prove infeasibility"},
		{result{Status: sdk.Infeasible, Solution: five}, "has no solution"},
		{result{Status: sdk.Optimal}, "there is no solution"},
		{result{Status: "optimum", Solution: five}, `did you mean "optimal"?`},
	} {
		verdict, err := toyProblem.Verify(t.Context(), &toy{}, c.claim)
		got := fmt.Sprint(verdict.Status, " ", verdict.Verified)
		if rejection, ok := errors.AsType[*sdk.Rejection](err); ok {
			got = rejection.Reason
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%+v: got %q, want %q", c.claim, got, c.want)
		}
	}
}

func TestParamsAreRefusedByName(t *testing.T) {
	declared := []sdk.Param{
		{Name: "rounds", Type: sdk.IntParam, Default: "3", Min: "1"},
		{Name: "epsilon", Type: sdk.NumberParam, Default: "1/10"},
		{Name: "mode", Type: sdk.StringParam, Default: "fast", Choices: []string{"fast", "exact"}},
	}
	if params, err := sdk.ResolveParams(declared, map[string]string{"rounds": "1e2"}); err != nil || params.Int("rounds") != 100 || params["epsilon"] != "0.1" {
		t.Errorf("got %v, %v", params, err)
	}
	for assignment, want := range map[[2]string]string{
		{"round", "1"}: `did you mean "rounds"?`, {"rounds", "1.5"}: "parameter rounds:", {"rounds", "0"}: "below the minimum 1",
		{"epsilon", "small"}: "parameter epsilon:", {"mode", "exakt"}: `did you mean "exact"?`,
	} {
		if _, err := sdk.ResolveParams(declared, map[string]string{assignment[0]: assignment[1]}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v", assignment, err)
		}
	}
}
