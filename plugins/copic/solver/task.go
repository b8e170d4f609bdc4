package solver

import (
	"context"
	"sync"
	"time"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// pair is a set for each side.
type pair = [2][]int32

// task is one run, with the best that is known so far. Its methods may be called concurrently.
type task struct {
	ctx     context.Context
	in      *problem.Instance
	run     *problem.Run
	oracles func() problem.Oracles // made only if a solver gets that far
	unit    func() exact.Number

	mu       sync.Mutex
	best     problem.Result
	unsent   bool
	sent     time.Time
	improved func(cost exact.Number) // optional; called under the lock
}

func newTask(ctx context.Context, in *problem.Instance, run *problem.Run) *task {
	return &task{
		ctx: ctx, in: in, run: run, oracles: sync.OnceValue(in.Oracles), unit: sync.OnceValue(in.Unit),
		best: problem.Result{Status: sdk.Unknown}, sent: time.Now(),
	}
}

// found tells the user which structure was recognised.
func (t *task) found(format string, args ...any) { t.run.Notef("structure: "+format, args...) }

// offer keeps two sets if they are allowed together and cheaper than the best.
func (t *task) offer(sets pair) {
	s := &problem.Solution{First: append([]int32{}, sets[0]...), Second: append([]int32{}, sets[1]...)}
	if t.in.Clash(s) >= 0 {
		return
	}
	cost := t.in.Cost(s)
	t.mu.Lock()
	if t.best.Solution == nil || cost.Less(*t.best.Objective) {
		t.best.Status, t.best.Solution, t.best.Objective, t.unsent = sdk.Feasible, s, &cost, true
		if t.improved != nil {
			t.improved(cost)
		}
	}
	t.mu.Unlock()
}

// complete offers a side's set with its best response.
func (t *task) complete(side int, set []int32) (err error) {
	var sets pair
	sets[side] = set
	if sets[1-side], err = t.oracles()[1-side].Cheapest(t.ctx, t.in.Response(side, set)); err == nil || sets[1-side] != nil {
		t.offer(sets)
	}
	return err
}

// start offers some pair, so that a time limit never finds the run empty-handed.
func (t *task) start() error {
	some, ok := t.oracles().Some()
	if !ok {
		return family.ErrEmpty
	}
	t.offer(some)
	return nil
}

// raise records that no solution is cheaper than bound, unless it is the best one.
func (t *task) raise(bound exact.Number) {
	bound = problem.RoundUp(bound, t.unit())
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.best.Bound == nil || t.best.Bound.Less(bound) {
		t.best.Bound, t.unsent = &bound, true
	}
}

// closes reports whether a lower bound leaves no room for a better solution.
func (t *task) closes(bound exact.Number) bool {
	cost := t.cost()
	return cost != nil && !problem.RoundUp(bound, t.unit()).Less(*cost)
}

func (t *task) cost() *exact.Number {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.best.Objective
}

// finish records that the best solution is optimal, or without one that there is none.
func (t *task) finish(certificate *problem.Certificate) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.best.Bound, t.best.Certificate = t.best.Objective, certificate; t.best.Solution == nil {
		t.best.Status = sdk.Infeasible
	}
}

// report sends news, but only a few times a second, since each claim is checked.
func (t *task) report() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.unsent && time.Since(t.sent) > 250*time.Millisecond {
		result := t.claim()
		if result.Status == sdk.Optimal { // the final claim follows, with its proof
			return
		}
		t.run.Report(result)
		t.unsent, t.sent = false, time.Now()
	}
}

func (t *task) claim() problem.Result {
	result := t.best
	if result.Solution != nil && result.Bound != nil && !result.Bound.Less(*result.Objective) {
		result.Status, result.Bound = sdk.Optimal, result.Objective
	}
	return result
}

// conclude returns the final claim. A certificate is left out if its linear problems are too hard for the checker.
func (t *task) conclude() problem.Result {
	result := t.claim()
	if result.Certificate != nil && t.hasHardOracle() {
		if found, err := problem.COPIC.Check(t.ctx, t.in, result); found.Unchecked != "" || err != nil && t.ctx.Err() != nil {
			result.Certificate = nil
			t.run.Notef("no certificate: checking it would need too long a search")
		}
	}
	return result
}

func (t *task) hasHardOracle() bool { return !t.oracles()[0].Signed || !t.oracles()[1].Signed }

// freeSide returns a side whose family is all subsets, or −1.
func (t *task) freeSide() int {
	for side := range 2 {
		if t.in.Family(side).Kind == problem.KindSubsets {
			return side
		}
	}
	return -1
}

func (t *task) bothFree() bool {
	return t.in.First.Kind == problem.KindSubsets && t.in.Second.Kind == problem.KindSubsets
}

// inParallel runs work once for each worker, and returns the first error.
func inParallel(workers int, work func(worker int) error) error {
	errs := make([]error, workers)
	var group sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { errs[worker] = work(worker) })
	}
	errs[0] = work(0)
	group.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
