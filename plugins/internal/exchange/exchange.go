// Package exchange keeps a matroid base under exchanges, and lists its
// fundamental circuits and cuts from the matroid's own structure.
package exchange

import (
	"slices"

	"github.com/optarium/optarium/plugins/internal/structure"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
)

// New starts at the base of m with the given elements.
//
// The swaps of an augmenting path without shortcuts may be made in any order.
func New(m matroid.Matroid, elements []int32) matroid.Base {
	switch m := m.(type) {
	case matroid.Exchanger:
		return m.NewBase(elements)
	case matroid.Dual:
		return Complement(New(m.Of, matroid.Complement(m.Size(), elements)))
	case *structure.Blocks:
		return newBlocks(m, elements)
	case *structure.Forests:
		return newForest(m, elements)
	case *structure.Linear[uint64]:
		return newTableau(m, elements)
	case *structure.Linear[exact.Number]:
		return newTableau(m, elements)
	}
	return &scanned{m, slices.Clone(elements), matroid.Members(m.Size(), elements)}
}

// Complement shows a base as its complement, a base of the dual matroid.
// Circuits and cuts trade places, so every element keeps its partners.
func Complement(base matroid.Base) matroid.Base { return complement{base} }

type complement struct{ matroid.Base }

func (c complement) Contains(e int32) bool { return !c.Base.Contains(e) }
func (c complement) Swap(out, in int32)    { c.Base.Swap(in, out) }

// Elements lists a base of a matroid of the given size, in order.
func Elements(base matroid.Base, size int) []int32 {
	elements := []int32{}
	for e := range int32(size) {
		if base.Contains(e) {
			elements = append(elements, e)
		}
	}
	return elements
}

// scanned serves a matroid that offers nothing but its greedy scan.
type scanned struct {
	m        matroid.Matroid
	elements []int32
	member   []bool
}

func (s *scanned) Contains(e int32) bool { return s.member[e] }

func (s *scanned) Partners(list []int32, e int32) []int32 {
	trial := slices.Clone(s.elements)
	for f := range int32(len(s.member)) {
		if s.member[f] == s.member[e] {
			continue
		}
		out, in := e, f
		if s.member[f] {
			out, in = f, e
		}
		i := slices.Index(trial, out)
		if trial[i] = in; len(s.m.Greedy(trial)) == len(trial) {
			list = append(list, f)
		}
		trial[i] = out
	}
	return list
}

func (s *scanned) Swap(out, in int32) {
	s.elements[slices.Index(s.elements, out)] = in
	s.member[out], s.member[in] = false, true
}
