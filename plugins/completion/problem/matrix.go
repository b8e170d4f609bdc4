package problem

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// Matrix is a matrix with gaps. Its JSON is a list of rows, with null for a gap.
type Matrix struct {
	Rows, Columns int
	// Values holds all cells row by row, with 0 for a gap.
	Values exact.Vector
	// Gaps marks the open cells. It may be nil if there is none.
	Gaps []bool
}

// At returns the value in row i and column j, or 0 for a gap.
func (a *Matrix) At(i, j int) exact.Number { return a.Values.At(i*a.Columns + j) }

// IsGap reports whether the cell in row i and column j is open.
func (a *Matrix) IsGap(i, j int) bool { return a.Gaps != nil && a.Gaps[i*a.Columns+j] }

// CountGaps returns the number of open cells.
func (a *Matrix) CountGaps() int {
	count := 0
	for _, gap := range a.Gaps {
		if gap {
			count++
		}
	}
	return count
}

func (a *Matrix) cell(c Cell) exact.Number { return a.At(int(c[0]), int(c[1])) }

// firstNotBinary returns the index of a value other than 0 and 1, or −1.
func (a *Matrix) firstNotBinary() int {
	if numerators, denominator, ok := a.Values.Scaled(); ok && denominator == 1 {
		return slices.IndexFunc(numerators, func(x int64) bool { return uint64(x) > 1 })
	}
	for at := range a.Values.Len() {
		if x := a.Values.At(at); !x.IsZero() && !x.Equal(exact.Int(1)) {
			return at
		}
	}
	return -1
}

// AppendJSON appends the rows, each number as exact.Number.AppendJSON writes it.
func (a Matrix) AppendJSON(b []byte, canonical bool) []byte {
	b = append(a.Values.Reserve(b, canonical, 2), '[')
	for i := range a.Rows {
		if i > 0 {
			b = append(b, ',')
		}
		b = append(b, '[')
		for j := range a.Columns {
			if j > 0 {
				b = append(b, ',')
			}
			if a.IsGap(i, j) {
				b = append(b, "null"...)
			} else {
				b = a.At(i, j).AppendJSON(b, canonical)
			}
		}
		b = append(b, ']')
	}
	return append(b, ']')
}

// MarshalJSON writes the rows, with numbers as strings.
func (a Matrix) MarshalJSON() ([]byte, error) { return a.AppendJSON(nil, false), nil }

// UnmarshalJSON reads a list of rows of equal length.
func (a *Matrix) UnmarshalJSON(data []byte) error {
	room := bytes.Count(data, []byte{','}) + 1
	*a = Matrix{Values: exact.MakeVector(room)}
	rest, ok := bytes.CutPrefix(skipSpace(data), []byte{'['})
	if !ok {
		return errors.New("expected a list of rows")
	}
	for rest = skipSpace(rest); len(rest) > 0 && rest[0] != ']'; a.Rows++ {
		if rest[0] != '[' {
			return fmt.Errorf("row %d, counted from 1, is not a list", a.Rows+1)
		}
		var count int
		var err error
		if rest, count, err = a.readRow(skipSpace(rest[1:]), room); err != nil {
			return fmt.Errorf("row %d, column %d, counted from 1: %w", a.Rows+1, count+1, err)
		}
		if a.Rows > 0 && count != a.Columns {
			return fmt.Errorf("row %d has length %d, but row 1 has length %d", a.Rows+1, count, a.Columns)
		}
		a.Columns, rest = count, skipSpace(bytes.TrimPrefix(skipSpace(rest), []byte{','}))
	}
	if a.Gaps != nil {
		a.Gaps = a.Gaps[:a.Values.Len()]
	}
	return nil
}

// readRow appends cells up to the closing bracket, and returns what follows it.
func (a *Matrix) readRow(data []byte, room int) (rest []byte, count int, err error) {
	for ; len(data) > 0 && data[0] != ']'; count++ {
		end := 0
		for end < len(data) && data[end] != ',' && data[end] != ']' {
			end++
		}
		var x exact.Number
		switch word := bytes.TrimSpace(data[:end]); {
		case a.Values.Len() == room || len(word) > 0 && word[0] == '"' && (len(word) == 1 || word[len(word)-1] != '"'):
			return nil, count, errors.New("expected a number or null")
		case string(word) == "null":
			if a.Gaps == nil {
				a.Gaps = make([]bool, room)
			}
			a.Gaps[a.Values.Len()] = true
		default:
			if err := x.UnmarshalJSON(word); err != nil {
				return nil, count, fmt.Errorf("%w; a gap is null", err)
			}
		}
		a.Values.Append(x)
		if data = data[end:]; len(data) > 0 && data[0] == ',' {
			data = skipSpace(data[1:])
		}
	}
	if len(data) == 0 {
		return nil, count, errors.New("the row does not end")
	}
	return data[1:], count, nil
}

func skipSpace(data []byte) []byte {
	for len(data) > 0 && data[0] <= ' ' {
		data = data[1:]
	}
	return data
}
