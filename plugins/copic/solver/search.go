package solver

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// search is the state that tabu search and branch and bound share. Work is
// counted in steps, not in time, so that one thread always gives the same answer.
type search struct {
	*task
	*grid
	side    int          // the one with fewer sets, on which both work
	cutoff  atomic.Int64 // only a pair below this on the grid can be better than the best
	walkers []walker     // one for each thread
	provers int          // how many threads branch
	tabu    float64      // the steps of tabu search for each step of branching
	// thorough bounds each column by the oracle. That pays where the quota says little and the tree is too large to exhaust.
	thorough bool
}

// walker is a tabu search that can be resumed.
type walker interface {
	walk(ctx context.Context, steps int) error
}

// errTooDeep ends a branch and bound whose open nodes would not fit in memory.
var errTooDeep = errors.New("the search tree is too deep")

// exhaustible is the binary logarithm of a family that branching may well finish.
const exhaustible = 56

func newSearch(t *task) (*search, error) {
	if err := t.start(); err != nil {
		return nil, err
	}
	g, err := newGrid(t.ctx, t.in, t.unit())
	if err != nil {
		return nil, err
	}
	s := &search{task: t, grid: g, provers: t.run.Threads, tabu: 1.0 / 32}
	first, _ := t.oracles()[0].LogCount()
	second, _ := t.oracles()[1].LogCount()
	if second < first {
		s.side = 1
	}
	if min(first, second) > exhaustible {
		s.provers, s.tabu = 1, 2
	}
	oracle := t.oracles()[s.side]
	s.thorough = oracle.Signed && !oracle.Greedy && min(first, second) > 40 && g.size(0)*g.size(1) <= 1<<20
	s.cutoff.Store(g.ceiling)
	if t.improved = func(cost exact.Number) { s.cutoff.Store(g.above(cost)) }; t.cost() != nil {
		t.improved(*t.cost())
	}
	seeds := t.run.Random()
	for range t.run.Threads {
		switch random := sdk.NewRandom(seeds.Uint64()); {
		case t.in.Q.Factors != nil && g.entries > 1<<26 && !t.hasHardOracle():
			s.walkers = append(s.walkers, &alternatingWalker{record{search: s}, random})
		case t.bothFree():
			s.walkers = append(s.walkers, newFlipWalker(s, random))
		default:
			s.walkers = append(s.walkers, newExchangeWalker(s, random))
		}
	}
	return s, nil
}

// warmUp gives every thread a short walk.
func (s *search) warmUp() error {
	steps := min(100*(s.entries+100*(s.size(0)+s.size(1))), 100_000_000)
	return inParallel(len(s.walkers), func(worker int) error { return s.walkers[worker].walk(s.ctx, steps) })
}

// prepare finds a first solution for an exact method: a good one, if an oracle may take very long.
func (t *task) prepare() error {
	if !t.hasHardOracle() {
		return t.start()
	}
	return t.warmStart()
}

// warmStart gives a method that may not finish a short tabu search, and a first bound.
func (t *task) warmStart() error {
	s, err := newSearch(t)
	if err != nil {
		return err
	}
	t.raise(s.value(s.floor))
	return s.warmUp()
}

// meter returns the function by which a branching thread tells its work, and takes turns with its walker.
func (s *search) meter(worker int) func(steps int) error {
	const turn = 1 << 20
	done := 0
	return func(steps int) error {
		if done += steps; done < turn {
			return nil
		}
		steps, done = int(s.tabu*float64(done)), 0
		return s.walkers[worker].walk(s.ctx, steps)
	}
}

func (s *search) walkOn(ctx context.Context, worker int) (err error) {
	for err == nil {
		err = s.walkers[worker].walk(ctx, 1<<22)
	}
	return err
}

// solveSearch finds good solutions by tabu search, and proves them by branch and
// bound. Where that has little hope, it gets only a part of one thread, for the bound.
func solveSearch(t *task) error {
	t.found("none that a faster solver can use")
	s, err := newSearch(t)
	if err != nil {
		return err
	}
	if s.rounded {
		t.run.Logf("the search rounds costs down to multiples of %.3g; solutions and bounds stay exact", s.grid.unit.Float64())
	}
	t.raise(s.value(s.floor))
	if err := s.warmUp(); err != nil {
		return err
	}
	helpers, dismiss := context.WithCancel(t.ctx)
	defer dismiss()
	return inParallel(1+len(s.walkers)-s.provers, func(worker int) error {
		if worker > 0 {
			_ = s.walkOn(helpers, worker) // until it is dismissed
			return nil
		}
		defer dismiss()
		prove := s.branch
		if cells := s.size(0) * s.size(1); t.bothFree() && (cells <= 1<<20 || cells <= 1<<25 && t.in.Q.Dense != nil) {
			prove = s.solveSuffixes
		}
		err := prove()
		if errors.Is(err, errTooDeep) {
			return s.walkOn(t.ctx, 0)
		} else if err == nil {
			t.finish(nil)
		}
		return err
	})
}

// record is the best pair of one walker. It is offered at the end of a turn, since exact evaluation is slow.
type record struct {
	*search
	least   int64
	sets    pair
	pending bool
	credit  int // steps left in this turn
}

func (r *record) take(ctx context.Context, steps int, step func(context.Context) error) (err error) {
	const offerEvery = 20_000_000
	r.credit += steps
	for err = ctx.Err(); r.credit > 0 && err == nil; {
		for pause := max(0, r.credit-offerEvery); r.credit > pause && err == nil; {
			if err = step(ctx); err == nil {
				err = ctx.Err()
			}
		}
		if r.pending && r.least < r.cutoff.Load() {
			r.offer(r.sets)
		}
		r.pending = false
	}
	r.report()
	return err
}
