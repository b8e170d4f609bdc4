package matching

// Graph is an undirected graph as adjacency lists. Parallel edges are legal, loops are not.
type Graph struct {
	start      []int32
	neighbours []int32
}

// NewGraph builds the lists for n vertices, leaving out loops.
func NewGraph(n int, edges [][2]int32) Graph {
	start := make([]int32, n+2)
	for _, e := range edges {
		if e[0] != e[1] {
			start[e[0]+2]++
			start[e[1]+2]++
		}
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	neighbours := make([]int32, start[n+1])
	for _, e := range edges {
		if u, v := e[0], e[1]; u != v {
			neighbours[start[u+1]], neighbours[start[v+1]] = v, u
			start[u+1]++
			start[v+1]++
		}
	}
	return Graph{start: start[:n+1], neighbours: neighbours}
}

// Len returns the number of vertices.
func (g Graph) Len() int { return len(g.start) - 1 }

// Neighbours returns the vertices next to v. Do not change them.
func (g Graph) Neighbours(v int32) []int32 { return g.neighbours[g.start[v]:g.start[v+1]] }
