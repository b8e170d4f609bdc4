package problem

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/optarium/optarium/sdk"
)

// load returns the canonical form with the annotations and the notices, or the error.
func load[I, S, C any](p *sdk.Problem[I, S, C]) func(name, content, settings string) string {
	return func(name, content, settings string) string {
		in, notices, err := p.Load(name, []byte(content), sdk.Generated("", "", strings.Fields(settings)...).Params)
		if err != nil {
			return "error: " + err.Error()
		}
		canonical, annotations, _ := p.Encode(in)
		return string(canonical) + "\n" + string(annotations) + strings.Join(notices, "\n")
	}
}

const (
	shop  = "name,later,now\nA,4,1\nB,1,5\nC,3,3\n"
	roads = "from,to,c1,c2,deviation\na,b,1,4,1\nb,c,5,1,2\nb,a,1,4,1\n"
)

var readings = []struct {
	load                    func(name, content, settings string) string
	content, settings, want string
}{
	{load(Selection), shop, "p=2 recovery=1", `{"c1":[1,5,3],"c2":[4,1,3],"p":2,"problem":"recoverable-selection","q":1}` + "\n" + `{"items":["A","B","C"]}`},
	{load(Selection), shop, "p=2 recovery=9 c1=later c2=3", `"c1":[4,1,3],"c2":[1,5,3],"p":2,"problem":"recoverable-selection","q":0`},
	{load(Selection), "id;May;June\n7;1,5;2\n8;3;4\n", "p=1 q=1", `"c1":["3/2",3],"c2":[2,4]`},
	{load(Selection), "id,May,June\n7,1,2\n8,3,4\n", "p=1 q=1", `the second cost is taken from column "June"`},
	{load(Selection), "id,May\n7,1\n8,3\n", "p=1 q=1", "no column for the second cost"},
	{load(Selection), "id,May\n7,1\n8,3\n", "p=1 q=1 c1=May", "no column for the second cost"},
	{load(Selection), "a,b,c\n1,2,3\n", "p=1 q=1", "choose with --set c1="},
	{load(Selection), shop, "p=2 q=1 c1=later", "would give both"},
	{load(Selection), shop + "D,x,1\n", "p=2 q=1", "in.csv:5: the second cost"},
	{load(Selection), shop + "Total,8,9\n", "p=2 q=1", "in.csv:5: adds up the rows"},
	{load(Selection), shop, "p=4 q=1", "only 3 items"},
	{load(Selection), shop, "p=2", "--set recovery="},
	{load(Selection), shop, "p=2 q=1 recovery=1", "give one"},
	{load(Selection), shop, "p=1.5 q=1", "whole number"},
	{load(Matroid), roads, "recovery=1", `"edges":[[0,1],[1,2]],"vertices":3},"kind":"graphic"},"overlap":{"at_least":1}`},
	{load(Matroid), roads, "at_most=1 repeats=keep", `"edges":[[0,1],[1,2],[1,0]],"vertices":3},"kind":"graphic"},"overlap":{"at_most":1}`},
	{load(Matroid), shop, "p=2 exactly=1", `"first":{"kind":"uniform","rank":2,"size":3}`},
	{load(Matroid), "name,now,x,y\nA,1,2,3\nB,4,5,6\n", "recovery=1", "looks like a table of items"},
	{load(Polymatroid), "item,cap,c1,c2\nA,3,1,2\nB,4,2,1\n", "p=5 recovery=2", `{"caps":[3,4],"kind":"box","total":5},"overlap":{"at_least":3}`},
	{load(Polymatroid), "item,cap,c1,c2\nA,3.5,1,2\n", "p=1 recovery=2", "in.csv:2: the cap 3.5 is no whole number"},
	{load(Robust), roads, "recovery=1 uncertainty=count budget=2", `"uncertainty":{"budget":2,"kind":"count"}`},
	{load(Robust), roads, "recovery=1 budget=2", "--set uncertainty="},
	{load(Robust), roads + "c,d,1,1,-1\n", "recovery=1", "in.csv:5: the deviation -1 is negative"},

	{load(Selection), `{"c1":[1],"c2":[1],"p":2,"q":0}`, "", "p: must be from 0"},
	{load(Matroid), strings.Replace(Matroid.Example, `"size": 3`, `"size": 4`, 1), "", "second: has 4 elements"},
	{load(Matroid), strings.Replace(Matroid.Example, `"at_least": 2`, `"at_least": 2, "at_most": 2`, 1), "", "just one of"},
	{load(Polymatroid), polymatroids(`{"kind":"box","caps":[1,1,1]}`, anyOverlap), "", `needs the field "total"`},
	{load(Polymatroid), polymatroids(`{"kind":"laminar","caps":[1,1,1],"sets":[{"elements":[0,1],"cap":1},{"elements":[1,2],"cap":1}]}`, anyOverlap), "", "sets[1]: crosses"},
	{load(Polymatroid), polymatroids(`{"kind":"coverage","weights":[1],"covers":[[0],[],[1]]}`, anyOverlap), "", "covers[2][0]: there is no item 1"},
	{load(Polymatroid), polymatroids(`{"kind":"table","values":[0,1,1,3,0,1,1,3]}`, anyOverlap), "", "not submodular"},
	{load(Polymatroid), polymatroids(`{"kind":"table","values":[0,1,1,0,0,1,1,0]}`, anyOverlap), "", "below the value of its subset"},
	{load(Polymatroid), polymatroids(`{"kind":"table","values":[]}`, anyOverlap), "", "2^n entries"},
	{load(Robust), uncertainPair("null", `{"kind":"interval"}`), "", "either this or overlap"},
	{load(Robust), uncertainPair("1", `{"kind":"count"}`), "", "needs a budget"},
}

func TestReaders(t *testing.T) {
	for _, r := range readings {
		if got := r.load("in.csv", r.content, r.settings); !strings.Contains(got, r.want) {
			t.Errorf("%q with %s\ngives %s\nwant %s", r.content, r.settings, got, r.want)
		}
	}
}

// FuzzReaders holds that the canonical form of whatever is read reads as itself.
func FuzzReaders(f *testing.F) {
	for i, r := range readings {
		f.Add(uint8(i), r.content)
	}
	f.Fuzz(func(t *testing.T, reading uint8, content string) {
		r := readings[int(reading)%len(readings)]
		if got := r.load("in.csv", content, r.settings); !strings.HasPrefix(got, "error") {
			canonical, _, _ := strings.Cut(got, "\n")
			if again := r.load("in.json", canonical, ""); again != canonical+"\n" {
				t.Errorf("%s reads as %s", canonical, again)
			}
		}
	})
}

func checkCollection[I, S, C any](t *testing.T, p *sdk.Problem[I, S, C]) {
	for _, member := range append(p.Collections[0].Members, sdk.Member{Name: "example", JSON: p.Example}, sdk.Generated("empty", "sample", "size=0")) {
		in, err := p.Decode([]byte(member.JSON))
		if member.JSON == "" {
			in, err = p.Generate(member.Generator, member.Params, member.Seed)
		}
		if err != nil {
			t.Fatalf("%s: %v", member.Name, err)
		}
		var drawing bytes.Buffer
		if p.Features(in)["elements"].(int) > 5000 {
			continue
		}
		err = p.Exports["svg"](&drawing, in, sdk.Result[S, C]{Status: sdk.Unknown})
		for document := xml.NewDecoder(bytes.NewReader(drawing.Bytes())); err == nil; {
			_, err = document.Token()
		}
		if !errors.Is(err, io.EOF) || !bytes.HasSuffix(drawing.Bytes(), []byte("</svg>\n")) {
			t.Errorf("%s: the drawing is no document: %v", member.Name, err)
		}
	}
}

func TestCollectionsAreMadeAndDrawn(t *testing.T) {
	checkCollection(t, Selection)
	checkCollection(t, Matroid)
	checkCollection(t, Polymatroid)
	checkCollection(t, Robust)
}
