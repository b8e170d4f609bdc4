// Package structure holds the built-in matroids as plain data, each with its
// greedy scan. That is all that a checker needs; package exchange builds the
// solvers' machinery on the same data.
package structure

import (
	"embed"

	"github.com/optarium/optarium/sdk/graph"
)

// Source is this package, for the sdk.Source of a problem that imports it.
//
//go:embed *.go
var Source embed.FS

// Blocks is a generalized partition matroid: a base has Rank elements, from
// Lower[b] to Upper[b] of them in block b. Uniform and partition matroids are special cases.
type Blocks struct {
	Block        []int32 // of each element
	Lower, Upper []int
	Rank         int
}

// Size returns the number of elements.
func (m *Blocks) Size() int { return len(m.Block) }

// Greedy implements matroid.Matroid.
func (m *Blocks) Greedy(order []int32) []int32 {
	spare := m.Rank // the places that no lower bound reserves
	for _, lower := range m.Lower {
		spare -= lower
	}
	count := make([]int, len(m.Lower))
	kept := make([]int32, 0, min(m.Rank, len(order)))
	for _, e := range order {
		b := m.Block[e]
		if count[b] >= m.Lower[b] {
			if count[b] == m.Upper[b] || spare == 0 {
				continue
			}
			spare--
		}
		count[b]++
		kept = append(kept, e)
	}
	return kept
}

// Forests is the graphic matroid of a graph.
type Forests struct {
	graph.Graph
}

// NewForests leaves out the isolated vertices if they are the majority, so that
// the work of a scan follows the number of edges.
func NewForests(g graph.Graph) *Forests {
	if g.Vertices <= 2*len(g.Edges) {
		return &Forests{g}
	}
	number := map[int32]int32{}
	edges := make([][2]int32, len(g.Edges))
	for e, ends := range g.Edges {
		for side, v := range ends {
			if _, seen := number[v]; !seen {
				number[v] = int32(len(number))
			}
			edges[e][side] = number[v]
		}
	}
	return &Forests{graph.Graph{Vertices: len(number), Edges: edges}}
}

// Size returns the number of edges.
func (m *Forests) Size() int { return len(m.Edges) }

// Greedy implements matroid.Matroid.
func (m *Forests) Greedy(order []int32) []int32 {
	trees := graph.NewUnionFind(m.Vertices)
	kept := make([]int32, 0, min(m.Vertices, len(order)))
	for _, e := range order {
		if trees.Union(m.Edges[e][0], m.Edges[e][1]) {
			kept = append(kept, e)
		}
	}
	return kept
}
