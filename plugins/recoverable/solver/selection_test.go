package solver

import (
	"testing"

	"github.com/optarium/optarium/plugins/recoverable/problem"
)

var selectionSolvers = []*problem.SelectionSolver{selectionLinear, selectionGreedy, selectionPrimalDual}

func TestSelectionAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(2500) {
		in := sample(t, problem.Selection, seed, int(seed%8))
		_, want := bruteCurve(in.Pair())
		for _, s := range selectionSolvers {
			expect(t, s, in, want)
		}
	}
}

func TestSelectionSolversAgreeOnLargerAndWiderCosts(t *testing.T) {
	for seed := range uint64(250) {
		in := sample(t, problem.Selection, seed, 10+int(seed))
		if factor := []string{"1", "1", "1", "1e18", "1e30"}[seed%5]; factor != "1" {
			in.C1, in.C2 = stretched(in.C1, factor, "0"), stretched(in.C2, factor, "1")
		}
		want, _ := proved(t, selectionLinear, in)
		expect(t, selectionGreedy, in, want)
	}
	for _, costs := range []string{"independent", "correlated", "opposed"} {
		for i, kept := range []string{"0.3", "0.8", "0.99", "1"} {
			in := generate(t, problem.Selection, "items", "items", "40000", "costs", costs, "kept", kept, "range", []string{"100000", "4"}[i%2])
			want, _ := proved(t, selectionLinear, in)
			expect(t, selectionGreedy, in, want)
		}
	}
}
