package main

import (
	"context"
	"slices"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/examples/knapsack/problem"
)

type run = sdk.Run[problem.Solution, problem.Certificate]

// branchAndBound tries the items by falling value per weight, and prunes with
// Dantzig's bound. It reports each better solution, so a time limit loses
// nothing. The optimum is proved if the relaxation's price is tight, and
// otherwise claimed.
func branchAndBound(ctx context.Context, in *problem.Instance, run *run) (problem.Result, error) {
	s := search{ctx: ctx, in: in, run: run}
	for i := range in.Values.Len() {
		if in.Values.At(i).Sign() > 0 {
			s.order = append(s.order, i)
		}
	}
	slices.SortStableFunc(s.order, func(a, b int) int { return s.density(b).Cmp(s.density(a)) })
	_, price := s.relax(0, in.Capacity)
	certificate := &problem.Certificate{Price: price}
	run.Report(problem.Result{Status: sdk.Feasible, Solution: &problem.Solution{}, Certificate: certificate})
	s.ceiling = problem.PriceBound(in, price)

	s.branch(0, in.Capacity, exact.Number{})
	if ctx.Err() != nil {
		return problem.Result{}, ctx.Err()
	}
	result := problem.Result{Status: sdk.Optimal, Solution: &problem.Solution{Items: s.best}}
	if s.bestValue.Equal(s.ceiling) {
		result.Certificate = certificate
	}
	return result, nil
}

type search struct {
	ctx                context.Context
	in                 *problem.Instance
	run                *run
	order, taken, best []int
	bestValue, ceiling exact.Number
}

func (s *search) density(i int) exact.Number { return s.in.Values.At(i).Quo(s.in.Weights.At(i)) }

// relax fills the room greedily from a position in the order, the last item in part, whose density is the price.
func (s *search) relax(from int, room exact.Number) (value, price exact.Number) {
	for _, i := range s.order[from:] {
		if room.Less(s.in.Weights.At(i)) {
			return value.Add(room.Mul(s.density(i))), s.density(i)
		}
		value, room = value.Add(s.in.Values.At(i)), room.Sub(s.in.Weights.At(i))
	}
	return value, price
}

func (s *search) branch(next int, room, value exact.Number) {
	more, _ := s.relax(next, room)
	switch {
	case s.ctx.Err() != nil || !s.bestValue.Less(exact.Min(value.Add(more), s.ceiling)):
	case next == len(s.order):
		s.best, s.bestValue = slices.Clone(s.taken), value
		s.run.Report(problem.Result{Status: sdk.Feasible, Solution: &problem.Solution{Items: s.best}})
	default:
		if i := s.order[next]; !room.Less(s.in.Weights.At(i)) {
			s.taken = append(s.taken, i)
			s.branch(next+1, room.Sub(s.in.Weights.At(i)), value.Add(s.in.Values.At(i)))
			s.taken = s.taken[:len(s.taken)-1]
		}
		s.branch(next+1, room, value)
	}
}
