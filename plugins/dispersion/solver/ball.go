package solver

import (
	"context"

	"github.com/optarium/optarium/plugins/dispersion/internal/turns"
	"github.com/optarium/optarium/plugins/internal/packing"
	"github.com/optarium/optarium/plugins/internal/spacing"
)

// yield is what a model of a core is good for.
type yield int

const (
	solutions yield = 1 << iota
	bounds
	exactly = solutions | bounds
)

const (
	// Up to this many steps in a δ, the exact model comes first, and its annealing beats the local search.
	coarseGrid = 16
	// The most entries that a model may have: written out, and as spans.
	mostEntries, mostSpans = 20_000_000, 12_000_000
	// HiGHS gets nowhere on more entries than mostMIPEntries, and takes no time on fewer than tinyMIPEntries.
	mostMIPEntries, tinyMIPEntries = 300_000, 10_000
)

// refine works on the ball model: the exact one if the grid allows, and until
// then on samples that get twice as dense each time.
func (p *part) refine(turn *turns.Turn) {
	if !turn.Spend(p.ctx, 3000*len(p.inner.Edges)) {
		return
	}
	if p.inner.Delta <= coarseGrid && p.attackExactly(turn) {
		return
	}
	var waiting *model // for HiGHS, unless a finer one is small enough too
	endRestriction := func() {}
	for samples := int64(4); p.ctx.Err() == nil; samples *= 2 {
		if 2*samples > p.inner.Delta && p.inner.Delta > coarseGrid && p.attackExactly(turn) {
			endRestriction()
			return
		}
		if !p.search {
			endRestriction = p.restrict(turn, samples, endRestriction)
		}
		m, ok := p.relax(turn, samples)
		if m != nil {
			waiting = m
		} else if waiting != nil {
			waiting.attack(turn)
			waiting = nil
		}
		if !ok || samples >= p.outer.Delta {
			break
		}
	}
	if waiting != nil {
		waiting.attack(turn)
	}
}

// allowance is the part's share of a limit on the size of all models together.
func (p *part) allowance(count, bytesEach int) int {
	const least = 2000
	share := max(float64(len(p.inner.Edges))/float64(p.edges), 0.25/float64(len(p.parts)))
	return max(least, int(share*float64(p.affordable(count, bytesEach))))
}

// attackExactly reports whether the exact model is small enough.
func (p *part) attackExactly(turn *turns.Turn) bool {
	kernel, points, err := spacing.RestrictedKernel(p.ctx, p.inner, 1, p.allowance(mostEntries, 40))
	if err != nil {
		return false
	}
	m := p.newModel(p.ctx, kernel, points, exactly)
	m.attack(turn)
	m.relaxBlocks(turn, 1e-5)
	return true
}

// restrict starts on a sample of the points, in place of the last one. It returns what ends that work.
func (p *part) restrict(turn *turns.Turn, samples int64, endLast func()) (end func()) {
	kernel, points, err := spacing.RestrictedKernel(p.ctx, p.inner, (p.inner.Delta+samples-1)/samples, p.allowance(mostEntries/4, 40))
	if err != nil {
		return endLast
	}
	endLast()
	ctx, end := context.WithCancel(p.ctx)
	p.newModel(ctx, kernel, points, solutions).attack(turn)
	turn.Spend(p.ctx, 500*kernel.Entries())
	return end
}

// relax bounds the core by a sample of the balls, if there is room for that.
// It returns the model if it is small enough for HiGHS.
func (p *part) relax(turn *turns.Turn, samples int64) (small *model, ok bool) {
	rows, err := spacing.Relaxation(p.ctx, p.outer, max(1, p.outer.Delta/samples), p.allowance(mostSpans, 60))
	if err != nil || rows.Entries() > 50*mostEntries || !turn.Spend(p.ctx, 300*len(rows.Spans)) {
		return nil, false
	}
	const tolerance = 1e-3
	if rows.Entries() > min(mostMIPEntries, p.allowance(mostEntries, 40)) {
		descend(p.ctx, turn, rows, tolerance, p.tighten)
		return nil, true
	}
	m := p.newModel(p.ctx, packing.FromRows(rows.Lists(), rows.Width).Kernel(p.ctx), nil, bounds)
	m.relaxBlocks(turn, tolerance)
	for _, b := range m.blocks {
		if samples >= 16 && b.Entries() <= tinyMIPEntries && m.useful() { // until then, a denser sample gains more
			b.branch(turn, 50)
		}
	}
	return m, true
}

// descend lowers a bound by linear programming until it is within some share of the relaxation's value.
func descend(ctx context.Context, turn *turns.Turn, rows *packing.Ranges, tolerance float64, tighten func(int)) {
	const mostSteps = 20_000
	lp := packing.NewFractional(rows)
	stepWork, boundWork := 3*len(rows.Spans)+4*(rows.Len()+rows.Width), 4*rows.Entries()
	batch := 1 + 1_000_000/stepWork
	for steps, next := 0, 16; steps < mostSteps; {
		if !turn.Spend(ctx, stepWork*min(batch, next-steps)) {
			return
		}
		for range min(batch, next-steps) {
			lp.Step()
			steps++
		}
		if steps < next {
			continue
		}
		bound, estimate := lp.Bound(ctx), lp.Estimate()
		tighten(int(bound))
		// Early estimates swing, so it takes some steps to trust one.
		settled := steps >= 200 && estimate <= bound && (bound-estimate < tolerance*bound || float64(int(bound))+0.05 < estimate)
		if next = steps + max(steps/2, 3*boundWork/stepWork); settled || !turn.Spend(ctx, boundWork) {
			return
		}
	}
}
