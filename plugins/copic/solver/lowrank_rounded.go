package solver

import (
	"math"
	"math/big"
	"slices"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// solveRoundedRank is for a product that was computed in floating point, and so
// has full rank. It solves a nearby matrix of low rank, and widens the bound by all that was left over.
func solveRoundedRank(t *task) error {
	const searchable = 24 // the binary logarithm of a family that the search exhausts
	first, _ := t.oracles()[0].LogCount()
	second, _ := t.oracles()[1].LogCount()
	if t.in.Q.Dense == nil {
		return sdk.Decline("Q is not given as a dense matrix")
	} else if min(first, second) <= searchable {
		return sdk.Decline("the instance is small enough for an exact search")
	}
	limit := t.run.Params.Int("rank")
	rank := t.in.EstimateRank(limit)
	if rank > limit || rank == 0 {
		return sdk.Decline("the numerical rank of Q is not from 1 to %d", limit)
	}
	f, leftOver := roundedFactors(t.in, rank)
	if f == nil {
		return sdk.Decline("Q is not close enough to a matrix of rank %d", rank)
	}
	sides, err := t.parametric(f)
	if err != nil {
		return err
	}
	t.found("Q has rank %d but for rounding errors, which add up to at most %.2g", rank, leftOver.Float64())
	if err := t.prepare(); err != nil {
		return err
	}
	_, err = approximateFromOutside(t, sides, func(bound, least exact.Number) bool {
		t.raise(bound.Sub(leftOver))
		return !bound.Less(least)
	})
	return err
}

// roundedFactors eliminates with complete pivoting, in factors of 48 bits. It
// also returns a rigorous limit on the sum of the magnitudes that they miss Q by.
func roundedFactors(in *problem.Instance, rank int) (*problem.Factors, exact.Number) {
	const bits = 48
	m, n := in.Size(0), in.Size(1)
	residual, largest := make([]float64, m*n), 0.0
	for k := range residual {
		residual[k] = in.Q.Dense[k/n].At(k % n).Float64()
		largest = max(largest, math.Abs(residual[k]))
	}
	if largest < 1e-100 || largest > 1e100 {
		return nil, exact.Number{}
	}
	exactly := func(x float64) exact.Number { return exact.FromRat(new(big.Rat).SetFloat64(x)) }
	f, magnitudes := &problem.Factors{}, largest
	for range rank {
		at := 0
		for k, x := range residual {
			if math.Abs(x) > math.Abs(residual[at]) {
				at = k
			}
		}
		pivot := residual[at]
		if pivot == 0 {
			break
		}
		_, exponent := math.Frexp(pivot)
		a, b := make([]float64, m), slices.Clone(residual[at/n*n:][:n])
		for i := range a {
			a[i] = math.Ldexp(math.Round(math.Ldexp(residual[i*n+at%n], bits-exponent)), exponent-bits)
		}
		for j := range b {
			b[j] = math.Ldexp(math.Round(math.Ldexp(b[j]/pivot, bits)), -bits)
		}
		for k := range residual {
			residual[k] -= a[k/n] * b[k%n]
		}
		f.A = append(f.A, family.Tabulate(m, func(i int) exact.Number { return exactly(a[i]) }))
		f.B = append(f.B, family.Tabulate(n, func(j int) exact.Number { return exactly(b[j]) }))
		magnitudes += 2 * math.Abs(pivot)
	}
	// Each of the 2·rank + 1 roundings in a cell is below 2^−53 of magnitudes. Doubling covers the sum's own.
	total := float64(m*n*(2*rank+1)) * math.Ldexp(magnitudes, -53)
	for _, x := range residual {
		total += math.Abs(x)
	}
	if total > 1e-9*largest*float64(m*n) {
		return nil, exact.Number{}
	}
	return f, exactly(2 * total)
}
