package network

import (
	"context"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// GlobalCut returns one side of a lightest cut of an undirected graph with two
// or more vertices and no negative weight. It is the algorithm of Stoer and
// Wagner (J. ACM 44, 1997), in O(nm log n) time.
func GlobalCut(ctx context.Context, g *graph.Graph, weights exact.Vector) ([]bool, error) {
	merged, incidence := graph.NewUnionFind(g.Vertices), make([][]int32, g.Vertices)
	for e, ends := range g.Edges {
		incidence[ends[0]], incidence[ends[1]] = append(incidence[ends[0]], int32(e)), append(incidence[ends[1]], int32(e))
	}
	side, added, pull := make([]bool, g.Vertices), make([]bool, g.Vertices), make([]exact.Number, g.Vertices)
	var least exact.Number
	for left := g.Vertices; left > 1; left-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		clear(added)
		clear(pull)
		var before, last int32
		count := 0
		for queue := (Queue{{Value: merged.Find(0)}}); len(queue) > 0; {
			v := queue.Pop().Value
			if added[v] {
				continue
			}
			added[v], before, last, count = true, last, v, count+1
			for _, e := range incidence[v] {
				if w := merged.Find(g.Edges[e][0]) ^ merged.Find(g.Edges[e][1]) ^ v; !added[w] {
					pull[w] = pull[w].Add(weights.At(int(e)))
					queue.Push(Item{Key: pull[w].Neg(), Value: w})
				}
			}
		}
		if count < left { // disconnected, as the first phase shows
			return added, nil
		}
		if left == g.Vertices || pull[last].Less(least) {
			least = pull[last]
			for v := range side {
				side[v] = merged.Find(int32(v)) == last
			}
		}
		merged.Union(before, last)
		root := merged.Find(last)
		other := before ^ last ^ root
		incidence[root], incidence[other] = append(incidence[root], incidence[other]...), nil
	}
	return side, nil
}
