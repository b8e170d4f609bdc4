package spacing

import "slices"

// Cover bounds the optimum by a number of balls of diameter δ that cover the grid,
// which must not be rounded down. It is greedy, and draws the balls towards the
// vertices of highest degree, so it is quick where the ball model is too large. It
// tells spend of its work as it goes, and reports false once that does.
func Cover(g *Grid, spend func(work int) bool) (balls int, ok bool) {
	order := make([]int32, g.Vertices)
	for v := range order {
		order[v] = int32(v)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return len(g.Arcs(b)) - len(g.Arcs(a)) })
	explorer, radius, work := NewExplorer(g), g.Delta/2-1, 0
	beyond := slices.Repeat([]int64{-1}, g.Vertices) // how far past each vertex a ball reaches
	done := make([]bool, len(g.Edges))
	var reached []Reach
	for _, hub := range order {
		for _, arc := range g.Arcs(hub) {
			// Offsets run from the other end towards the hub.
			for first := beyond[arc.To] + 1; !done[arc.Edge] && first < arc.Length-beyond[hub]; balls++ {
				centre := Point{arc.Edge, min(first+radius, arc.Length-1)}
				if first = centre.Offset + radius + 2; g.Edges[arc.Edge][0] != arc.To {
					centre.Offset = arc.Length - 1 - centre.Offset
				}
				reached = explorer.Within(reached[:0], centre, 1, radius)
				for _, r := range reached {
					beyond[r.Vertex], work = max(beyond[r.Vertex], radius-r.Distance), work+40+3*len(g.Arcs(r.Vertex))
				}
			}
			if done[arc.Edge] = true; work > 1e6 {
				if !spend(work) {
					return 0, false
				}
				work = 0
			}
		}
	}
	return balls, true
}
