package problem

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/optarium/optarium/sdk/exact"
)

// Matrix is Q. Exactly one field is given.
type Matrix struct {
	Dense    []exact.Vector `json:"dense,omitzero" help:"the rows"`
	Entries  []Entry        `json:"entries,omitzero" help:"[row, column, value] for each entry that is not 0; repeats add up"`
	Factors  *Factors       `json:"factors,omitzero" help:"Q is the sum of the products of a[p] as a column and b[p] as a row"`
	Diagonal *Diagonal      `json:"diagonal,omitzero" help:"a list of the cost of sharing each element; \"inf\" forbids it"`
}

// Entry is a cell of Q. A normalised Matrix has them in order, once each and without zeros.
type Entry struct {
	Row, Column int32
	Value       exact.Number
}

// Factors stand for Σ A[p]·B[p]ᵀ.
type Factors struct {
	A []exact.Vector `json:"a" help:"vectors with an entry for each row"`
	B []exact.Vector `json:"b" help:"as many vectors, with an entry for each column"`
}

// Side returns A or B.
func (f *Factors) Side(side int) []exact.Vector { return [2][]exact.Vector{f.A, f.B}[side] }

// Diagonal holds the cost of each element that is in both sets.
type Diagonal struct {
	Values    exact.Vector // 0 where forbidden
	Forbidden []bool       // nil if no element is
}

// Forbids reports whether e may not be in both sets.
func (d *Diagonal) Forbids(e int) bool { return d.Forbidden != nil && d.Forbidden[e] }

func (d *Diagonal) forbid(e, size int) {
	if d.Forbidden == nil {
		d.Forbidden = make([]bool, size)
	}
	d.Forbidden[e] = true
}

const infinity = `"inf"`

// UnmarshalJSON reads a list of numbers and "inf".
func (d *Diagonal) UnmarshalJSON(data []byte) error {
	*d = Diagonal{}
	if !bytes.Contains(data, []byte(infinity)) {
		return d.Values.UnmarshalJSON(data)
	}
	if err := d.Values.UnmarshalJSON(bytes.ReplaceAll(data, []byte(infinity), []byte("0    "))); err != nil {
		return err
	}
	e := 0
	for item := range bytes.SplitSeq(data, []byte(",")) { // no number holds a comma
		if bytes.Contains(item, []byte(infinity)) {
			d.forbid(e, d.Values.Len())
		}
		e++
	}
	return nil
}

// AppendJSON writes what UnmarshalJSON reads.
func (d Diagonal) AppendJSON(b []byte, canonical bool) []byte {
	b = append(b, '[')
	for e := range d.Values.Len() {
		if e > 0 {
			b = append(b, ',')
		}
		if d.Forbids(e) {
			b = append(b, infinity...)
		} else {
			b = d.Values.At(e).AppendJSON(b, canonical)
		}
	}
	return append(b, ']')
}

// UnmarshalJSON reads [row, column, value].
func (e *Entry) UnmarshalJSON(data []byte) error {
	var triple exact.Vector
	if err := triple.UnmarshalJSON(data); err != nil {
		return err
	} else if triple.Len() != 3 {
		return fmt.Errorf("expected a row, a column and a value, found %d numbers", triple.Len())
	}
	for k, index := range []*int32{&e.Row, &e.Column} {
		n, whole := triple.At(k).Int64()
		if !whole || n < 0 || n > math.MaxInt32 {
			return errors.New("the row and the column must be whole numbers, counted from 0")
		}
		*index = int32(n)
	}
	e.Value = triple.At(2)
	return nil
}

// AppendJSON writes what UnmarshalJSON reads.
func (e Entry) AppendJSON(b []byte, canonical bool) []byte {
	b = strconv.AppendInt(append(b, '['), int64(e.Row), 10)
	b = strconv.AppendInt(append(b, ','), int64(e.Column), 10)
	return append(e.Value.AppendJSON(append(b, ','), canonical), ']')
}

func (q *Matrix) forms() (names []string) {
	for i, given := range []bool{q.Dense != nil, q.Entries != nil, q.Factors != nil, q.Diagonal != nil} {
		if given {
			names = append(names, []string{"dense", "entries", "factors", "diagonal"}[i])
		}
	}
	return names
}

func (q *Matrix) normalize(rows, columns int) error {
	switch {
	case len(q.forms()) != 1:
		return errors.New("q: give exactly one of dense, entries, factors and diagonal")
	case q.Dense != nil && len(q.Dense) != rows:
		return fmt.Errorf("q.dense: %d rows given for the %d elements of first", len(q.Dense), rows)
	case q.Dense != nil:
		return checkLengths("q.dense", q.Dense, columns, "second")
	case q.Factors != nil:
		return q.Factors.check("q.factors", rows, columns)
	case q.Diagonal == nil:
		return q.mergeEntries(rows, columns)
	case rows != columns || q.Diagonal.Values.Len() != rows:
		return fmt.Errorf("q.diagonal: has %d entries, but first has %d elements and second %d", q.Diagonal.Values.Len(), rows, columns)
	}
	return nil
}

func (f *Factors) check(path string, rows, columns int) error {
	if len(f.A) != len(f.B) {
		return fmt.Errorf("%s.b: %d vectors given, but a has %d", path, len(f.B), len(f.A))
	}
	return cmp.Or(checkLengths(path+".a", f.A, rows, "first"), checkLengths(path+".b", f.B, columns, "second"))
}

func checkLengths(path string, vectors []exact.Vector, length int, side string) error {
	for i, v := range vectors {
		if v.Len() != length {
			return fmt.Errorf("%s[%d]: %d entries given for the %d elements of %s", path, i, v.Len(), length, side)
		}
	}
	return nil
}

func (q *Matrix) mergeEntries(rows, columns int) error {
	for k, entry := range q.Entries {
		if entry.Row < 0 || int(entry.Row) >= rows || entry.Column < 0 || int(entry.Column) >= columns {
			return fmt.Errorf("q.entries[%d]: a %d×%d matrix has no cell (%d, %d), counted from 0", k, rows, columns, entry.Row, entry.Column)
		}
	}
	order := func(a, b Entry) int { return int(cmp.Or(a.Row-b.Row, a.Column-b.Column)) }
	slices.SortFunc(q.Entries, order)
	merged := q.Entries[:0]
	for _, entry := range q.Entries {
		if last := len(merged) - 1; last >= 0 && order(merged[last], entry) == 0 {
			merged[last].Value = merged[last].Value.Add(entry.Value)
		} else {
			merged = append(merged, entry)
		}
	}
	q.Entries = slices.DeleteFunc(merged, func(entry Entry) bool { return entry.Value.IsZero() })
	return nil
}
