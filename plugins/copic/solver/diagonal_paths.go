package solver

import (
	"slices"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/internal/network"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// solveTwoPaths is Theorem 4.17: two units of flow, where an edge's second unit
// costs a more. Opposite flows are cancelled and loops erased, since not every
// optimal flow splits into two simple paths of its own cost.
func solveTwoPaths(t *task) error {
	if t.in.First.Kind != problem.KindPaths {
		return sdk.Decline("the families are not paths")
	}
	diagonal, err := t.twinDiagonal()
	if err != nil {
		return err
	}
	negativeCost, _ := family.Signs(t.in.C)
	if negative, _ := diagonal.Signs(); negative || negativeCost {
		return sdk.Decline("a cost is negative")
	}
	t.found("two paths between the same ends, with a cost for sharing an edge")
	source, target := *t.in.First.Source, *t.in.First.Target
	g := family.Compact(*t.in.First.Graph, &source, &target)
	flow := network.NewFlow(g.Vertices)
	var costs []exact.Number
	var steps []step
	for e, ends := range g.Edges {
		for side := 0; side == 0 || side == 1 && !g.Directed; side++ {
			for use := 0; use == 0 || use == 1 && !diagonal.Forbids(e); use++ {
				flow.Add(ends[side], ends[1-side], exact.Int(1), exact.Number{})
				costs = append(costs, t.in.C.At(e).Add(diagonal.Values.At(e).Mul(exact.Int(int64(use)))))
				steps = append(steps, step{int32(e), int8(1 - 2*side)})
			}
		}
	}
	sent, potential, err := flow.SendCheapest(t.ctx, source, target, 2, costs)
	if err != nil {
		return err
	}
	net := make([]int8, len(g.Edges))
	for k, s := range steps {
		if flow.Room[2*k].IsZero() {
			net[s.edge] += s.sign
		}
	}
	switch sent {
	case 0:
		return family.ErrEmpty
	case 1: // the one full edge that leaves the source's side is on every path
		side := flow.Side(source)
		for e, ends := range g.Edges {
			if net[e] != 0 && side[ends[0]] != side[ends[1]] {
				t.finish(&problem.Certificate{Crowded: []int32{int32(e)}})
			}
		}
		return nil
	}
	t.offer(pair{takePath(g, net, source, target), takePath(g, net, source, target)})
	prices := family.Tabulate(len(g.Edges), func(e int) exact.Number {
		rise := potential[g.Edges[e][1]].Sub(potential[g.Edges[e][0]])
		if !g.Directed {
			rise = rise.Abs()
		}
		price := exact.Max(exact.Number{}, rise.Sub(t.in.C.At(e)))
		if diagonal.Forbids(e) {
			return price
		}
		return exact.Min(price, diagonal.Values.At(e))
	})
	t.finish(pricesProof(prices, prices))
	return nil
}

// step is an edge, forwards or backwards.
type step struct {
	edge int32
	sign int8
}

// takePath removes a walk from the net flow, and returns it without its loops.
func takePath(g *graph.Graph, net []int8, source, target int32) []int32 {
	incidence, entered := g.Incidence(), make([]int, g.Vertices) // 1 + the length of the path at a vertex
	path, vertices := []int32{}, []int32{source}
	entered[source] = 1
	for v := source; v != target; {
		e := incidence.At(v)[slices.IndexFunc(incidence.At(v), func(e int32) bool {
			return net[e] > 0 && g.Edges[e][0] == v || net[e] < 0 && g.Edges[e][1] == v
		})]
		net[e] -= max(-1, min(1, net[e]))
		if v = g.Other(e, v); entered[v] == 0 {
			path, vertices = append(path, e), append(vertices, v)
			entered[v] = len(vertices)
			continue
		}
		for _, u := range vertices[entered[v]:] {
			entered[u] = 0
		}
		path, vertices = path[:entered[v]-1], vertices[:entered[v]]
	}
	return path
}
