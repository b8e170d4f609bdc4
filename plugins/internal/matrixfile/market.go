package matrixfile

import (
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/matrixmarket"
	"github.com/optarium/optarium/sdk/text"
)

// readMarket mirrors the triangle of a symmetric file. Only the coordinate layout stays sparse.
func readMarket(file *text.File) (*Matrix, error) {
	listed, err := matrixmarket.Read(file)
	if err != nil {
		return nil, err
	}
	if listed.Rows > MaxSide || listed.Columns > MaxSide {
		return nil, checkCells(file, listed.Rows, listed.Columns)
	}
	var lines []int32
	m := &Matrix{Rows: listed.Rows, Columns: listed.Columns, Cells: [][2]int32{}, Values: exact.MakeVector(len(listed.Cells))}
	m.line = func(entry int) int { return int(lines[entry]) }
	add := func(cell [2]int32, x exact.Number, gap bool, line int) {
		m.Cells, m.Gaps, lines = append(m.Cells, cell), append(m.Gaps, gap), append(lines, int32(line))
		m.Values.Append(x)
	}
	anyGap, skew := false, listed.Symmetry == "skew-symmetric"
	for k, cell := range listed.Cells {
		word, line := listed.Values.Cells()[k], listed.Values.Line(k)
		var x exact.Number
		gap := isGap(word)
		if anyGap = anyGap || gap; !gap {
			if x, err = exact.Parse(word); err != nil {
				return nil, file.Errorf(line, "value %v", err)
			}
		}
		if skew && cell[0] == cell[1] && !x.IsZero() {
			return nil, file.Errorf(line, "a skew-symmetric matrix has only zeros on its diagonal")
		}
		if add(cell, x, gap, line); skew {
			x = x.Neg()
		}
		if listed.Symmetry != "general" && cell[0] != cell[1] {
			add([2]int32{cell[1], cell[0]}, x, gap, line)
		}
	}
	for i := 0; skew && listed.Dense && i < m.Rows; i++ {
		add([2]int32{int32(i), int32(i)}, exact.Number{}, false, 0)
	}
	if !anyGap {
		m.Gaps = nil
	}
	if listed.Dense {
		return m, m.Expand(file)
	}
	return m, nil
}
