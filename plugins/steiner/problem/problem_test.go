package problem

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/graph"
)

func canonical(in *Instance) string {
	encoded, _, _ := PathCover.Encode(in)
	return string(encoded)
}

func TestNormalize(t *testing.T) {
	want := `{"intervals":[[0,"3/2"],[1,2]],"problem":"steiner-path-cover","terminals":[0,1]}`
	for _, rest := range []string{``, `, "terminals": [1,0,1]`, `, "labels": ["a","b"], "axis": "time"`} {
		if got := canonical(decode(t, `"intervals": [[0,1.5],["1",2e0]]`+rest)); got != want {
			t.Errorf("%s: %s", rest, got)
		}
	}
	for fields, want := range map[string]string{
		`"intervals": [[0,1],[3,2]]`:              "intervals[1]: ends at 2, before",
		`"intervals": [[0,1,2]]`:                  "intervals[0]: expected 2 entries",
		`"intervals": [[0,1]], "terminals": [1]`:  "terminals[0]: there is no interval 1",
		`"intervals": [[0,1]], "terminals": []`:   "at least one terminal",
		`"intervals": [[0,1]], "labels": ["",""]`: "labels: 2 given",
	} {
		if _, err := Cycle.Decode([]byte(`{"problem": "steiner-cycle", ` + fields + `}`)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", fields, err, want)
		}
	}
}

func TestSortIsStableOnAnySpread(t *testing.T) {
	random := sdk.NewRandom(1)
	for round := range 128 {
		intervals := make([]Interval, round*round/4)
		for i := range intervals {
			intervals[i] = Interval{Right: int64(random.Uint64()) >> (round%64 + round/64*random.IntN(64)), Index: int32(i)}
		}
		got := sortByRightEnd(slices.Values(intervals))
		if slices.SortStableFunc(intervals, func(v, w Interval) int { return cmp.Compare(v.Right, w.Right) }); !slices.Equal(got, intervals) {
			t.Fatalf("round %d", round)
		}
	}
}

func TestFeaturesMatchTheExplicitGraph(t *testing.T) {
	for seed := range uint64(1000) {
		in := sample(sdk.NewRandom(seed), int(seed%30))
		intervals, g := in.ByRightEnd(), graph.Graph{Vertices: in.Intervals.Len()}
		kappa, clique := 0, 0
		for _, v := range intervals {
			inside, over := -1, 0
			for _, w := range intervals {
				if v.Left <= w.Left && w.Right <= v.Right {
					inside++
				}
				if w.Left <= v.Left && v.Left <= w.Right {
					over++
				}
				if v.Index < w.Index && v.Meets(w) {
					g.Edges = append(g.Edges, [2]int32{v.Index, w.Index})
				}
			}
			kappa, clique = max(kappa, inside), max(clique, over)
		}
		_, components := g.Components()
		if got := features(in); got["kappa"] != kappa || got["clique"] != clique || got["edges"] != len(g.Edges) || got["components"] != components {
			t.Fatalf("%v for %s", got, canonical(in))
		}
	}
}

func TestRandomHasTheStatedShape(t *testing.T) {
	for _, nesting := range []string{"0", "5"} {
		in, err := PathCover.Generate("random", map[string]string{"intervals": "20000", "density": "10", "nesting": nesting, "terminals": "1/4"}, 1)
		if err != nil {
			t.Fatal(err)
		}
		// The mean degree is twice the density.
		got := features(in)
		if edges, terminals := got["edges"].(int), len(in.Terminals); edges < 190_000 || edges > 210_000 || terminals < 4700 || terminals > 5300 || (got["kappa"].(int) > 10) != (nesting != "0") {
			t.Errorf("nesting %s: %v", nesting, got)
		}
	}
}

func TestAnswersUseTheLabels(t *testing.T) {
	in := decode(t, star+`, "labels": ["a","=b","c","<hub>","far"]`)
	cover := coverAnswer(in, CoverResult{Status: sdk.Optimal, Solution: &Paths{Paths: [][]int32{{0, 3, 1}, {2}}}, Certificate: cutOf(3)})
	no := cycleAnswer(in, CycleResult{Status: sdk.Infeasible, Certificate: cutOf(3)})
	var out bytes.Buffer
	cover.explain(&out, 10)
	no.explain(&out, 10)
	if err := cmp.Or(cover.writeCSV(&out), no.draw(&out)); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"path 1: a → <hub> → =b", "at least 2 are needed", "3 separate islands; a cycle could visit only 1", "cut: <hub>",
		"1,2,3,0,3,<hub>,false,true\n1,3,1,1,1,'=b,true,false", ",,4,9,9,far", "&lt;hub&gt;", islandFill,
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%q is missing from\n%s", want, &out)
		}
	}
}

func TestDrawingsAreWellFormedAndSmall(t *testing.T) {
	for _, size := range []int{0, 1, 2, 30, 50_000} {
		in := sample(sdk.NewRandom(1), size)
		var out bytes.Buffer
		if err := cycleAnswer(in, CycleResult{Status: sdk.Infeasible}).draw(&out); err != nil || out.Len() > 200_000 {
			t.Errorf("size %d: %d bytes, %v", size, out.Len(), err)
		}
		if err := xml.Unmarshal(out.Bytes(), new(struct{})); err != nil {
			t.Errorf("size %d: %v", size, err)
		}
	}
}
