package solver

import (
	"context"
	"sync"

	"github.com/optarium/optarium/plugins/dispersion/internal/localsearch"
	"github.com/optarium/optarium/plugins/dispersion/internal/turns"
	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/plugins/internal/spacing"
	"github.com/optarium/optarium/sdk/exact"
)

// part is the core of one NP-hard component, with the best that any method has found for it.
type part struct {
	*campaign
	core         *spacing.Core
	inner, outer *spacing.Grid
	ctx          context.Context // done once the part is solved
	solved       context.CancelFunc
	searching    context.Context // done once the local search has a better successor
	endSearch    context.CancelFunc

	standingMu sync.Mutex
	best       int
	bound      exact.Number
	snapshot   func() *problem.Solution // has at least best points
}

func newPart(ctx context.Context, c *campaign, core *spacing.Core) *part {
	p := &part{campaign: c, core: core, best: 1, bound: core.RoughBound()}
	p.snapshot = func() *problem.Solution { return &problem.Solution{Vertices: []int32{0}} }
	p.ctx, p.solved = context.WithCancel(ctx)
	p.searching, p.endSearch = context.WithCancel(p.ctx)
	return p
}

func (p *part) standing() (best int, bound exact.Number) {
	p.standingMu.Lock()
	defer p.standingMu.Unlock()
	return p.best, p.bound
}

func (p *part) solution() *problem.Solution {
	p.standingMu.Lock()
	snapshot := p.snapshot
	p.standingMu.Unlock()
	return snapshot()
}

// offer notes a solution, which is made only when it is wanted.
func (p *part) offer(size int, snapshot func() *problem.Solution) {
	p.standingMu.Lock()
	defer p.standingMu.Unlock()
	if size > p.best {
		p.best, p.snapshot = size, snapshot
	}
	p.endIfSolved()
}

func (p *part) tighten(bound int) {
	p.standingMu.Lock()
	defer p.standingMu.Unlock()
	p.bound = exact.Min(p.bound, exact.Int(int64(bound)))
	p.endIfSolved()
}

func (p *part) endIfSolved() {
	if !exact.Int(int64(p.best)).Less(p.bound) {
		p.solved()
	}
}

// weight is the share of the time that a task on this part deserves.
func (p *part) weight() float64 { return float64(100 + len(p.core.Graph.Edges)) }

// start sets the methods going. The dynamic programme is favoured, since it either ends the matter or gives up early.
func (p *part) start(turn *turns.Turn) {
	turn.Go(p.weight(), func(turn *turns.Turn) {
		if p.ctx.Err() != nil {
			return
		}
		p.inner, p.outer = p.core.Grids()
		if p.search {
			turn.Go(p.weight(), p.searchLocally)
		}
		if p.search || p.ball {
			turn.Go(4*p.weight(), p.cover)
		}
		if p.treewidth {
			turn.Go(8*p.weight(), p.eliminate)
		}
		if p.ball {
			turn.Go(p.weight(), p.refine)
		}
	})
}

func (p *part) cover(turn *turns.Turn) {
	if balls, ok := spacing.Cover(p.outer, func(work int) bool { return turn.Spend(p.ctx, work) }); ok {
		p.tighten(balls)
	}
}

// searchLocally runs one searcher, and more on threads that would be idle.
func (p *part) searchLocally(turn *turns.Turn) {
	var incumbent localsearch.Incumbent
	offer := func() {
		p.offer(incumbent.Size(), func() *problem.Solution { return p.inner.Solution(incumbent.Points()) })
	}
	improve := func(turn *turns.Turn, searcher *localsearch.Searcher) {
		for p.searching.Err() == nil {
			searcher.Round(func(work int) bool { return turn.Spend(p.searching, work) })
			offer()
		}
	}
	first := localsearch.New(p.inner, &incumbent, p.random(0))
	first.Fill(p.ctx)
	offer()
	const bytesPerEdge = 400
	for i := range p.affordable(p.run.Threads, bytesPerEdge*len(p.inner.Edges)*len(p.parts)) - 1 {
		turn.GoSpare(p.weight(), func(turn *turns.Turn) {
			if turn.Spend(p.searching, 1e6) {
				improve(turn, localsearch.New(p.inner, &incumbent, p.random(uint64(i+1))))
			}
		})
	}
	improve(turn, first)
}
