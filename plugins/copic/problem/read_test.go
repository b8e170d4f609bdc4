package problem

import (
	"strings"
	"testing"
)

// readCases hold a file, its settings, and a piece of the canonical form or of the error.
var readCases = [][3]string{
	{"1,2\n3,4\n", "first=uniform:1 c=5,6 d=1/2", `"c":[5,6],"d":["1/2","1/2"],"first":{"kind":"uniform","rank":1,"size":2},"problem":"copic","q":{"dense":[[1,2],[3,4]]}`},
	{"1 2 3 4\n", `first={"kind":"subsets","size":1} second=partition:2:1`, `"blocks":[0,0,1,1],"kind":"partition","ranks":[1,1]`},
	{"1,2,3,4\n", "second=assignment", `"edges":[[0,2],[0,3],[1,2],[1,3]]`},
	{"%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 -3\n", "", `"entries":[[0,1,-3],[1,0,-3]]`},
	{"from,to,c,a\ns,t,2,inf\nt,s,2,inf\ns,u,1,3\n", "first=paths source=s target=t", `"d":[2,1],`},
	{"from,to,c,a\ns,t,2,inf\nt,s,2,inf\ns,u,1,3\n", "first=paths source=s target=t directed=yes", `"diagonal":["inf","inf",3]`},
	{"from,to,km,toll\n1,2,2,7\n2,3,1,3\n", "first=trees second=subsets c=km d=toll a=-1", `"c":[2,1],"d":[7,3]`},
	{"name,a,c\nx,inf,1\ny,-2,2\n", "a=a first=uniform:1", `"diagonal":["inf",-2]`},
	{"2\n0 1\n2 0\n0 3\n4 0\n", "", `"dense":[[0,0,0,3],[0,0,4,0],[0,6,0,0],[8,0,0,0]]`},
	{"2 2\n1 1 5\n1 2 -3\n", "", `"c":[9,4],"d":[4,4]`},
	{"from,to\ns,t\nt,s\n", "first=trees a=inf", `"edges":[[0,1]]`},
	{"from,to\ns,t\nt,s\n", "first=trees a=inf repeats=keep", `"edges":[[0,1],[1,0]]`},
	{"2\n1 1\n1 1 5\n1 1\n1 1 7\n", "instance=2", `"c":[-6]`},

	{"2\n1 1\n1 1 5\n1 1\n1 1 7\n", "", "--set instance=K"},
	{"2 2\n1 2 5\n2 1 5\n", "", "f:3: the pair 2, 1 was listed before"},
	{"2 3\n1 1 5\n1 2 -3\n", "", "cut short"},
	{"2 2\n1 1 5\n1 3 -3\n", "", "f:3: a variable must be a whole number from 1 to 2"},
	{"2\n0 1\n2 0\n0 3\n4 0 9\n", "", "f:5: more numbers"},
	{"1,2\n3,NA\n", "", "f:2: row 2, column 2: the cost is missing"},
	{"1,2\n3,4\n", "first=uniform:3", "--set first"},
	{"1,2\n3,4\n", `first={"kind":"subsets","size":3}`, "the family has 3 elements, but the file has 2 rows"},
	{"1,2\n3,4\n", "c=1,2,3", "3 numbers given for 2"},
	{"1,2\n3,4\n", "c=inf", "only a can be"},
	{"s,t\nt,u\n", "first=trees", "--set a=COLUMN"},
	{"s,t\nt,u\n", "first=paths a=1 source=s target=x", `no vertex "x"`},
}

func load(content, given string) string {
	values := map[string]string{}
	for setting := range strings.FieldsSeq(given) {
		key, value, _ := strings.Cut(setting, "=")
		values[key] = value
	}
	in, _, err := COPIC.Load("f", []byte(content), values)
	if err != nil {
		return err.Error()
	}
	canonical, _, _ := COPIC.Encode(in)
	return string(canonical)
}

func TestRead(t *testing.T) {
	for _, c := range readCases {
		if got := load(c[0], c[1]); !strings.Contains(got, c[2]) {
			t.Errorf("%q with %s:\n got %s\nwant %s", c[0], c[1], got, c[2])
		}
	}
}

func TestElementsReadAsAMatrixAreNoticed(t *testing.T) {
	_, notices, err := COPIC.Load("f", []byte("name,c,d,a\nx,1,2,1\ny,2,1,-3\n"), nil)
	if err != nil || !strings.Contains(strings.Join(notices, "\n"), "input=elements") {
		t.Errorf("got %q, %v", notices, err)
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range readCases {
		f.Add(c[0], c[1])
	}
	f.Add(COPIC.Example, "")
	f.Add(string(document(two, two, `"q": {"diagonal": ["inf", "1/2"]}`)), "")
	f.Fuzz(func(t *testing.T, content, given string) {
		if got := load(content, given); strings.HasPrefix(got, `{"c"`) && len(got) < 1<<16 && load(got, "") != got {
			t.Errorf("does not read back: %s", got)
		}
	})
}
