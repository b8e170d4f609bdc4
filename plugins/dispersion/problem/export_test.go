package problem

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

func exported(t *testing.T, format string, in *Instance, points *Solution) string {
	t.Helper()
	var out bytes.Buffer
	if err := Dispersion.Exports[format](&out, in, Result{Status: sdk.Feasible, Solution: points}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func labelledEdge(length exact.Number) *Instance {
	return &Instance{
		Delta: exact.Fraction(3, 2), Graph: graph.Graph{Vertices: 2, Edges: [][2]int32{{0, 1}}}, Lengths: exact.VectorOf(length),
		Names: graph.Names{Labels: []string{"=A", "<b>, c"}, Coordinates: []*[2]float64{{0, 0}, {800, 400}}},
	}
}

func TestCSVListsEachPoint(t *testing.T) {
	points := &Solution{Vertices: []int32{0}, Runs: []PointRun{{Offset: two, Count: two}}}
	const want = `vertex,edge,from,to,offset,count,x,y
'=A,,,,,1,0,0
,0,'=A,"<b>, c",2,1,400,200
,0,'=A,"<b>, c",3.5,1,700,350
`
	if got := exported(t, "csv", labelledEdge(exact.Int(4)), points); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestExportsOfAnEndlessRunStayShort(t *testing.T) {
	in, points := labelledEdge(exact.MustParse("1e400")), &Solution{Runs: []PointRun{{Offset: one, Count: exact.MustParse("1e399")}}}
	for format, want := range map[string]string{"csv": ",1,1000", "svg": "&lt;b&gt;"} {
		if got := exported(t, format, in, points); len(got) > 3000 || !strings.Contains(got, want) {
			t.Errorf("%s: %s", format, got)
		}
	}
}

func TestDrawingsAreWellFormed(t *testing.T) {
	for seed := range uint64(60) {
		in, points := sample(sdk.NewRandom(seed), int(seed%15)), &Solution{}
		if seed%2 == 0 {
			points = nil
		} else if in.Graph.Vertices > 0 {
			points.Vertices = []int32{0}
		}
		decoder := xml.NewDecoder(strings.NewReader(exported(t, "svg", in, points)))
		circles := 0
		for {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			} else if element, ok := token.(xml.StartElement); ok && element.Name.Local == "circle" {
				circles++
			}
		}
		if circles != in.Graph.Vertices {
			t.Errorf("seed %d: %d circles for %d vertices", seed, circles, in.Graph.Vertices)
		}
	}
}

func TestCaptionRepeatsNoClaim(t *testing.T) {
	in, points := labelledEdge(exact.Int(4)), &Solution{Vertices: []int32{0}}
	if got := headline(in, Result{Status: sdk.Optimal, Solution: points, Bound: &one}); got != "1 point at least δ = 1.5 apart" {
		t.Errorf("got %q", got)
	}
}
