package solver

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk/exact"
)

// exchangeWalker is tabu search for any families. A move bans a few elements of
// one set for a while. Its oracle finds the cheapest exchange that avoids them,
// and the sides then respond to each other until nothing changes.
type exchangeWalker struct {
	record
	random  *rand.Rand
	current pair
	member  [2][]bool
	costs   [2][]int64 // linear, plus the interaction with the other set
	until   [2][]int
	buffers [2][]int64
	total   int64

	step, idle int
	runBest    int64
	runSets    pair
}

func newExchangeWalker(s *search, random *rand.Rand) *exchangeWalker {
	w := &exchangeWalker{record: record{search: s, least: math.MaxInt64}, random: random, idle: math.MaxInt / 2}
	for side := range 2 {
		n := s.size(side)
		w.member[side], w.costs[side], w.until[side], w.buffers[1-side] = make([]bool, n), slices.Clone(s.linear[side]), make([]int, n), make([]int64, n)
	}
	return w
}

func (w *exchangeWalker) walk(ctx context.Context, steps int) error {
	return w.take(ctx, steps, w.advance)
}

// oracleSteps estimates the work of one call, for each element.
func oracleSteps(oracle *family.Oracle) int {
	if oracle.Greedy {
		return 80*oracle.Size + 200
	}
	return 400*oracle.Size + 2000
}

// replace changes a side's set. If ctx ends on the way, the walker is of no more use.
func (w *exchangeWalker) replace(ctx context.Context, side int, set []int32) error {
	toggle := func(e int32, sign int64) {
		if ctx.Err() == nil {
			l := w.line(side, e, w.buffers[side])
			l.addTo(w.costs[1-side], sign)
			w.total, w.credit = w.total+sign*w.costs[side][e], w.credit-len(l.values)*max(1, len(w.factors[0]))
		}
	}
	member := w.member[side]
	for _, e := range set {
		if !member[e] {
			toggle(e, 1)
		}
		member[e] = false
	}
	for _, e := range w.current[side] {
		if member[e] {
			toggle(e, -1)
		}
		member[e] = false
	}
	for _, e := range set {
		member[e] = true
	}
	w.current[side] = set
	return ctx.Err()
}

// respond takes the cheapest set without banned elements. A hard oracle gets only a short search.
func (w *exchangeWalker) respond(ctx context.Context, side int) error {
	oracle, costs := w.oracles()[side], slices.Clone(w.costs[side])
	for e, until := range w.until[side] {
		if until > w.step {
			costs[e] = 2 * gridRange
		}
	}
	w.credit -= oracleSteps(oracle)
	set, err := oracle.Within(new(family.Budget(50*oracle.Size))).Cheapest(ctx, exact.Ints(costs...))
	if err != nil && !errors.Is(err, family.ErrTooHard) {
		return err
	}
	return w.replace(ctx, side, set)
}

func (w *exchangeWalker) restart(ctx context.Context) error {
	for side, oracle := range w.oracles() {
		clear(w.until[side])
		set, err := randomSet(ctx, oracle, w.random)
		if err == nil {
			err = w.replace(ctx, side, set)
		}
		if err != nil {
			return err
		}
	}
	w.idle, w.runBest = 0, math.MaxInt64
	return nil
}

func (w *exchangeWalker) advance(ctx context.Context) error {
	const patience, leash = 400, 10
	side := w.random.IntN(2)
	switch w.step, w.idle = w.step+1, w.idle+1; {
	case w.idle > patience:
		if err := w.restart(ctx); err != nil {
			return err
		}
	case w.idle%leash == 0: // back to the best of this run, without bans
		for side, set := range w.runSets {
			if clear(w.until[side]); w.replace(ctx, side, set) != nil {
				return ctx.Err()
			}
		}
		fallthrough
	default:
		for k, set := w.random.IntN(2+len(w.current[side])/8), w.current[side]; k >= 0 && len(set) > 0; k-- {
			w.until[side][set[w.random.IntN(len(set))]] = w.step + 1 + w.random.IntN(3)
		}
	}
	for turn, before := 0, int64(math.MaxInt64); turn < 2 || w.total < before; turn++ {
		before = w.total
		if err := w.respond(ctx, side^turn&1); err != nil {
			return err
		}
		if w.total < w.runBest {
			w.runBest, w.runSets, w.idle = w.total, w.current, 0
		}
		if w.total < w.least {
			w.least, w.sets, w.pending = w.total, w.current, true
		}
	}
	return nil
}
