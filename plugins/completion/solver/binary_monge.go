package solver

import (
	"cmp"
	"iter"
	"slices"

	"github.com/optarium/optarium/plugins/completion/problem"
)

// orderBinaryMonge orders the rows and the columns of a 0/1 matrix independently,
// or returns four odd cycles, in O(mn) time.
//
// This is Theorem 5.13 of Lendl's thesis, except that its one block form is not
// enough: the transpose, the complement and the transposed complement are tried too.
func orderBinaryMonge(g grid) (orders, [][]problem.Cell) {
	b := newMarks(g)
	var cycles [][]problem.Cell
	for form := range 4 {
		o, cycle := twoBlocks(g, b, 1-form%2, 1-form/2)
		if cycle == nil {
			return o, nil
		}
		cycles = append(cycles, cycle)
	}
	return orders{}, cycles
}

// twoBlocks splits the cells with the value mark, in the mixed lines of an axis, into two blocks.
func twoBlocks(g grid, b *marks, axis, mark int) (orders, []problem.Cell) {
	var kept [2]bitSet
	kept[axis], kept[1-axis] = b.mixed(axis, g.size(axis)), newBitSet(g.size(1-axis))
	for line := range kept[axis].members(kept[axis]) {
		for w, word := range b[axis][mark].set(line) {
			kept[1-axis][w] |= word
		}
	}
	first := [2]int{0, g.m} // node of each axis
	c, cycle := twoColour(g.m+g.n, func(u int) iter.Seq[link] {
		return func(yield func(link) bool) {
			side := int(bit(u >= g.m))
			line, steps := u-first[side], [2]int{g.n, 1}
			for value := 0; value < 2 && kept[side].has(line); value++ {
				for v := range b[side][value].set(line).members(kept[1-side]) {
					if !yield(link{to: first[1-side] + v, differs: value != mark, id: line*steps[side] + v*steps[1-side]}) {
						return
					}
				}
			}
		}
	})
	var o orders
	if cycle != nil {
		cells := make([]problem.Cell, len(cycle))
		for at, id := range cycle {
			cells[at] = g.cell(id/g.n, id%g.n)
		}
		return o, cells
	}
	for side := range o {
		block := func(line int32) int64 { // the lines that were not kept go between the blocks
			return bit(kept[side].has(int(line))) * (2*bit(c.colour[first[side]+int(line)]) - 1)
		}
		o[side] = sortedLines(g.size(side), func(p, q int32) int { return cmp.Compare(block(p), block(q)) })
	}
	if mark == 1 {
		slices.Reverse(o[columnAxis])
	}
	return o, nil
}
