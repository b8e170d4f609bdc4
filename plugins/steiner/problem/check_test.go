package problem

import (
	"errors"
	"strings"
	"testing"

	"github.com/optarium/optarium/sdk"
)

func decode(t testing.TB, fields string) *Instance {
	t.Helper()
	in, err := PathCover.Decode([]byte(`{"problem": "steiner-path-cover", ` + fields + `}`))
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// outcome is the degree of confirmation, or the reason for a rejection.
func outcome[S any](t *testing.T, p *sdk.Problem[Instance, S, Certificate], in *Instance, claim sdk.Result[S, Certificate]) string {
	t.Helper()
	verdict, err := p.Verify(t.Context(), in, claim)
	if rejection, ok := errors.AsType[*sdk.Rejection](err); ok {
		return "rejected: " + rejection.Reason
	} else if err != nil {
		t.Fatal(err)
	}
	return "verified: " + string(verdict.Verified)
}

func cutOf(intervals ...int32) *Certificate { return &Certificate{Cut: intervals} }

const star = `"intervals": [[0,0],[1,1],[2,2],[0,3],[9,9]], "terminals": [0,1,2]`

func TestCoverChecker(t *testing.T) {
	good := [][]int32{{0, 3, 1}, {2}}
	for _, c := range []struct {
		paths       [][]int32
		certificate *Certificate
		want        string
	}{
		{good, cutOf(3), "verified: proof"},
		{good, nil, "verified: solution"},
		{good, cutOf(), "proves the bound 1"},
		{good, cutOf(3, 4), "proves the bound 1"},
		{good, cutOf(3, 0), "proves the bound 0"},
		{good, cutOf(3, 3), "cut: interval 3 is used twice"},
		{good, cutOf(5), "cut: there is no interval 5"},
		{[][]int32{{0}, {1}, {2}}, cutOf(3), "but the objective is 3"},
		{[][]int32{{0, 3, 1}}, nil, "terminal 2 is not visited"},
		{[][]int32{{0, 3, 1, 2}}, nil, "1 and 2 do not meet"},
		{[][]int32{{0, 3, 1}, {3, 2}}, nil, "paths: interval 3 is used twice"},
		{[][]int32{{0, 3, 1}, {2, -1}}, nil, "there is no interval -1"},
		{[][]int32{{0, 3, 1}, {2}, {}}, nil, "index 2 is empty"},
	} {
		claim := CoverResult{Status: sdk.Optimal, Solution: &Paths{Paths: c.paths}, Certificate: c.certificate}
		if got := outcome(t, PathCover, decode(t, star), claim); !strings.Contains(got, c.want) {
			t.Errorf("%v, %v: %s; want %s", c.paths, c.certificate, got, c.want)
		}
	}
	if got := outcome(t, PathCover, decode(t, star), CoverResult{Status: sdk.Infeasible}); !strings.Contains(got, "always exists") {
		t.Errorf("infeasible: %s", got)
	}
}

func TestCycleChecker(t *testing.T) {
	const strip = `"intervals": [[0,2],[1,5],[2,7],[4,9]], "terminals": [0,3]`
	for _, c := range []struct {
		instance    string
		cycle       []int32 // nil for no
		certificate *Certificate
		want        string
	}{
		{strip, []int32{0, 1, 3, 2}, nil, "verified: proof"},
		{strip, []int32{0, 1, 3, 2}, cutOf(1), "the answer is yes"},
		{strip, []int32{0, 1, 2, 3}, nil, "does not close"},
		{strip, []int32{0, 3, 1, 2}, nil, "0 and 3 do not meet"},
		{strip, []int32{0, 1, 2}, nil, "terminal 3 is not visited"},
		{strip, []int32{0, 1, 3, 1}, nil, "used twice"},
		{strip, []int32{0, 1, 3, 4}, nil, "no interval 4"},
		{strip, nil, nil, "verified: none"},
		{strip, nil, cutOf(1, 2), "leaves 2 islands"},
		{star, nil, cutOf(3), "verified: proof"},
		{star, nil, cutOf(), "leaves 1 island"},
		{`"intervals": [[0,1],[1,2]]`, []int32{0, 1}, nil, "at least 3"},
		{`"intervals": [[0,1],[1,2]]`, nil, nil, "verified: proof"},
		{`"intervals": [[0,1],[1,2]]`, nil, cutOf(0), "does not rule out"},
		{`"intervals": [[0,1],[2,3]]`, nil, nil, "verified: proof"},
		{`"intervals": [[0,1],[0,1],[0,1],[9,9]], "terminals": [0,1,2]`, nil, cutOf(), "does not rule out"},
		{`"intervals": [[0,1],[0,2],[0,0]], "terminals": [0,1]`, nil, nil, "0, 1 and 2 form a cycle"},
		{`"intervals": [[0,9],[1,2],[7,8],[3,4]], "terminals": [0]`, nil, nil, "verified: proof"},
		{`"intervals": [[0,9],[1,2],[7,8],[2,4]], "terminals": [0]`, nil, nil, "0, 1 and 3 form a cycle"},
	} {
		claim := CycleResult{Status: sdk.Infeasible, Certificate: c.certificate}
		if c.cycle != nil {
			claim.Status, claim.Solution = sdk.Feasible, &Tour{Cycle: c.cycle}
		}
		if got := outcome(t, Cycle, decode(t, c.instance), claim); !strings.Contains(got, c.want) {
			t.Errorf("%s, %v, %v: %s; want %s", c.instance, c.cycle, c.certificate, got, c.want)
		}
	}
}

// FuzzCheckers also confirms that following the paths does not change the count of islands.
func FuzzCheckers(f *testing.F) {
	f.Add(uint64(1), []byte{0, 1, 2, 255, 3}, []byte{1})
	f.Fuzz(func(t *testing.T, seed uint64, walk, cut []byte) {
		in := sampleWithTerminal(sdk.NewRandom(seed), 6)
		paths, certificate := [][]int32{nil}, &Certificate{}
		for _, v := range walk {
			if v > 127 {
				paths = append(paths, nil)
			} else {
				paths[len(paths)-1] = append(paths[len(paths)-1], int32(v%8)-1)
			}
		}
		for _, v := range cut {
			certificate.Cut = append(certificate.Cut, int32(v%8)-1)
		}
		alone, _ := checkCover(t.Context(), in, CoverResult{Status: sdk.Unknown, Certificate: certificate})
		found, err := checkCover(t.Context(), in, CoverResult{Status: sdk.Feasible, Solution: &Paths{Paths: paths}, Certificate: certificate})
		if err == nil && (found.Objective.Less(*found.Bound) || !found.Bound.Equal(*alone.Bound)) {
			t.Errorf("%v paths, with the bounds %v and %v", found.Objective, found.Bound, alone.Bound)
		}
		_, yesErr := checkCycle(t.Context(), in, CycleResult{Status: sdk.Feasible, Solution: &Tour{Cycle: paths[0]}})
		if _, noErr := checkCycle(t.Context(), in, CycleResult{Status: sdk.Infeasible, Certificate: certificate}); yesErr == nil && noErr == nil {
			t.Error("both yes and no are proved")
		}
	})
}
