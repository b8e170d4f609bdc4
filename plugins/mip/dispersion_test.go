package mip

import (
	"errors"
	"strings"
	"testing"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

type dispersionOptions = sdk.Options[problem.Solution, problem.Certificate]

func solveDispersion(t *testing.T, in *problem.Instance, options dispersionOptions) problem.Result {
	t.Helper()
	result, err := Dispersion.Call(t.Context(), in, options)
	if err == nil {
		_, err = problem.Dispersion.Verify(t.Context(), in, result)
	}
	if err != nil {
		canonical, _, _ := problem.Dispersion.Encode(in)
		t.Fatalf("%v\n%s", err, canonical)
	}
	return result
}

func decodeDispersion(t *testing.T, fields string) *problem.Instance {
	in, err := problem.Dispersion.Decode([]byte(`{"problem": "dispersion", ` + fields + `}`))
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestDispersionHasTheSameOptimumWithAndWithoutReductions(t *testing.T) {
	for seed := range uint64(300) {
		in := problem.Dispersion.Sample(sdk.NewRandom(seed), int(seed%9))
		reduced, plain := solveDispersion(t, in, dispersionOptions{}), solveDispersion(t, in, dispersionOptions{Params: map[string]string{"reduce": "false"}})
		if reduced.Status != sdk.Optimal || plain.Status != sdk.Optimal || !reduced.Objective.Equal(*plain.Objective) {
			t.Fatalf("seed %d: %s %v with reductions, %s %v without", seed, reduced.Status, reduced.Objective, plain.Status, plain.Objective)
		}
	}
}

const fineK4 = `"delta": 1000, "graph": {"vertices": 4, "edges": [[0,1],[0,2],[0,3],[1,2],[1,3],[2,3]]}, "lengths": [1041, 1042, 1043, 1044, 1045, 1046]`

func TestFineLengthsAreSampledUntilSolutionAndBoundMeet(t *testing.T) {
	files := map[string]string{}
	options := dispersionOptions{Params: map[string]string{"lp": "also"}}
	options.Observer.Artifact = func(name string, data []byte) { files[name] = string(data) }
	result := solveDispersion(t, decodeDispersion(t, fineK4), options)
	if result.Status != sdk.Optimal || !result.Objective.Equal(exact.Int(6)) { // the midpoints
		t.Errorf("%v points, bound %v", result.Objective, result.Bound)
	}
	for _, name := range []string{"model.lp", "bound.lp"} {
		if !strings.Contains(files[name], "Maximize") || !strings.Contains(files[name], "Binaries") {
			t.Errorf("%s: %q", name, files[name])
		}
	}
}

func TestLargeMatchingIsDeclinedButCanBeWritten(t *testing.T) {
	in, err := problem.Dispersion.Generate("cubic", map[string]string{"vertices": "2000", "delta": "2"}, 1)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Dispersion.Call(t.Context(), in, dispersionOptions{}); err == nil || !strings.Contains(err.Error(), "dispersion/matching") {
		t.Errorf("want a refusal, got %v", err)
	}
	written := ""
	options := dispersionOptions{Params: map[string]string{"lp": "only"}}
	options.Observer.Artifact = func(name string, _ []byte) { written += name }
	if solveDispersion(t, in, options); written != "model.lp" {
		t.Errorf("artifacts: %q", written)
	}
}

func TestEndlessGridIsDeclined(t *testing.T) {
	in := decodeDispersion(t, `"delta": 3, "graph": {"vertices": 2, "edges": [[0,1],[0,1]]}, "lengths": [1, "1e30"]`)
	_, err := Dispersion.Call(t.Context(), in, dispersionOptions{Params: map[string]string{"reduce": "false"}})
	if _, declined := errors.AsType[*sdk.Declined](err); !declined {
		t.Errorf("want a refusal, got %v", err)
	}
}
