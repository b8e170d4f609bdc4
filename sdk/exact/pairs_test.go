package exact

import "testing"

func TestPairsJSON(t *testing.T) {
	var p Pairs
	if err := p.UnmarshalJSON([]byte(`[[0, 2.0], [-1, 1.5]]`)); err != nil {
		t.Fatal(err)
	}
	if got := string(p.AppendJSON(nil, true)); got != `[[0,2],[-1,"3/2"]]` {
		t.Errorf("got %s", got)
	}
	for _, bad := range []string{`[[1]]`, `[[1,2,3],[4]]`, `[1,2]`, `[[1,null]]`, `{}`} {
		if p.UnmarshalJSON([]byte(bad)) == nil {
			t.Errorf("%s was accepted", bad)
		}
	}
}
