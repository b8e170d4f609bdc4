package solver

import (
	"context"
	"math"
	"math/rand/v2"
)

// flipWalker is tabu search for two unconstrained sides. It flips one row at a
// time, and values each flip with the columns' best response to it.
//
// Only a column whose cost is within its largest entry of 0 can change its mind
// over one flip. All others count linearly, so a step reads only a few columns.
type flipWalker struct {
	record
	random  *rand.Rand
	signs   [2][]int64 // rows, then columns: 1 if not chosen, −1 if chosen
	costs   [2][]int64 // linear, plus the interaction with the other set
	reach   []int64    // each column's largest magnitude; at first unknown
	buffers [2][]int64
	change  []int64
	until   []int
	current int64

	step, idle int
	runBest    int64
}

func newFlipWalker(s *search, random *rand.Rand) *flipWalker {
	w := &flipWalker{record: record{search: s, least: math.MaxInt64}, random: random}
	for k, side := range []int{s.side, 1 - s.side} {
		w.costs[k], w.signs[k], w.buffers[k] = append([]int64{}, s.linear[side]...), make([]int64, s.size(side)), make([]int64, s.size(1-side))
		for e := range w.signs[k] {
			w.signs[k][e] = 1
		}
	}
	m := len(w.signs[0])
	w.reach, w.change, w.until, w.idle = make([]int64, len(w.signs[1])), make([]int64, m), make([]int, m), math.MaxInt/2
	for j := range w.reach {
		w.reach[j] = math.MaxInt64
	}
	return w
}

func (w *flipWalker) walk(ctx context.Context, steps int) error { return w.take(ctx, steps, w.advance) }

func (w *flipWalker) lineOf(k, e int) line {
	l := w.line(w.side^k, int32(e), w.buffers[k])
	w.credit -= 4 + len(l.values)*max(1, len(w.factors[0]))
	return l
}

func (w *flipWalker) flip(k, e int) {
	sign := w.signs[k][e]
	w.lineOf(k, e).addTo(w.costs[1-k], sign)
	w.current, w.signs[k][e] = w.current+sign*w.costs[k][e], -sign
}

// respond makes every flip on one side that pays, and reports whether there was one.
func (w *flipWalker) respond(ctx context.Context, k int) (changed bool) {
	w.credit -= len(w.signs[k])
	for e, sign := range w.signs[k] {
		if sign*w.costs[k][e] < 0 && ctx.Err() == nil {
			w.flip(k, e)
			changed = true
		}
	}
	return changed
}

// restart flips a random part of the rows, and lets the sides respond in turn.
func (w *flipWalker) restart(ctx context.Context) {
	oneIn := 2 + w.random.IntN(6)
	for i := range w.until {
		if w.until[i] = 0; w.random.IntN(oneIn) == 0 && ctx.Err() == nil {
			w.flip(0, i)
		}
	}
	for w.respond(ctx, 1); w.respond(ctx, 0); {
		w.respond(ctx, 1)
	}
	w.idle, w.runBest = 0, math.MaxInt64
}

func (w *flipWalker) advance(ctx context.Context) error {
	m := len(w.change)
	if w.step, w.idle, w.credit = w.step+1, w.idle+1, w.credit-2*m-20; w.idle > 5*m {
		w.restart(ctx)
	} else if i := w.choose(ctx); i >= 0 {
		w.flip(0, i)
		w.respond(ctx, 1)
		w.until[i] = w.step + m/20 + 1 + w.random.IntN(10)
	}
	if w.current < w.runBest {
		w.runBest, w.idle = w.current, 0
	}
	if w.current < w.least {
		w.least, w.pending = w.current, true
		for k, signs := range w.signs {
			set := w.sets[w.side^k][:0]
			for e, sign := range signs {
				if sign < 0 {
					set = append(set, int32(e))
				}
			}
			w.sets[w.side^k] = set
		}
	}
	return nil
}

// choose returns the best flip that is not tabu or sets a record, or −1.
func (w *flipWalker) choose(ctx context.Context) int {
	signs, change := w.signs[0], w.change
	for i, sign := range signs {
		change[i] = sign * w.costs[0][i]
	}
	for j, cost := range w.costs[1] {
		if max(cost, -cost) >= w.reach[j] {
			continue
		} else if ctx.Err() != nil {
			return -1
		}
		column, sign := w.lineOf(1, j), w.signs[1][j]
		if column.at == nil {
			for i, x := range column.values {
				change[i] += min(0, sign*(cost+signs[i]*x))
			}
		}
		for k, i := range column.at {
			change[i] += min(0, sign*(cost+signs[i]*column.values[k]))
		}
		if w.reach[j] == math.MaxInt64 {
			w.reach[j] = 0
			for _, x := range column.values {
				w.reach[j] = max(w.reach[j], x, -x)
			}
		}
	}
	best := -1
	for i, delta := range change {
		if (best < 0 || delta < change[best]) && (w.until[i] < w.step || w.current+delta < w.least) {
			best = i
		}
	}
	return best
}
