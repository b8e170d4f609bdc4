package exchange

import (
	"github.com/optarium/optarium/plugins/internal/structure"
)

// blocks is a base of a generalized partition matroid. Each block is a list
// with its chosen elements first, so partners are copied in runs.
type blocks struct {
	m        *structure.Blocks
	members  [][]int32
	chosen   []int
	position []int32
	flexible []int32 // the blocks whose share of a base can vary
}

func newBlocks(m *structure.Blocks, elements []int32) *blocks {
	s := &blocks{m: m, members: make([][]int32, len(m.Lower)), chosen: make([]int, len(m.Lower)), position: make([]int32, m.Size())}
	for e, b := range m.Block {
		s.position[e] = int32(len(s.members[b]))
		s.members[b] = append(s.members[b], int32(e))
	}
	for b := range m.Lower {
		if m.Lower[b] < m.Upper[b] {
			s.flexible = append(s.flexible, int32(b))
		}
	}
	for _, e := range elements {
		s.add(e)
	}
	return s
}

func (s *blocks) Contains(e int32) bool { return int(s.position[e]) < s.chosen[s.m.Block[e]] }

func (s *blocks) Partners(list []int32, e int32) []int32 {
	home, leaving := s.m.Block[e], s.Contains(e)
	list = s.appendSide(list, home, !leaving)
	if !s.mayChange(home, leaving) {
		return list
	}
	for _, b := range s.flexible {
		if b != home && s.mayChange(b, !leaving) {
			list = s.appendSide(list, b, !leaving)
		}
	}
	return list
}

func (s *blocks) mayChange(b int32, shrink bool) bool {
	if shrink {
		return s.chosen[b] > s.m.Lower[b]
	}
	return s.chosen[b] < s.m.Upper[b]
}

func (s *blocks) appendSide(list []int32, b int32, chosen bool) []int32 {
	if chosen {
		return append(list, s.members[b][:s.chosen[b]]...)
	}
	return append(list, s.members[b][s.chosen[b]:]...)
}

func (s *blocks) Swap(out, in int32) {
	s.chosen[s.m.Block[out]]--
	s.moveToBorder(out)
	s.add(in)
}

func (s *blocks) add(e int32) {
	s.moveToBorder(e)
	s.chosen[s.m.Block[e]]++
}

// moveToBorder puts e in the first place of its block that is not chosen.
func (s *blocks) moveToBorder(e int32) {
	b := s.m.Block[e]
	list, border := s.members[b], int32(s.chosen[b])
	other := list[border]
	list[s.position[e]], list[border] = other, e
	s.position[other], s.position[e] = s.position[e], border
}
