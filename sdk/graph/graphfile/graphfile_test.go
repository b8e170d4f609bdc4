package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/optarium/optarium/sdk/text"
)

// load reads a file as an undirected problem would, and spells out the result.
func load(name, content string, settings ...string) (described string, notices []string, err error) {
	given := map[string]string{}
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		given[key] = value
	}
	file, err := text.Open(name, []byte(content), given)
	if err != nil {
		return "", nil, err
	}
	f, err := Read(file)
	if err != nil {
		return "", nil, err
	}
	lengths, err := f.Lengths()
	if err != nil || f.Graph.Vertices > 1e6 {
		return "", nil, err
	}
	f.MergeRepeats(&lengths)
	f.ContractZeros(&lengths)
	if err := f.Graph.Validate("graph"); err != nil {
		panic(err)
	}
	described = fmt.Sprint(f.Graph.Vertices, ":")
	for e, ends := range f.Graph.Edges {
		described += fmt.Sprintf(" %s-%s=%v", f.Names.Label(ends[0]), f.Names.Label(ends[1]), lengths.At(e))
	}
	return described, file.Notices(), nil
}

const path = "3: 1-2=3/2 2-3=4"

// selfChecking holds the path in each format that can tell when a file is cut short.
var selfChecking = map[string]string{
	"a.gr":    "c a comment\np sp 3 4\na 1 2 1.5\na 2 1 1.5\na 3 2 4\na 2 3 4\n",
	"a.graph": "% comment\n3 2 1\n2 1.5\n1 1.5\t3 4\n2 4\n",
	"a.mtx":   "%%MatrixMarket matrix coordinate real general\n%\n\n 3 3 2\n 1 2 1.5\n 2 3 4\n",
	"a.gml":   "Creator \"x\"\ngraph [ node [ id 1 ] node [ id 2 ]\nedge [ source 1 target 2 weight 1.5 ] edge [ source 2 target 3 weight 4 ] node [ id 3 ] ]\n",
	"a.dot":   "// c\ngraph g { edge [len=4]; 1 -- 2 [len=\"1.5\"]\n 2 -- 3 }\n",
	"a.graphml": `<?xml version="1.0"?><graphml><key id="d" for="edge" attr.name="length"><default>4</default></key>
		<graph edgedefault="undirected"><node id="1"/><node id="2"/><node id="3"/>
		<edge source="1" target="2"><data key="d">1.5</data></edge><edge source="2" target="3"/></graph></graphml>` + "\n",
	"a.tntp": "<NUMBER OF ZONES> 0\n<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n\n~ \tInit node\tTerm node\tCapacity\tLength\t;\n" +
		"\t1\t2\t900\t1.5\t;\n\t2\t1\t800\t1.5\t;\n\t2\t3\t900\t4\t;\n",
	"a.txt": "# Nodes: 3 Edges: 2\n1\t2\t1.5\n2\t3\t4\n",
}

func TestEveryFormatGivesTheSameGraph(t *testing.T) {
	for name, content := range selfChecking {
		want := path
		if name == "a.gr" {
			want = "3: 1-2=3/2 3-2=4"
		}
		for _, name := range []string{name, strings.ToUpper(name), "stdin"} {
			if got, _, err := load(name, content); got != want {
				t.Errorf("%s, %.20q: got %q, %v", name, content, got, err)
			}
		}
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for _, content := range []string{
		"1 2 1.5\n2 3 4\n",
		"1 2 1,5\n2 3 4\n",
		"1,2,1.5\n2,3,4",
		"from,to,length\n1,2,1.5\n\n,,\n2,3,4\n",
		"Source;Target;Distance (km);\n1;2;1,5;\n2;3;4;\n",
		"sep=|\nu|v|w\n1|2|1.5\n2|3|4\n",
		"Roads of the county\nfrom,to,length\n1,2,1.5\n2,3,4\n",
		"Roads,,\n,,\nfrom,to,length\n1,2,1.5\n2,3,4\n",
		",Roads,,\n,,,\n,from,to,length\n,1,2,1.5\n,2,3,4\n",
		"Roads,Graz,2024\nfrom,to,length\n1,2,1.5\n2,3,4\n",
		",source,target,weight\n0,1,2,1.5\n1,2,3,4\n",
		"weight,name,target,source\n\"1,5\",\"High St, \"\"north\"\"\nend\",2,1\n4,x,3,2\n",
		"from,,to,length\n1,,2,1.5\n2,,3,4\n",
		"# length,from,to\n1.5,1,2\n4,2,3\n",
		"#\tfrom\tto\tlength\n7\t1\t2\t1.5\n8\t2\t3\t4\n",
		"# the county's roads\n1 2 1.5\n2 3 4\n",
		"a,b,km\n1,2,3/2\n2,3,+4\n",
		"1.000000000000000000e+00 2.000000000000000000e+00 1.500000000000000000e+00\n2.0e+00 3.0e+00 4.0e+00\n",
		"1 2 {'weight': 1.5, 'colour': 'red'}\n2 3 {'weight': np.float64(4.0)}\n",
	} {
		if got, _, err := load("a.txt", content); got != path {
			t.Errorf("%q: got %q, %v", content, got, err)
		}
	}
}

func TestWhatIsChangedIsNoticed(t *testing.T) {
	for _, c := range []struct{ name, content, want, notice string }{
		{"a.csv", "from,to,length\nA,B,1\nB,A,1\nA,B,2\nA,A,1\nA,A,1\n", "2: A-B=1 A-B=2 A-A=1", "2 repeated edges merged"},
		{"a.csv", "from,to,length\nA,B,0\nB,C,2\n", "2: A-C=2", "1 edge of length 0 contracted, the first on line 2"},
		{"a.csv", "New York,Los Angeles\nLos Angeles,Reno\n", "3: New York-Los Angeles=1 Los Angeles-Reno=1", "line 1 is read as data"},
		{"a.tsv", "from\tto\n#go\t#rust\njava\t#go\n", "2: java-#go=1", "line 2 starts with #"},
		{"a.tsv", "from\tto\n\"#go\"\t#rust", "2: #go-#rust=1", "no line ending"},
		{"a.csv", "from,to\nA,B\n# 1 Main St,A\n", "2: A-B=1", "line 3 starts with #"},
		{"a.csv", "from;to;length\nA;B;1.250\nB;C;950\n", "3: A-B=5/4 B-C=950", "if it marks thousands"},
		{"a.csv", "from,to,length\nA,B,1\nB,C,2\nTotal,km,3\n", "5: A-B=1 B-C=2 Total-km=3", "if it is a footer"},
		{"a.csv", "from,to\nA,#N/A\nB,#N/A\n", "3: A-#N/A=1 B-#N/A=1", "looks like a missing value"},
		{"a.txt", "1 2 1.739999999999999991e+00\n", "2: 1-2=87/50", "shortest decimal"},
		{"a.csv", "from,to\nZoo,e\u0301\n\u00e9,ZOO\n", "3: Zoo-\u00e9=1 \u00e9-ZOO=1", "look alike"},
		{"a.txt", "u v\nv 007\n", "3: u-v=1 v-007=1", "line 1 is read as data"},
		{"a.txt", "30 7\n7 1000000", "3: 30-7=1 7-1000000=1", "line 2 has no line ending"},
		{"a.gml", "graph [ node [ id 0 label \"A&amp;B\" ] edge [ source 0 target 0 speed 9 ] edge [ source 0 target 0 ] ]", "1: A&B-A&B=1 A&B-A&B=1", "every edge has length 1"},
		{"a.mtx", "%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n2 1 5\n1 1 0\n", "2: 2-1=5", "1 stored zero"},
	} {
		got, notices, err := load(c.name, c.content)
		if got != c.want || !slices.ContainsFunc(notices, func(n string) bool { return strings.Contains(n, c.notice) }) {
			t.Errorf("%q: got %q, %q, %v", c.content, got, notices, err)
		}
	}
}

func TestWorkbooksNumberIsNotTakenForThousands(t *testing.T) {
	book := excelize.NewFile()
	err := errors.Join(book.SetSheetRow("Sheet1", "A1", &[]any{"A", "B", 1.234}), book.SetSheetRow("Sheet1", "A2", &[]any{"B", "C", "2,5"}))
	saved, saveErr := book.WriteToBuffer()
	if err = errors.Join(err, saveErr); err != nil {
		t.Fatal(err)
	}
	if got, _, err := load("a.xlsx", saved.String()); err == nil || !strings.Contains(err.Error(), "a decimal point among decimal commas") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestFormatsWithoutLengths(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"a.g6", "Bg\n", "3: 0-1=1 1-2=1"},
		{"stdin", ">>graph6<<Bg\n", "3: 0-1=1 1-2=1"},
		{"a.gr", "p tw 4 1\n1 2\n", "4: 1-2=1"},
		{"a.graph", "3 1\n\n3\n2\n", "3: 2-3=1"},
		{"a.dot", "digraph { a -> {b c} -> a; d }", "4: a-b=1 a-c=1"},
		{"a.mtx", "%%MatrixMarket matrix array integer symmetric\n2 2\n0\n1\n0\n", "2: 2-1=1"},
	} {
		if got, _, err := load(c.name, c.content); got != c.want {
			t.Errorf("%q: got %q, %v", c.content, got, err)
		}
	}
}

func TestErrorsNameTheirPlace(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"a.csv", "", "a.csv: is empty"},
		{"a.csv", "from,to\n", "a.csv:1: lists no edges"},
		{"a.csv", "from,to,length\nA,B,1\nB,C,\"12,5 km\"\n", `a.csv:3: length "12,5 km" is not a number; choose another column`},
		{"a.csv", "from,to,length\nA,B,1\nB,C\n", "a.csv:3: has 2 cells"},
		{"a.csv", "from,to,length\nA,B,1\nB,C,\n", "a.csv:3: the length is missing"},
		{"a.csv", "from,to,length\nA,,1\n", "a.csv:2: an endpoint is missing"},
		{"a.csv", "from,to,length\nA,B,-1\n", "a.csv:2: length -1 is negative"},
		{"a.csv", "from,to,length\nA,\"B,1\nB,C,2\n", "a.csv:2: a quotation mark is never closed"},
		{"a.csv", "from;to;length\nA;B;1,234\n", "a.csv:2: the comma in \"1,234\" may mark decimals or thousands"},
		{"a.csv", "from,to,length,weight\nA,B,1,2\n", "choose with --set lengths=COLUMN"},
		{"a.csv", "from,to\né,è\né,\xff\n", "a.csv:3: holds bytes that are not UTF-8"},
		{"a.txt", "1 2 x\n2 3 4\n3 4 5\n", "a.txt:1: length \"x\""},
		{"a.txt", "3 3\n2 3\n1 3\n1 2\n", "--set format=metis"},
		{"a.gr", "p sp 99999999999 1\n", "a.gr:1: the number of vertices"},
		{"a.gr", "p sp 2 1\na 1 3 1\n", `a.gr:2: vertex "3" is not between 1 and 2`},
		{"a.gr", "p sp 2 1\na 1 2 1\na 1 2 1\n", "a.gr:3: more edges than the 1"},
		{"a.gr", "p sp 2 1\na 1 2 1e999999999\n", "a.gr:2: length \"1e999999999\" has an exponent"},
		{"a.graph", "3 2\n2\n1 3\n\n", "a.graph:3: vertex 2 lists 3, but vertex 3 (line 4) does not list 2"},
		{"a.graph", "2 5\n2\n1\n", "a.graph:1: announces 5 edges"},
		{"a.mtx", "%%MatrixMarket matrix coordinate complex general\n", `a.mtx:1: cannot read "complex"`},
		{"a.gml", "graph [\nedge [ source 1 target 2 ] ]", `a.gml:2: an edge ends at "1"`},
		{"a.gml", strings.Repeat("graph [", 1e5), "nested more than"},
		{"a.graphml", "<graphml>\n<graph>\n</graphml>", "a.graphml:3: invalid XML"},
		{"a.dot", "graph {\na -- b [len=x]\n}", `a.dot:2: length "x"`},
		{"a.dot", "graph {\na -- \n}", "a.dot:3: invalid DOT"},
		{"a.g6", "Bgg\n", "a.g6:1: not valid graph6"},
	} {
		if got, _, err := load(c.name, c.content); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %q, %v; want %q", c.content, got, err, c.want)
		}
	}
}

func TestSettingsDecide(t *testing.T) {
	for settings, want := range map[string]string{
		"lengths=km decimal=comma": "2: A-B=617/500", "lengths=3 decimal=point": "2: A-B=1234", "lengths=unit from=b to=A": "2: B-A=1",
	} {
		if got, _, err := load("a.csv", "a;b;km;minutes\nA;B;1,234;7\n", strings.Fields(settings)...); got != want {
			t.Errorf("%s: got %q, %v", settings, got, err)
		}
	}
}

// The one cut that no format reveals is inside the last value, and that gets a notice.
func TestTruncatedFilesAreNeverReadAsSmallerOnes(t *testing.T) {
	for name, content := range selfChecking {
		whole, _, _ := load(name, content)
		for size := range len(content) {
			got, notices, err := load(name, content[:size])
			inLastLine := size > strings.LastIndex(content[:len(content)-1], "\n")
			warned := slices.ContainsFunc(notices, func(n string) bool { return strings.Contains(n, "cut short") })
			if err == nil && got != whole && (!inLastLine || !warned) {
				t.Errorf("%s cut to %q is read as %q", name, content[:size], got)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	for name, content := range selfChecking {
		f.Add(name, content)
	}
	f.Add("a.csv", "title\nfrom;to;length\n\"A\";B;1,5\n")
	f.Add("a.g6", "Bg\n")
	f.Fuzz(func(t *testing.T, name, content string) {
		if _, _, err := load(name, content); err != nil && !strings.HasPrefix(err.Error(), name) {
			t.Fatalf("the error does not name the file: %v", err)
		}
	})
}
