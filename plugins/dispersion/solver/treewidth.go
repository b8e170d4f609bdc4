package solver

import (
	"math"

	"github.com/optarium/optarium/plugins/dispersion/internal/treewidth"
	"github.com/optarium/optarium/plugins/dispersion/internal/turns"
	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/plugins/internal/spacing"
	"github.com/optarium/optarium/sdk/exact"
)

// eliminate runs the dynamic programme on the exact grid, or else on coarser ones.
func (p *part) eliminate(turn *turns.Turn) {
	decomposition := treewidth.Decompose(p.ctx, &p.inner.Graph)
	if decomposition == nil {
		return
	}
	if p.inner.Delta <= 2*treewidth.MaxD && p.programme(turn, decomposition, p.inner, exactly) {
		return
	}
	if p.ball { // alone, it is exact or nothing
		turn.Go(p.weight()/2, func(turn *turns.Turn) { p.eliminateRounded(turn, decomposition) })
	}
}

// eliminateRounded rounds the lengths to multiples of δ/d: down for a solution, and
// up for a bound. It tries each d that halves the error, which finds the simple
// fractions on both sides of an awkward δ.
func (p *part) eliminateRounded(turn *turns.Turn, decomposition *treewidth.Decomposition) {
	inDeltas := func(g *spacing.Grid) float64 { return float64(g.Length()) / float64(g.Delta) }
	edges := len(p.inner.Edges)
	sides := []struct {
		round func(exact.Number) exact.Number
		gives yield
		error float64
	}{{exact.Number.Floor, solutions, float64(edges) / 8}, {exact.Number.Ceil, bounds, float64(edges) / 8}}
	for d := int64(1); d <= treewidth.MaxD && 2*d < p.inner.Delta && turn.Spend(p.ctx, 2000*edges); d++ {
		for i, side := range sides {
			g := p.core.Rounded(d, side.round)
			if off := math.Abs(inDeltas(g) - inDeltas(p.inner)); off < side.error/2 {
				if sides[i].error = off; !p.programme(turn, decomposition, g, side.gives) {
					return
				}
			}
		}
	}
}

// programme reports whether the dynamic programme got through.
func (p *part) programme(turn *turns.Turn, decomposition *treewidth.Decomposition, g *spacing.Grid, gives yield) bool {
	points := treewidth.Solve(g, decomposition, func(work int) bool { return turn.Spend(p.ctx, work) })
	if points == nil {
		return false
	}
	if gives&solutions != 0 {
		p.offer(len(points), func() *problem.Solution { return g.Solution(points) })
	}
	if gives&bounds != 0 {
		p.tighten(len(points))
	}
	return true
}
