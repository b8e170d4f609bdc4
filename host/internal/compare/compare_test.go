package compare

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/optarium/optarium/repo"
)

var targets = []repo.Target{
	{Name: "one", Instance: "1", Sense: "minimise", Best: "10", HasSolution: true},
	{Name: "two", Instance: "2", Sense: "minimise", Best: "10", HasSolution: true},
	{Name: "three", Instance: "3", Sense: "minimise", Best: "10", HasSolution: true},
}

// proved is a run that proves the optimum after so many of its 9 seconds.
func proved(solver string, instance int, seconds float64) repo.Measurement {
	return repo.Measurement{
		Instance: fmt.Sprint(instance), Solver: solver, Build: "abcdef0123", Threads: 1, TimeLimit: 9, Machine: "m", Outcome: repo.Answered,
		Status: "optimal", Verified: "proof", Objective: "10", Seconds: seconds, Wall: seconds, Objectives: []string{"10"}, Times: []float64{seconds},
	}
}

func provedAll(solver string, seconds ...float64) (runs []repo.Measurement) {
	for i, s := range seconds {
		runs = append(runs, proved(solver, i%3+1, s))
	}
	return runs
}

func compareRuns(t *testing.T, q Query, runs ...repo.Measurement) *Comparison {
	t.Helper()
	q.Shift = 1
	c, err := Of(q, targets, map[string][]repo.Measurement{"": runs})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func expectNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 1e-6 {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// The expected values are worked out on paper from the definitions.
func TestFigures(t *testing.T) {
	timeout := proved("a", 3, 9)
	timeout.Outcome, timeout.Status, timeout.Verified, timeout.Objective = repo.TimeLimit, "feasible", "solution", "12"
	timeout.Objectives, timeout.Times = []string{"20", "12"}, []float64{1, 5}
	c := compareRuns(t, Query{Solvers: []string{"a", "b"}}, slices.Concat(provedAll("a", 1, 3), []repo.Measurement{timeout}, provedAll("b", 3, 3, 1.5))...)
	a, b := c.Entrants[0], c.Entrants[1]
	if a.Solved != 2 || a.Proved != 2 || a.BestFound != 2 || a.Timeouts != 1 || a.Runs != 3 || b.Solved != 3 || b.Versus.Wins != 1 || b.Versus.Losses != 1 {
		t.Errorf("got %+v and %+v", a.Figures, b.Versus)
	}
	expectNear(t, "a's mean time", a.MeanTime, 3.308869) // ∛(2·4·10) − 1
	expectNear(t, "b's mean time", b.MeanTime, 2.419952) // ∛(4·4·2.5) − 1
	expectNear(t, "a's primal integral", a.PrimalIntegral, (1+3+(1+4*0.5+4.0/6))/3)
	expectNear(t, "the ratio", b.Versus.TimeRatio, 0.793701) // ∛(2·1·¼)
	// Each extreme is drawn three times running with probability 1/27, which is above 2.5%.
	expectNear(t, "the interval's start", b.Versus.Interval[0], 0.25)
	expectNear(t, "the interval's end", b.Versus.Interval[1], 2)
}

// With many instances, the interval must be the normal one: the mean ± 1.96 standard errors.
func TestBootstrapAgreesWithTheNormalInterval(t *testing.T) {
	var ours, theirs []Cell
	for i := range 400 {
		ours, theirs = append(ours, Cell{logTimes: []float64{float64(i%2*2 - 1)}}), append(theirs, Cell{logTimes: []float64{0}})
	}
	if interval := bootstrap(ours, theirs); math.Abs(math.Log(interval[0])+0.098) > 0.012 || math.Abs(math.Log(interval[1])-0.098) > 0.012 {
		t.Errorf("got %v, want e^±0.098", interval)
	}
}

func TestFailuresAreChargedNotDropped(t *testing.T) {
	crash, boast := proved("a", 1, 0.01), proved("a", 2, 0.01)
	crash.Outcome, crash.Status, crash.Verified, crash.Objective = repo.Crashed, "unknown", "none", ""
	boast.Verified, boast.Objective, boast.Machine = "solution", "11", "another"
	c := compareRuns(t, Query{}, append(provedAll("b", 1, 1, 1), crash, boast)...)
	if a := c.Entrants[1]; a.Label != "a" || a.Solved != 0 || a.Failures != 1 || a.Missing != 1 || a.Versus.Losses != 3 {
		t.Errorf("got %+v", a.Figures)
	}
	expectNear(t, "the mean time", c.Entrants[1].MeanTime, 9)
	if len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], "different machines") {
		t.Errorf("got %q", c.Warnings)
	}
}

func TestGate(t *testing.T) {
	changed := func(change func(*repo.Measurement)) []repo.Measurement {
		runs := provedAll("new", 1, 1, 1)
		change(&runs[1])
		return runs
	}
	for name, c := range map[string]struct {
		runs []repo.Measurement
		want string
	}{
		"the same":            {provedAll("new", 1, 1, 1), ""},
		"stopped and resumed": {append(changed(func(r *repo.Measurement) { r.Outcome, r.Objective = repo.Interrupted, "11" }), proved("new", 2, 1)), ""},
		"within the limit":    {provedAll("new", 1.3, 1.3, 1.3), ""},
		"slower, but noisy":   {provedAll("new", 8, 0.5, 0.9), ""},
		"slower":              {provedAll("new", 2, 2.2, 1.9), "slowdown"},
		"a lost proof":        {changed(func(r *repo.Measurement) { r.Verified = "solution" }), "lost proof"},
		"a worse objective":   {changed(func(r *repo.Measurement) { r.Objective = "10000000000000000000001/1000000000000000000000" }), "worse objective"},
		"an instance missing": {provedAll("new", 1, 1), "worse objective"},
	} {
		var kinds []string
		for _, r := range compareRuns(t, Query{Baseline: "old"}, append(provedAll("old", 1, 1, 1), c.runs...)...).Regressions {
			kinds = append(kinds, r.Kind)
		}
		if got := strings.Join(kinds, ","); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestGateWarnsOfRunsComparedWithThemselves(t *testing.T) {
	runs := provedAll("s", 1, 1, 1)
	q := Query{Experiments: []string{"new", "old"}, Baseline: "old", Shift: 1}
	c, err := Of(q, targets, map[string][]repo.Measurement{"old": runs, "new": runs})
	if err != nil || len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], "--again") {
		t.Fatal(c, err)
	}
}

func TestLabelsShowWhatDiffers(t *testing.T) {
	runs := provedAll("s", 1, 1, 1)
	runs[0].Version, runs[1].Version, runs[2].Version, runs[0].Build = "1", "2", "2", "0123456789"
	runs[2].Params = map[string]string{"k": "3"}
	c := compareRuns(t, Query{Solvers: []string{"s"}}, runs...)
	if got := fmt.Sprint(c.Entrants[0].Label, "|", c.Entrants[2].Label); got != "s@1|s@2 k=3" {
		t.Error(got)
	}
}

func TestNamesStayText(t *testing.T) {
	table := Table{{"Name", "Value"}, {"=cmd|a_b\n[1] 50% <\\input{x}> éőŁą✓", "-3/2"}}
	var csv, markdown, latex strings.Builder
	if err := errors.Join(table.WriteCSV(&csv), table.WriteMarkdown(&markdown), table.WriteLaTeX(&latex)); err != nil {
		t.Fatal(err)
	}
	for got, want := range map[string]string{
		csv.String():      `'=cmd|a_b [1] 50% <\input{x}> éőŁą✓,-3/2`,
		markdown.String(): `| =cmd\|a\_b \[1\] 50% &lt;\\input{x}&gt; éőŁą✓ | -3/2 |`,
		latex.String():    `=cmd\textbar{}a\_b {[}1{]} 50\% \textless{}\textbackslash{}input\{x\}\textgreater{} éőŁ\texttt{U+0105}\texttt{U+2713} & -3/2 \\`,
	} {
		if !strings.Contains(got, "\n"+want+"\n") {
			t.Errorf("got\n%s", got)
		}
	}
}
