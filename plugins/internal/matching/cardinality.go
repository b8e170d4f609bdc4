// Package matching finds largest and cheapest matchings in general graphs.
package matching

import "context"

// Unmatched is the mate of a vertex that has none.
const Unmatched = -1

// Class is a vertex's part in the Edmonds–Gallai decomposition.
type Class uint8

// The classes. While the search runs they are the labels of its forest.
const (
	Covered Class = iota // in a perfectly matched component of the rest
	Even                 // missed by some maximum matching
	Odd                  // not Even, but next to an Even vertex: the Tutte–Berge barrier
	Removed              // left out at the caller's wish
)

// Maximise enlarges the matching in mate until it is maximum in g without the
// removed vertices, which must be unmatched; removed may be nil. It returns the
// Edmonds–Gallai decomposition, and fails only if ctx is done.
//
// This is Edmonds' blossom algorithm with Gabow's implicit blossoms (J. ACM 23,
// 1976), O(nm α) at worst. It departs from the textbook in growing a tree from
// every free vertex at once and keeping the forest: an augmentation dissolves
// just its two trees, whose vertices the others may then adopt.
func Maximise(ctx context.Context, g Graph, mate []int32, removed []bool) ([]Class, error) {
	n := g.Len()
	f := forest{Graph: g, mate: mate, class: make([]Class, n), nodes: make([]node, n), pending: newWorklist(n), onPath: make([]bool, n)}
	for v := range int32(n) {
		if removed != nil && removed[v] {
			f.class[v] = Removed
		} else if mate[v] == Unmatched {
			f.class[v], f.nodes[v] = Even, node{root: v, next: none, base: v, label: none}
			f.pending.add(v)
		}
	}
	err := f.pending.drain(ctx, func(v int32) {
		switch f.class[v] {
		case Even:
			f.scan(v)
		case Covered:
			f.offer(v)
		case Odd, Removed:
		}
	})
	return f.class, err
}

const none = -1

// node is a vertex's place in its tree. It means nothing while the vertex is Covered.
type node struct {
	root int32
	next int32 // links the tree's vertices, from the root
	base int32 // union-find parent, leading to the blossom's base
	// label says why the vertex is Even: it is the Even vertex two steps up, or
	// none for a root, or −2 − i if a blossom with bridges[i] took it in.
	label int32
}

type forest struct {
	Graph
	mate    []int32
	class   []Class
	nodes   []node
	bridges [][2]int32 // edges that closed blossoms, once from each side
	pending worklist

	onPath []bool
	path   []int32
	stack  [][2]int32
}

func (f *forest) scan(v int32) {
	for _, w := range f.Neighbours(v) {
		switch {
		case f.class[w] == Covered:
			f.grow(v, w)
		case f.class[w] != Even:
		case f.nodes[v].root != f.nodes[w].root:
			f.augment(v, w)
			return
		case f.base(v) != f.base(w):
			f.shrink(v, w)
		}
	}
}

// offer lets a tree adopt a vertex that lost its own.
func (f *forest) offer(w int32) {
	for _, v := range f.Neighbours(w) {
		if f.class[v] == Even {
			f.grow(v, w)
			return
		}
	}
}

// grow adds w and its mate below the Even vertex v.
func (f *forest) grow(v, w int32) {
	root, x := f.nodes[v].root, f.mate[w]
	f.class[w], f.nodes[w] = Odd, node{root: root, next: x, base: w}
	f.class[x], f.nodes[x] = Even, node{root: root, next: f.nodes[v].next, base: x, label: v}
	f.nodes[v].next = w
	f.pending.add(x)
}

func (f *forest) base(v int32) int32 {
	for f.nodes[v].base != v {
		above := f.nodes[f.nodes[v].base].base
		f.nodes[v].base, v = above, above
	}
	return v
}

// above returns the base of the next blossom towards the root.
func (f *forest) above(base int32) int32 {
	if f.nodes[base].label == none {
		return none
	}
	return f.base(f.nodes[base].label)
}

// shrink forms the blossom that the edge vw closes.
func (f *forest) shrink(v, w int32) {
	top, other := f.base(v), f.base(w)
	for f.path = f.path[:0]; top == none || !f.onPath[top]; top, other = other, top { // climb both sides in turn until they meet
		if top != none {
			f.onPath[top], f.path = true, append(f.path, top)
			top = f.above(top)
		}
	}
	for _, b := range f.path {
		f.onPath[b] = false
	}
	for _, bridge := range [2][2]int32{{v, w}, {w, v}} {
		label := int32(-2 - len(f.bridges))
		b := f.base(bridge[0])
		if b != top {
			f.bridges = append(f.bridges, bridge)
		}
		for b != top {
			odd, next := f.mate[b], f.above(b)
			f.nodes[b].base, f.nodes[odd].base = top, top
			f.class[odd], f.nodes[odd].label = Even, label
			f.pending.add(odd)
			b = next
		}
	}
}

// augment flips the path from root to root through the edge vw, and dissolves both trees.
func (f *forest) augment(v, w int32) {
	f.rematch(v, w)
	f.rematch(w, v)
	for _, end := range [2]int32{v, w} {
		for x := f.nodes[end].root; x != none; x = f.nodes[x].next {
			f.class[x] = Covered
			f.pending.add(x)
		}
	}
}

// rematch matches the Even vertex v to w and flips v's path to its root.
// It is Gabow's routine R, with a stack in place of recursion.
func (f *forest) rematch(v, w int32) {
	for f.stack = append(f.stack[:0], [2]int32{v, w}); len(f.stack) > 0; {
		pair := f.stack[len(f.stack)-1]
		f.stack = f.stack[:len(f.stack)-1]
		v, old := pair[0], f.mate[pair[0]]
		f.mate[v] = pair[1]
		switch label := f.nodes[v].label; {
		case old == Unmatched || f.mate[old] != v:
		case label >= 0:
			f.mate[old] = label
			f.stack = append(f.stack, [2]int32{label, old})
		default:
			bridge := f.bridges[-2-label]
			f.stack = append(f.stack, [2]int32{bridge[1], bridge[0]}, bridge)
		}
	}
}
