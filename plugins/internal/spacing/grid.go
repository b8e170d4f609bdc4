package spacing

import (
	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// finestD keeps every sum of lengths within int64. Its many divisors spare most simple fractions from rounding.
const finestD = 720720 * 5000

// Grid is a core measured in steps of half a unit, on which it has an optimum
// (Lendl's thesis, Lemma 2.3). Delta and the lengths are even; a length may be 0.
type Grid struct {
	graph.Graph
	Lengths []int64
	Delta   int64

	step     exact.Number
	arcStart []int32
	arcs     []Arc
}

// Arc is an edge as seen from one end.
type Arc struct {
	To, Edge int32
	Length   int64
}

// Point is a place on a Grid, measured from its edge's first end.
type Point struct {
	Edge   int32
	Offset int64
}

// Grids returns the core on two grids: a solution on the inner one is a solution
// of the core, and a bound on the outer one a bound for it. They are one and the
// same unless D has ten digits or more. No edge may be longer than 2^20 δ.
func (c *Core) Grids() (inner, outer *Grid) {
	if d, ok := c.D().Int64(); ok && d <= finestD {
		inner = c.Rounded(d, exact.Number.Floor)
		return inner, inner
	}
	return c.Rounded(finestD, exact.Number.Floor), c.Rounded(finestD, exact.Number.Ceil)
}

// Rounded returns the core with its lengths rounded to multiples of δ/d: down for solutions, up for bounds.
func (c *Core) Rounded(d int64, round func(exact.Number) exact.Number) *Grid {
	unit := c.Delta.Quo(exact.Int(d))
	g := &Grid{Graph: c.Graph, Lengths: make([]int64, len(c.Graph.Edges)), Delta: 2 * d, step: unit.Quo(two)}
	for e := range g.Lengths {
		units, _ := round(c.Lengths.At(e).Quo(unit)).Int64()
		g.Lengths[e] = 2 * units
	}
	incidence := g.Incidence()
	g.arcStart, g.arcs = make([]int32, 1, g.Vertices+1), make([]Arc, 0, 2*len(g.Edges))
	for v := range int32(g.Vertices) {
		for _, e := range incidence.At(v) {
			g.arcs = append(g.arcs, Arc{g.Other(e, v), e, g.Lengths[e]})
		}
		g.arcStart = append(g.arcStart, int32(len(g.arcs)))
	}
	return g
}

// Arcs returns the edges at v. A loop is listed twice.
func (g *Grid) Arcs(v int32) []Arc { return g.arcs[g.arcStart[v]:g.arcStart[v+1]] }

// At returns a vertex as a point.
func (g *Grid) At(v int32) Point {
	arc := g.Arcs(v)[0]
	if g.Edges[arc.Edge][0] == v {
		return Point{arc.Edge, 0}
	}
	return Point{arc.Edge, arc.Length}
}

// Length returns the sum of the lengths.
func (g *Grid) Length() (total int64) {
	for _, length := range g.Lengths {
		total += length
	}
	return total
}

// Solution returns points as a solution of the core. The grid must not be rounded up.
func (g *Grid) Solution(points []Point) *problem.Solution {
	solution := &problem.Solution{Runs: make([]problem.PointRun, len(points))}
	for i, p := range points {
		solution.Runs[i] = problem.PointRun{Edge: int(p.Edge), Offset: g.step.Mul(exact.Int(p.Offset)), Count: one}
	}
	return solution
}
