package solver

import (
	"cmp"
	"iter"
	"slices"

	"github.com/optarium/optarium/plugins/completion/problem"
)

// blocks is a block form: two blocks of the value mark within the mixed lines of an axis.
type blocks struct {
	axis, mark int
	ofLine     [2][]int64 // the block −1 or 1, or 0 for a line that meets neither
	marks      *marks
}

// findBlocks finds a form in which a 0/1 matrix is Monge under independent orders,
// or returns four odd cycles, in O(mn) time.
//
// This is Theorem 5.13 of Lendl's thesis, except that its one block form is not
// enough: the transpose, the complement and the transposed complement are tried too.
func findBlocks(g grid) (*blocks, [][]problem.Cell) {
	b := newMarks(g)
	var cycles [][]problem.Cell
	for form := range 4 {
		found, cycle := twoBlocks(g, b, 1-form%2, 1-form/2)
		if cycle == nil {
			return found, nil
		}
		cycles = append(cycles, cycle)
	}
	return nil, cycles
}

func twoBlocks(g grid, b *marks, axis, mark int) (*blocks, []problem.Cell) {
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
	if cycle != nil {
		cells := make([]problem.Cell, len(cycle))
		for at, id := range cycle {
			cells[at] = g.cell(id/g.n, id%g.n)
		}
		return nil, cells
	}
	found := &blocks{axis: axis, mark: mark, marks: b}
	for side := range kept {
		found.ofLine[side] = make([]int64, g.size(side))
		for line := range kept[side].members(kept[side]) {
			found.ofLine[side][line] = 2*bit(c.colour[first[side]+line]) - 1
		}
	}
	return found, nil
}

// orders puts blocks of 0s on the main diagonal, and blocks of 1s on the other.
func (b *blocks) orders() (o orders) {
	for side, block := range b.ofLine {
		o[side] = sortedLines(len(block), func(p, q int32) int { return cmp.Compare(block[p], block[q]) })
	}
	if b.mark == 1 {
		slices.Reverse(o[columnAxis])
	}
	return o
}

// fill gives each line of the axis that meets no block its one given value, or 0.
func (b *blocks) fill() []int64 {
	constant := make([]int64, len(b.ofLine[b.axis]))
	for line := range constant {
		_, _, hasOne := b.marks[b.axis][1].set(line).ends()
		constant[line] = bit(hasOne)
	}
	n := len(b.ofLine[columnAxis])
	filled, known := make([]int64, len(b.ofLine[rowAxis])*n), map[[2]int64][]int64{}
	for i, block := range b.ofLine[rowAxis] {
		row, kind := filled[i*n:][:n], [2]int64{block, 0}
		if b.axis == rowAxis {
			kind[1] = constant[i]
		}
		if copy(row, known[kind]) > 0 { // there are at most four different rows
			continue
		}
		known[kind] = row
		for j, crossing := range b.ofLine[columnAxis] {
			if line := [2]int{i, j}[b.axis]; b.ofLine[b.axis][line] == 0 {
				row[j] = constant[line]
			} else {
				row[j] = bit((block == crossing) == (b.mark == 1))
			}
		}
	}
	return filled
}
