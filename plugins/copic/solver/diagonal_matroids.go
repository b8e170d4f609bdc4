package solver

import (
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/exchange"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/internal/network"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

func (t *task) matroidDiagonal() (*problem.Diagonal, error) {
	if !t.in.First.IsMatroid() || !t.in.Second.IsMatroid() {
		return nil, sdk.Decline("the families are not both matroids")
	} else if diagonal := t.in.AsDiagonal(); diagonal != nil {
		return diagonal, nil
	}
	return nil, errNotDiagonal
}

// solveDiagonalMatroids solves the positive and the negative part of Q apart.
// Without linear costs the two optima can be had at once (Theorem 4.12): the
// shared negative elements of the second extend to bases within the first.
func solveDiagonalMatroids(t *task) error {
	diagonal, err := t.matroidDiagonal()
	if err != nil {
		return err
	}
	negative, positive := diagonal.Signs()
	hasCosts := slices.ContainsFunc(slices.Concat(t.in.C.Numbers(), t.in.D.Numbers()), func(x exact.Number) bool { return !x.IsZero() })
	switch {
	case negative && positive && hasCosts:
		return sdk.Decline("Q has both signs, and there are linear costs")
	case negative && positive:
		t.found("Q is diagonal, the families are matroids, and there are no linear costs")
	default:
		t.found("Q is diagonal with one sign, and the families are matroids")
	}
	costs := [2]exact.Vector{t.in.C, t.in.D}
	solved, err := solveOneSign(t.ctx, t.oracles(), costs, diagonal, !positive)
	if err != nil {
		return err
	} else if solved.crowded != nil {
		t.finish(&problem.Certificate{Crowded: solved.crowded})
		return nil
	}
	if negative && positive {
		gains, err := solveOneSign(t.ctx, t.oracles(), costs, diagonal, true)
		if err != nil {
			return err
		}
		second := matroid.Members(t.in.Size(1), gains.sets[1])
		shared := slices.DeleteFunc(gains.sets[0], func(e int32) bool { return !second[e] || diagonal.Values.At(int(e)).Sign() >= 0 })
		isShared := matroid.Members(t.in.Size(0), shared)
		for side, set := range solved.sets {
			rest := slices.DeleteFunc(set, func(e int32) bool { return isShared[e] })
			solved.sets[side] = t.oracles()[side].Matroid.Greedy(slices.Concat(shared, rest))
			solved.prices[side] = sum(solved.prices[side], gains.prices[side])
		}
	}
	t.offer(solved.sets)
	t.finish(pricesProof(solved.prices[0], solved.prices[1]))
	return nil
}

// priced is an optimal pair with the prices that prove it, or else a crowded set.
type priced struct {
	sets    pair
	prices  [2]exact.Vector
	crowded []int32
}

// solveOneSign ignores the entries of the other sign. For the negative ones, it
// complements the second set, which makes them positive.
func solveOneSign(ctx context.Context, oracles problem.Oracles, costs [2]exact.Vector, diagonal *problem.Diagonal, negative bool) (priced, error) {
	n := diagonal.Values.Len()
	s := &sharing{
		costs: [2][]exact.Number{costs[0].Numbers(), costs[1].Numbers()}, room: diagonal.Values.Numbers(), price: make([]exact.Number, n),
		forbids: func(e int32) bool { return !negative && diagonal.Forbids(int(e)) },
		label:   make([]network.Item, n), seen: make([]bool, n), done: make([]bool, n), from: make([]swap, n),
	}
	for side, oracle := range oracles {
		linear := costs[side]
		if negative && side == 0 {
			linear = family.Tabulate(n, func(e int) exact.Number { return linear.At(e).Add(exact.Min(s.room[e], exact.Number{})) })
			s.costs[0] = linear.Numbers()
		}
		s.bases[side] = exchange.New(oracle.Matroid, oracle.Matroid.Greedy(matroid.Ascending(linear)))
	}
	original := s.bases
	for e, a := range s.room {
		if negative {
			a, s.costs[1][e] = a.Neg(), s.costs[1][e].Neg()
		}
		s.room[e] = exact.Max(a, exact.Number{})
	}
	if negative {
		s.bases[1] = exchange.Complement(s.bases[1])
	}
	for e := range int32(n) {
		if !s.bases[0].Contains(e) || !s.bases[1].Contains(e) || s.room[e].IsZero() && !s.forbids(e) {
			continue
		}
		if relieved, err := s.relieve(ctx, e); err != nil || !relieved {
			return priced{crowded: s.reached}, err
		}
	}
	result := priced{sets: pair{exchange.Elements(original[0], n), exchange.Elements(original[1], n)}}
	result.prices[0] = exact.VectorOf(s.price...)
	if result.prices[1] = result.prices[0]; negative {
		result.prices[0] = family.Tabulate(n, func(e int) exact.Number { return s.room[e].Neg() })
		result.prices[1] = family.Tabulate(n, func(e int) exact.Number { return s.price[e].Neg() })
	}
	return result, nil
}

// sharing is the primal-dual method for a ≥ 0. Each base is cheapest for its
// costs plus the prices, and an element in neither has the price 0. At the end,
// each shared element is priced at its full a.
type sharing struct {
	bases       [2]matroid.Base
	costs       [2][]exact.Number // with the prices
	price, room []exact.Number    // they add up to a
	forbids     func(e int32) bool

	label      []network.Item // distance and number of exchanges
	seen, done []bool
	from       []swap
	reached    []int32
	partners   []int32
}

// swap is the element that leaves a side for another.
type swap struct {
	out  int32
	side int8
}

// relieve finds the cheapest chain of exchanges that starts at a shared element,
// and ends at an unused one or at one that is shared at its full price. Among
// equals it takes the shortest, so the exchanges can all be made. It reports whether there is one.
func (s *sharing) relieve(ctx context.Context, start int32) (bool, error) {
	for _, e := range s.reached {
		s.seen[e], s.done[e] = false, false
	}
	s.reached = s.reached[:0]
	var queue network.Queue
	best := network.Item{Value: -1}
	reach := func(label network.Item, from swap) {
		e := label.Value
		if best.Value >= 0 && !label.Before(best) || s.seen[e] && !label.Before(s.label[e]) {
			return
		}
		if !s.seen[e] {
			s.seen[e], s.reached = true, append(s.reached, e)
		}
		s.label[e], s.from[e] = label, from
		if s.bases[0].Contains(e) || s.bases[1].Contains(e) {
			if queue.Push(label); s.forbids(e) {
				return
			}
			label.Key = label.Key.Add(s.room[e])
		}
		if best.Value < 0 || label.Before(best) {
			best = label
		}
	}
	for reach(network.Item{Value: start}, swap{}); len(queue) > 0 && (best.Value < 0 || queue[0].Before(best)); {
		at := queue.Pop()
		e := at.Value
		if s.done[e] {
			continue
		} else if s.done[e] = true; ctx.Err() != nil {
			return false, ctx.Err()
		}
		for side, base := range s.bases {
			if s.partners = s.partners[:0]; base.Contains(e) {
				s.partners = base.Partners(s.partners, e)
			}
			offset := at.Key.Sub(s.costs[side][e])
			for _, f := range s.partners {
				reach(network.Item{Key: offset.Add(s.costs[side][f]), Tie: at.Tie + 1, Value: f}, swap{e, int8(side)})
			}
		}
	}
	if best.Value >= 0 {
		s.apply(start, best)
	}
	return best.Value >= 0, nil
}

func (s *sharing) apply(start int32, end network.Item) {
	for _, e := range s.reached {
		if rise := end.Key.Sub(s.label[e].Key); rise.Sign() > 0 {
			s.price[e], s.room[e] = s.price[e].Add(rise), s.room[e].Sub(rise)
			s.costs[0][e], s.costs[1][e] = s.costs[0][e].Add(rise), s.costs[1][e].Add(rise)
		}
	}
	for e := end.Value; e != start; e = s.from[e].out {
		s.bases[s.from[e].side].Swap(s.from[e].out, e)
	}
}
