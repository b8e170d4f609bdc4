package exchange

import (
	"slices"

	"github.com/optarium/optarium/plugins/internal/structure"
)

// tableau is a base of a linear matroid: the matrix, pivoted so that the base's
// columns are unit vectors. A column's non-zeros are then its circuit and a
// row's its cut, and a swap is one pivot.
type tableau[T any] struct {
	field structure.Field[T]
	rows  [][]T
	owner []int32 // the base element of each row, or −1 for a row of zeros
	rowOf []int32 // −1 outside the base
}

func newTableau[T any](m *structure.Linear[T], elements []int32) *tableau[T] {
	t := &tableau[T]{field: m.Field, rowOf: slices.Repeat([]int32{-1}, m.Size())}
	if len(elements) == 0 {
		return t
	}
	for i := range m.Columns[0] {
		row := make([]T, m.Size())
		for e, column := range m.Columns {
			row[e] = column[i]
		}
		t.rows, t.owner = append(t.rows, row), append(t.owner, -1)
	}
	for _, e := range elements {
		for i, row := range t.rows {
			if t.owner[i] < 0 && !t.field.IsZero(row[e]) {
				t.pivot(int32(i), e)
				break
			}
		}
	}
	return t
}

func (t *tableau[T]) Contains(e int32) bool { return t.rowOf[e] >= 0 }

func (t *tableau[T]) Partners(list []int32, e int32) []int32 {
	if t.Contains(e) {
		for f, x := range t.rows[t.rowOf[e]] {
			if int32(f) != e && !t.field.IsZero(x) {
				list = append(list, int32(f))
			}
		}
		return list
	}
	for i, row := range t.rows {
		if !t.field.IsZero(row[e]) {
			list = append(list, t.owner[i])
		}
	}
	return list
}

func (t *tableau[T]) Swap(out, in int32) {
	t.pivot(t.rowOf[out], in)
	t.rowOf[out] = -1
}

func (t *tableau[T]) pivot(i, e int32) {
	t.field.Divide(t.rows[i], t.rows[i][e])
	for j, row := range t.rows {
		if int32(j) != i && !t.field.IsZero(row[e]) {
			t.field.Subtract(row, row[e], t.rows[i])
		}
	}
	t.owner[i], t.rowOf[e] = e, i
}
