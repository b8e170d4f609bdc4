package solver

import (
	"iter"
	"math/bits"
	"slices"
)

// bitSet is a set of small integers.
type bitSet []uint64

func newBitSet(size int) bitSet { return make(bitSet, (size+63)/64) }

func (s bitSet) add(x int) { s[x/64] |= 1 << (x % 64) }

func (s bitSet) has(x int) bool { return s[x/64]>>(x%64)&1 != 0 }

// members yields the members that are also within a set of the same size.
func (s bitSet) members(within bitSet) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range s {
			for word &= within[w]; word != 0; word &= word - 1 {
				if !yield(64*w + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// ends returns the least and the largest member.
func (s bitSet) ends() (first, last int, ok bool) {
	low := slices.IndexFunc(s, func(word uint64) bool { return word != 0 })
	if low < 0 {
		return 0, 0, false
	}
	high := len(s) - 1
	for s[high] == 0 {
		high--
	}
	return 64*low + bits.TrailingZeros64(s[low]), 64*high + bits.Len64(s[high]) - 1, true
}

// nextTo returns a member with no other between it and x, or x if the set is empty.
func (s bitSet) nextTo(x int) int {
	for step := range len(s) {
		if w := x/64 + step; w < len(s) {
			if above := s[w] &^ (1<<max(0, x-64*w) - 1); above != 0 {
				return 64*w + bits.TrailingZeros64(above)
			}
		}
		if w := x/64 - step; w >= 0 {
			if below := s[w] & (1<<min(64, x-64*w) - 1); below != 0 {
				return 64*w + bits.Len64(below) - 1
			}
		}
	}
	return x
}

// bitMatrix is a list of sets of one size.
type bitMatrix struct {
	words []uint64
	width int
}

func newBitMatrix(sets, size int) bitMatrix {
	width := (size + 63) / 64
	return bitMatrix{words: make([]uint64, sets*width), width: width}
}

func (b bitMatrix) set(i int) bitSet { return b.words[i*b.width:][:b.width] }

// transposed works on blocks of 64×64 bits, whose quarters it swaps recursively.
func (b bitMatrix) transposed(sets, size int) bitMatrix {
	t := newBitMatrix(size, sets)
	for at := range t.width * b.width {
		var block [64]uint64
		down, across := at/b.width, at%b.width
		for i := range min(64, sets-64*down) {
			block[i] = b.set(64*down + i)[across]
		}
		for half, low := 32, uint64(1<<32-1); half > 0; half, low = half/2, low^low<<(half/2) {
			for i := 0; i < 64; i = (i + half + 1) &^ half {
				swapped := (block[i]>>half ^ block[i+half]) & low
				block[i], block[i+half] = block[i]^swapped<<half, block[i+half]^swapped
			}
		}
		for j := range min(64, size-64*across) {
			t.set(64*across + j)[down] = block[j]
		}
	}
	return t
}

// marks holds, by axis and by value, where each line of a 0/1 matrix has that value given.
type marks [2][2]bitMatrix

func newMarks(g grid) *marks {
	var b marks
	b[rowAxis] = [2]bitMatrix{newBitMatrix(g.m, g.n), newBitMatrix(g.m, g.n)}
	row := g.newRow(0)
	for i := range g.m {
		g.row(i, row)
		for w := 0; 64*w < g.n; w++ {
			var odd, given uint64
			for _, x := range slices.Backward(row[64*w : min(64*w+64, g.n)]) {
				odd, given = odd<<1|uint64(x&1), given<<1|uint64(^x>>1&1) // a gap has both low bits set
			}
			b[rowAxis][0].set(i)[w], b[rowAxis][1].set(i)[w] = given&^odd, given&odd
		}
	}
	b[columnAxis] = [2]bitMatrix{b[rowAxis][0].transposed(g.m, g.n), b[rowAxis][1].transposed(g.m, g.n)}
	return &b
}

// mixed returns those of an axis's lines that hold both a 0 and a 1.
func (b *marks) mixed(axis, lines int) bitSet {
	mixed := newBitSet(lines)
	for line := range lines {
		_, _, hasZero := b[axis][0].set(line).ends()
		if _, _, hasOne := b[axis][1].set(line).ends(); hasZero && hasOne {
			mixed.add(line)
		}
	}
	return mixed
}
