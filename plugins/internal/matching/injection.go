package matching

import "context"

// Injection returns a largest one-to-one partial map from the vertices that are
// not excluded to neighbours of theirs, with Unmatched where it is undefined.
// It also marks the vertices that some largest map leaves undefined. The
// matching in mate is its start, and is not changed.
//
// The map is a bipartite matching between the vertices as arguments and as
// values. As in Maximise, trees grow from all free arguments at once, and an
// augmentation dissolves only its own. It takes O(nm) time at worst.
func Injection(ctx context.Context, g Graph, mate []int32, excluded []bool) (image []int32, missable []bool, err error) {
	n := g.Len()
	s := injectionSearch{
		Graph: g, image: make([]int32, n), preimage: make([]int32, n),
		inTree: make([]bool, n), links: make([]treeLink, n), pending: newWorklist(n),
	}
	for v, w := range mate {
		s.image[v], s.preimage[v] = w, w
		if w != Unmatched && excluded[w] {
			s.preimage[v] = Unmatched
		}
		if excluded[v] {
			s.image[v] = Unmatched
		} else if w == Unmatched {
			s.inTree[v], s.links[v] = true, treeLink{parent: none, next: none}
			s.pending.add(int32(v))
		}
	}
	return s.image, s.inTree, s.pending.drain(ctx, s.visit)
}

// treeLink is an argument's place in its tree. Its parent is next to its image, and could take that over.
type treeLink struct {
	parent int32
	next   int32 // links the tree's arguments, from the root
}

type injectionSearch struct {
	Graph
	image, preimage []int32
	inTree          []bool
	links           []treeLink
	pending         worklist
}

func (s *injectionSearch) visit(v int32) {
	if !s.inTree[v] { // its tree was dissolved, and another may adopt it
		for _, parent := range s.Neighbours(s.image[v]) {
			if s.inTree[parent] {
				s.adopt(parent, v)
				return
			}
		}
		return
	}
	for _, w := range s.Neighbours(v) {
		if holder := s.preimage[w]; holder == Unmatched {
			s.augment(v, w)
			return
		} else if !s.inTree[holder] {
			s.adopt(v, holder)
		}
	}
}

func (s *injectionSearch) adopt(parent, child int32) {
	s.inTree[child], s.links[child] = true, treeLink{parent: parent, next: s.links[parent].next}
	s.links[parent].next = child
	s.pending.add(child)
}

// augment gives v the free value w, hands each freed value up to the root, and dissolves the tree.
func (s *injectionSearch) augment(v, w int32) {
	root := v
	for ; v != none; v = s.links[v].parent {
		s.preimage[w], root = v, v
		s.image[v], w = w, s.image[v]
	}
	for x := root; x != none; x = s.links[x].next {
		s.inTree[x] = false
		s.pending.add(x)
	}
}
