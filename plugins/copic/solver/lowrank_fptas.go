package solver

import (
	"slices"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// solveFPTAS is the scheme of Theorem 4.7. It guesses each b·y on a geometric
// grid, and takes the best x for the guess with its best response. Rounding the
// optimum's b·y up loses at most a factor of 1 + ε. Unlike the theorem, it allows zeros and needs no LP.
func solveFPTAS(t *task) error {
	f, err := t.factorise()
	if err != nil {
		return err
	} else if hasNegative(slices.Concat(f.A, f.B, []exact.Vector{t.in.C, t.in.D})...) {
		return sdk.Decline("c, d or the factors of Q have a negative entry; copic/low-rank takes epsilon for any signs")
	}
	sides, err := t.parametric(f)
	if err != nil {
		return err
	}
	t.found("Q has rank %d, and no data are negative", len(f.A))
	if err := t.start(); err != nil {
		return err
	}
	growth := t.run.Params.Number("epsilon").Add(exact.Int(1))
	low, high := sides[1].Box()
	units, smallest := make([]exact.Number, len(low)), slices.Clone(high) // no sum lies between 0 and the smallest
	for p, b := range f.B {
		set, err := t.oracles()[1].Cheapest(t.ctx, b)
		if err != nil {
			return err
		}
		low[p] = sides[1].ImageOf(set).Loads[p]
		for _, x := range b.Numbers() {
			if units[p] = exact.GCD(units[p], x); !x.IsZero() {
				smallest[p] = exact.Min(smallest[p], x)
			}
		}
	}
	r, guess := &responder{task: t, other: sides[1]}, slices.Clone(low)
	var previous problem.Image
	for p := -1; p < len(guess); {
		x, err := sides[0].Cheapest(t.ctx, guess)
		if err == nil && (p < 0 || !slices.Equal(x.Set, previous.Set)) {
			_, err = r.respond(x)
		}
		if previous = x; err != nil {
			return err
		}
		for p = 0; p < len(guess) && !guess[p].Less(high[p]); p++ {
			guess[p] = low[p]
		}
		if p < len(guess) {
			guess[p] = exact.Max(exact.Max(smallest[p], guess[p].Add(units[p])), guess[p].Mul(growth).Quo(units[p]).Floor().Mul(units[p]))
		}
	}
	t.raise(t.cost().Quo(growth))
	t.run.Notef("guarantee: at most %s times the optimum", growth.Display())
	return nil
}
