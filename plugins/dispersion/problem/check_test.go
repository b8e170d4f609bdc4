package problem

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

func verify(t testing.TB, instance string, status sdk.Status, solution, certificate string) (sdk.Verdict, error) {
	t.Helper()
	in, err := Dispersion.Decode([]byte(instance))
	result := Result{Status: status}
	if err = errors.Join(err, json.Unmarshal([]byte(solution), &result.Solution), json.Unmarshal([]byte(certificate), &result.Certificate)); err != nil {
		t.Fatal(err)
	}
	return Dispersion.Verify(t.Context(), in, result)
}

const (
	claw       = `{"delta": 2, "graph": {"vertices": 4, "edges": [[0,1], [0,2], [0,3]]}}`
	clawLeaves = `{"vertices": [1, 2, 3]}`
	clawProof  = `{"matching": {"sigma": [1, 0, -1, -1], "barrier": [0]}}`
	path       = `{"delta": 3, "graph": {"vertices": 2, "edges": [[0,1]]}, "lengths": [7]}`
	pathPoints = `{"runs": [{"edge": 0, "offset": 0, "count": 3}]}`
	pathProof  = `{"centres": {"runs": [{"edge": 0, "offset": "3/4", "count": 3}]}}`
	shortcut   = `{"delta": 4, "graph": {"vertices": 2, "edges": [[0,1], [0,1]]}, "lengths": [5, 1]}`
	unitLoop   = `{"delta": 1, "graph": {"vertices": 1, "edges": [[0,0]]}, "lengths": [2]}`
	triangle   = `{"delta": 3, "graph": {"vertices": 3, "edges": [[0,1], [1,2], [2,0]]}}`
)

func TestCheckerAcceptsProofs(t *testing.T) {
	for _, c := range []struct {
		instance, solution, certificate string
		want                            sdk.Verified
	}{
		{claw, clawLeaves, clawProof, sdk.VerifiedProof},
		{claw, clawLeaves, "null", sdk.VerifiedSolution},
		{path, pathPoints, pathProof, sdk.VerifiedProof},
		{unitLoop, `{"runs": [{"edge": 0, "offset": 0, "count": 2}]}`, "null", sdk.VerifiedProof},
		{triangle, `{"runs": [{"edge": 0, "offset": "1/2", "count": 1}]}`, "null", sdk.VerifiedSolution},
	} {
		if verdict, err := verify(t, c.instance, sdk.Optimal, c.solution, c.certificate); err != nil || verdict.Verified != c.want {
			t.Errorf("%v: got %+v, %v", c, verdict, err)
		}
	}
}

func TestCheckerRejectsEachDamage(t *testing.T) {
	for _, c := range []struct{ instance, solution, certificate, reason string }{
		{claw, `{"vertices": [0, 1]}`, "null", "at most 1 apart"},
		{claw, `{"vertices": [1, 1]}`, "null", "at most 0 apart"},
		{claw, `{"vertices": [4]}`, "null", "no vertex 4"},
		{claw, `{"vertices": [-1]}`, "null", "no vertex -1"},
		{claw, `{"vertices": [1], "runs": [{"edge": 0, "offset": 1, "count": 1}]}`, "null", "at most 0 apart"},
		{claw, `{"vertices": [1], "runs": [{"edge": 1, "offset": "999999999999999999999/1000000000000000000000", "count": 1}]}`, "null", "apart"},
		{claw, `{"runs": [{"edge": 3, "offset": 0, "count": 1}]}`, "null", "no edge 3"},
		{path, `{"runs": [{"edge": 0, "offset": 0, "count": 0}]}`, "null", "count 0"},
		{path, `{"runs": [{"edge": 0, "offset": 0, "count": 1.5}]}`, "null", "count 3/2"},
		{path, `{"runs": [{"edge": 0, "offset": 2, "count": 3}]}`, "null", "do not fit"},
		{path, `{"runs": [{"edge": 0, "offset": -1, "count": 1}]}`, "null", "do not fit"},
		{path, `{"runs": [{"edge": 0, "offset": 0, "count": 3}, {"edge": 0, "offset": 1, "count": 1}]}`, "null", "overlap"},
		{shortcut, `{"runs": [{"edge": 0, "offset": "1/2", "count": 2}]}`, "null", "at most 2 apart"},
		{unitLoop, `{"runs": [{"edge": 0, "offset": 0, "count": 3}]}`, "null", "at most 0 apart"},
		{unitLoop, `{"vertices": [0]}`, "null", "not optimal"},

		{claw, `{"vertices": [1, 2]}`, clawProof, "proves the bound 3"},
		{claw, clawLeaves, `{"matching": {"sigma": [1, 0, -1, -1], "barrier": []}}`, "proves the bound 4"},
		{claw, clawLeaves, `{"matching": {"sigma": [1, 0, 0, -1], "barrier": [0]}}`, "taken twice"},
		{claw, clawLeaves, `{"matching": {"sigma": [1, 0, 3, -1], "barrier": [0]}}`, "no neighbour"},
		{claw, clawLeaves, `{"matching": {"sigma": [1, 0, 2, -1], "barrier": [0]}}`, "no neighbour"},
		{claw, clawLeaves, `{"matching": {"sigma": [1, 0, -2, -1], "barrier": [0]}}`, "no neighbour"},
		{claw, clawLeaves, `{"matching": {"sigma": [1, 0, -1], "barrier": [0]}}`, "3 entries"},
		{claw, clawLeaves, `{"matching": {"sigma": [1, 0, -1, -1], "barrier": [0, 0]}}`, "repeated"},
		{claw, clawLeaves, `{"matching": {"sigma": [1, 0, -1, -1], "barrier": [9]}}`, "no vertex"},
		{path, pathPoints, `{"matching": {"sigma": [-1, -1]}}`, "nothing bounds"},
		{path, pathPoints, `{"centres": {"runs": [{"edge": 0, "offset": "3/4", "count": 2}]}}`, "no centre covers the point at 11/2"},
		{path, pathPoints, `{"centres": {"runs": [{"edge": 0, "offset": "7/4", "count": 2}], "vertices": [1]}}`, "no centre covers the point at 0"},
		{path, pathPoints, `{"centres": {"runs": [{"edge": 0, "offset": 1, "count": 3}]}}`, "odd multiple"},
	} {
		_, err := verify(t, c.instance, sdk.Optimal, c.solution, c.certificate)
		if rejection, ok := errors.AsType[*sdk.Rejection](err); !ok || !strings.Contains(rejection.Reason, c.reason) {
			t.Errorf("%s with %s: got %v, want a rejection for %q", c.solution, c.certificate, err, c.reason)
		}
	}
	if _, err := verify(t, claw, sdk.Infeasible, "null", "null"); err == nil {
		t.Error("a claim of infeasibility was accepted")
	}
}

func TestCheckerAgreesWithAllPairs(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(6000) {
		random := sdk.NewRandom(seed)
		in := sample(random, 1+int(seed%6))
		if len(in.Graph.Edges) == 0 {
			continue
		}
		points := randomPoints(random, in)
		want := allPairsDispersed(in, points)
		verdicts[want]++
		if err := checkDispersed(in, points); (err == nil) != want {
			t.Fatalf("seed %d: the checker says %v, all pairs say %v", seed, err, want)
		}
	}
	if verdicts[true] < 1000 || verdicts[false] < 1000 {
		t.Errorf("the cases are one-sided: %v", verdicts)
	}
}

func randomPoints(random *rand.Rand, in *Instance) *Solution {
	points := &Solution{}
	for range 1 + random.IntN(4) {
		e := random.IntN(len(in.Graph.Edges))
		run := PointRun{e, in.Lengths.At(e).Mul(exact.Fraction(random.Int64N(7), 6)), exact.Int(1 + random.Int64N(3))}
		if in.Lengths.At(e).Less(run.Last(in.Delta)) {
			run.Count = one
		}
		if random.IntN(4) == 0 {
			points.Vertices = append(points.Vertices, in.Graph.Edges[e][0])
		} else {
			points.Runs = append(points.Runs, run)
		}
	}
	return points
}

// allPairsDispersed makes a node of every point, and runs Floyd and Warshall's algorithm.
func allPairsDispersed(in *Instance, points *Solution) bool {
	distance := map[[2]int]exact.Number{}
	get := func(a, b int) exact.Number {
		if d, ok := distance[[2]int{a, b}]; ok || a == b {
			return d
		}
		return in.Delta
	}
	join := func(a, b int, d exact.Number) {
		distance[[2]int{a, b}], distance[[2]int{b, a}] = exact.Min(d, get(a, b)), exact.Min(d, get(a, b))
	}
	nodes := in.Graph.Vertices
	for _, v := range points.Vertices {
		join(nodes, int(v), exact.Number{})
		nodes++
	}
	for e, ends := range in.Graph.Edges {
		onEdge := map[int]exact.Number{}
		for _, run := range points.Runs {
			for at := run.Offset; run.Edge == e && !run.Last(in.Delta).Less(at); at = at.Add(in.Delta) {
				for other, offset := range onEdge {
					join(nodes, other, at.Sub(offset).Abs())
				}
				join(nodes, int(ends[0]), at)
				join(nodes, int(ends[1]), in.Lengths.At(e).Sub(at))
				onEdge[nodes] = at
				nodes++
			}
		}
		join(int(ends[0]), int(ends[1]), in.Lengths.At(e))
	}
	dispersed := true
	for via := range nodes {
		for a := range nodes {
			for b := range a {
				join(a, b, get(a, via).Add(get(via, b)))
				dispersed = dispersed && (b < in.Graph.Vertices || !get(a, b).Less(in.Delta))
			}
		}
	}
	return dispersed
}

func FuzzChecker(f *testing.F) {
	f.Add(claw, clawLeaves, clawProof)
	f.Add(path, pathPoints, pathProof)
	f.Fuzz(func(t *testing.T, instance, solution, certificate string) {
		in, err := Dispersion.Decode([]byte(instance))
		result := Result{Status: sdk.Feasible}
		if err != nil || in.Graph.Vertices > 1000 || json.Unmarshal([]byte(solution), &result.Solution) != nil || json.Unmarshal([]byte(certificate), &result.Certificate) != nil {
			return
		}
		// Any other error is the checker contradicting itself.
		if _, err := Dispersion.Verify(t.Context(), in, result); err != nil && !strings.HasPrefix(err.Error(), "rejected") {
			t.Fatal(err)
		}
	})
}
