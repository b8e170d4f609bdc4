package primaldual

import (
	"cmp"
	"math"
	"slices"

	"github.com/optarium/optarium/plugins/internal/structure"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/graph"
)

// minor returns the part of a graph in which its lightest forest can change
// while no difference of weights changes by more than width, and that part's
// forest. An edge outside the forest that outweighs its whole circuit by more is
// deleted, and a forest edge that undercuts its whole cut by more is contracted.
// Both stay on as loops, so that edges keep their numbers.
func minor(g *structure.Forests, forest []int32, weight []float64, width float64) (matroid.Matroid, []int32) {
	// The weights are rounded, so in doubt an edge stays.
	near := func(inside, outside float64) bool {
		return outside-inside <= width+0x1p-48*(width+math.Abs(inside)+math.Abs(outside))
	}
	member := matroid.Members(g.Size(), forest)
	bottlenecks := newBottlenecks(g, byWeight(forest, weight))
	var rivals []int32
	for e, ends := range g.Edges {
		if !member[e] && ends[0] != ends[1] && near(bottlenecks.top, weight[e]) && near(bottlenecks.between(ends[0], ends[1]), weight[e]) {
			rivals = append(rivals, int32(e))
		}
	}
	// The lightest rival whose circuit holds a forest edge is its best replacement.
	up, depth := hang(g, forest)
	top := matroid.Complement(g.Vertices, nil) // of the stretch whose edges have met a rival
	climb := func(v int32) int32 {
		for top[v] != v {
			top[v], v = top[top[v]], top[top[v]]
		}
		return v
	}
	var threatened []int32
	for _, rival := range byWeight(rivals, weight) {
		for u, v := climb(g.Edges[rival.edge][0]), climb(g.Edges[rival.edge][1]); u != v; u = climb(u) {
			if depth[u] < depth[v] {
				u, v = v, u
			}
			if top[u] = g.Other(up[u], u); near(weight[up[u]], rival.weight) {
				threatened, member[up[u]] = append(threatened, up[u]), false
			}
		}
	}
	merged := graph.NewUnionFind(g.Vertices)
	for _, e := range forest {
		if member[e] {
			merged.Union(g.Edges[e][0], g.Edges[e][1])
		}
	}
	small := graph.Graph{Vertices: 1, Edges: make([][2]int32, g.Size())} // vertex 0 has the loops
	number := make([]int32, g.Vertices)
	for _, e := range slices.Concat(threatened, rivals) {
		for i, v := range g.Edges[e] {
			if v = merged.Find(v); number[v] == 0 {
				number[v] = int32(small.Vertices)
				small.Vertices++
			}
			small.Edges[e][i] = number[v]
		}
	}
	return &structure.Forests{Graph: small}, threatened
}

type weighted struct {
	weight float64
	edge   int32
}

func byWeight(edges []int32, weight []float64) []weighted {
	list := make([]weighted, len(edges))
	for i, e := range edges {
		list[i] = weighted{weight[e], e}
	}
	slices.SortFunc(list, func(a, b weighted) int { return cmp.Compare(a.weight, b.weight) })
	return list
}

// bottlenecks is the history of Kruskal's algorithm on a forest: trees joined by
// size, each link with the weight that made it. They are O(log n) deep.
type bottlenecks struct {
	links []link
	top   float64 // the heaviest of all
}

type link struct {
	weight       float64
	parent, size int32
}

func newBottlenecks(g *structure.Forests, forest []weighted) bottlenecks {
	b := bottlenecks{links: slices.Repeat([]link{{math.Inf(1), -1, 1}}, g.Vertices)}
	root := func(v int32) int32 {
		for b.links[v].parent >= 0 {
			v = b.links[v].parent
		}
		return v
	}
	for _, e := range forest {
		u, v := root(g.Edges[e.edge][0]), root(g.Edges[e.edge][1])
		if b.links[u].size > b.links[v].size {
			u, v = v, u
		}
		b.links[u].weight, b.links[u].parent, b.top = e.weight, v, e.weight
		b.links[v].size += b.links[u].size
	}
	return b
}

// between returns the largest weight on the path between two vertices of one tree.
func (b bottlenecks) between(u, v int32) float64 {
	heaviest := math.Inf(-1)
	for ; u != v; u = b.links[u].parent {
		if b.links[u].size > b.links[v].size {
			u, v = v, u
		}
		if b.links[u].weight > heaviest {
			heaviest = b.links[u].weight
		}
	}
	return heaviest
}

// hang roots a forest, and returns each vertex's edge to its parent and its depth.
func hang(g *structure.Forests, forest []int32) (up, depth []int32) {
	trees := graph.Graph{Vertices: g.Vertices, Edges: make([][2]int32, len(forest))}
	for i, e := range forest {
		trees.Edges[i] = g.Edges[e]
	}
	incidence := trees.Incidence()
	up, depth = make([]int32, g.Vertices), make([]int32, g.Vertices)
	var stack []int32
	for root := range int32(g.Vertices) {
		if depth[root] == 0 {
			depth[root], stack = 1, append(stack, root)
		}
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, i := range incidence.At(v) {
				if child := trees.Other(i, v); depth[child] == 0 {
					up[child], depth[child], stack = forest[i], depth[v]+1, append(stack, child)
				}
			}
		}
	}
	return up, depth
}
