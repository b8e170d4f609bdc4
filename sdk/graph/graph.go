// Package graph holds the graph of instance JSON, and two structures for
// working on it. Package graphfile reads it from other formats.
package graph

import "fmt"

// Limits on the size of a graph. They let indices be 32 bits wide, and stop a
// short file from asking for endless memory.
const (
	MaxVertices = 50_000_000
	MaxEdges    = 200_000_000
)

// Graph is a multigraph on the vertices 0 to Vertices − 1. Loops are legal.
type Graph struct {
	Vertices int        `json:"vertices" sdk:"required" help:"how many; they are numbered from 0"`
	Edges    [][2]int32 `json:"edges" help:"pairs of vertices; loops and parallel edges are legal"`
	Directed bool       `json:"directed" help:"whether edges lead from their first vertex to their second"`
}

// Validate checks the size and the endpoints. Path is the graph's place in the instance, for the error.
func (g *Graph) Validate(path string) error {
	if g.Vertices < 0 || g.Vertices > MaxVertices {
		return fmt.Errorf("%s.vertices: %d is not between 0 and the limit of %d", path, g.Vertices, MaxVertices)
	}
	if len(g.Edges) > MaxEdges {
		return fmt.Errorf("%s.edges: more than the limit of %d", path, MaxEdges)
	}
	for e, ends := range g.Edges {
		for _, v := range ends {
			if v < 0 || int(v) >= g.Vertices {
				return fmt.Errorf("%s.edges[%d]: there is no vertex %d among %d, numbered from 0", path, e, v, g.Vertices)
			}
		}
	}
	return nil
}

// Other returns the end of edge e that is not v, or v for a loop.
func (g *Graph) Other(e, v int32) int32 { return g.Edges[e][0] ^ g.Edges[e][1] ^ v }

// Components labels each vertex with its component, ignoring directions.
// Components are numbered from 0 in the order of their smallest vertices.
func (g *Graph) Components() (component []int32, count int) {
	sets := NewUnionFind(g.Vertices)
	for _, ends := range g.Edges {
		sets.Union(ends[0], ends[1])
	}
	component = make([]int32, g.Vertices)
	for v := range component {
		component[v] = -1
	}
	for v := range int32(g.Vertices) {
		root := sets.Find(v)
		if component[root] < 0 {
			component[root] = int32(count)
			count++
		}
		component[v] = component[root]
	}
	return component, count
}

// Incidence lists the edges at each vertex, ignoring directions. A loop is listed twice.
type Incidence struct {
	start []int32
	edges []int32
}

// Incidence builds the lists, in the order of the edges.
func (g *Graph) Incidence() Incidence {
	start := make([]int32, g.Vertices+2)
	for _, ends := range g.Edges {
		start[ends[0]+2]++
		start[ends[1]+2]++
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	edges := make([]int32, 2*len(g.Edges))
	for e, ends := range g.Edges {
		for _, v := range ends {
			edges[start[v+1]] = int32(e)
			start[v+1]++
		}
	}
	return Incidence{start: start, edges: edges}
}

// At returns the edges at v.
func (i Incidence) At(v int32) []int32 { return i.edges[i.start[v]:i.start[v+1]] }
