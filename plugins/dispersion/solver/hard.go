package solver

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/optarium/optarium/plugins/dispersion/internal/turns"
	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/plugins/internal/highs"
	"github.com/optarium/optarium/plugins/internal/spacing"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// methods says how a solver attacks the NP-hard components.
type methods struct{ treewidth, search, ball bool }

func isHard(c *problem.Component) bool { return two.Less(c.D) && !c.IsTree() }

// campaign is one run on an instance that has NP-hard components.
type campaign struct {
	methods
	run     *problem.Run
	settled problem.Solution // the optimum of the components that need no search
	parts   []*part
	edges   int // of all parts

	mu       sync.Mutex
	remarked map[string]bool
}

// solve solves the easy components at once, and lets the methods take turns on
// the cores of the others until solution and bound meet or ctx is done.
func (m methods) solve(ctx context.Context, in *problem.Instance, run *problem.Run) (problem.Result, error) {
	form := problem.NormalForm(in)
	easy, err := solvePolynomial(ctx, in, form)
	if err != nil || !slices.ContainsFunc(form.Components, func(c problem.Component) bool { return isHard(&c) }) {
		return easy, err
	}
	c := &campaign{methods: m, run: run, settled: *easy.Solution, remarked: map[string]bool{}}
	for _, core := range spacing.Cores(in, form, isHard) {
		if err := c.add(ctx, core); err != nil {
			return problem.Result{}, err
		}
	}
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		turns.Run(run.Threads, func(turn *turns.Turn) {
			for _, p := range c.parts {
				p.start(turn)
			}
		})
	}()
	if m == (methods{treewidth: true}) { // it has nothing to show until it is done
		<-finished
		return c.allOrNothing(ctx)
	}
	c.reportUntil(finished)
	result := c.result()
	if result.Status != sdk.Optimal && result.Bound != nil {
		gap := result.Bound.Sub(*result.Objective)
		run.Notef("stopped with a gap of %v (%.2f%%); a longer --time-limit may narrow it", gap, 100*gap.Quo(*result.Objective).Float64())
	}
	return result, nil
}

// add reduces a component, and solves it if that leaves it easy.
func (c *campaign) add(ctx context.Context, core *spacing.Core) error {
	const worthLogging = 100
	edges := len(core.Graph.Edges)
	if ctx.Err() == nil {
		core.Reduce()
	}
	if edges >= worthLogging {
		c.run.Logf("a component of %d edges reduces to %v points and a core of %d edges with D = %v", edges, core.Base, len(core.Graph.Edges), core.D())
	}
	if core.OnePoint {
		core.Lift(&problem.Solution{}, &c.settled)
		return nil
	} else if two.Less(core.D()) || ctx.Err() != nil {
		c.parts, c.edges = append(c.parts, newPart(ctx, c, core)), c.edges+len(core.Graph.Edges)
		return nil
	}
	easy, err := solvePolynomial(ctx, core.Instance, problem.NormalForm(core.Instance))
	if err == nil {
		core.Lift(easy.Solution, &c.settled)
	}
	return err
}

func (c *campaign) allOrNothing(ctx context.Context) (problem.Result, error) {
	if result := c.result(); result.Status == sdk.Optimal {
		return result, nil
	} else if ctx.Err() != nil {
		return problem.Result{}, ctx.Err()
	}
	return problem.Result{}, sdk.Decline("a component is too wide, or has too fine lengths, for the dynamic programme's tables")
}

// reportUntil reports progress at growing intervals, since every solution is checked and stored.
func (c *campaign) reportUntil(finished <-chan struct{}) {
	began, pause := time.Now(), 100*time.Millisecond
	var points, bound exact.Number
	for {
		select {
		case <-finished:
			return
		case <-time.After(pause):
		}
		reporting := time.Now()
		if nowPoints, nowBound := c.totals(); points.Less(nowPoints) {
			points, bound = nowPoints, nowBound
			c.run.Report(c.result())
		} else if nowBound.Less(bound) && points.Less(nowBound) {
			bound = nowBound
			c.run.ReportBound(bound)
		}
		pause = max(100*time.Millisecond, min(time.Since(began)/3, 5*time.Second), 30*time.Since(reporting))
	}
}

func (c *campaign) totals() (points, bound exact.Number) {
	points = c.settled.Size()
	bound = points
	for _, p := range c.parts {
		best, most := p.standing()
		points, bound = points.Add(p.core.Base).Add(exact.Int(int64(best))), bound.Add(p.core.Base).Add(most)
	}
	return points, bound
}

func (c *campaign) result() problem.Result {
	solution := &problem.Solution{Vertices: slices.Clone(c.settled.Vertices), Runs: slices.Clone(c.settled.Runs)}
	for _, p := range c.parts {
		p.core.Lift(p.solution(), solution)
	}
	slices.Sort(solution.Vertices)
	slices.SortFunc(solution.Runs, func(a, b problem.PointRun) int {
		if a.Edge != b.Edge {
			return a.Edge - b.Edge
		}
		return a.Offset.Cmp(b.Offset)
	})
	size := solution.Size()
	_, bound := c.totals()
	switch size.Cmp(bound) {
	case 0:
		return problem.Result{Status: sdk.Optimal, Solution: solution, Objective: &size, Bound: &bound}
	case -1:
		return problem.Result{Status: sdk.Feasible, Solution: solution, Objective: &size, Bound: &bound}
	}
	c.remark("HiGHS gave a bound that a solution refutes, so there is none")
	return problem.Result{Status: sdk.Feasible, Solution: solution, Objective: &size}
}

// remark tells the user something once.
func (c *campaign) remark(line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.remarked[line] {
		c.remarked[line] = true
		c.run.Notef("%s", line)
	}
}

func (c *campaign) hasHiGHS() bool {
	err := highs.Available()
	if err != nil {
		c.remark("the gap cannot be closed by branch and bound: " + err.Error())
	}
	return err == nil
}

// random returns the source for one task, which does not depend on when the task starts.
func (c *campaign) random(task uint64) *rand.Rand { return rand.New(rand.NewPCG(c.run.Seed, task)) }

// affordable lowers a count of things, at some bytes each, to what the memory limit leaves for them.
func (c *campaign) affordable(count, bytesEach int) int {
	if limit := c.run.MemoryLimit; limit > 0 {
		return min(count, int(limit/2)/bytesEach)
	}
	return count
}
