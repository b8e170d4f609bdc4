package matching

// Greedy returns a maximal matching, as each vertex's mate, in linear time.
//
// It is the heuristic of Karp and Sipser (FOCS 1981): a vertex with one
// neighbour left loses nothing by taking it. On sparse graphs that leaves few
// augmentations for Maximise.
func Greedy(g Graph) []int32 {
	n := int32(g.Len())
	mate := make([]int32, n)
	degree := make([]int32, n) // the edges to free vertices; 0 once matched
	var leaves []int32
	for v := range n {
		mate[v], degree[v] = Unmatched, int32(len(g.Neighbours(v)))
		if degree[v] == 1 {
			leaves = append(leaves, v)
		}
	}
	match := func(v int32) {
		partner := int32(Unmatched)
		for _, w := range g.Neighbours(v) {
			if degree[w] > 0 && (partner == Unmatched || degree[w] < degree[partner]) {
				partner = w
			}
		}
		mate[v], mate[partner], degree[v], degree[partner] = partner, v, 0, 0
		for _, end := range [2]int32{v, partner} {
			for _, w := range g.Neighbours(end) {
				if degree[w] > 0 {
					if degree[w]--; degree[w] == 1 {
						leaves = append(leaves, w)
					}
				}
			}
		}
	}
	for v := range n {
		for i := 0; i < len(leaves) || degree[v] > 0; i++ {
			if i >= len(leaves) {
				leaves = append(leaves, v)
			}
			if degree[leaves[i]] > 0 {
				match(leaves[i])
			}
		}
		leaves = leaves[:0]
	}
	return mate
}
