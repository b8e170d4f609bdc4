package solver

import (
	"fmt"
	"slices"
	"testing"

	"github.com/optarium/optarium/plugins/completion/problem"
)

// satisfiable reads the formula back: a literal is the odd entry of its column, in its variable's first or second row.
func satisfiable(a *problem.Matrix) bool {
	for assignment := range 1 << (a.Rows / 2) {
		satisfied := make([]bool, a.Columns/3)
		for i := 1; i < a.Rows; i++ {
			for j := 1; j < a.Columns; j++ {
				if x, _ := a.At(i, j).Int64(); x%2 == 1 && assignment>>((i-1)/2)&1 == i%2 {
					satisfied[(j-1)/3] = true
				}
			}
		}
		if !slices.Contains(satisfied, false) {
			return true
		}
	}
	return false
}

// canBeLinedUp reads the triples back: in both patterns, the first row less the second rises along a triple.
func canBeLinedUp(a *problem.Matrix) bool {
	return slices.ContainsFunc(permutations(a.Columns, true), func(order []int) bool {
		for i := 0; i < a.Rows; i += 2 {
			triple := slices.DeleteFunc(slices.Clone(order), func(j int) bool { return a.IsGap(i, j) })
			rises := func(p, q int) bool { return a.At(i, p).Sub(a.At(i+1, p)).Less(a.At(i, q).Sub(a.At(i+1, q))) }
			if rises(triple[0], triple[1]) != rises(triple[1], triple[2]) {
				return false
			}
		}
		return true
	})
}

func TestReductionsKeepTheAnswer(t *testing.T) {
	for _, c := range []struct {
		generator, params string
		answer            func(*problem.Matrix) bool
	}{
		{"3sat", "variables=3 clauses=18", satisfiable},
		{"betweenness", "elements=5 triples=4", canBeLinedUp},
		{"betweenness", "class=monge elements=5 triples=4", canBeLinedUp},
	} {
		answers := map[bool]int{}
		for seed := range 16 {
			planted := seed%4 == 0
			in := generate(t, c.generator, seed, fmt.Sprintf("%s planted=%t", c.params, planted))
			v, err := searchOrders(t.Context(), newGrid(&in.Matrix), in.Class, false, 0)
			if want := c.answer(&in.Matrix); err != nil || v.feasible != want || planted && !decide(t, in) {
				t.Fatalf("got %t, %v, want %t for %s", v.feasible, err, want, show(in))
			}
			answers[v.feasible]++
		}
		if answers[false] == 0 {
			t.Errorf("%s %s gave no no", c.generator, c.params)
		}
	}
}
