// Package primaldual raises the overlap of two matroid bases one element at a
// time, each time at the least cost.
//
// This is the algorithm of section 6.2.3 of Lendl's thesis, with δ₂ taken over
// Y − f + g. It keeps X cheapest for c1 − α and Y cheapest for c2 + α, with α = 0
// on X \ Y and α = λ on Y \ X. An arc u → v says that u can replace v in X, or v
// can replace u in Y. Exchanges along a path of tight arcs from a source, in
// Y \ X, to a sink, in X \ Y, raise the overlap by 1 and the cost by λ.
//
// Unlike there, the reached set R is never rebuilt. λ is a clock, α grows with it
// on R, and a queue holds the times at which arcs out of R may get tight. R only
// has to hold the sources, avoid the sinks, and have no tight arc leaving it
// while the clock runs.
package primaldual

import (
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/internal/exchange"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/queue"
	"github.com/optarium/optarium/sdk/exact"
)

// Walk is a pair of bases that is cheapest for its overlap.
type Walk interface {
	// Step raises the overlap by 1, or returns false if it is the largest possible.
	Step(ctx context.Context) (bool, error)
	// Bases returns both bases, in order.
	Bases() [2][]int32
	// Lambda returns the cost of the last step, or more once the next has begun.
	Lambda() exact.Number
	// Alpha returns the prices that go with Lambda.
	Alpha() []exact.Number
	// Reached returns, after a Step that failed, a set R with r1(R) + r2(E \ R) equal to the overlap.
	Reached() []int32
}

// Start begins at a cheapest base of each matroid. Graphs with at least
// windowsFrom edges are reduced, from time to time, to the edges that matter soon.
func Start(matroids [2]matroid.Matroid, costs [2]exact.Vector, bases [2][]int32, windowsFrom int) Walk {
	if scaled, denominator, fits := scale(costs); fits {
		w := newWalk(matroids, scaled, bases, func(x int128) exact.Number { return x.exact().Quo(denominator) })
		if len(w.source) >= windowsFrom {
			w.planWindows(wholeAbove)
		}
		return w
	}
	var wide [2][]exact.Number
	for side, v := range costs {
		for e := range v.Len() {
			wide[side] = append(wide[side], v.At(e))
		}
	}
	return newWalk(matroids, wide, bases, func(x exact.Number) exact.Number { return x })
}

const outside = -1

// The roles of an element, as a set of the bases that hold it.
const (
	sink   = 1 // X alone
	source = 2 // Y alone
)

type walk[T number[T]] struct {
	matroids [2]matroid.Matroid
	bases    [2]matroid.Base // nil until the first step; only their arcs are used
	role     []uint8
	// Level is c1 − α and −(c2 + α), each plus λ inside R. So an arc u → v that
	// leaves R gets tight at the time level[u] − level[v].
	level   [2][]T
	c1      []T
	lambda  T
	toExact func(T) exact.Number

	source []int32   // from which each element of R was reached, or outside
	heirs  [][]int32 // of each source; some may have left
	due    []alarm[T]
	alarms queue.Queue[alarm[T]]

	next           []hop // in the backward search
	list, searched []int32
	work           int // arcs listed
	windows        *windows[T]
}

// alarm is a lower bound on the time at which an arc from an element leaves R tight.
type alarm[T any] struct {
	time    T
	element int32
	set     bool
}

type hop struct {
	to      int32
	side    uint8
	visited bool
}

func newWalk[T number[T]](matroids [2]matroid.Matroid, costs [2][]T, bases [2][]int32, toExact func(T) exact.Number) *walk[T] {
	n := len(costs[0])
	w := &walk[T]{
		matroids: matroids, role: make([]uint8, n), level: costs, c1: slices.Clone(costs[0]), toExact: toExact,
		source: slices.Repeat([]int32{outside}, n), heirs: make([][]int32, n), due: make([]alarm[T], n), next: make([]hop, n),
	}
	w.alarms.Less = func(a, b *alarm[T]) bool { return a.time.Cmp(b.time) < 0 }
	for side, base := range bases {
		for _, e := range base {
			w.role[e] |= 1 << side
		}
	}
	for e := range int32(n) {
		if w.level[1][e] = w.lambda.Sub(costs[1][e]); w.role[e] == source {
			w.source[e] = e
		}
	}
	return w
}

// hasArcsOut reports whether the partners of e on a side are the heads of its arcs, and not their tails.
func (w *walk[T]) hasArcsOut(e int32, side int) bool { return int(w.role[e]>>side&1) == side }

func (w *walk[T]) partners(e int32, side int) []int32 {
	w.list = w.bases[side].Partners(w.list[:0], e)
	w.work += len(w.list) + 1
	return w.list
}

// wake makes sure that e is scanned by the given time.
func (w *walk[T]) wake(e int32, time T) {
	if due := &w.due[e]; (!due.set || time.Cmp(due.time) < 0) && w.windows.holds(time) {
		*due = alarm[T]{time, e, true}
		w.alarms.Push(*due)
	}
}

func (w *walk[T]) Step(ctx context.Context) (bool, error) {
	if w.bases[0] == nil || w.windows.overrun(w.work) {
		w.rebuild()
	}
	for ctx.Err() == nil {
		if w.alarms.Len() == 0 {
			if !w.passWindow() {
				return false, nil
			}
			continue
		}
		a := w.alarms.Pop()
		if due := &w.due[a.element]; due.set && due.time.Cmp(a.time) == 0 {
			due.set, w.lambda = false, a.time
			if end := w.scan(a.element); end != outside && w.augment(end, w.source[a.element]) {
				return true, nil
			}
		}
	}
	return false, ctx.Err()
}

// rebuild sets up the bases and has all of R scanned.
func (w *walk[T]) rebuild() {
	for side, base := range w.Bases() {
		if reduced := w.reduce(side, base); reduced != nil {
			w.bases[side] = reduced
		} else if w.bases[side] == nil {
			w.bases[side] = exchange.New(w.matroids[side], base)
		}
	}
	w.alarms.Clear()
	clear(w.due)
	before := w.work
	for e, from := range w.source {
		if from != outside {
			w.wakeForArcs(int32(e))
		}
	}
	w.windows.opened(before, w.work)
}

// wakeForArcs sets the alarm of an element of R to its next tight arc.
func (w *walk[T]) wakeForArcs(u int32) {
	for side, level := range w.level {
		if !w.hasArcsOut(u, side) {
			continue
		}
		best := int32(outside)
		for _, v := range w.partners(u, side) {
			if w.source[v] == outside && (best == outside || level[v].Cmp(level[best]) > 0) {
				best = v
			}
		}
		if best != outside {
			w.wake(u, level[u].Sub(level[best]))
		}
	}
}

// scan lets the heads of u's tight arcs join R. It stops at a sink, and returns that.
func (w *walk[T]) scan(u int32) int32 {
	for side, level := range w.level {
		if !w.hasArcsOut(u, side) {
			continue
		}
		tight, best := level[u].Sub(w.lambda), int32(outside)
		for _, v := range w.partners(u, side) {
			switch {
			case w.source[v] != outside, best != outside && level[v].Cmp(level[best]) <= 0:
			case level[v].Cmp(tight) < 0:
				best = v
			case w.role[v] == sink:
				w.wake(u, w.lambda)
				return v
			default:
				w.join(v, w.source[u])
			}
		}
		if best != outside {
			w.wake(u, level[u].Sub(level[best]))
		}
	}
	return outside
}

func (w *walk[T]) join(e, from int32) {
	w.source[e], w.heirs[from] = from, append(w.heirs[from], e)
	w.level[0][e], w.level[1][e] = w.level[0][e].Add(w.lambda), w.level[1][e].Add(w.lambda)
	w.wake(e, w.lambda)
}

// augment searches backwards from a sink, breadth first so that the path has no
// shortcut. If no source leads there any more, what it visited leaves R, and so
// do all heirs of the source that was credited. Without that, stale elements on
// a tight cycle can bring each other back for ever.
func (w *walk[T]) augment(end, credited int32) bool {
	start := w.searchBack(end)
	for _, e := range w.searched {
		w.next[e].visited = false
	}
	if start == outside {
		w.expel(w.disinherit(w.searched, credited))
		return false
	}
	leaving := w.searched[:0]
	for u := start; u != end; u = w.next[u].to {
		v, side := w.next[u].to, w.next[u].side
		if side == 0 {
			w.bases[0].Swap(v, u)
		} else {
			w.bases[1].Swap(u, v)
		}
		w.role[u], w.role[v], leaving = w.role[u]^1<<side, w.role[v]^1<<side, append(leaving, u)
	}
	w.expel(w.disinherit(append(leaving, end), start))
	return true
}

// disinherit appends the heirs of a source to list, and forgets them.
func (w *walk[T]) disinherit(list []int32, from int32) []int32 {
	for _, e := range w.heirs[from] {
		if w.source[e] == from {
			list = append(list, e)
		}
	}
	w.heirs[from] = nil
	return list
}

func (w *walk[T]) searchBack(end int32) int32 {
	w.searched = append(w.searched[:0], end)
	for i := 0; i < len(w.searched); i++ {
		v := w.searched[i]
		for side, level := range w.level {
			if w.hasArcsOut(v, side) {
				continue
			}
			tight := level[v]
			if v == end {
				tight = tight.Add(w.lambda)
			}
			for _, u := range w.partners(v, side) {
				if w.source[u] != outside && !w.next[u].visited && level[u].Cmp(tight) == 0 {
					w.next[u], w.searched = hop{v, uint8(side), true}, append(w.searched, u)
					if w.role[u] == source {
						return u
					}
				}
			}
		}
	}
	return outside
}

// expel takes elements out of R, and wakes the tails of their arcs in time.
func (w *walk[T]) expel(elements []int32) {
	for _, e := range elements {
		if w.source[e] != outside {
			w.source[e], w.due[e].set = outside, false
			w.level[0][e], w.level[1][e] = w.level[0][e].Sub(w.lambda), w.level[1][e].Sub(w.lambda)
		}
	}
	for _, v := range elements {
		for side, level := range w.level {
			if w.hasArcsOut(v, side) {
				continue
			}
			for _, u := range w.partners(v, side) {
				if w.source[u] != outside {
					w.wake(u, level[u].Sub(level[v]))
				}
			}
		}
	}
}

// levelNow returns c1 − α or −(c2 + α).
func (w *walk[T]) levelNow(side, e int) T {
	if w.source[e] != outside {
		return w.level[side][e].Sub(w.lambda)
	}
	return w.level[side][e]
}

func (w *walk[T]) Bases() (bases [2][]int32) {
	for e, role := range w.role {
		for side := range bases {
			if role>>side&1 != 0 {
				bases[side] = append(bases[side], int32(e))
			}
		}
	}
	return bases
}

func (w *walk[T]) Lambda() exact.Number { return w.toExact(w.lambda) }

func (w *walk[T]) Alpha() []exact.Number {
	alpha := make([]exact.Number, len(w.c1))
	for e, cost := range w.c1 {
		alpha[e] = w.toExact(cost.Sub(w.levelNow(0, e)))
	}
	return alpha
}

func (w *walk[T]) Reached() []int32 {
	reached := []int32{}
	for e, from := range w.source {
		if from != outside {
			reached = append(reached, int32(e))
		}
	}
	return reached
}
