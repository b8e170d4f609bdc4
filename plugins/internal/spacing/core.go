// Package spacing holds what the dispersion and mip plugins share for the
// NP-hard cases of dispersion: the reductions of a component to its Core, the
// core as a Grid of integers, and the ball model on that grid.
package spacing

import (
	"slices"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/sdk/exact"
)

var (
	one = exact.Int(1)
	two = exact.Int(2)
)

// Core is a connected instance that stands for one component of a larger one.
// The component's optimum is Base plus the core's.
type Core struct {
	*problem.Instance
	Base exact.Number
	// OnePoint says that the optimum is known to be 1, as on vertex 0.
	OnePoint bool

	whole           *problem.Instance
	vertices, edges []int32    // the component's, in whole
	reduced         *shrinkage // nil if the core is the component itself
}

// shrinkage is what Reduce did to a component, in that order.
type shrinkage struct {
	trees  *pendantTrees
	chains *chains
}

// Cores returns the wanted components of an instance, not yet reduced.
func Cores(in *problem.Instance, form *problem.Form, wanted func(*problem.Component) bool) []*Core {
	var cores []*Core
	byComponent := make([]*Core, len(form.Components))
	for i := range form.Components {
		if c := &form.Components[i]; wanted(c) {
			part := &problem.Instance{Delta: in.Delta, Lengths: exact.MakeVector(int(c.Edges))}
			byComponent[i] = &Core{Instance: part, whole: in, OnePoint: c.Edges == 0}
			cores = append(cores, byComponent[i])
		}
	}
	local := make([]int32, in.Graph.Vertices)
	for v, i := range form.ComponentOf {
		if c := byComponent[i]; c != nil {
			local[v], c.vertices = int32(len(c.vertices)), append(c.vertices, int32(v))
			c.Graph.Vertices++
		}
	}
	for e, ends := range in.Graph.Edges {
		if c := byComponent[form.ComponentOf[ends[0]]]; c != nil {
			c.edges, c.Graph.Edges = append(c.edges, int32(e)), append(c.Graph.Edges, [2]int32{local[ends[0]], local[ends[1]]})
			c.Lengths.Append(in.Lengths.At(e))
		}
	}
	return cores
}

// Reduce shrinks the core without changing the optimum, in O(m log m). It rounds
// δ up to a simple fraction, replaces the trees at each vertex by one pendant
// edge, merges chains of edges, and cuts every length below 2δ.
func (c *Core) Reduce() {
	if c.OnePoint {
		return
	}
	if c.Delta, c.OnePoint = roundDelta(c.Instance); c.OnePoint {
		return
	}
	trees := prune(c.Instance)
	chains, core := mergeChains(c.Instance, trees)
	c.Instance, c.reduced, c.Base = core, &shrinkage{trees, chains}, trees.base.Add(chains.base)
	isCycle := core.Graph.Vertices == 1 && len(core.Graph.Edges) == 1
	c.OnePoint = isCycle || c.length().Less(c.Delta)
}

func (c *Core) length() (total exact.Number) {
	for e := range c.Lengths.Len() {
		total = total.Add(c.Lengths.At(e))
	}
	return total
}

// RoughBound bounds the core's optimum at a glance: two points or more each have
// δ/2 of the network to themselves, and an edge holds at most ⌊length/δ⌋ + 1.
func (c *Core) RoughBound() exact.Number {
	if c.OnePoint {
		return one
	}
	var byEdges exact.Number
	for e := range c.Lengths.Len() {
		byEdges = byEdges.Add(c.Lengths.At(e).Quo(c.Delta).Floor().Add(one))
	}
	return exact.Min(byEdges, exact.Max(one, c.length().Mul(two).Quo(c.Delta).Floor()))
}

// D returns δ in the largest unit that also divides every length.
func (c *Core) D() exact.Number { return c.Delta.Quo(exact.GCD(c.Delta, commonUnit(c.Lengths))) }

func commonUnit(lengths exact.Vector) (unit exact.Number) {
	for e := range lengths.Len() {
		if length := lengths.At(e); !length.Equal(unit) {
			unit = exact.GCD(unit, length)
		}
	}
	return unit
}

// Lift adds to a solution of the whole instance the points that a solution of
// the core stands for: Base more than it has. An empty one counts as vertex 0.
func (c *Core) Lift(points, into *problem.Solution) {
	if len(points.Vertices)+len(points.Runs) == 0 {
		points = &problem.Solution{Vertices: []int32{0}}
	}
	if r := c.reduced; r != nil {
		var tips []int32
		points, tips = settleRoots(c.Instance, r.chains.roots, points)
		points = r.chains.lift(points)
		r.trees.lift(tips, points)
	}
	for _, v := range points.Vertices {
		into.Vertices = append(into.Vertices, c.vertices[v])
	}
	into.Runs = slices.Grow(into.Runs, len(points.Runs))
	for _, run := range points.Runs {
		// The run keeps its offset and count though δ was rounded up: it only gets shorter.
		run.Edge = int(c.edges[run.Edge])
		ends, delta := c.whole.Graph.Edges[run.Edge], c.whole.Delta
		if run.Last(delta).Equal(c.whole.Lengths.At(run.Edge)) {
			into.Vertices, run.Count = append(into.Vertices, ends[1]), run.Count.Sub(one)
		}
		if run.Offset.IsZero() {
			into.Vertices, run.Offset, run.Count = append(into.Vertices, ends[0]), delta, run.Count.Sub(one)
		}
		if run.Count.Sign() > 0 {
			into.Runs = append(into.Runs, run)
		}
	}
}
