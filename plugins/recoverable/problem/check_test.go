package problem

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/optarium/optarium/sdk"
)

// story is an instance with a proved result, and edits of that result: the old text, the new, and what must come of it.
type story struct {
	instance, result string
	edits            [][3]string
}

func verify[I, S, C any](t *testing.T, p *sdk.Problem[I, S, C], instance, result string) (outcome string) {
	t.Helper()
	in, err := p.Decode([]byte(instance))
	if err != nil {
		t.Fatal(err)
	}
	var claim sdk.Result[S, C]
	if err := json.Unmarshal([]byte(result), &claim); err != nil {
		return "unreadable: " + err.Error()
	}
	verdict, err := p.Verify(t.Context(), in, claim)
	if _, rejected := errors.AsType[*sdk.Rejection](err); rejected {
		return err.Error()
	} else if err != nil {
		t.Fatalf("%s: %v", result, err)
	}
	claim.Objective = verdict.Objective
	var shown bytes.Buffer
	p.Explain(&shown, in, claim, 5)
	for format, export := range p.Exports {
		if err := export(io.Discard, in, claim); err != nil {
			t.Errorf("%s: %v", format, err)
		}
	}
	return "verified: " + string(verdict.Verified) + "\n" + shown.String()
}

func tell[I, S, C any](t *testing.T, p *sdk.Problem[I, S, C], stories []story) {
	for _, s := range stories {
		for _, edit := range append(s.edits, [3]string{"", "", "verified: proof"}) {
			if !strings.Contains(s.result, edit[0]) {
				t.Fatalf("%s does not hold %s", s.result, edit[0])
			}
			result := strings.Replace(s.result, edit[0], edit[1], 1)
			if got := verify(t, p, s.instance, result); !strings.Contains(got, edit[2]) {
				t.Errorf("%s\ngives %q, want %q", result, got, edit[2])
			}
		}
	}
}

var selectionStories = []story{{
	`{"c1":[0,3,5],"c2":[4,3,0],"p":2,"q":2,"items":["a","b","c"]}`,
	`{"status":"optimal","solution":{"first":[0,2],"second":[0,2]},"certificate":{"u":1,"v":0,"lambda":4}}`,
	[][3]string{
		{"", "", "take now (2): a, c\ndrop later (0): nothing"},
		{`"first":[0,2]`, `"first":[0]`, "has 1 items"},
		{`"first":[0,2]`, `"first":[0,0]`, "twice"},
		{`"second":[0,2]`, `"second":[0,3]`, "no element 3"},
		{`"first":[0,2]`, `"first":[0,1]`, "the overlap is 1"},
		{`"u":1`, `"u":9`, "proves the bound"},
		{`"lambda":4`, `"lambda":-4`, "0 or more"},
		{`,"certificate":{"u":1,"v":0,"lambda":4}`, ``, "verified: proof"},
		{`2],"second":[0,2]},"certificate":{"u":1,"v":0,"lambda":4}`, `1],"second":[0,1]}`, "not optimal"},
		{`"optimal","solution":{"first":[0,2],"second":[0,2]},"certificate":{"u":1,"v":0,"lambda":4}`, `"feasible","bound":10,"solution":{"first":[0,1],"second":[0,1]}`, "not optimal"},
	},
}, {
	`{"c1":[1],"c2":[1],"p":1,"q":2}`, `{"status":"infeasible"}`, nil,
}}

const triangle = `{"kind":"graphic","graph":{"vertices":3,"edges":[[0,1],[1,0],[1,2]]}}`

var matroidStories = []story{{
	`{"first":` + triangle + `,"second":` + triangle + `,"c1":[1,4,0],"c2":[3,1,0],"overlap":{"at_least":2}}`,
	`{"status":"optimal","solution":{"first":[0,2],"second":[0,2]},"certificate":{"lambda":2,"alpha":[0,2,0],"beta":[2,0,2]}}`,
	[][3]string{
		{"", "", "take now (2): 0–1 (edge 0), 1–2"},
		{`"first":[0,2]`, `"first":[0,1]`, "no base holds element 1"},
		{`"second":[0,2]`, `"second":[2]`, "a base has 2"},
		{`"second":[0,2]`, `"second":[1,2]`, "the overlap is 1"},
		{`"lambda":2`, `"lambda":-2`, "wrong sign"},
		{`"lambda":2`, `"lambda":1`, "proves the bound"},
		{`[0,2,0]`, `[0,2]`, "2 given for 3"},
		{`[2,0,2]`, `[0,0,2]`, "proves the bound"},
		{`"lambda"`, `"barrier":[0],"lambda"`, "belongs to the status infeasible"},
		{`,"certificate":{"lambda":2,"alpha":[0,2,0],"beta":[2,0,2]}`, ``, "verified: solution"},
		{`"optimal","solution":{"first":[0,2],"second":[0,2]}`, `"infeasible"`, "does not prove infeasibility"},
	},
}, {
	`{"first":` + triangle + `,"second":` + triangle + `,"c1":[1,4,0],"c2":[3,1,0],"overlap":{"exactly":0}}`,
	`{"status":"infeasible","certificate":{"barrier":[0,1]}}`,
	[][3]string{{`[0,1]`, `[2]`, "does not prove"}, {`[0,1]`, `[0,1,1]`, "twice"}, {`,"certificate":{"barrier":[0,1]}`, ``, "no two choices have an overlap of exactly 0"}},
}}

func polymatroids(spec, overlap string) string {
	return `{"first":` + spec + `,"second":` + spec + `,"c1":[0,0,0],"c2":[0,0,0],"overlap":` + overlap + `}`
}

const (
	halves     = `{"status":"optimal","solution":{"first":[1,1,2],"second":[1,1,2]}}`
	anyOverlap = `{"at_least":0}`
)

var polymatroidStories = []story{{
	`{"first":{"kind":"box","caps":[2,2],"total":2},"second":{"kind":"box","caps":[2,2],"total":2},"c1":[1,4],"c2":[3,1],"overlap":{"at_least":1}}`,
	`{"status":"optimal","solution":{"first":[2,0],"second":[1,1]},"certificate":{"lambda":2,"alpha":[0,2],"beta":[2,0]}}`,
	[][3]string{
		{"", "", "drop later (1): 1 of element 0"},
		{`"first":[2,0]`, `"first":[1,0]`, "adds up to 2"},
		{`"first":[2,0]`, `"first":[3,-1]`, "whole number"},
		{`[1,1]`, `[1.5,0.5]`, "whole number"},
		{`[1,1]`, `[0,2]`, "the overlap is 0"},
		{`"beta":[2,0]`, `"beta":[1,0]`, "at least lambda"},
		{`"lambda":2`, `"lambda":1`, "proves the bound"},
		{`"lambda"`, `"tree":[{"mu":0}],"lambda"`, "says nothing"},
	},
}, {
	polymatroids(`{"kind":"laminar","caps":[2,2,2],"sets":[{"elements":[0,1],"cap":2}]}`, anyOverlap), halves,
	[][3]string{{`[1,1,2]`, `[2,1,1]`, "breaks a cap"}},
}, {
	polymatroids(`{"kind":"coverage","weights":[1,1,2],"covers":[[0,1],[0],[1,2]]}`, anyOverlap), halves,
	[][3]string{{`[1,1,2]`, `[2,1,1]`, "more than their items weigh"}},
}, {
	polymatroids(`{"kind":"table","values":[0,2,2,2,2,4,4,4]}`, anyOverlap), halves,
	[][3]string{{`[1,1,2]`, `[2,1,1]`, "where 2 fit"}},
}, {
	polymatroids(`{"kind":"scaled","factor":2,"of":{"kind":"dual","of":{"kind":"partition","blocks":[0,0,1],"ranks":[1,0]}}}`, anyOverlap), halves,
	[][3]string{{`[1,1,2]`, `[2,1,1]`, "block 0 holds 1"}},
}, {
	polymatroids(`{"kind":"scaled","factor":2,"of":`+triangle+`}`, anyOverlap),
	`{"status":"optimal","solution":{"first":[1,1,2],"first_bases":[{"weight":1,"elements":[0,2]},{"weight":1,"elements":[1,2]}],"second":[1,1,2]}}`,
	[][3]string{
		{`"second":[1,1,2]`, `"second":[2,1,1]`, "where 2 fit"},
		{`"second":[1,1,2]`, `"second":[2,2,0]`, "no multiple of a base"},
		{`[0,2]`, `[0,1]`, "no base holds"},
		{`[0,2]`, `[1,2]`, "element 0 adds up to 0"},
		{`"weight":1`, `"weight":2`, "the factor is 2"},
	},
}, {
	polymatroids(`{"kind":"box","caps":[2,0,0],"total":2}`, `{"at_most":1}`),
	`{"status":"infeasible","certificate":{"tree":[{"branch":0},{},{}]}}`,
	[][3]string{
		{`{},{}`, `{}`, "ends before"},
		{`{},{}`, `{},{},{}`, "follows the last leaf"},
		{`{},{}`, `{"branch":0},{},{},{}`, "decided already"},
		{`"branch":0`, `"branch":1`, "needs a mu"},
		{`{},{}`, `{"mu":1},{}`, "does not prove"},
		{`{},{}`, `{"mu":-1},{}`, "0 or more"},
	},
}}

func uncertainPair(recovery, uncertainty string) string {
	return `{"family":{"kind":"uniform","size":2,"rank":1},"first_stage":[0,0],"nominal":[0,0],"deviation":[1,1],"recovery":` +
		recovery + `,"uncertainty":` + uncertainty + `}`
}

var robustStories = []story{{
	uncertainPair("1", `{"kind":"fraction","budget":1}`),
	`{"status":"optimal","objective":0.5,"solution":{"first":[0],"mixture":[{"weight":0.5},{"weight":0.5,"drop":[0],"add":[1]}]},"certificate":{"tree":[{"rises":[0.5,0.5]}]}}`,
	[][3]string{
		{"", "", "the cheapest of these 2 recoveries:\n  change nothing\n  drop 0; add 1"},
		{`{"weight":0.5},`, ``, "add up to 1/2"},
		{`{"weight":0.5},`, `{"weight":1},{"weight":-0.5},`, "above 0"},
		{`"drop":[0],`, ``, "does not lead to a base"},
		{`"drop":[0],"add":[1]`, `"drop":[1],"add":[0]`, "can drop only"},
		{`,"drop":[0],"add":[1]`, ``, "the objective is 1,"},
		{`"mixture":[{"weight":0.5},{"weight":0.5,"drop":[0],"add":[1]}]`, `"tree":[{}]`, "for the kind count"},
		{`,"mixture":[{"weight":0.5},{"weight":0.5,"drop":[0],"add":[1]}]`, ``, "verified: proof"},
		{`0.5,"solution":{"first":[0],"mixture":[{"weight":0.5},{"weight":0.5,"drop":[0],"add":[1]}]`, `0.4,"solution":{"first":[0]`, "too low"},
		{`0.5,"solution":{"first":[0],"mixture":[{"weight":0.5},{"weight":0.5,"drop":[0],"add":[1]}]`, `0.6,"solution":{"first":[0]`, "not the optimum"},
		{`[0.5,0.5]`, `[0.6,0.5]`, "from a budget of 1"},
		{`[0.5,0.5]`, `[2,-1]`, "from 0 to the deviation"},
		{`[0.5,0.5]`, `[1,0]`, "proves the bound 0"},
	},
}, {
	uncertainPair("1", `{"kind":"count","budget":1.5}`),
	`{"status":"optimal","objective":0,"solution":{"first":[0],"tree":[{"raise":[0]},{"drop":[0],"add":[1]}]},"certificate":{"tree":[{"rises":[0,0]}]}}`,
	[][3]string{
		{"", "", "on a rise of 0: drop 0; add 1\n  otherwise: change nothing"},
		{`"raise":[0]`, `"raise":[1]`, "the objective is 1,"},
		{`"raise":[0]`, `"raise":[0,1]`, "ends before"},
		{`"raise":[0]`, `"raise":[]`, "no child"},
		{`"add":[1]}`, `"add":[1],"raise":[1]},{}`, "exceeds the budget"},
		{`[0,0]`, `[0.5,0.5]`, "take 2 from a budget of 1"},
	},
}, {
	uncertainPair("0", `{"kind":"amount","budget":1}`),
	`{"status":"optimal","solution":{"first":[0],"mixture":[{"weight":1}]},"certificate":{"tree":[{"branch":0},` +
		`{"rises":[1,0],"lambda":1,"alpha":[0,1],"beta":[1,0]},{"rises":[0,1],"lambda":1,"alpha":[1,0],"beta":[0,1]}]}}`,
	[][3]string{
		{`"weight":1`, `"weight":1,"drop":[0],"add":[1]`, "the overlap is 0"},
		{`"branch":0`, `"branch":1`, "proves the bound"},
	},
}}

func TestDamagedResultsAreRejected(t *testing.T) {
	tell(t, Selection, selectionStories)
	tell(t, Matroid, matroidStories)
	tell(t, Polymatroid, polymatroidStories)
	tell(t, Robust, robustStories)
}

func TestFeasibleSelectionIsNotInfeasible(t *testing.T) {
	if got := verify(t, Selection, Selection.Example, `{"status":"infeasible"}`); !strings.Contains(got, "rejected") {
		t.Error(got)
	}
}

// FuzzCheckers holds that no result makes a checker panic or contradict itself.
func FuzzCheckers(f *testing.F) {
	var checks []func(t *testing.T, result string)
	add := func(stories []story, check func(t *testing.T, instance, result string)) {
		for _, s := range stories {
			f.Add(uint8(len(checks)), s.result)
			checks = append(checks, func(t *testing.T, result string) { check(t, s.instance, result) })
		}
	}
	add(selectionStories, func(t *testing.T, instance, result string) { verify(t, Selection, instance, result) })
	add(matroidStories, func(t *testing.T, instance, result string) { verify(t, Matroid, instance, result) })
	add(polymatroidStories, func(t *testing.T, instance, result string) { verify(t, Polymatroid, instance, result) })
	add(robustStories, func(t *testing.T, instance, result string) { verify(t, Robust, instance, result) })
	f.Fuzz(func(t *testing.T, story uint8, result string) { checks[int(story)%len(checks)](t, result) })
}
