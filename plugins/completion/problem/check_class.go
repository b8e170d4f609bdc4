package problem

import (
	"fmt"
	"math"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// arranged is a full matrix in the claimed orders. Its keys compare as its values do.
type arranged struct {
	keys          []int64
	rows, columns []int32
	inOrder       bool // the columns are not moved
}

// checkClass confirms in O(mn) comparisons that a full matrix, not empty, lies in a class.
func checkClass(class string, x *Matrix, rows, columns []int32) error {
	a := arranged{rows: rows, columns: columns, inOrder: slices.IsSorted(columns)}
	if class == Monge {
		return a.checkMonge(x)
	}
	a.keys = orderKeys(x.Values)
	switch class {
	case Large:
		return a.checkLarge()
	case NDRC:
		return a.checkNDRC()
	}
	return a.checkBottleneck()
}

// orderKeys returns integers that compare as the values do.
func orderKeys(values exact.Vector) []int64 {
	if numerators, _, ok := values.Scaled(); ok {
		return numerators
	}
	order := identity(values.Len())
	slices.SortFunc(order, func(p, q int32) int { return values.At(int(p)).Cmp(values.At(int(q))) })
	keys := make([]int64, len(order))
	for k := 1; k < len(order); k++ {
		keys[order[k]] = keys[order[k-1]] + int64(values.At(int(order[k])).Cmp(values.At(int(order[k-1]))))
	}
	return keys
}

func (a arranged) line(value int64) []int64 { return slices.Repeat([]int64{value}, len(a.columns)) }

// row returns the i-th row, in buffer if it has to be rearranged.
func (a arranged) row(i int, buffer []int64) []int64 {
	stored := a.keys[int(a.rows[i])*len(buffer):][:len(buffer)]
	if a.inOrder {
		return stored
	}
	for j, column := range a.columns {
		buffer[j] = stored[column]
	}
	return buffer
}

func (a arranged) fault(i, j int, what string) error {
	return fmt.Errorf("matrix[%d][%d]: %s", a.rows[i], a.columns[j], what)
}

// checkLarge needs no α and β: if any fit, the minima of the lines do.
func (a arranged) checkLarge() error {
	ofRow, ofColumn, buffer := make([]int64, len(a.rows)), a.line(math.MaxInt64), a.line(0)
	for i := range a.rows {
		least := int64(math.MaxInt64)
		for j, x := range a.row(i, buffer) {
			least, ofColumn[j] = min(least, x), min(ofColumn[j], x)
		}
		ofRow[i] = least
	}
	for i := range a.rows {
		for j, x := range a.row(i, buffer) {
			if x != max(ofRow[i], ofColumn[j]) {
				return a.fault(i, j, "is the least entry of neither its row nor its column, so the matrix is not large")
			}
		}
	}
	return nil
}

func (a arranged) checkNDRC() error {
	above, buffer := a.line(math.MinInt64), a.line(0)
	for i := range a.rows {
		left := int64(math.MinInt64)
		for j, x := range a.row(i, buffer) {
			if x < left || x < above[j] {
				return a.fault(i, j, "is smaller than the entry before it in its row or its column")
			}
			left, above[j] = x, x
		}
	}
	return nil
}

// checkBottleneck looks for a cell with smaller ones in its row, its column, and
// its closed north-east and south-west quadrants. Adjacent rectangles would not do.
func (a arranged) checkBottleneck() error {
	n := len(a.columns)
	beaten, buffer := make([]bool, len(a.keys)), a.line(0) // by a cell to the north-east
	ofRow, ofColumn, quadrant := make([]int64, len(a.rows)), a.line(math.MaxInt64), a.line(math.MaxInt64)
	for i := range a.rows {
		ofRow[i] = markNorthEast(a.row(i, buffer), quadrant, ofColumn, beaten[i*n:][:n])
	}
	quadrant = a.line(math.MaxInt64)
	for i := range slices.Backward(a.rows) {
		if j := firstSurrounded(a.row(i, buffer), quadrant, ofColumn, beaten[i*n:][:n], ofRow[i]); j >= 0 {
			return a.fault(i, j, "breaks the bottleneck Monge inequality: its row, its column, its north-east and its south-west all hold smaller entries")
		}
	}
	return nil
}

// markNorthEast takes a row into the minima of the north-east quadrants and of the columns, and returns its own.
func markNorthEast(row, quadrant, ofColumn []int64, beaten []bool) int64 {
	quadrant, ofColumn, beaten = quadrant[:len(row)], ofColumn[:len(row)], beaten[:len(row)]
	least := int64(math.MaxInt64)
	for j, x := range slices.Backward(row) {
		least = min(least, x)
		quadrant[j], ofColumn[j] = min(quadrant[j], least), min(ofColumn[j], x)
		beaten[j] = x > quadrant[j]
	}
	return least
}

// firstSurrounded takes a row into the minima of the south-west quadrants, and returns a cell that is beaten on all sides, or −1.
func firstSurrounded(row, quadrant, ofColumn []int64, beaten []bool, rowLeast int64) int {
	quadrant, ofColumn, beaten = quadrant[:len(row)], ofColumn[:len(row)], beaten[:len(row)]
	least := int64(math.MaxInt64)
	for j, x := range row {
		least = min(least, x)
		quadrant[j] = min(quadrant[j], least)
		if bit(beaten[j])&bit(x > max(quadrant[j], ofColumn[j], rowLeast)) != 0 { // one predictable branch
			return j
		}
	}
	return -1
}

// checkMonge tries the adjacent rectangles, of which all others are sums.
func (a arranged) checkMonge(x *Matrix) error {
	var fits bool
	if a.keys, _, fits = x.Values.Scaled(); fits && a.isMongeInWords() {
		return nil
	}
	above := make([]exact.Number, len(a.columns)) // the steps along the row above
	for i, row := range a.rows {
		for j := 1; j < len(a.columns); j++ {
			step := x.cell(Cell{row, a.columns[j]}).Sub(x.cell(Cell{row, a.columns[j-1]}))
			if i > 0 && above[j].Less(step) {
				return a.fault(i, j, fmt.Sprintf("breaks the Monge inequality together with matrix[%d][%d]", a.rows[i-1], a.columns[j-1]))
			}
			above[j] = step
		}
	}
	return nil
}

// isMongeInWords also answers false if a key is so large that a difference might overflow.
func (a arranged) isMongeInWords() bool {
	const limit = 1 << 61
	above, buffer := a.line(math.MaxInt64), a.line(0)
	for i := range a.rows {
		row := a.row(i, buffer)
		left := row[0]
		for j, x := range row {
			if x > limit || x < -limit || x-left > above[j] {
				return false
			}
			left, above[j] = x, x-left
		}
	}
	return true
}
