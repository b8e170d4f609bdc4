package solver

import (
	"context"
	"math"

	"github.com/optarium/optarium/sdk/exact"
)

// negligible is the share of the largest dual below which one is taken for zero. It only shapes a proposal.
const negligible = 1e-9

// refutation turns HiGHS's duals of the rectangles into exact Farkas weights, or returns nil.
func (s *mongeSystem) refutation(ctx context.Context, rectangles []int, duals []float64) []weighted {
	if len(duals) < len(rectangles) {
		return nil
	}
	largest := 0.0
	for _, dual := range duals[:len(rectangles)] {
		largest = max(largest, math.Abs(dual))
	}
	var support []int
	var shares []float64
	for row, rectangle := range rectangles {
		if dual := math.Abs(duals[row]); dual > negligible*largest {
			support, shares = append(support, rectangle), append(shares, dual/largest)
		}
	}
	// Given cells that nearly cancel should cancel too, which keeps the refutation short.
	for _, cancelGiven := range []bool{true, false} {
		weights := corrections(shares, exact.Int(1))
		solveEquations(ctx, s.cancellations(support, shares, cancelGiven), weights)
		if sum := s.wholeWeights(support, weights); s.refutes(sum) {
			return sum
		}
	}
	return nil
}

// cancellations returns the equations, on the weights of the support, that make cells drop out of their sum.
func (s *mongeSystem) cancellations(support []int, shares []float64, cancelGiven bool) []equation {
	byCell, net := make([]equation, len(s.x)), make([]float64, len(s.x))
	for variable, rectangle := range support {
		for corner, at := range s.corners(rectangle) {
			byCell[at].terms = append(byCell[at].terms, term{int32(variable), exact.Int(cornerSigns[corner])})
			net[at] += float64(cornerSigns[corner]) * shares[variable]
		}
	}
	var equations []equation
	for at, e := range byCell {
		if e.terms != nil && (s.isGap[at] || cancelGiven && math.Abs(net[at]) < negligible) {
			equations = append(equations, e)
		}
	}
	return equations
}

func (s *mongeSystem) wholeWeights(support []int, weights []exact.Number) (sum []weighted) {
	var unit exact.Number
	for _, weight := range weights {
		unit = exact.GCD(unit, weight)
	}
	for at, weight := range weights {
		if i, j := support[at]/s.n, support[at]%s.n; !weight.IsZero() {
			sum = append(sum, weighted{rows: [2]int{i, i + 1}, columns: [2]int{j, j + 1}, weight: weight.Quo(unit)})
		}
	}
	return sum
}

func (s *mongeSystem) refutes(sum []weighted) bool {
	for _, w := range sum {
		if w.weight.Sign() < 0 {
			return false
		}
	}
	var excess exact.Number
	for cell, factor := range netFactors(sum) {
		at := cell[0]*s.n + cell[1]
		if s.isGap[at] {
			return false
		}
		excess = excess.Add(factor.Mul(s.x[at]))
	}
	return excess.Sign() > 0
}
