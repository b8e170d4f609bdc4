package solver

import "math/bits"

const none = -1

// rankSet is a set of ranks as a 64-ary tree of bits. It stands in for the
// union-find of the thesis: a query takes at most ten steps, on n/8 bytes.
type rankSet struct {
	levels [][]uint64 // a bit says that the word below it is not zero
}

func newRankSet(size int) *rankSet {
	s := &rankSet{}
	for ; len(s.levels) == 0 || size > 1; size = size/64 + 1 {
		s.levels = append(s.levels, make([]uint64, size/64+1))
	}
	return s
}

func (s *rankSet) has(v int32) bool { return s.levels[0][v>>6]>>(v&63)&1 != 0 }

func (s *rankSet) add(v int32) {
	for _, level := range s.levels {
		before := level[v>>6]
		if level[v>>6] |= 1 << (v & 63); before != 0 {
			return
		}
		v >>= 6
	}
}

func (s *rankSet) remove(v int32) {
	for _, level := range s.levels {
		if level[v>>6] &^= 1 << (v & 63); level[v>>6] != 0 {
			return
		}
		v >>= 6
	}
}

// next returns the least member that is v or more, or none.
func (s *rankSet) next(v int32) int32 {
	for height, level := range s.levels {
		if int(v>>6) >= len(level) {
			break
		}
		if above := level[v>>6] >> (v & 63); above != 0 {
			v += int32(bits.TrailingZeros64(above))
			for ; height > 0; height-- {
				v = v<<6 + int32(bits.TrailingZeros64(s.levels[height-1][v]))
			}
			return v
		}
		v = v>>6 + 1
	}
	return none
}
