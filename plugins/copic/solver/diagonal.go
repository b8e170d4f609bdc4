package solver

import (
	"reflect"
	"slices"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

var (
	errNotDiagonal = sdk.Decline("Q is not diagonal")
	errInfinite    = sdk.Decline(`Q holds "inf"`)
)

func pricesProof(alpha, beta exact.Vector) *problem.Certificate {
	return &problem.Certificate{Prices: []problem.PriceNode{{Alpha: alpha, Beta: beta}}}
}

// solveDiagonalSubsets is Theorem 4.8. The free side takes an element iff that
// pays, and the other side is charged for the difference that it makes to this.
func solveDiagonalSubsets(t *task) error {
	free := t.freeSide()
	if free < 0 {
		return sdk.Decline("neither family is all subsets")
	}
	diagonal := t.in.AsDiagonal()
	if diagonal == nil {
		return errNotDiagonal
	}
	t.found("Q is diagonal, and one side is unconstrained")
	n, own, other := diagonal.Values.Len(), t.in.Costs(free), t.in.Costs(1-free)
	var prices [2]exact.Vector
	prices[free] = family.Tabulate(n, func(e int) exact.Number { return own.At(e).Neg() })
	prices[1-free] = family.Tabulate(n, func(e int) (price exact.Number) {
		if !diagonal.Forbids(e) {
			price = exact.Min(price, own.At(e).Add(diagonal.Values.At(e)))
		}
		return price.Sub(exact.Min(own.At(e), exact.Number{}))
	})
	set, err := t.oracles()[1-free].Cheapest(t.ctx, sum(other, prices[1-free]))
	if set != nil {
		var sets pair
		sets[1-free] = set
		for e, cost := range t.in.Response(1-free, set).Numbers() {
			if cost.Sign() < 0 {
				sets[free] = append(sets[free], int32(e))
			}
		}
		t.offer(sets)
	}
	if err == nil {
		t.finish(pricesProof(prices[0], prices[1]))
	}
	return err
}

func sum(a, b exact.Vector) exact.Vector {
	return family.Tabulate(a.Len(), func(e int) exact.Number { return a.At(e).Add(b.At(e)) })
}

// twinDiagonal returns the diagonal if the two sides have the same family and the same costs.
func (t *task) twinDiagonal() (*problem.Diagonal, error) {
	if !reflect.DeepEqual(t.in.First, t.in.Second) {
		return nil, sdk.Decline("the two families differ")
	}
	diagonal := t.in.AsDiagonal()
	if diagonal == nil {
		return nil, errNotDiagonal
	} else if !slices.EqualFunc(t.in.C.Numbers(), t.in.D.Numbers(), exact.Number.Equal) {
		return nil, sdk.Decline("c and d differ")
	}
	return diagonal, nil
}

// solveDiagonalSame uses that no pair is cheaper than the better of its two sets, taken twice.
func solveDiagonalSame(t *task) error {
	diagonal, err := t.twinDiagonal()
	if err != nil {
		return err
	} else if _, positive := diagonal.Signs(); positive {
		return sdk.Decline("Q has a positive entry")
	}
	t.found("Q is diagonal and not positive, and the two sides are alike")
	halves := family.Tabulate(diagonal.Values.Len(), func(e int) exact.Number { return diagonal.Values.At(e).Mul(exact.Fraction(1, 2)) })
	set, err := t.oracles()[0].Cheapest(t.ctx, sum(t.in.C, halves))
	if set != nil {
		t.offer(pair{set, set})
	}
	if err == nil {
		t.finish(pricesProof(halves, halves))
	}
	return err
}
