package solver

import (
	"slices"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// solveBases is Theorem 4.4, with C(m,r)·2^r calls of the other side's oracle.
//
// Unlike the thesis it makes the factors independent, since there is no basis
// otherwise, and it breaks ties by adding ε^(i+1) to the cost of element i.
func solveBases(t *task) error {
	free := t.freeSide()
	if free < 0 {
		return sdk.Decline("neither family is all subsets")
	}
	f, err := t.factorise()
	if err == nil {
		f, err = reduce(t.ctx, f, t.in.Size(0), t.in.Size(1))
	}
	if err != nil {
		return err
	}
	sides, err := t.parametric(f)
	if err != nil {
		return err
	}
	t.found("Q has rank %d, and one side is unconstrained", len(f.A))
	if err := t.start(); err != nil {
		return err
	}
	m, rank, r := t.in.Size(free), len(f.A), &responder{task: t, side: free, other: sides[1-free]}
	basis := make([]int, rank)
	for k := range basis {
		basis[k] = k
	}
	for more := true; more; more = nextCombination(basis, m) {
		if err := t.ctx.Err(); err != nil {
			return err
		}
		tableau := pivotOn(f.Side(free), basis)
		if tableau == nil {
			continue
		}
		upper := atUpperBound(t.in.Costs(free), tableau, basis)
		for corner := range 1 << rank {
			set := slices.Clone(upper)
			for k, e := range basis {
				if corner>>k&1 == 1 {
					set = append(set, int32(e))
				}
			}
			if _, err := r.respond(sides[free].ImageOf(set)); err != nil {
				return err
			}
		}
	}
	t.finish(nil)
	return nil
}

// nextCombination steps a rising list of numbers below n, and reports whether there was a next.
func nextCombination(chosen []int, n int) bool {
	for k := len(chosen) - 1; k >= 0; k-- {
		if chosen[k] < n-len(chosen)+k {
			for chosen[k]++; k+1 < len(chosen); k++ {
				chosen[k+1] = chosen[k] + 1
			}
			return true
		}
	}
	return false
}

// pivotOn expresses every column of the rows in those of the basis, or returns nil if these are dependent.
func pivotOn(rows []exact.Vector, basis []int) [][]exact.Number {
	tableau := make([][]exact.Number, len(rows))
	for k, row := range rows {
		tableau[k] = row.Numbers()
	}
	for k, column := range basis {
		at := slices.IndexFunc(tableau[k:], func(row []exact.Number) bool { return !row[column].IsZero() })
		if at < 0 {
			return nil
		}
		tableau[k], tableau[k+at] = tableau[k+at], tableau[k]
		pivot := tableau[k][column]
		for e, x := range tableau[k] {
			tableau[k][e] = x.Quo(pivot)
		}
		for other, row := range tableau {
			for e, factor := 0, row[column]; other != k && e < len(row); e++ {
				row[e] = row[e].Sub(factor.Mul(tableau[k][e]))
			}
		}
	}
	return tableau
}

// atUpperBound returns the elements outside the basis whose perturbed reduced cost is negative.
func atUpperBound(costs exact.Vector, tableau [][]exact.Number, basis []int) (set []int32) {
	for e := range costs.Len() {
		reduced := costs.At(e)
		for k, b := range basis {
			reduced = reduced.Sub(tableau[k][e].Mul(costs.At(b)))
		}
		sign := reduced.Sign()
		for k := 0; sign == 0 && k < len(basis) && basis[k] < e; k++ { // the lowest power of ε decides
			sign = -tableau[k][e].Sign()
		}
		if sign < 0 {
			set = append(set, int32(e))
		}
	}
	return set
}
