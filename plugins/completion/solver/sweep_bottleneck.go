package solver

import (
	"slices"

	"github.com/optarium/optarium/plugins/completion/problem"
)

// sweepBottleneck finds the greatest completion up to the largest given entry.
// The cells up to any value form a sublattice of the grid, so each cell is the
// largest of four minima: of its row, its column, its north-east and its south-west.
//
// Section 5.4 of the thesis proposes a linear programme, but the completions are not a convex set.
func sweepBottleneck(g grid) ([]int64, []problem.Cell) {
	filled, ofRow, ofColumn := make([]int64, len(g.keys)), make([]int64, g.m), g.newRow(gap)
	place := func(i int) []int64 { return filled[g.offsets[rowAxis][i]:][:g.n] } // holds the south-west minima until the row is filled
	below, row, largest := g.newRow(gap), g.newRow(0), belowAllIfGap(gap)
	for i := range slices.Backward(ofRow) {
		ofRow[i], largest = lowerSouthWest(g.row(i, row), below, place(i), ofColumn, largest)
		below = place(i)
	}
	if largest == belowAllIfGap(gap) {
		largest = 0
	}
	northEast := g.newRow(gap)
	for i, rowLeast := range ofRow {
		if j := fillBottleneckRow(g.row(i, row), northEast, place(i), ofColumn, rowLeast, largest); j >= 0 {
			return nil, append(beatenInBothLines(g, i, j),
				smallerIn(g, i, j, [2]int{0, i}, [2]int{j, g.n - 1}), smallerIn(g, i, j, [2]int{i, g.m - 1}, [2]int{0, j}))
		}
		g.store(filled, i, row)
	}
	return filled, nil
}

// lowerSouthWest takes a row into the minima of the south-west quadrants and of
// the columns. It returns the row's minimum, and the largest key so far.
func lowerSouthWest(row, below, southWest, ofColumn []int64, largest int64) (_, _ int64) {
	below, southWest, ofColumn = below[:len(row)], southWest[:len(row)], ofColumn[:len(row)]
	least := int64(gap)
	for j, x := range row {
		least, largest = min(least, x), max(largest, belowAllIfGap(x))
		southWest[j], ofColumn[j] = min(below[j], least), min(ofColumn[j], x)
	}
	return least, largest
}

// fillBottleneckRow takes a row into the minima of the north-east quadrants, and fills it. It returns a given cell that is too large, or −1.
func fillBottleneckRow(row, northEast, southWest, ofColumn []int64, rowLeast, largest int64) int {
	northEast, southWest, ofColumn = northEast[:len(row)], southWest[:len(row)], ofColumn[:len(row)]
	least := int64(gap)
	for j, x := range slices.Backward(row) {
		least = min(least, x)
		northEast[j] = min(northEast[j], least)
		row[j] = min(largest, max(rowLeast, ofColumn[j], northEast[j], southWest[j]))
		if belowAllIfGap(x) > row[j] {
			return j
		}
	}
	return -1
}
