package spacing

import (
	"cmp"
	"slices"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/sdk/exact"
)

// chains says which edges of a component each edge of its core stands for. The
// core has first one edge for each chain, then one pendant edge for each root.
//
// Cutting δ out of a chain costs exactly one point as long as δ of it remains.
// This replaces Lemma 2.16 of Lendl's thesis, which fails on short cycles.
type chains struct {
	in       *problem.Instance
	base     exact.Number   // the points that were cut out
	vertices []int32        // by core vertex, but for the pendant edges' tips
	links    []link         // chain by chain
	end      []int32        // by chain: where its links end
	cut      []exact.Number // by chain: how many times δ
	roots    []root
}

type link struct {
	edge    int32
	forward bool
}

// root is a vertex that had trees.
type root struct {
	original, vertex, edge int32 // in the component; in the core; the core's pendant edge
}

// mergeChains builds the core from what pruning left.
func mergeChains(in *problem.Instance, trees *pendantTrees) (*chains, *problem.Instance) {
	c, core := &chains{in: in}, &problem.Instance{Delta: in.Delta, Lengths: exact.MakeVector(0)}
	hasPendant := func(v int32) bool { return trees.top[v].row != none && !trees.top[v].depth.IsZero() }
	index := slices.Repeat([]int32{none}, in.Graph.Vertices)
	keep := func(v int32) { index[v], c.vertices = int32(len(c.vertices)), append(c.vertices, v) }
	for v, degree := range trees.degree {
		if degree != none && (degree != 2 || hasPendant(int32(v))) {
			keep(int32(v))
		}
	}
	if len(c.vertices) == 0 { // a bare cycle
		keep(int32(slices.Index(trees.degree, 2)))
	}
	incidence, used := in.Graph.Incidence(), slices.Clone(trees.pruned)
	unused := func(v int32) int { return slices.IndexFunc(incidence.At(v), func(e int32) bool { return !used[e] }) }
	for _, from := range c.vertices {
		for _, e := range incidence.At(from) {
			if used[e] {
				continue
			}
			var length exact.Number
			v := from
			for {
				c.links, used[e] = append(c.links, link{e, in.Graph.Edges[e][0] == v}), true
				if length, v = length.Add(in.Lengths.At(int(e))), in.Graph.Other(e, v); index[v] != none {
					break
				}
				e = incidence.At(v)[unused(v)]
			}
			cut := exact.Max(length.Quo(in.Delta).Floor().Sub(one), exact.Number{})
			c.end, c.cut, c.base = append(c.end, int32(len(c.links))), append(c.cut, cut), c.base.Add(cut)
			core.Graph.Edges = append(core.Graph.Edges, [2]int32{index[from], index[v]})
			core.Lengths.Append(length.Sub(cut.Mul(in.Delta)))
		}
	}
	core.Graph.Vertices = len(c.vertices)
	for _, v := range c.vertices {
		if hasPendant(v) {
			c.roots = append(c.roots, root{v, index[v], int32(len(core.Graph.Edges))})
			core.Graph.Edges = append(core.Graph.Edges, [2]int32{index[v], int32(core.Graph.Vertices)})
			core.Graph.Vertices++
			core.Lengths.Append(trees.top[v].depth)
		}
	}
	return c, core
}

// lift turns single points on the chains and their ends into runs on the
// component. What was cut from a chain goes back in after its first point.
func (c *chains) lift(points *problem.Solution) *problem.Solution {
	lifted, runs, delta := &problem.Solution{}, points.Runs, c.in.Delta
	for _, v := range points.Vertices {
		lifted.Vertices = append(lifted.Vertices, c.vertices[v])
	}
	slices.SortFunc(runs, func(a, b problem.PointRun) int {
		if a.Edge != b.Edge {
			return cmp.Compare(a.Edge, b.Edge)
		}
		return a.Offset.Cmp(b.Offset)
	})
	start := int32(0)
	for chain, end := range c.end {
		links, cut := c.links[start:end], c.cut[chain]
		if start = end; len(runs) == 0 || runs[0].Edge != chain {
			c.spread(links, delta, cut, lifted)
			continue
		}
		c.spread(links, runs[0].Offset, cut.Add(one), lifted)
		for runs = runs[1:]; len(runs) > 0 && runs[0].Edge == chain; runs = runs[1:] {
			c.spread(links, runs[0].Offset.Add(cut.Mul(delta)), one, lifted)
		}
	}
	return lifted
}

// spread deals a run along a chain out to its edges.
func (c *chains) spread(links []link, offset, count exact.Number, into *problem.Solution) {
	for _, l := range links {
		if count.IsZero() {
			return
		}
		length := c.in.Lengths.At(int(l.edge))
		if !length.Less(offset) {
			here := exact.Min(count, length.Sub(offset).Quo(c.in.Delta).Floor().Add(one))
			into.Runs = append(into.Runs, runFrom(c.in, l.edge, l.forward, offset, here))
			offset, count = offset.Add(here.Mul(c.in.Delta)), count.Sub(here)
		}
		offset = offset.Sub(length)
	}
}
