// Package intersection finds the cheapest two matroid bases that share at most k
// elements, by weighted matroid intersection (Lendl's thesis, Theorem 6.20).
//
// Each element has two copies. The first matroid is the direct sum of the given
// ones, and in the second a set is independent if it holds both copies of at
// most k elements. The common independent set grows along shortest paths, and
// each cost stays split in two parts for which the set is cheapest in either matroid.
package intersection

import (
	"context"

	"github.com/optarium/optarium/plugins/internal/exchange"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/queue"
	"github.com/optarium/optarium/sdk/exact"
)

// Answer is two bases with their prices, or a barrier.
type Answer struct {
	Feasible bool
	Bases    [2][]int32
	Rebates  [2][]exact.Number // α and β
	Lambda   exact.Number
	Barrier  []int32
}

// state numbers the copies of element e as 2e and 2e + 1.
type state struct {
	matroids [2]matroid.Matroid
	k, pairs int
	chosen   []bool
	spanned  []bool // by the chosen copies, in the direct sum; that never ends
	split    [2][]exact.Number
	bases    [2]matroid.Base // extend the chosen copies
	paths    *queue.Paths
	list     []int32
}

// AtMost takes one shortest path for each element of the two bases.
func AtMost(ctx context.Context, matroids [2]matroid.Matroid, costs [2]exact.Vector, k int) (Answer, error) {
	copies := 2 * costs[0].Len()
	s := &state{
		matroids: matroids, k: k, chosen: make([]bool, copies), spanned: make([]bool, copies),
		split: [2][]exact.Number{make([]exact.Number, copies), make([]exact.Number, copies)}, paths: queue.NewPaths(copies + 1),
	}
	for c := range copies {
		s.split[0][c] = costs[c&1].At(c / 2)
	}
	for range matroid.Rank(matroids[0]) + matroid.Rank(matroids[1]) {
		if ctx.Err() != nil {
			return Answer{}, ctx.Err()
		}
		if !s.augment() {
			return Answer{Barrier: s.barrier()}, nil
		}
	}
	return s.answer(), nil
}

func (s *state) elements(side int) (set []int32) {
	for c := side; c < len(s.chosen); c += 2 {
		if s.chosen[c] {
			set = append(set, int32(c/2))
		}
	}
	return set
}

// partners lists the copies that can be exchanged with c in its extended base.
func (s *state) partners(c int32) []int32 {
	s.list = s.bases[c&1].Partners(s.list[:0], c/2)
	for i, e := range s.list {
		s.list[i] = 2*e + c&1
	}
	return s.list
}

// fitsSum and fitsPairs report whether a copy that is not chosen can join in the first and in the second matroid.
func (s *state) fitsSum(c int32) bool {
	if s.spanned[c] || s.bases[c&1].Contains(c/2) {
		return !s.spanned[c]
	}
	for _, other := range s.partners(c) {
		if !s.chosen[other] {
			return true
		}
	}
	s.spanned[c] = true
	return false
}

func (s *state) fitsPairs(c int32) bool { return s.pairs < s.k || !s.chosen[c^1] }

func (s *state) augment() bool {
	for side, m := range s.matroids {
		set := s.elements(side)
		s.bases[side] = exchange.New(m, m.Greedy(append(set, matroid.Complement(m.Size(), set)...)))
	}
	end := int32(len(s.chosen))
	if !s.search(end) {
		return false
	}
	for c := range end {
		lead := s.paths.Lead(c, end)
		s.split[0][c], s.split[1][c] = s.split[0][c].Add(lead), s.split[1][c].Sub(lead)
	}
	for c := s.paths.Labels[end].From; c != queue.None; c = s.paths.Labels[c].From {
		if s.chosen[c] = !s.chosen[c]; s.chosen[c^1] && s.chosen[c] {
			s.pairs++
		} else if s.chosen[c^1] {
			s.pairs--
		}
	}
	return true
}

// search finds a shortest path from a copy that fits the sum, through one that fits the pairs, to end.
func (s *state) search(end int32) bool {
	s.paths.Reset()
	var paired []int32
	var floor *exact.Number // keeps the last arcs from being negative
	for c := range end {
		if s.chosen[c] {
			if s.chosen[c^1] {
				paired = append(paired, c)
			}
			continue
		}
		if s.fitsSum(c) {
			s.paths.Offer(queue.None, c, s.split[0][c])
		}
		if s.fitsPairs(c) && (floor == nil || s.split[1][c].Less(*floor)) {
			floor = &s.split[1][c]
		}
	}
	for c := s.paths.Settle(); c != end; c = s.paths.Settle() {
		switch {
		case c == queue.None:
			return false
		case s.chosen[c]:
			for _, other := range s.partners(c) {
				s.paths.Offer(c, other, s.split[0][other].Sub(s.split[0][c]))
			}
		case s.fitsPairs(c):
			s.paths.Offer(c, end, s.split[1][c].Sub(*floor))
		default:
			s.paths.Offer(c, c^1, s.split[1][c].Sub(s.split[1][c^1]))
			for _, other := range paired {
				s.paths.Offer(c, other, s.split[1][c].Sub(s.split[1][other]))
			}
		}
	}
	return true
}

// barrier returns the elements of which the last search missed a copy.
func (s *state) barrier() []int32 {
	barrier := []int32{}
	for c := 0; c < len(s.chosen); c += 2 {
		if !s.paths.Labels[c].Reached || !s.paths.Labels[c+1].Reached {
			barrier = append(barrier, int32(c/2))
		}
	}
	return barrier
}

// answer reads the prices off the second part of the costs. No chosen copy
// lies above single there, and no chosen pair above double.
func (s *state) answer() Answer {
	a := Answer{Feasible: true, Bases: [2][]int32{s.elements(0), s.elements(1)}}
	if len(s.chosen) == 0 {
		return a
	}
	part := s.split[1]
	single := part[0]
	for _, x := range part {
		single = exact.Min(single, x)
	}
	for c, chosen := range s.chosen {
		if chosen {
			single = exact.Max(single, part[c])
		}
	}
	double := single
	for c, chosen := range s.chosen {
		if !chosen && !s.fitsPairs(int32(c)) {
			double = exact.Min(double, part[c])
		}
	}
	a.Lambda = double.Sub(single)
	for c, x := range part {
		a.Rebates[c&1] = append(a.Rebates[c&1], x.Sub(single))
	}
	return a
}
