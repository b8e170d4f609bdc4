package pipeline

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
)

// step is a claim with its verdict. The claim's solution is its objective.
type step struct {
	status, objective, bound, certificate string
	verified, proved, rejection           string
}

func settled(steps ...step) (*repo.Run, *ledger) {
	l, run := &ledger{sense: sdk.Minimise}, &repo.Run{}
	for _, s := range steps {
		l.enter(submission{Claim: &protocol.Claim{Status: s.status, Bound: s.bound, Solution: []byte(s.objective), Certificate: []byte(s.certificate)}},
			&protocol.Verdict{Status: s.status, Objective: s.objective, Verified: s.verified, ProvedBound: s.proved, Rejection: s.rejection})
	}
	l.settle(run)
	return run, l
}

func TestClaimsCombine(t *testing.T) {
	feasible := func(objective string) step {
		return step{status: "feasible", objective: objective, verified: "solution"}
	}
	lie := step{rejection: "false"}
	proof := step{status: "optimal", objective: "5", certificate: "C", verified: "proof", proved: "5"}
	for name, c := range map[string]struct {
		steps []step
		want  string // status, verified, objective, bound, proved bound, certificate, versions, rejections
	}{
		"a worse solution is passed over":    {[]step{feasible("5"), feasible("7")}, "feasible solution 5 - - - 1 0"},
		"a bound that meets is a claim":      {[]step{feasible("5"), {status: "unknown", bound: "5"}}, "optimal solution 5 5 - - 1 0"},
		"an earlier certificate proves":      {[]step{{status: "unknown", certificate: "C", proved: "5"}, feasible("5")}, "optimal proof 5 5 5 C 1 0"},
		"a proof is no new version":          {[]step{feasible("5"), proof}, "optimal proof 5 5 5 C 1 0"},
		"a lie costs the claimed bound":      {[]step{{status: "optimal", objective: "5", verified: "solution"}, lie}, "feasible solution 5 - - - 1 1"},
		"but not a proof":                    {[]step{lie, proof}, "optimal proof 5 5 5 C 1 1"},
		"a solution refutes its own bound":   {[]step{{status: "unknown", bound: "6"}, feasible("5")}, "feasible solution 5 - - - 1 1"},
		"and its own infeasible":             {[]step{{status: "infeasible", verified: "none"}, feasible("5")}, "feasible solution 5 - - - 1 1"},
		"an unchecked solution never wins":   {[]step{feasible("5"), {status: "feasible", objective: "1", verified: "none"}}, "feasible solution 5 - - - 1 0"},
		"and is no version":                  {[]step{{status: "feasible", objective: "1", verified: "none"}}, "feasible none 1 - - - 0 0"},
		"a derived bound goes with its base": {[]step{{status: "feasible", objective: "7", verified: "solution", proved: "4"}, feasible("5")}, "feasible solution 5 - - - 2 0"},
	} {
		run, l := settled(c.steps...)
		var words []string
		for _, word := range []any{run.Status, run.Verified, run.Objective, run.Bound, run.ProvedBound, string(run.Certificate), len(run.Found), l.rejections} {
			words = append(words, cmp.Or(fmt.Sprint(word), "-"))
		}
		if got := strings.Join(words, " "); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestEndlessImprovementIsThinnedButKeepsTheBest(t *testing.T) {
	var steps []step
	for objective := 5 * traceSteps; objective > 0; objective-- {
		steps = append(steps, step{status: "feasible", objective: fmt.Sprint(objective), verified: "solution"})
	}
	if run, _ := settled(steps...); len(run.Found) > traceSteps || run.Found[len(run.Found)-1].Objective != "1" || run.Objective != "1" {
		t.Errorf("%d versions, and the objective %s", len(run.Found), run.Objective)
	}
}

func TestBacklogSkipsToTheNewestSolutionWhenBehind(t *testing.T) {
	b := newBacklog()
	for _, solution := range []string{"a", "b", "c", ""} {
		b.put(submission{Claim: &protocol.Claim{Solution: []byte(solution)}})
	}
	hurried, jumped, _ := b.take(2)
	patient, _, _ := b.take(2)
	if string(hurried.GetSolution()) != "c" || !jumped || string(patient.GetSolution()) != "a" {
		t.Errorf("took %q, then %q", hurried.GetSolution(), patient.GetSolution())
	}
}
