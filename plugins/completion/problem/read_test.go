package problem

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/sdktest"
)

func TestDefinition(t *testing.T) { sdktest.CheckProblem(t, Completion) }

var monge = map[string]string{"class": Monge}

func numPy() string {
	header := "{'descr': '<f4', 'fortran_order': False, 'shape': (2, 3), }\n"
	const nan = "\x00\x00\xc0\x7f"
	return "\x93NUMPY\x01\x00" + string([]byte{byte(len(header)), 0}) + header + "\x00\x00\x80\x3f" + nan + "\x00\x00\x20\x40" + nan + "\x00\x00\x00\x00" + nan
}

var spellings = map[string]string{
	"plain.csv":    "1,*,2.5\n?,0,NA\n",
	"empty.tsv":    "1\t\t5/2\nNaN\t0\t\n",
	"labelled.csv": ",a,b,c\nx,1,,2.5\ny,,0,\n",
	"market.mtx":   "%%MatrixMarket matrix coordinate real general\n2 3 3\n1 1 1\n1 3 2.5\n2 2 0\n",
	"array.npy":    numPy(),
	"spaced.json":  `{"problem": "completion", "class": "monge", "matrix": [ [ 1.0 , null,"2.5" ] ,` + "\n[null ,0,null]\n]}",
}

func TestEveryFormatGivesOneInstance(t *testing.T) {
	const want = `{"binary":false,"class":"monge","matrix":[[1,null,"5/2"],[null,0,null]],"permute":"none","problem":"completion"}`
	for name, content := range spellings {
		in, _, err := Completion.Load(name, []byte(content), monge)
		if err != nil || show(in) != want {
			t.Errorf("%s: %v, %s", name, err, show(in))
		}
	}
}

func show(in *Instance) string {
	if in == nil {
		return ""
	}
	canonical, _, _ := Completion.Encode(in)
	return string(canonical)
}

func TestCSVKeepsLabelsAndGaps(t *testing.T) {
	in, _, err := Completion.Load("in.csv", []byte(",a,\"b, c\"\n=x,1,\ny,1/3,0.5\n"), monge)
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := writeCSV(&out, in, Result{Status: sdk.Unknown}); err != nil || out.String() != ",a,\"b, c\"\n'=x,1,*\ny,1/3,0.5\n" {
		t.Fatalf("%v, %s", err, &out)
	}
	if again, _, err := Completion.Load("out.csv", out.Bytes(), monge); err != nil || show(again) != show(in) || !slices.Equal(again.ColumnLabels, in.ColumnLabels) {
		t.Errorf("%v, %s", err, show(again))
	}
}

func TestBadInputNamesThePlace(t *testing.T) {
	for fields, want := range map[string]string{
		`"class":"monge","matrix":[[1,2],[3]]`:                "row 2 has length 1",
		`"class":"monge","matrix":[[1,"*"]]`:                  "row 1, column 2",
		`"class":"monge","matrix":[["1,5"]]`:                  "row 1, column 1",
		`"class":"monge","matrix":[[[1]]]`:                    "row 1, column 1",
		`"class":"monge","matrix":[1]`:                        "is not a list",
		`"class":"monge","matrix":null`:                       "list of rows",
		`"class":"mong","matrix":[]`:                          "monge",
		`"class":"monge","permute":"same","matrix":[[1,2]]`:   "square",
		`"class":"monge","binary":true,"matrix":[[1,2]]`:      "matrix[0][1]",
		`"class":"monge","row_labels":[],"matrix":[[1,null]]`: "row_labels",
	} {
		if _, err := Completion.Decode([]byte(`{"problem":"completion",` + fields + "}")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", fields, err, want)
		}
	}
	for want, settings := range map[string]map[string]string{"--set class=": nil, "in.csv:2: row 2, column 2": {"class": NDRC, "binary": "true"}} {
		if _, _, err := Completion.Load("in.csv", []byte("0,1\n1,2\n"), settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestALineOfEmptyCellsIsARowOfGaps(t *testing.T) {
	for content, want := range map[string]string{
		",\n1,2\n,\n3,4\n,\n":     "[[null,null],[1,2],[null,null],[3,4]]",
		"1,2\n\"\",\"\"\n\n3,4\n": "[[1,2],[null,null],[3,4]]",
		"1\n\"\"\n2\n\n3\n\n":     "[[1],[null],[2],[null],[3]]",
	} {
		if in, _, err := Completion.Load("in.csv", []byte(content), monge); err != nil {
			t.Errorf("%q: %v", content, err)
		} else if !strings.Contains(show(in), want) {
			t.Errorf("%q: got %s", content, show(in))
		}
	}
}

func TestAMatrixWithoutRowsHasNoColumns(t *testing.T) {
	in, _, err := Completion.Load("in.mtx", []byte("%%MatrixMarket matrix coordinate real general\n0 3 0\n"), monge)
	if err != nil || checkSolution(in, &Solution{}) != nil {
		t.Errorf("got %+v, %v", in, err)
	}
}

func TestATotalRowIsNoticed(t *testing.T) {
	_, notices, err := Completion.Load("in.csv", []byte(",a,b\nx,1,2\ny,3,4\nTotal,4,6\n"), monge)
	if err != nil || len(notices) != 1 || !strings.Contains(notices[0], `"Total"`) {
		t.Errorf("got %q, %v", notices, err)
	}
}

func FuzzRead(f *testing.F) {
	for _, content := range spellings {
		f.Add([]byte(content))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		in, _, err := Completion.Load("in", data, monge)
		if err != nil || in.Matrix.Values.Len() > 10000 {
			return
		}
		if again, err := Completion.Decode([]byte(show(in))); err != nil || show(again) != show(in) {
			t.Errorf("%s reads back as %s, %v", show(in), show(again), err)
		}
	})
}
