// Package matrixmarket reads the Matrix Market exchange format.
package matrixmarket

import (
	"math"
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// Matrix holds the entries that a file lists. Of a symmetric or skew-symmetric
// matrix, that is one triangle.
type Matrix struct {
	Rows, Columns int
	Symmetry      string // "general", "symmetric" or "skew-symmetric"
	Dense         bool   // the array layout, which lists zeros too
	Cells         [][2]int32
	Values        *table.Column // one for each cell; all "1" in a pattern file
	Pattern       bool
}

const banner = "%%matrixmarket"

// Is reports whether decoded text starts with the format's banner.
func Is(content string) bool {
	content = strings.TrimLeft(content, " \t\n")
	return len(content) >= len(banner) && strings.EqualFold(content[:len(banner)], banner)
}

// Read parses a file. Rows and columns are numbered from 0 in the result.
func Read(file *text.File) (*Matrix, error) {
	content, err := file.Text()
	if err != nil {
		return nil, err
	}
	r := reader{file: file, Matrix: Matrix{Values: table.NewColumn(file, "value")}}
	var fields []string
	for number, line := range text.Lines(content) {
		r.line = number
		switch fields = text.AppendFields(fields[:0], line); {
		case len(fields) == 0:
		case r.Symmetry == "":
			err = r.banner(strings.Fields(strings.ToLower(line)))
		case fields[0][0] == '%':
		case r.sizeLine == 0:
			err = r.size(fields)
		default:
			err = r.entry(fields)
		}
		if err != nil {
			return nil, err
		}
	}
	switch {
	case r.sizeLine == 0:
		return nil, file.Errorf(r.line, "ends before the line with the matrix size")
	case int64(len(r.Cells)) < r.entries:
		return nil, file.Errorf(r.line, "ends after %d of the %d entries that line %d announces; is the file cut short?", len(r.Cells), r.entries, r.sizeLine)
	}
	file.NoticeOpenEnd()
	return &r.Matrix, nil
}

type reader struct {
	Matrix
	file     *text.File
	line     int
	sizeLine int
	entries  int64
	next     [2]int32 // the cell of the next value in the array layout
}

func (r *reader) banner(words []string) error {
	if len(words) != 5 || words[0] != banner || words[1] != "matrix" {
		return r.file.Errorf(r.line, `expected a banner such as "%%%%MatrixMarket matrix coordinate real general"`)
	}
	for i, allowed := range [][]string{
		{"coordinate", "array"}, {"real", "double", "integer", "unsigned-integer", "pattern"}, {"general", "symmetric", "skew-symmetric"},
	} {
		if !slices.Contains(allowed, words[2+i]) {
			return r.file.Errorf(r.line, "cannot read %q matrices, only %s", text.Clip(words[2+i]), strings.Join(allowed, ", "))
		}
	}
	r.Dense, r.Pattern, r.Symmetry = words[2] == "array", words[3] == "pattern", words[4]
	if r.Dense && r.Pattern {
		return r.file.Errorf(r.line, "an array cannot be a pattern")
	}
	return nil
}

func (r *reader) size(fields []string) error {
	want, shape := 3, "rows, columns and entries"
	if r.Dense {
		want, shape = 2, "rows and columns"
	}
	var counts [3]int64
	for i := range want {
		ok := len(fields) == want
		if ok {
			counts[i], ok = text.Int(fields[i])
		}
		if !ok || counts[i] < 0 || counts[i] > math.MaxInt32 {
			return r.file.Errorf(r.line, "expected the numbers of %s, each below 2^31", shape)
		}
	}
	r.Rows, r.Columns, r.entries, r.sizeLine = int(counts[0]), int(counts[1]), counts[2], r.line
	if r.Symmetry != "general" && r.Rows != r.Columns {
		return r.file.Errorf(r.line, "a %s matrix must be square, not %d×%d", r.Symmetry, r.Rows, r.Columns)
	}
	if n := counts[0]; r.Dense {
		r.entries = map[string]int64{"general": n * counts[1], "symmetric": n * (n + 1) / 2, "skew-symmetric": n * (n - 1) / 2}[r.Symmetry]
		r.next[0] = r.firstRow(0)
	}
	return nil
}

func (r *reader) firstRow(column int32) int32 {
	switch r.Symmetry {
	case "symmetric":
		return column
	case "skew-symmetric":
		return column + 1
	}
	return 0
}

func (r *reader) entry(fields []string) error {
	want := 3
	if r.Dense {
		want = 1
	} else if r.Pattern {
		want = 2
	}
	switch {
	case int64(len(r.Cells)) == r.entries:
		return r.file.Errorf(r.line, "more entries than the %d that line %d announces", r.entries, r.sizeLine)
	case len(fields) != want:
		return r.file.Errorf(r.line, "expected %s, found %d", text.Count(want, "number"), len(fields))
	}
	cell := r.next
	if r.Dense {
		if r.next[0]++; int(r.next[0]) == r.Rows {
			r.next = [2]int32{r.firstRow(cell[1] + 1), cell[1] + 1}
		}
	} else {
		for i, count := range [2]int{r.Rows, r.Columns} {
			n, ok := text.Int(fields[i])
			if !ok || n < 1 || n > int64(count) {
				return r.file.Errorf(r.line, "%s %q is not between 1 and %d", [2]string{"row", "column"}[i], text.Clip(fields[i]), count)
			}
			cell[i] = int32(n - 1)
		}
	}
	value := "1"
	if !r.Pattern {
		value = fields[want-1]
	}
	r.Cells = append(r.Cells, cell)
	r.Values.Append(value, r.line)
	return nil
}
