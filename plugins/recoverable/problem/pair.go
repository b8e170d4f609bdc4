package problem

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// Pair is recoverable-matroid for any two matroids, your own included.
type Pair struct {
	First, Second matroid.Matroid
	C1, C2        exact.Vector
	Overlap       Overlap
}

// Validate refuses a Pair that contradicts itself.
func (p *Pair) Validate() error {
	if p.First == nil || p.Second == nil {
		return errors.New("a Pair needs two matroids")
	}
	return cmp.Or(checkSameSize(sides, p.First.Size(), p.Second.Size()), checkCosts(p.First.Size(), p.C1, p.C2, p.Overlap))
}

// Check is the checker of a valid Pair. It returns the solution's cost and what
// the certificate proves, and uses nothing of the matroids but their greedy scans.
func (p *Pair) Check(claim MatroidResult) (found sdk.Finding, err error) {
	certificate := cmp.Or(claim.Certificate, &MatroidCertificate{})
	if found.Infeasible, err = p.checkBarrier(claim.Status, certificate.Barrier); err != nil {
		return found, err
	}
	if s := claim.Solution; s != nil {
		if err := cmp.Or(matroid.CheckBase("first", p.First, s.First), matroid.CheckBase("second", p.Second, s.Second)); err != nil {
			return found, err
		}
		if err := p.Overlap.check(count(s.Shared(p.First.Size()))); err != nil {
			return found, err
		}
		found.Objective = new(s.Cost(p.C1, p.C2))
	}
	bound, err := p.bound(certificate.Prices, cheapest(p.First))
	if err != nil {
		return found, fmt.Errorf("certificate: %w", err)
	}
	if claim.Status != sdk.Infeasible {
		found.Bound = &bound
	}
	return found, nil
}

// minimiser returns the least cost of a base.
type minimiser func(costs exact.Vector) exact.Number

func cheapest(m matroid.Matroid) minimiser {
	return func(costs exact.Vector) exact.Number {
		_, cost := matroid.Cheapest(m, costs)
		return cost
	}
}

// bound returns min (c1 − α) + min (c2 − β) + λk + Σ min(0, α, β, α + β − λ).
func (p *Pair) bound(prices Prices, first minimiser) (exact.Number, error) {
	alpha, beta, err := prices.vectors(p.First.Size(), p.Overlap)
	if err != nil {
		return zero, err
	}
	bound := first(subtract(p.C1, alpha)).Add(cheapest(p.Second)(subtract(p.C2, beta))).Add(prices.Lambda.Mul(p.Overlap.K()))
	for e := range alpha.Len() {
		bound = bound.Add(bestUse(alpha.At(e), beta.At(e), prices.Lambda))
	}
	return bound, nil
}

// vectors checks the sign of λ, and returns α and β at full length.
func (p Prices) vectors(size int, overlap Overlap) (alpha, beta exact.Vector, err error) {
	if sign := p.Lambda.Sign(); sign < 0 && overlap.AtLeast != nil || sign > 0 && overlap.AtMost != nil {
		return alpha, beta, fmt.Errorf("lambda: %v has the wrong sign for an overlap of %s", p.Lambda, overlap.words())
	}
	alpha, beta = orZeros(p.Alpha, size), orZeros(p.Beta, size)
	return alpha, beta, cmp.Or(checkLength("alpha", alpha.Len(), size), checkLength("beta", beta.Len(), size))
}

func orZeros(v exact.Vector, size int) exact.Vector {
	if v.Len() == 0 {
		return exact.Repeat(zero, size)
	}
	return v
}

func subtract(v, w exact.Vector) exact.Vector {
	difference := exact.MakeVector(v.Len())
	for i := range v.Len() {
		difference.Append(v.At(i).Sub(w.At(i)))
	}
	return difference
}

func (p *Pair) checkBarrier(status sdk.Status, barrier []int32) (infeasible bool, err error) {
	rankIn := func(m matroid.Matroid) func([]int32) exact.Number {
		return func(set []int32) exact.Number { return count(len(m.Greedy(set))) }
	}
	size, first, second := p.First.Size(), rankIn(p.First), rankIn(p.Second)
	if infeasible, err = checkBarrier(status, barrier, size, p.Overlap, first, second); infeasible || err != nil || status != sdk.Infeasible {
		return infeasible, err
	}
	// What the two bases cannot place inside the barrier has to fit outside it.
	all := matroid.Complement(size, nil)
	outside := first(all).Sub(first(barrier)).Add(second(all)).Sub(second(barrier))
	return p.Overlap.Miss(outside.Sub(count(size-len(barrier)))) > 0, nil
}

// checkBarrier reports whether a claim of infeasibility is proved because the
// overlap is at most first(barrier) + second(the rest).
func checkBarrier(status sdk.Status, barrier []int32, size int, overlap Overlap, first, second func([]int32) exact.Number) (bool, error) {
	if status != sdk.Infeasible {
		if len(barrier) > 0 {
			return false, fmt.Errorf("certificate: barrier: belongs to the status infeasible, not %s", status)
		}
		return false, nil
	}
	if err := matroid.CheckSet("certificate: barrier", size, barrier); err != nil {
		return false, err
	}
	return overlap.Miss(first(barrier).Add(second(matroid.Complement(size, barrier)))) < 0, nil
}
