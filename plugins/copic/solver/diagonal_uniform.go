package solver

import (
	"math"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// An element's state has a bit for each set that holds it.
const (
	inFirst  = 1
	inSecond = 2
	inBoth   = inFirst | inSecond
)

// The moves, by what they do to the first and to the second set.
const (
	addFirst = iota
	addBoth
	dropSecond
	secondToFirst
	addSecond
	dropFirst
	moveCount
)

var (
	toggled   = [moveCount]uint8{inFirst, inBoth, inSecond, inBoth, inSecond, inFirst}
	movesFrom = [4][]int{
		0: {addFirst, addBoth, addSecond}, inFirst: {addSecond, dropFirst},
		inSecond: {addFirst, dropSecond, secondToFirst}, inBoth: {dropSecond, dropFirst},
	}
	// The moves of a pattern apply to different states, so they never compete for an element.
	patterns = [][]int{{addFirst}, {addBoth, dropSecond}, {secondToFirst, addSecond}, {addBoth, secondToFirst, dropFirst}}
)

// solveDiagonalUniform grows the first set one element at a time, by the cheapest
// of four patterns that keep the size of the second. With a heap for each move
// that takes O(n log n) time, where Theorem 4.10 needs a weighted matching.
func solveDiagonalUniform(t *task) error {
	if _, err := t.matroidDiagonal(); err != nil {
		return err
	}
	parts, diagonal := problem.UniformParts(t.in, t.oracles())
	if diagonal == nil {
		return sdk.Decline("the families are not uniform matroids, or partition matroids with the same blocks")
	}
	t.found("Q is diagonal, and both families take fixed numbers from the same blocks")
	if crowded := problem.Overcrowded(parts, diagonal); crowded != nil {
		t.finish(&problem.Certificate{Crowded: crowded})
		return nil
	}
	second, err := t.oracles()[1].Cheapest(t.ctx, t.in.D)
	if err != nil {
		return err
	}
	g := newGrowth(t.in, diagonal)
	for _, e := range second {
		g.state[e] = inSecond
	}
	for _, part := range parts {
		g.fill(part.Elements)
		for k := range part.Ranks[0] {
			if g.step(); k%4096 == 0 && t.ctx.Err() != nil {
				return t.ctx.Err()
			}
		}
	}
	var sets pair
	for e, state := range g.state {
		for side := range sets {
			if state>>side&1 == 1 {
				sets[side] = append(sets[side], int32(e))
			}
		}
	}
	t.offer(sets)
	t.finish(nil)
	return nil
}

// growth orders moves by floats. Where these are not exact, rounding still keeps
// the order, and only ties and sums need the exact numbers.
type growth struct {
	in       *problem.Instance
	diagonal *problem.Diagonal
	costs    [][4]float64 // of each state, in whole units; nil if floats cannot hold them
	state    []uint8
	heaps    [moveCount][]candidate
}

// candidate is a move of an element, as long as that is in the state from.
type candidate struct {
	change   float64
	element  int32
	from, to uint8
}

func newGrowth(in *problem.Instance, diagonal *problem.Diagonal) *growth {
	n := in.Size(0)
	g := &growth{in: in, diagonal: diagonal, state: make([]uint8, n)}
	unit := exact.Int(1)
	vectors := []exact.Vector{in.C, in.D, diagonal.Values}
	for _, v := range vectors {
		_, denominator, small := v.Scaled()
		if unit = exact.GCD(unit, exact.Fraction(1, denominator)); !small {
			return g
		}
	}
	costs := make([][4]float64, n)
	for k, v := range vectors {
		scaled, denominator, _ := v.Scaled()
		factor := exact.Fraction(1, denominator).Quo(unit).Float64()
		for e, x := range scaled {
			if costs[e][k+1] = float64(x) * factor; math.Abs(costs[e][k+1]) > 1<<48 {
				return g
			}
		}
	}
	for e := range costs {
		costs[e][inBoth] += costs[e][inFirst] + costs[e][inSecond]
	}
	g.costs = costs
	return g
}

func (g *growth) exactChange(c candidate) (change exact.Number) {
	for k, v := range [...]exact.Vector{g.in.C, g.in.D, g.diagonal.Values} {
		switch need := uint8(k + 1); {
		case c.to&need == need && c.from&need != need:
			change = change.Add(v.At(int(c.element)))
		case c.from&need == need && c.to&need != need:
			change = change.Sub(v.At(int(c.element)))
		}
	}
	return change
}

func (g *growth) before(a, b candidate) bool {
	return a.change < b.change || g.costs == nil && a.change == b.change && g.exactlyBefore(a, b)
}

func (g *growth) exactlyBefore(a, b candidate) bool { return g.exactChange(a).Less(g.exactChange(b)) }

// enter appends the moves of an element's present state, and restores the heaps' order if asked to.
func (g *growth) enter(e int32, ordered bool) {
	for _, move := range movesFrom[g.state[e]] {
		c := candidate{element: e, from: g.state[e], to: g.state[e] ^ toggled[move]}
		if c.to == inBoth && g.diagonal.Forbids(int(e)) {
			continue
		} else if g.costs != nil {
			c.change = g.costs[e][c.to] - g.costs[e][c.from]
		} else {
			c.change = g.exactChange(c).Float64()
		}
		g.heaps[move] = append(g.heaps[move], c)
		heap := g.heaps[move]
		i := len(heap) - 1
		for ; ordered && i > 0 && g.before(c, heap[(i-1)/2]); i = (i - 1) / 2 {
			heap[i] = heap[(i-1)/2]
		}
		heap[i] = c
	}
}

func (g *growth) fill(elements []int32) {
	for move, heap := range g.heaps {
		if g.heaps[move] = heap[:0]; cap(heap) < len(elements) {
			g.heaps[move] = make([]candidate, 0, len(elements)+len(elements)/4)
		}
	}
	for _, e := range elements {
		g.enter(e, false)
	}
	for _, heap := range g.heaps {
		for i := len(heap)/2 - 1; i >= 0; i-- {
			g.sink(heap, i, heap[i])
		}
	}
}

func (g *growth) sink(heap []candidate, i int, c candidate) {
	for child := 2*i + 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && g.before(heap[child+1], heap[child]) {
			child++
		}
		if !g.before(heap[child], c) {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = c
}

// step applies the cheapest pattern. One applies, since the part is not overcrowded.
func (g *growth) step() {
	var tops [moveCount]candidate
	var available [moveCount]bool
	for move, heap := range g.heaps {
		for len(heap) > 0 && g.state[heap[0].element] != heap[0].from {
			last := heap[len(heap)-1]
			if heap = heap[:len(heap)-1]; len(heap) > 0 {
				g.sink(heap, 0, last)
			}
		}
		if g.heaps[move] = heap; len(heap) > 0 {
			tops[move], available[move] = heap[0], true
		}
	}
	var best []int
	var least exact.Number
	for _, pattern := range patterns {
		change, whole, applies := exact.Number{}, 0.0, true
		for _, move := range pattern {
			if applies, whole = applies && available[move], whole+tops[move].change; applies && g.costs == nil {
				change = change.Add(g.exactChange(tops[move]))
			}
		}
		if g.costs != nil {
			change = exact.Int(int64(whole))
		}
		if applies && (best == nil || change.Less(least)) {
			best, least = pattern, change
		}
	}
	for _, move := range best {
		g.state[tops[move].element] = tops[move].to
		g.enter(tops[move].element, true)
	}
}
