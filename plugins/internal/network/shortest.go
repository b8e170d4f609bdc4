package network

import (
	"context"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// Tree holds shortest paths from one vertex.
type Tree struct {
	Reached  []bool
	Distance []exact.Number
	via      []int32 // the arc into each reached vertex but the root
	graph    *Digraph
	root     int32
}

func newTree(g *Digraph, root int32) *Tree {
	n := len(g.Out)
	t := &Tree{Reached: make([]bool, n), Distance: make([]exact.Number, n), via: make([]int32, n), graph: g, root: root}
	t.Reached[root] = true
	return t
}

func (t *Tree) relax(arc int32, length exact.Number) bool {
	head, distance := t.graph.Head[arc], t.Distance[t.graph.Tail[arc]].Add(length)
	if t.Reached[head] && !distance.Less(t.Distance[head]) {
		return false
	}
	t.Reached[head], t.Distance[head], t.via[head] = true, distance, arc
	return true
}

// Path returns the arcs from the root to a reached vertex.
func (t *Tree) Path(to int32) []int32 {
	var path []int32
	for ; to != t.root; to = t.graph.Tail[t.via[to]] {
		path = append(path, t.via[to])
	}
	slices.Reverse(path)
	return path
}

// Dijkstra takes lengths that are not negative, or false for an arc that is closed.
func Dijkstra(ctx context.Context, g *Digraph, root int32, length func(arc int32) (exact.Number, bool)) (*Tree, error) {
	t, queue := newTree(g, root), Queue{{Value: root}}
	for steps := 0; len(queue) > 0; steps++ {
		if steps%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		item := queue.Pop()
		if t.Distance[item.Value].Less(item.Key) {
			continue
		}
		for _, arc := range g.Out[item.Value] {
			if l, open := length(arc); open && t.relax(arc, l) {
				queue.Push(Item{Key: t.Distance[g.Head[arc]], Value: g.Head[arc]})
			}
		}
	}
	return t, nil
}

// BellmanFord takes lengths of any sign, and returns nil if the root reaches a
// negative cycle. It sweeps in reverse postorder, so an acyclic graph takes linear time.
func BellmanFord(ctx context.Context, g *Digraph, root int32, length func(arc int32) exact.Number) (*Tree, error) {
	t, order := newTree(g, root), g.Postorder()
	for ctx.Err() == nil {
		changed := false
		for _, v := range slices.Backward(order) {
			for _, arc := range g.Out[v] {
				changed = t.Reached[v] && t.relax(arc, length(arc)) || changed
			}
		}
		if !changed {
			return t, nil
		} else if t.hasCycle() {
			return nil, nil
		}
	}
	return nil, ctx.Err()
}

// hasCycle reports whether the arcs of the tree close a cycle, which is then
// negative. With a negative cycle in reach, they do so within n sweeps.
func (t *Tree) hasCycle() bool {
	walk := make([]int, len(t.via))
	for start, reached := range t.Reached {
		v := int32(start)
		for ; reached && v != t.root && walk[v] == 0; v = t.graph.Tail[t.via[v]] {
			walk[v] = start + 1
		}
		if walk[v] == start+1 {
			return true
		}
	}
	return t.Distance[t.root].Sign() < 0
}
