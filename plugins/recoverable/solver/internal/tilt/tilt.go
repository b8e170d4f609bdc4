// Package tilt finds the cheapest base of a matroid or polymatroid that puts a
// limited load on some marked elements. A surcharge on those elements tilts the
// greedy order, and the right surcharge makes a greedy base meet the limit.
package tilt

import (
	"github.com/optarium/optarium/sdk/exact"
)

// Problem limits the load on the marked elements.
type Problem struct {
	Costs  []exact.Number
	Order  []int32 // by rising cost
	Marked []bool
	Limit  exact.Number
	// Fill asks for a load of exactly Limit. Some cheapest base without the limit must have at least that load.
	Fill bool
	// Evaluate returns the cost and the load of the greedy base for an order.
	Evaluate func(order []int32) (cost, load exact.Number)
}

// Optimum is a greedy base, or lies on the way from one to its neighbour.
type Optimum struct {
	Price exact.Number // the least surcharge that meets the limit
	Cost  exact.Number
	Order []int32
	// If Shift is positive, move that much from Order's base towards the base of
	// Neighbour, which differs by one adjacent pair. A matroid never needs it.
	Neighbour []int32
	Shift     exact.Number
}

// merge is an order: for each marked element, how many plain ones precede it.
type merge []int

type vertex struct {
	order      []int32
	cost, load exact.Number
}

type search struct {
	Problem
	marked, plain []int32
}

// Solve returns the optimum, or false if every base exceeds the limit. Newton's
// method finds the price, and bisection the order among the elements that it ties.
func Solve(p Problem) (Optimum, bool) {
	s := search{Problem: p}
	for _, e := range p.Order {
		if p.Marked[e] {
			s.marked = append(s.marked, e)
		} else {
			s.plain = append(s.plain, e)
		}
	}
	var price exact.Number
	over := s.evaluate(s.at(price, true))
	if excess := over.load.Cmp(p.Limit); excess == 0 || excess < 0 && !p.Fill {
		return Optimum{Cost: over.cost, Order: over.order}, true
	} else if excess < 0 {
		return s.breakTies(price, over), true
	}
	last := make(merge, len(s.marked))
	for i := range last {
		last[i] = len(s.plain)
	}
	under := s.evaluate(last)
	if p.Limit.Less(under.load) {
		return Optimum{}, false
	}
	for {
		price = under.cost.Sub(over.cost).Quo(over.load.Sub(under.load))
		next := s.evaluate(s.at(price, true))
		switch {
		case next.cost.Sub(over.cost).Equal(price.Mul(over.load.Sub(next.load))):
			return s.breakTies(price, next), true
		case p.Limit.Less(next.load):
			over = next
		default:
			under = next
		}
	}
}

// at returns the order at a price, with the marked elements first or last among ties.
func (s *search) at(price exact.Number, last bool) merge {
	m := make(merge, len(s.marked))
	before := 0
	for i, e := range s.marked {
		cost := s.Costs[e].Add(price)
		for before < len(s.plain) {
			if order := s.Costs[s.plain[before]].Cmp(cost); order > 0 || order == 0 && !last {
				break
			}
			before++
		}
		m[i] = before
	}
	return m
}

func (s *search) order(m merge) []int32 {
	order := make([]int32, 0, len(s.Order))
	done := 0
	for i, before := range m {
		order = append(append(order, s.plain[done:before]...), s.marked[i])
		done = before
	}
	return append(order, s.plain[done:]...)
}

func (s *search) evaluate(m merge) vertex {
	v := vertex{order: s.order(m)}
	v.cost, v.load = s.Evaluate(v.order)
	return v
}

// breakTies bisects the adjacent swaps that lead from marked-first to marked-last,
// along which the load only falls. Under is the base at their end.
func (s *search) breakTies(price exact.Number, under vertex) Optimum {
	first, last := s.at(price, false), s.at(price, true)
	after := func(swaps int) merge {
		m := make(merge, len(first))
		for i := len(m) - 1; i >= 0; i-- {
			step := min(swaps, last[i]-first[i])
			m[i], swaps = first[i]+step, swaps-step
		}
		return m
	}
	low, high := -1, 0
	for i := range first {
		high += last[i] - first[i]
	}
	for high-low > 1 && under.load.Less(s.Limit) {
		middle := (low + high) / 2
		if v := s.evaluate(after(middle)); s.Limit.Less(v.load) {
			low = middle
		} else {
			high, under = middle, v
		}
	}
	best := Optimum{Price: price, Order: under.order, Shift: s.Limit.Sub(under.load)}
	if best.Cost = under.cost.Sub(price.Mul(best.Shift)); best.Shift.Sign() > 0 {
		best.Neighbour = s.order(after(low))
	}
	return best
}
