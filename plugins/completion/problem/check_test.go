package problem

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"

	"github.com/optarium/optarium/sdk"
)

// claims holds a true claim of each kind, its words, and replacements that each make it false.
var claims = []struct {
	fields, matrix, claim, words string
	damage                       [][2]string
}{
	{
		`"class":"monge","permute":"independent"`, `[[1,*],[0,4]]`, `"Solution":{"matrix":[[1,2],[0,4]],"rows":[1,0]}`, "[2]",
		[][2]string{{"[1,2]", "[1,6]"}, {"[1,2]", "[2,2]"}, {"[1,2]", "[1,null]"}, {"[1,0]", "[0,1]"}, {"[1,0]", "[1,1]"}, {"[1,0]", "[1,2]"},
			{"[1,0]", "[1]"}, {",[0,4]],", "],"}, {"independent", "same"}, {"independent", "none"}, {"[1,2]", `[1,"5.00000000000000000000000001"]`}},
	},
	{`"class":"large"`, `[[1,*],[2,3]]`, `"Solution":{"matrix":[[1,3],[2,3]]}`, "Yes", [][2]string{{"[1,3]", "[1,2]"}, {"[1,3]", "[1,4]"}}},
	{`"class":"ndrc","binary":true`, `[[0,*],[1,1]]`, `"Solution":{"matrix":[[0,1],[1,1]]}`, "Yes", [][2]string{{"[0,1]", "[0,0.5]"}, {"[[0,1],[1,1]]", `[[0,1],[1,1]],"rows":[1,0]`}}},
	{`"class":"ndrc"`, `[[0,*],[1,1]]`, `"Solution":{"matrix":[[0,1],[1,1]]}`, "Yes", [][2]string{{"[0,1]", "[0,2]"}, {"[0,1]", "[0,-1e30]"}}},
	{`"class":"bottleneck-monge"`, `[[0,1,*],[0,1,1]]`, `"Solution":{"matrix":[[0,1,1],[0,1,1]]}`, "Yes", [][2]string{{"[[0,1,1]", "[[0,1,0]"}}},
	{
		`"class":"ndrc"`, `[[7,*],[*,6]]`, `"Certificate":{"cells":[[0,0],[1,1]]}`, "row 1, column 1 is 7, but row 2, column 2 is 6",
		[][2]string{{"7", "6"}, {"[1,1]", "[0,1]"}, {"[1,1]", "[2,2]"}, {"[0,0]", "[-1,0]"}, {",[1,1]", ""}, {`"ndrc"`, `"ndrc","permute":"same"`},
			{`"cells"`, `"submatrix":{},"cells"`}, {"ndrc", "monge"}},
	},
	{
		`"class":"large","permute":"same"`, `[[3,1],[2,0]]`, `"Certificate":{"cells":[[0,0],[0,1],[1,0]]}`, "in its column, row 2, column 1 is 2",
		[][2]string{{"[3,1]", "[2,1]"}, {"[0,1]", "[1,1]"}, {"[1,0]", "[1,1]"}},
	},
	{
		`"class":"bottleneck-monge"`, `[[0,1,0],[0,1,1]]`, `"Certificate":{"cells":[[1,2],[1,0],[0,2],[0,2],[1,0]]}`, "south-west",
		[][2]string{{"[0,2],[1,0]]", "[0,0],[1,0]]"}, {"[1,0]]", "[0,0]]"}, {"[1,0]]", "[1,1]]"}},
	},
	{
		`"class":"monge","binary":true`, `[[1,0],[0,*]]`, `"Certificate":{"cells":[[1,0],[0,0],[1,0],[0,0],[0,1],[0,0], [0,1],[0,0],[0,1],[0,0],[1,0],[0,0]]}`, "not constant",
		[][2]string{{"true", "false"}, {":[[1,0],[0,0]", ":[[0,1],[0,0]"}, {"[0,1],[0,0], ", "[1,0],[0,0], "}, {" [0,1],[0,0],[0,1]", " [0,1],[0,0],[1,0]"}},
	},
	{
		`"class":"ndrc","permute":"independent"`, `[[0,1],[1,0]]`, `"Certificate":{"precedences":[[[0,0],[1,0]],[[1,1],[0,1]]]}`, "row 2 must come before row 1",
		[][2]string{{",[[1,1],[0,1]]", ""}, {"[[1,1],[0,1]]", "[[1,1],[1,0]]"}, {"[[1,1],[0,1]]", "[[0,1],[1,1]]"}, {"[[[0,0],[1,0]],[[1,1],[0,1]]]", "[]"}},
	},
	{
		`"class":"ndrc","permute":"same"`, `[[1,2],[0,*]]`, `"Certificate":{"precedences":[[[0,0],[0,1]],[[1,0],[0,0]]]}`, "column 1 must come before column 2",
		[][2]string{{"same", "independent"}},
	},
	{
		`"class":"monge"`, `[[0,0,*],[*,0,0],[0,*,1]]`,
		`"Certificate":{"weights":[{"rows":[0,2],"columns":[0,1],"weight":1},{"rows":[1,2],"columns":[1,2],"weight":"1"}]}`, "left ones make 1, and the right ones 0",
		[][2]string{{`"1"`, "2"}, {`"1"`, "-1"}, {"*,1]", "*,0]"}, {`"rows":[0,2]`, `"rows":[2,0]`}, {`"rows":[0,2]`, `"rows":[0,3]`}, {`"monge"`, `"monge","permute":"same"`}},
	},
	{
		`"class":"monge","permute":"same"`, `[[1,0],[0,1]]`, `"Certificate":{"parity":[{"rows":[0,1],"columns":[0,1]}]}`, "1 + 1 > 0 + 0",
		[][2]string{{"same", "independent"}, {"[1,0]", "[1,2]"}, {"[1,0]", "[1,3]"}, {"[1,0]", "[1,*]"}, {`"monge"`, `"ndrc"`}},
	},
	{
		`"class":"monge","permute":"independent","binary":true`, `[[0,1,*],[1,*,0],[*,0,1]]`,
		`"Certificate":{"odd_cycles":[ ` + strings.Repeat(hexagon+",", 3) + hexagon + `]}`, "not the 0s of the rows",
		[][2]string{{"true", "false"}, {" " + hexagon + ",", ""}, {" [[0,0],", "["}, {"[*,0,1]", "[*,0,0]"}, {" " + hexagon, "[]"}},
	},
	{
		`"class":"ndrc","permute":"independent"`, `[[0,1,5],[1,0,5]]`, `"Certificate":{"submatrix":{"rows":[0,1],"columns":[0,1]}}`, "2×2 submatrix",
		[][2]string{{`"columns":[0,1]`, `"columns":[0,2]`}, {`"columns":[0,1]`, `"columns":[0,1,1]`}, {`"columns":[0,1]`, `"columns":[0,3]`}},
	},
}

const hexagon = `[[0,0],[0,1],[2,1],[2,2],[1,2],[1,0]]`

// parseClaim reads an instance and a result, on a line each.
func parseClaim(lines string) (*Instance, Result, error) {
	instance, claim, _ := strings.Cut(strings.ReplaceAll(lines, "*", "null"), "\n")
	result := Result{Status: sdk.Infeasible}
	in, err := Completion.Decode([]byte(instance))
	if err == nil {
		err = json.Unmarshal([]byte(claim), &result)
	}
	if result.Solution != nil {
		result.Status = sdk.Feasible
	}
	return in, result, err
}

func claimText(fields, matrix, claim string) string {
	return `{"problem":"completion",` + fields + `,"matrix":` + matrix + "}\n{" + claim + "}"
}

func TestTrueClaimsPassAndDamagedOnesFail(t *testing.T) {
	for _, c := range claims {
		lines := claimText(c.fields, c.matrix, c.claim)
		in, result, err := parseClaim(lines)
		if err != nil {
			t.Fatal(err)
		}
		var words strings.Builder
		explain(&words, in, result, 10)
		if verdict, err := Completion.Verify(t.Context(), in, result); err != nil || verdict.Verified != sdk.VerifiedProof || !strings.Contains(words.String(), c.words) {
			t.Errorf("%s: %+v, %v, %s", lines, verdict, err, &words)
		}
		for _, damage := range c.damage {
			damaged := strings.Replace(lines, damage[0], damage[1], 1)
			in, result, err := parseClaim(damaged)
			if err == nil {
				_, err = Completion.Verify(t.Context(), in, result)
			}
			if _, rejected := errors.AsType[*sdk.Rejection](err); !rejected {
				t.Errorf("%s: got %v, want a rejection", damaged, err)
			}
		}
	}
}

func TestABareNoToALargeMatrixStaysUnverified(t *testing.T) {
	in, _ := Completion.Generate("planted", map[string]string{"rows": "30"}, 1)
	if verdict, err := Completion.Verify(t.Context(), in, Result{Status: sdk.Infeasible}); err != nil || verdict.Verified != sdk.VerifiedNone {
		t.Errorf("got %+v, %v", verdict, err)
	}
}

func FuzzCheck(f *testing.F) {
	for _, c := range claims {
		f.Add(claimText(c.fields, c.matrix, c.claim))
	}
	f.Fuzz(func(t *testing.T, lines string) {
		in, result, err := parseClaim(lines)
		if err != nil {
			return
		}
		if verdict, err := Completion.Verify(t.Context(), in, result); err != nil || verdict.Verified != sdk.VerifiedProof {
			return
		}
		explain(io.Discard, in, result, 5)
		if err := errors.Join(draw(io.Discard, in, result), writeCSV(io.Discard, in, result)); err != nil {
			t.Error(err)
		}
		if bare, _ := Completion.Verify(t.Context(), in, Result{Status: sdk.Infeasible}); result.Solution != nil && bare.Verified == sdk.VerifiedProof {
			t.Error("both yes and no are proved")
		}
	})
}
