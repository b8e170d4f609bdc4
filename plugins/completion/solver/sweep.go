package solver

import (
	"slices"

	"github.com/optarium/optarium/plugins/completion/problem"
)

// A sweep completes a view of the whole matrix, not empty, in O(mn) time. It
// returns the keys of all cells in the instance's layout, or cells in conflict.
type sweep func(g grid) (filled []int64, conflict []problem.Cell)

// lineMinima returns the least given key of each row and of each column, or gap.
func lineMinima(g grid) (ofRow, ofColumn []int64) {
	ofRow, ofColumn = make([]int64, g.m), g.newRow(gap)
	buffer := g.newRow(0)
	for i := range ofRow {
		least := int64(gap)
		for j, x := range g.row(i, buffer) {
			least, ofColumn[j] = min(least, x), min(ofColumn[j], x)
		}
		ofRow[i] = least
	}
	return ofRow, ofColumn
}

// orZero gives a matrix without given cells something to be filled with.
func orZero(key int64) int64 {
	if key == gap {
		return 0
	}
	return key
}

// smallerIn returns a cell with a key below that of (i, j), within the given inclusive ranges. There must be one.
func smallerIn(g grid, i, j int, rows, columns [2]int) problem.Cell {
	best, distance := [2]int{}, g.m+g.n
	for k := rows[0]; k <= rows[1]; k++ {
		for l := columns[0]; l <= columns[1]; l++ {
			if d := max(k-i, i-k) + max(l-j, j-l); d < distance && g.at(k, l) < g.at(i, j) {
				best, distance = [2]int{k, l}, d
			}
		}
	}
	return g.cell(best[0], best[1])
}

// beatenInBothLines returns a cell, a smaller one in its row and a smaller one in its column.
func beatenInBothLines(g grid, i, j int) []problem.Cell {
	return []problem.Cell{g.cell(i, j), smallerIn(g, i, j, [2]int{i, i}, [2]int{0, g.n - 1}), smallerIn(g, i, j, [2]int{0, g.m - 1}, [2]int{j, j})}
}

// sweepLarge fills in the larger of the two lines' minima. That is what
// Algorithm 5.1 of Lendl's thesis arrives at, so its sorting is not needed.
func sweepLarge(g grid) ([]int64, []problem.Cell) {
	ofRow, ofColumn := lineMinima(g)
	least := orZero(slices.Min(ofRow))
	for _, minima := range [][]int64{ofRow, ofColumn} {
		for line, key := range minima {
			if key == gap {
				minima[line] = least
			}
		}
	}
	filled, row := make([]int64, len(g.keys)), g.newRow(0)
	for i, rowLeast := range ofRow {
		for j, x := range g.row(i, row) {
			row[j] = max(rowLeast, ofColumn[j])
			if belowAllIfGap(x) > row[j] {
				return nil, beatenInBothLines(g, i, j)
			}
		}
		g.store(filled, i, row)
	}
	return filled, nil
}

// sweepNDRC fills in the largest given entry above and to the left, or else the
// least of all. It replaces the linear programme of Theorem 5.4.
func sweepNDRC(g grid) ([]int64, []problem.Cell) {
	ofRow, _ := lineMinima(g)
	least := orZero(slices.Min(ofRow))
	filled, above, buffer := make([]int64, len(g.keys)), g.newRow(least), g.newRow(0)
	for i := range g.m {
		left := least
		for j, x := range g.row(i, buffer) {
			left = max(left, above[j], belowAllIfGap(x))
			if x < left {
				return nil, []problem.Cell{largerBefore(g, i, j), g.cell(i, j)}
			}
			above[j] = left
		}
		g.store(filled, i, above)
	}
	return filled, nil
}

// belowAllIfGap wraps a gap round to the least integer, so that maxima ignore it.
func belowAllIfGap(key int64) int64 { return key + bit(key == gap) }

func largerBefore(g grid, i, j int) problem.Cell {
	for k := i; ; k-- {
		for l := j; l >= 0; l-- {
			if belowAllIfGap(g.at(k, l)) > g.at(i, j) {
				return g.cell(k, l)
			}
		}
	}
}
