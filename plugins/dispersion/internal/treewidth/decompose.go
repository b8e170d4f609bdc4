// Package treewidth solves dispersion exactly on networks of small treewidth.
package treewidth

import (
	"context"
	"slices"

	"github.com/optarium/optarium/sdk/graph"
)

// MaxWidth is the widest decomposition whose bags fit in a vector.
const MaxWidth = 7

// Decomposition is a tree decomposition, as an order of elimination.
type Decomposition struct {
	Width int
	order []int32
	rank  []int32   // by vertex: its place in the order
	later [][]int32 // by vertex: its neighbours when it was eliminated, in that order
}

// Decompose eliminates, again and again, a vertex whose neighbours lack the fewest
// edges among them. It takes linear time, and returns nil if it gets stuck above MaxWidth or ctx is done.
func Decompose(ctx context.Context, g *graph.Graph) *Decomposition {
	n := g.Vertices
	d := &Decomposition{rank: slices.Repeat([]int32{-1}, n), later: make([][]int32, n)}
	e := &elimination{Decomposition: d, degree: make([]int32, n), key: make([]int32, n), joined: make(map[[2]int32]struct{}, len(g.Edges))}
	for _, ends := range g.Edges {
		e.join(ends[0], ends[1])
	}
	for v := range int32(n) {
		e.enqueue(v)
	}
	for len(d.order) < n {
		v, found := e.next()
		if !found || len(d.order)%1024 == 0 && ctx.Err() != nil {
			return nil
		}
		neighbours := e.neighbours(v)
		d.rank[v], d.order, d.Width = int32(len(d.order)), append(d.order, v), max(d.Width, len(neighbours))
		for i, a := range neighbours {
			e.degree[a]--
			delete(e.joined, pair(v, a))
			for _, b := range neighbours[:i] {
				e.join(a, b)
			}
		}
		for _, a := range neighbours {
			e.enqueue(a)
		}
	}
	for _, neighbours := range d.later {
		slices.SortFunc(neighbours, func(a, b int32) int { return int(d.rank[a] - d.rank[b]) })
	}
	return d
}

type elimination struct {
	*Decomposition
	degree []int32
	joined map[[2]int32]struct{}
	key    []int32 // by vertex: the bucket in which it counts, or −1
	// By missing edges, then degree. They are queues, which spreads the eliminations over the graph.
	buckets [(MaxWidth*(MaxWidth-1)/2 + 1) * (MaxWidth + 1)][]int32
}

func pair(a, b int32) [2]int32 { return [2]int32{min(a, b), max(a, b)} }

func (e *elimination) adjacent(a, b int32) bool {
	_, found := e.joined[pair(a, b)]
	return found
}

func (e *elimination) join(a, b int32) {
	if a != b && !e.adjacent(a, b) {
		e.joined[pair(a, b)] = struct{}{}
		e.later[a], e.later[b] = append(e.later[a], b), append(e.later[b], a)
		e.degree[a]++
		e.degree[b]++
	}
}

func (e *elimination) neighbours(v int32) []int32 {
	e.later[v] = slices.DeleteFunc(e.later[v], func(w int32) bool { return e.rank[w] >= 0 })
	return e.later[v]
}

func (e *elimination) enqueue(v int32) {
	if e.key[v] = -1; e.degree[v] > MaxWidth {
		return
	}
	neighbours := e.neighbours(v)
	key := e.degree[v]
	for i, a := range neighbours {
		for _, b := range neighbours[:i] {
			if !e.adjacent(a, b) {
				key += MaxWidth + 1
			}
		}
	}
	e.key[v], e.buckets[key] = key, append(e.buckets[key], v)
}

func (e *elimination) next() (v int32, found bool) {
	for key := range e.buckets {
		for bucket := &e.buckets[key]; len(*bucket) > 0; {
			if v, *bucket = (*bucket)[0], (*bucket)[1:]; e.rank[v] < 0 && e.key[v] == int32(key) {
				return v, true
			}
		}
	}
	return 0, false
}
