package solver

import (
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/primaldual"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// windowsFrom is the number of edges from which reducing a graph pays.
const windowsFrom = 2000

// PrimalDual returns an optimal pair of bases with its prices, or a barrier.
// It makes one augmentation for each unit between the greedy overlap and k.
func PrimalDual(ctx context.Context, pair *problem.Pair) (problem.MatroidResult, error) {
	if err := pair.Validate(); err != nil {
		return problem.MatroidResult{}, err
	}
	return newTrace(pair, windowsFrom).solve(ctx)
}

// trace is one run from the greedy pair, upwards and downwards as far as needed.
type trace struct {
	pair        *problem.Pair
	windowsFrom int
	greedy      problem.Solution
	shared      int
	cost        exact.Number
	legs        map[int]*leg // by direction, 1 or −1
}

// leg is the part of a trace in one direction. Downwards it walks with the second base complemented.
type leg struct {
	primaldual.Walk
	costs []exact.Number // after 0, 1, 2, … steps
	ended bool
}

func newTrace(pair *problem.Pair, windowsFrom int) *trace {
	t := &trace{pair: pair, windowsFrom: windowsFrom, greedy: greedyPair(pair), legs: map[int]*leg{}}
	t.shared, t.cost = t.greedy.Shared(pair.C1.Len()), t.greedy.Cost(pair.C1, pair.C2)
	return t
}

func greedyPair(pair *problem.Pair) problem.Solution {
	cheapest := func(m matroid.Matroid, costs exact.Vector) []int32 {
		return slices.Sorted(slices.Values(m.Greedy(matroid.Ascending(costs))))
	}
	return problem.Solution{First: cheapest(pair.First, pair.C1), Second: cheapest(pair.Second, pair.C2)}
}

// walk goes on in a direction until it has made so many steps, or can make no more.
func (t *trace) walk(ctx context.Context, direction, steps int) (*leg, error) {
	l := t.legs[direction]
	if l == nil {
		matroids, costs := operands(t.pair, direction < 0)
		bases := [2][]int32{t.greedy.First, t.greedy.Second}
		if direction < 0 {
			bases[1] = matroid.Complement(t.pair.C1.Len(), bases[1])
		}
		l = &leg{Walk: primaldual.Start(matroids, costs, bases, t.windowsFrom), costs: []exact.Number{t.cost}}
		t.legs[direction] = l
	}
	for len(l.costs) <= steps && !l.ended {
		stepped, err := l.Step(ctx)
		if err != nil {
			return l, err
		}
		if l.ended = !stepped; stepped {
			l.costs = append(l.costs, l.costs[len(l.costs)-1].Add(l.Lambda()))
		}
	}
	return l, nil
}

func (t *trace) solve(ctx context.Context) (problem.MatroidResult, error) {
	size := t.pair.C1.Len()
	direction := -t.pair.Overlap.Miss(count(t.shared))
	if direction == 0 {
		return optimal(&t.greedy, &problem.MatroidCertificate{}, t.cost), nil
	}
	steps := direction * (t.pair.Overlap.Within(size) - t.shared)
	l, err := t.walk(ctx, direction, steps)
	if l.ended {
		return problem.MatroidResult{Status: sdk.Infeasible, Certificate: &problem.MatroidCertificate{Barrier: l.Reached()}}, nil
	}
	lambda, alpha := l.Lambda(), l.Alpha()
	beta := make([]exact.Number, size)
	for e := range beta {
		beta[e] = lambda.Sub(alpha[e])
	}
	solution, certificate := restore(l.Bases(), lambda, alpha, beta, direction < 0)
	made := len(l.costs) - 1
	if err != nil {
		bound := l.costs[made].Add(lambda.Mul(count(steps - made)))
		result := problem.MatroidResult{Status: sdk.Unknown, Certificate: certificate, Bound: &bound}
		if forceOverlap(t.pair, solution, direction*(steps-made)) {
			result.Status, result.Solution, result.Objective = sdk.Feasible, solution, new(solution.Cost(t.pair.C1, t.pair.C2))
		}
		return result, err
	}
	return optimal(solution, certificate, l.costs[made]), nil
}

// forceOverlap replaces the second base, in one greedy scan, by one that shares
// so many more elements with the first, or fewer if negative. It reports whether
// the overlap is then allowed, as it always is for at_least on one matroid.
func forceOverlap(pair *problem.Pair, s *problem.Solution, more int) bool {
	size := pair.C1.Len()
	first, second := matroid.Members(size, s.First), matroid.Members(size, s.Second)
	var early, middle, late []int32
	for _, e := range matroid.Ascending(pair.C2) {
		switch {
		case first[e] && more < 0:
			late = append(late, e)
		case first[e] && second[e]:
			early = append(early, e)
		case first[e] && more > 0:
			early, more = append(early, e), more-1
		default:
			middle = append(middle, e)
		}
	}
	s.Second = slices.Sorted(slices.Values(pair.Second.Greedy(slices.Concat(early, middle, late))))
	return pair.Overlap.Miss(count(s.Shared(size))) == 0
}

// operands returns a pair's matroids and costs. If complemented, the second is
// the dual with negated costs, so that a large overlap stands for a small one.
func operands(pair *problem.Pair, complemented bool) ([2]matroid.Matroid, [2]exact.Vector) {
	if !complemented {
		return [2]matroid.Matroid{pair.First, pair.Second}, [2]exact.Vector{pair.C1, pair.C2}
	}
	negated := exact.MakeVector(pair.C2.Len())
	for e := range pair.C2.Len() {
		negated.Append(pair.C2.At(e).Neg())
	}
	return [2]matroid.Matroid{pair.First, matroid.Dual{Of: pair.Second}}, [2]exact.Vector{pair.C1, negated}
}

// restore undoes operands for a solution and its prices.
func restore(bases [2][]int32, lambda exact.Number, alpha, beta []exact.Number, complemented bool) (*problem.Solution, *problem.MatroidCertificate) {
	if complemented {
		for e := range alpha {
			alpha[e], beta[e] = alpha[e].Sub(lambda), beta[e].Neg()
		}
		bases[1], lambda = matroid.Complement(len(alpha), bases[1]), lambda.Neg()
	}
	prices := problem.Prices{Lambda: lambda, Alpha: exact.VectorOf(alpha...), Beta: exact.VectorOf(beta...)}
	return &problem.Solution{First: bases[0], Second: bases[1]}, &problem.MatroidCertificate{Prices: prices}
}
