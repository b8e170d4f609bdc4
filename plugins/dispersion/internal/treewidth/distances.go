package treewidth

import (
	"slices"

	"github.com/optarium/optarium/plugins/internal/spacing"
)

// distances holds the distance in the whole network, capped at δ, between any two vertices of a bag.
type distances struct {
	*Decomposition
	toLater [][MaxWidth]uint8
	zero    uint8
}

// newDistances takes one pass along the order, for the paths through earlier vertices, and one back for the rest.
func newDistances(g *spacing.Grid, d *Decomposition) *distances {
	t := &distances{Decomposition: d, toLater: make([][MaxWidth]uint8, g.Vertices)}
	for v := range t.toLater {
		for i := range MaxWidth {
			t.toLater[v][i] = uint8(g.Delta)
		}
	}
	shorten := func(a, b int32, length uint8) { *t.between(a, b) = min(*t.between(a, b), length) }
	for e, ends := range g.Edges {
		shorten(ends[0], ends[1], uint8(min(g.Lengths[e], g.Delta)))
	}
	for _, v := range d.order {
		for i, a := range d.later[v] {
			for j, b := range d.later[v][:i] {
				shorten(a, b, t.toLater[v][i]+t.toLater[v][j])
			}
		}
	}
	for _, v := range slices.Backward(d.order) {
		for i, a := range d.later[v] {
			for j, b := range d.later[v] {
				t.toLater[v][i] = min(t.toLater[v][i], t.toLater[v][j]+*t.between(a, b))
			}
		}
	}
	return t
}

func (t *distances) between(a, b int32) *uint8 {
	if a == b {
		return &t.zero
	} else if t.rank[b] < t.rank[a] {
		a, b = b, a
	}
	return &t.toLater[a][slices.Index(t.later[a], b)]
}
