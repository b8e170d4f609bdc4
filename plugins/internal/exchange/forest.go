package exchange

import (
	"slices"

	"github.com/optarium/optarium/plugins/internal/structure"
	"github.com/optarium/optarium/plugins/matroid"
)

const none = -1

// forest is a spanning forest as rooted trees with subtree sizes. A circuit
// costs its length, a cut the degrees on its smaller side, and a swap the
// length of its circuit.
type forest struct {
	edges  [][2]int32
	member []bool
	up     []link
	family []family
	root   []int32
	start  []int32 // of each vertex's arcs
	arcs   []arc
	inside []bool
	side   []int32
}

// link is what a walk towards the root reads.
type link struct{ parent, edge, size int32 }

type family struct{ child, previous, next int32 }

type arc struct{ head, edge int32 }

func newForest(m *structure.Forests, elements []int32) *forest {
	n := m.Vertices
	f := &forest{
		edges: m.Edges, member: matroid.Members(m.Size(), elements),
		up: make([]link, n), family: slices.Repeat([]family{{none, none, none}}, n),
		root: make([]int32, n), start: make([]int32, n+1), arcs: make([]arc, 0, 2*m.Size()), inside: make([]bool, n),
	}
	incidence := m.Incidence()
	for v := range int32(n) {
		for _, e := range incidence.At(v) {
			if w := m.Other(e, v); w != v {
				f.arcs = append(f.arcs, arc{w, e})
			}
		}
		f.start[v+1] = int32(len(f.arcs))
	}
	for v := range int32(n) {
		if f.up[v].size == 0 {
			f.grow(v)
		}
	}
	return f
}

// grow roots the tree that holds root.
func (f *forest) grow(root int32) {
	f.up[root] = link{none, none, 1}
	f.side = append(f.side[:0], root)
	for i := 0; i < len(f.side); i++ {
		v := f.side[i]
		f.root[v] = root
		for _, a := range f.arcs[f.start[v]:f.start[v+1]] {
			if f.member[a.edge] && f.up[a.head].size == 0 {
				f.up[a.head].size = 1
				f.attach(a.head, v, a.edge)
				f.side = append(f.side, a.head)
			}
		}
	}
	for _, v := range slices.Backward(f.side[1:]) {
		f.up[f.up[v].parent].size += f.up[v].size
	}
}

func (f *forest) attach(v, parent, edge int32) {
	f.up[v].parent, f.up[v].edge = parent, edge
	next := f.family[parent].child
	f.family[v].previous, f.family[v].next, f.family[parent].child = none, next, v
	if next != none {
		f.family[next].previous = v
	}
}

func (f *forest) detach(v int32) {
	previous, next := f.family[v].previous, f.family[v].next
	if previous == none {
		f.family[f.up[v].parent].child = next
	} else {
		f.family[previous].next = next
	}
	if next != none {
		f.family[next].previous = previous
	}
}

func (f *forest) Contains(e int32) bool { return f.member[e] }

func (f *forest) Partners(list []int32, e int32) []int32 {
	if f.member[e] {
		return f.cut(list, e)
	}
	// The end with the smaller subtree cannot be the common ancestor.
	for u, v := f.edges[e][0], f.edges[e][1]; u != v; u = f.up[u].parent {
		if f.up[u].size > f.up[v].size {
			u, v = v, u
		}
		list = append(list, f.up[u].edge)
	}
	return list
}

// lowerEnd returns the end of a tree edge that is further from the root.
func (f *forest) lowerEnd(e int32) int32 {
	if v := f.edges[e][0]; f.up[v].edge == e {
		return v
	}
	return f.edges[e][1]
}

func (f *forest) cut(list []int32, e int32) []int32 {
	lower := f.lowerEnd(e)
	side := f.side[:0]
	side = append(side, lower)
	if root := f.root[lower]; f.up[lower].size > f.up[root].size/2 {
		side[0] = root
	}
	for i := 0; i < len(side); i++ {
		f.inside[side[i]] = true
		for child := f.family[side[i]].child; child != none; child = f.family[child].next {
			if child != lower {
				side = append(side, child)
			}
		}
	}
	for _, v := range side {
		for _, a := range f.arcs[f.start[v]:f.start[v+1]] {
			if !f.inside[a.head] && a.edge != e {
				list = append(list, a.edge)
			}
		}
	}
	for _, v := range side {
		f.inside[v] = false
	}
	f.side = side
	return list
}

func (f *forest) Swap(out, in int32) {
	top := f.lowerEnd(out)
	moved := f.up[top].size
	inner, outer := f.edges[in][0], f.edges[in][1]
	v := inner
	for f.up[v].size < moved {
		v = f.up[v].parent
	}
	if v != top {
		inner, outer = outer, inner
	}
	// Below the common ancestor, one branch loses the subtree and the other gains it.
	for loser, winner := f.up[top].parent, outer; loser != winner; {
		if f.up[loser].size <= f.up[winner].size {
			f.up[loser].size -= moved
			loser = f.up[loser].parent
		} else {
			f.up[winner].size += moved
			winner = f.up[winner].parent
		}
	}
	// The subtree hangs from inner now, so the path from inner to top turns round.
	for v, next := inner, (link{outer, in, moved}); ; {
		old := f.up[v]
		f.detach(v)
		f.attach(v, next.parent, next.edge)
		f.up[v].size = next.size
		if v == top {
			break
		}
		v, next = old.parent, link{v, old.edge, moved - old.size}
	}
	f.member[out], f.member[in] = false, true
}
