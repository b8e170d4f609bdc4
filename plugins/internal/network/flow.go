package network

import (
	"context"

	"github.com/optarium/optarium/sdk/exact"
)

// Flow is a residual network. Arc a^1 is the reverse of arc a.
type Flow struct {
	graph *Digraph
	Room  []exact.Number // what each arc can still take
}

// NewFlow returns n vertices without arcs.
func NewFlow(n int) *Flow { return &Flow{graph: NewDigraph(n)} }

// Add adds an arc and its reverse, each with its capacity, and returns the first.
func (f *Flow) Add(tail, head int32, forward, backward exact.Number) int32 {
	f.Room = append(f.Room, forward, backward)
	f.graph.Add(tail, head)
	return f.graph.Add(head, tail) - 1
}

// Side marks the vertices to which more could be sent from source.
func (f *Flow) Side(source int32) []bool { return f.graph.Reach(source, f.isOpen) }

func (f *Flow) isOpen(arc int32) bool { return f.Room[arc].Sign() > 0 }

func (f *Flow) augment(path []int32, amount exact.Number) {
	for _, arc := range path {
		f.Room[arc], f.Room[arc^1] = f.Room[arc].Sub(amount), f.Room[arc^1].Add(amount)
	}
}

// Maximise sends as much as it can, by Dinic's algorithm. Side is then a minimum cut.
func (f *Flow) Maximise(ctx context.Context, source, sink int32) error {
	g := f.graph
	level, next := make([]int32, len(g.Out)), make([]int, len(g.Out))
	for ctx.Err() == nil {
		clear(level)
		clear(next)
		level[source] = 1
		for queue := []int32{source}; len(queue) > 0; queue = queue[1:] {
			for _, arc := range g.Out[queue[0]] {
				if w := g.Head[arc]; level[w] == 0 && f.isOpen(arc) {
					level[w], queue = level[queue[0]]+1, append(queue, w)
				}
			}
		}
		if level[sink] == 0 {
			return nil
		}
		f.block(ctx, source, sink, level, next)
	}
	return ctx.Err()
}

// block saturates every path that climbs one level with each arc.
func (f *Flow) block(ctx context.Context, source, sink int32, level []int32, next []int) {
	g := f.graph
	var path []int32
	for v := source; ; {
		switch {
		case v == sink:
			amount := f.Room[path[0]]
			for _, arc := range path {
				amount = exact.Min(amount, f.Room[arc])
			}
			if f.augment(path, amount); ctx.Err() != nil {
				return
			}
			v, path = source, path[:0]
		case next[v] < len(g.Out[v]):
			if arc := g.Out[v][next[v]]; level[g.Head[arc]] == level[v]+1 && f.isOpen(arc) {
				v, path = g.Head[arc], append(path, arc)
			} else {
				next[v]++
			}
		case v == source:
			return
		default:
			v, path = g.Tail[path[len(path)-1]], path[:len(path)-1]
			next[v]++
		}
	}
}

// SendCheapest sends units, one at a time along shortest paths, through whole
// capacities. Arc 2k costs costs[k] ≥ 0, and its reverse starts without room.
// It returns how many got through, and potentials under which no open arc has
// cost + potential[tail] − potential[head] < 0.
func (f *Flow) SendCheapest(ctx context.Context, source, sink int32, units int, costs []exact.Number) (int, []exact.Number, error) {
	potential := make([]exact.Number, len(f.graph.Out))
	for sent := range units {
		tree, err := Dijkstra(ctx, f.graph, source, func(arc int32) (exact.Number, bool) {
			cost := costs[arc/2]
			if arc%2 == 1 {
				cost = cost.Neg()
			}
			return cost.Add(potential[f.graph.Tail[arc]]).Sub(potential[f.graph.Head[arc]]), f.isOpen(arc)
		})
		if err != nil || !tree.Reached[sink] {
			return sent, potential, err
		}
		for v, reached := range tree.Reached {
			rise := tree.Distance[sink]
			if reached {
				rise = exact.Min(rise, tree.Distance[v])
			}
			potential[v] = potential[v].Add(rise)
		}
		f.augment(tree.Path(sink), exact.Int(1))
	}
	return units, potential, nil
}
