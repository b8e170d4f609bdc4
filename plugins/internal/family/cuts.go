package family

import (
	"fmt"
	"slices"

	"github.com/optarium/optarium/plugins/internal/network"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// Cuts returns the family of the cuts that separate source from target, or of all cuts if both are −1.
func Cuts(g graph.Graph, source, target int32) *Oracle {
	c := &cuts{source: source, target: target, global: source < 0}
	if c.global {
		c.graph = Compact(g)
	} else {
		c.graph = Compact(g, &c.source, &c.target)
	}
	return &Oracle{Size: len(g.Edges), shape: c}
}

type cuts struct {
	graph          *graph.Graph
	source, target int32
	global         bool
}

func (c *cuts) leaving(inside func(v int32) bool) []int32 {
	set := []int32{}
	for e, ends := range c.graph.Edges {
		if inside(ends[0]) != inside(ends[1]) {
			set = append(set, int32(e))
		}
	}
	return set
}

func (c *cuts) around(side ...int32) []int32 {
	return c.leaving(func(v int32) bool { return slices.Contains(side, v) })
}

func (c *cuts) Any() ([]int32, bool) { return c.around(max(0, c.source)), c.graph.Vertices > 1 }
func (c *cuts) Quota() Quota         { return oneBlock(len(c.graph.Edges), 0, len(c.graph.Edges)) }

func (c *cuts) check(path string, set []int32) error {
	state := slices.Repeat([]Choice{Out}, len(c.graph.Edges))
	for _, e := range set {
		state[e] = In
	}
	switch {
	case c.Settle(state):
		return nil
	case c.global:
		return fmt.Errorf("%s: the edges are not those that leave a set of some, but not all, vertices", path)
	}
	return fmt.Errorf("%s: the edges are not those that leave a set of vertices with the source and without the target", path)
}

// Settle tracks sides by parity: 2v stands for "v is inside", and 2v+1 for the opposite.
func (c *cuts) Settle(state []Choice) bool {
	same := graph.NewUnionFind(2 * c.graph.Vertices)
	relate := func(u, v, apart int32) {
		same.Union(2*u, 2*v+apart)
		same.Union(2*u+1, 2*v+1-apart)
	}
	if !c.global {
		relate(c.source, c.target, 1)
	}
	for e, ends := range c.graph.Edges {
		switch state[e] {
		case In:
			relate(ends[0], ends[1], 1)
		case Out:
			relate(ends[0], ends[1], 0)
		case Free:
		}
	}
	proper := false
	for v := range int32(c.graph.Vertices) {
		if same.Find(2*v) == same.Find(2*v+1) {
			return false
		}
		proper = proper || same.Find(2*v) != same.Find(0)
	}
	for e, ends := range c.graph.Edges {
		if u := same.Find(2 * ends[0]); u == same.Find(2*ends[1]) {
			state[e] = Out
		} else if u == same.Find(2*ends[1]+1) {
			state[e] = In
		}
	}
	return proper
}

func (c *cuts) cheapest(w work, costs exact.Vector) ([]int32, error) {
	if c.graph.Vertices < 2 {
		return nil, ErrEmpty
	}
	var side []bool
	var err error
	if capacity := clamped(costs); c.global {
		side, err = network.GlobalCut(w.ctx, c.graph, capacity)
	} else {
		flow := network.NewFlow(c.graph.Vertices)
		for e, ends := range c.graph.Edges {
			flow.Add(ends[0], ends[1], capacity.At(e), capacity.At(e))
		}
		err = flow.Maximise(w.ctx, c.source, c.target)
		side = flow.Side(c.source)
	}
	if err != nil {
		return nil, err
	}
	if negative, _ := Signs(costs); negative {
		err = c.search(w, costs, side)
	}
	return c.leaving(func(v int32) bool { return side[v] }), err
}
