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

func (a arranged) minima() (ofRow, ofColumn []int64) {
	ofRow, ofColumn, buffer := make([]int64, len(a.rows)), a.line(math.MaxInt64), a.line(0)
	for i := range a.rows {
		least := int64(math.MaxInt64)
		for j, x := range a.row(i, buffer) {
			least, ofColumn[j] = min(least, x), min(ofColumn[j], x)
		}
		ofRow[i] = least
	}
	return ofRow, ofColumn
}

// checkLarge needs no α and β: if any fit, the minima of the lines do.
func (a arranged) checkLarge() error {
	ofRow, ofColumn := a.minima()
	buffer := a.line(0)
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
	ofRow, ofColumn := a.minima()
	n := len(a.columns)
	suspect, quadrant, buffer := make([]bool, len(a.keys)), a.line(math.MaxInt64), a.line(0)
	for i := range a.rows {
		row, marks, least := a.row(i, buffer), suspect[i*n:][:n], int64(math.MaxInt64)
		for j := n - 1; j >= 0; j-- {
			least = min(least, row[j])
			quadrant[j] = min(quadrant[j], least)
			marks[j] = row[j] > max(quadrant[j], ofRow[i], ofColumn[j])
		}
	}
	quadrant = a.line(math.MaxInt64)
	for i := range slices.Backward(a.rows) {
		marks, least := suspect[i*n:][:n], int64(math.MaxInt64)
		for j, x := range a.row(i, buffer) {
			least = min(least, x)
			quadrant[j] = min(quadrant[j], least)
			if marks[j] && x > quadrant[j] {
				return a.fault(i, j, "breaks the bottleneck Monge inequality: its row, its column, its north-east and its south-west all hold smaller entries")
			}
		}
	}
	return nil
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
