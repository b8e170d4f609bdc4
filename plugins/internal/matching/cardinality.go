// Package matching finds maximum matchings in general graphs.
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
)

// Maximise enlarges the matching in mate until it is maximum, and returns the
// Edmonds–Gallai decomposition. It fails only if ctx is done.
//
// This is Edmonds' blossom algorithm with Gabow's implicit blossoms (J. ACM 23,
// 1976), O(nm α) at worst. It departs from the textbook in growing a tree from
// every free vertex at once and keeping the forest: an augmentation dissolves
// just its two trees, whose vertices the others may then adopt.
func Maximise(ctx context.Context, g Graph, mate []int32) ([]Class, error) {
	n := g.Len()
	f := forest{Graph: g, mate: mate, class: make([]Class, n), nodes: make([]node, n), queued: make([]bool, n)}
	for v := range int32(n) {
		if mate[v] == Unmatched {
			f.class[v], f.nodes[v] = Even, node{root: v, next: none, base: v, bridge: [2]int32{none, none}}
			f.enqueue(v)
		}
	}
	for work, steps := []int32(nil), 0; len(f.queue) > 0; {
		work, f.queue = f.queue, work[:0]
		for _, v := range work {
			if steps++; steps%(1<<14) == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			switch f.queued[v] = false; f.class[v] {
			case Even:
				f.scan(v)
			case Covered:
				f.offer(v)
			case Odd:
			}
		}
	}
	return f.class, nil
}

const none = -1

// node is a vertex's place in its tree. It means nothing while the vertex is Covered.
type node struct {
	root   int32
	next   int32    // links the tree's vertices, from the root
	base   int32    // union-find parent, leading to the blossom's base
	parent int32    // for a vertex that joined as Odd, the Even one that found it
	bridge [2]int32 // for such a vertex turned Even, the edge that closed its blossom, own side first
	visit  uint32
}

type forest struct {
	Graph
	mate   []int32
	class  []Class
	nodes  []node
	queue  []int32
	queued []bool
	visit  uint32
	stack  [][2]int32
}

func (f *forest) enqueue(v int32) {
	if !f.queued[v] {
		f.queued[v], f.queue = true, append(f.queue, v)
	}
}

func (f *forest) scan(v int32) {
	for _, w := range f.Neighbours(v) {
		switch {
		case f.class[w] == Odd:
		case f.class[w] == Covered:
			f.grow(v, w)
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
	f.class[w], f.nodes[w] = Odd, node{root: root, next: x, base: w, parent: v}
	f.class[x], f.nodes[x] = Even, node{root: root, next: f.nodes[root].next, base: x, bridge: [2]int32{none, none}}
	f.nodes[root].next = w
	f.enqueue(x)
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
	if f.mate[base] == Unmatched {
		return none
	}
	return f.base(f.nodes[f.mate[base]].parent)
}

// shrink forms the blossom that the edge vw closes.
func (f *forest) shrink(v, w int32) {
	f.visit++
	top, other := f.base(v), f.base(w)
	for top == none || f.nodes[top].visit != f.visit { // climb both sides in turn until they meet
		if top != none {
			f.nodes[top].visit = f.visit
			top = f.above(top)
		}
		top, other = other, top
	}
	for _, bridge := range [2][2]int32{{v, w}, {w, v}} {
		for b := f.base(bridge[0]); b != top; {
			odd, next := f.mate[b], f.above(b)
			f.nodes[b].base, f.nodes[odd].base = top, top
			f.class[odd], f.nodes[odd].bridge = Even, bridge
			f.enqueue(odd)
			b = next
		}
	}
}

// augment flips the path from root to root through the edge vw, and dissolves both trees.
func (f *forest) augment(v, w int32) {
	for _, end := range [2][2]int32{{v, w}, {w, v}} {
		f.rematch(end[0], end[1])
	}
	for _, end := range [2]int32{v, w} {
		for x := f.nodes[end].root; x != none; x = f.nodes[x].next {
			f.class[x] = Covered
			f.enqueue(x)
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
		switch bridge := f.nodes[v].bridge; {
		case old == Unmatched || f.mate[old] != v:
		case bridge[0] == none:
			f.mate[old] = f.nodes[old].parent
			f.stack = append(f.stack, [2]int32{f.mate[old], old})
		default:
			f.stack = append(f.stack, [2]int32{bridge[1], bridge[0]}, bridge)
		}
	}
}
