// Package packing works on unweighted set packing: the most columns of a 0/1
// matrix of which no two share a row.
package packing

import (
	"slices"

	"github.com/optarium/optarium/plugins/internal/highs"
	"github.com/optarium/optarium/sdk/graph"
)

// Lists is a 0/1 matrix as lists of rising indices.
type Lists struct {
	Start, Items []int32
}

// Len returns the number of lists.
func (l *Lists) Len() int { return max(0, len(l.Start)-1) }

// At returns list i.
func (l *Lists) At(i int32) []int32 { return l.Items[l.Start[i]:l.Start[i+1]] }

// End makes a list of the items that were appended since the last one.
func (l *Lists) End() {
	if l.Start == nil {
		l.Start = []int32{0}
	}
	l.Start = append(l.Start, int32(len(l.Items)))
}

// transposed returns for each of width items the lists that hold it.
func (l *Lists) transposed(width int) Lists {
	start, items := make([]int32, width+2), make([]int32, len(l.Items))
	for _, item := range l.Items {
		start[item+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	for i := range int32(l.Len()) {
		for _, item := range l.At(i) {
			items[start[item+1]] = i
			start[item+1]++
		}
	}
	return Lists{start[:width+1], items}
}

// Packing is a matrix from both sides.
type Packing struct {
	Rows    Lists // the columns in each row
	Columns Lists // the rows of each column
}

// FromRows returns the packing with the given rows and number of columns.
func FromRows(rows Lists, columns int) *Packing { return &Packing{rows, rows.transposed(columns)} }

// FromColumns returns the packing with the given columns and number of rows.
func FromColumns(columns Lists, rows int) *Packing {
	return &Packing{columns.transposed(rows), columns}
}

// Entries returns the number of ones.
func (p *Packing) Entries() int { return len(p.Rows.Items) }

// AddTo adds the packing to a model that maximises, and returns the index of its first column there.
func (p *Packing) AddTo(m *highs.Model, name func(column int32) string) (first int32) {
	first = int32(m.Columns())
	for column := range int32(p.Columns.Len()) {
		m.AddBinary(1, name(column))
	}
	var shifted []int32
	for row := range int32(p.Rows.Len()) {
		shifted = shifted[:0]
		for _, column := range p.Rows.At(row) {
			shifted = append(shifted, first+column)
		}
		m.AddRow(-highs.Infinity, 1, shifted, nil)
	}
	return first
}

// Greedy extends a solution by every column that fits, trying those with few rows first.
func (p *Packing) Greedy(preferred []int32) []int32 {
	order := make([]int32, p.Columns.Len())
	for column := range order {
		order[column] = int32(column)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return len(p.Columns.At(a)) - len(p.Columns.At(b)) })
	var chosen []int32
	used, taken := make([]bool, p.Rows.Len()), make([]bool, len(order))
	for _, column := range slices.Concat(preferred, order) {
		if rows := p.Columns.At(column); !taken[column] && !slices.ContainsFunc(rows, func(row int32) bool { return used[row] }) {
			chosen, taken[column] = append(chosen, column), true
			for _, row := range rows {
				used[row] = true
			}
		}
	}
	return chosen
}

// Chosen rounds an engine's values to a solution, which is feasible whatever they are.
func (p *Packing) Chosen(values []float64) []int32 {
	var ones []int32
	for column, value := range values[:p.Columns.Len()] {
		if value > 0.5 {
			ones = append(ones, int32(column))
		}
	}
	return p.Greedy(ones)
}

// Block is a part of a packing.
type Block struct {
	*Packing
	Original []int32 // each column's index in the whole
}

// Blocks splits the packing into parts that share no row. A column without rows is in none, but free.
func (p *Packing) Blocks() (blocks []Block, free []int32) {
	n := p.Columns.Len()
	sets := graph.NewUnionFind(n)
	for row := range int32(p.Rows.Len()) {
		for _, column := range p.Rows.At(row) {
			sets.Union(p.Rows.At(row)[0], column)
		}
	}
	blockOf, local := make([]int32, n), make([]int32, n) // by representative, from 1; by column
	for column := range int32(n) {
		if len(p.Columns.At(column)) == 0 {
			free = append(free, column)
			continue
		}
		set := sets.Find(column)
		if blockOf[set] == 0 {
			blocks = append(blocks, Block{Packing: &Packing{}})
			blockOf[set] = int32(len(blocks))
		}
		b := &blocks[blockOf[set]-1]
		local[column], b.Original = int32(len(b.Original)), append(b.Original, column)
	}
	for row := range int32(p.Rows.Len()) {
		if columns := p.Rows.At(row); len(columns) > 0 {
			rows := &blocks[blockOf[sets.Find(columns[0])]-1].Rows
			for _, column := range columns {
				rows.Items = append(rows.Items, local[column])
			}
			rows.End()
		}
	}
	for _, b := range blocks {
		b.Columns = b.Rows.transposed(len(b.Original))
	}
	return blocks, free
}
