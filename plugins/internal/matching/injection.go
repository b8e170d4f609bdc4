package matching

import "context"

// Injection returns a largest one-to-one partial map from the vertices that are
// not excluded to neighbours of theirs, with Unmatched where it is undefined.
// It also marks the vertices that some largest map leaves undefined. The
// matching in mate is its start, and is not changed.
//
// The map is a maximum matching of the bipartite double cover, in which v has
// the copies 2v, as an argument, and 2v + 1, as a value.
func Injection(ctx context.Context, g Graph, mate []int32, excluded []bool) (image []int32, missable []bool, err error) {
	n := int32(g.Len())
	cover := Graph{start: make([]int32, 2*n+1), neighbours: make([]int32, 0, 2*len(g.neighbours))}
	coverMate := make([]int32, 2*n)
	for v := range n {
		coverMate[2*v], coverMate[2*v+1] = Unmatched, Unmatched
		if !excluded[v] {
			for _, w := range g.Neighbours(v) {
				cover.neighbours = append(cover.neighbours, 2*w+1)
			}
		}
		cover.start[2*v+1] = int32(len(cover.neighbours))
		for _, w := range g.Neighbours(v) {
			if !excluded[w] {
				cover.neighbours = append(cover.neighbours, 2*w)
			}
		}
		cover.start[2*v+2] = int32(len(cover.neighbours))
	}
	for v, w := range mate {
		if w != Unmatched && !excluded[v] {
			coverMate[2*v], coverMate[2*w+1] = 2*w+1, int32(2*v)
		}
	}
	class, err := Maximise(ctx, cover, coverMate)
	if err != nil {
		return nil, nil, err
	}
	image, missable = make([]int32, n), make([]bool, n)
	for v := range n {
		image[v] = coverMate[2*v] >> 1 // Unmatched stays so
		missable[v] = class[2*v] == Even && !excluded[v]
	}
	return image, missable, nil
}
