// Package matrixfile reads a matrix, perhaps with gaps, from a table, from
// Matrix Market or from NumPy's .npy.
package matrixfile

import (
	"bytes"
	"embed"
	"fmt"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/matrixmarket"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// ImportPath is the key of Source in sdk.Source.Packages.
const ImportPath = "github.com/optarium/optarium/plugins/internal/matrixfile"

// Source is this package, for the sdk.Source of a problem that imports it.
//
//go:embed *.go
var Source embed.FS

// Limits that keep a short file from asking for endless memory.
const (
	MaxSide  = 50_000_000  // rows, and columns
	MaxCells = 100_000_000 // of a matrix that is not sparse
)

// Matrix is a file's content, in nine bytes a cell while the values fit in
// int64 over one denominator.
type Matrix struct {
	Rows, Columns int
	// Values holds all cells row by row, with 0 for a gap. If Cells is not nil,
	// it holds just those cells, and all others are gaps.
	Values exact.Vector
	// Cells is not nil for a sparse file. A cell may be listed more than once.
	Cells [][2]int32
	// Gaps, unless nil, marks the entries of Values that the file leaves open.
	Gaps []bool
	// The labels are nil if the file has none.
	RowLabels, ColumnLabels []string

	line func(entry int) int
}

// Settings are the keys that Read honours.
func Settings() []text.Setting {
	return append(table.Settings(),
		text.Setting{Name: "row-labels", Help: "whether a matrix's first column names its rows: yes or no (default: detected)"})
}

// Read parses a file, whose format it takes from the content. In text, a gap is
// an empty cell or one of *, ?, NA, N/A, #N/A, NaN and null; in .npy it is NaN.
func Read(file *text.File) (*Matrix, error) { return read(file, false) }

// ReadPartial is Read for a matrix in which gaps are expected. In a table without
// row labels, a line of empty cells before the last row is a row of gaps, not a spacer.
func ReadPartial(file *text.File) (*Matrix, error) { return read(file, true) }

func read(file *text.File, partial bool) (*Matrix, error) {
	if IsNumPy(file) {
		return readNumPy(file)
	}
	content, err := file.Text()
	if err != nil {
		return nil, err
	}
	if matrixmarket.Is(content) {
		return readMarket(file)
	}
	return readTable(file, content, partial)
}

// IsNumPy reports whether the file is binary, in the .npy format.
func IsNumPy(file *text.File) bool { return bytes.HasPrefix(file.Data, []byte(numPyMagic)) }

// Errorf returns bad input at an entry of Values, with its line, row and column.
func (m *Matrix) Errorf(file *text.File, entry int, format string, args ...any) error {
	row, column := entry/max(1, m.Columns), entry%max(1, m.Columns)
	if m.Cells != nil {
		row, column = int(m.Cells[entry][0]), int(m.Cells[entry][1])
	}
	line := 0
	if m.line != nil {
		line = m.line(entry)
	}
	return file.Errorf(line, "row %d, column %d: %s", row+1, column+1, fmt.Sprintf(format, args...))
}

// Expand turns a sparse matrix into one that holds all cells. A cell that is
// listed with two different values is an error.
func (m *Matrix) Expand(file *text.File) error {
	if m.Cells == nil {
		return nil
	}
	if err := checkCells(file, m.Rows, m.Columns); err != nil {
		return err
	}
	listed := make([]int32, m.Rows*m.Columns) // 1 + the entry
	for entry, cell := range m.Cells {
		at := &listed[int(cell[0])*m.Columns+int(cell[1])]
		if *at > 0 && (!m.Values.At(int(*at)-1).Equal(m.Values.At(entry)) || m.isGap(int(*at)-1) != m.isGap(entry)) {
			return m.Errorf(file, entry, "was given another value on line %d", m.line(int(*at)-1))
		}
		*at = int32(entry + 1)
	}
	sparse := *m
	m.Cells, m.Gaps, m.Values = nil, nil, exact.MakeVector(len(listed))
	for _, at := range listed {
		if at == 0 || sparse.isGap(int(at)-1) {
			m.appendGap(len(listed))
		} else {
			m.Values.Append(sparse.Values.At(int(at) - 1))
		}
	}
	m.line = func(entry int) int {
		if listed[entry] == 0 {
			return 0
		}
		return sparse.line(int(listed[entry]) - 1)
	}
	return nil
}

func (m *Matrix) isGap(entry int) bool { return m.Gaps != nil && m.Gaps[entry] }

func (m *Matrix) appendGap(total int) {
	if m.Gaps == nil {
		m.Gaps = make([]bool, total)
	}
	m.Gaps[m.Values.Len()] = true
	m.Values.Append(exact.Number{})
}

func checkCells(file *text.File, rows, columns int) error {
	if rows > MaxSide || columns > MaxSide || rows*columns > MaxCells {
		return file.Errorf(0, "a %d×%d matrix is beyond the limits of %d cells and %d on a side", rows, columns, MaxCells, MaxSide)
	}
	return nil
}
