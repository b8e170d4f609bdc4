package highs

import (
	"math"
	"slices"
)

// Infinity stands for no limit on a column or a row. HiGHS takes anything from 10^20 for it.
var Infinity = math.Inf(1)

// Column is a variable. Its Name, if any, is for WriteLP.
type Column struct {
	Cost, Lower, Upper float64
	Integer            bool
	Name               string
}

// Model is a programme. The zero value is empty and minimises.
type Model struct {
	Maximise bool
	Offset   float64 // the objective's constant

	cost, lower, upper []float64
	integer            []int32 // 0 or 1, as HiGHS takes it
	names              []string

	rowLower, rowUpper []float64
	rowEnd             []int32 // where each row's entries end
	index              []int32
	value              []float64
	lastEntry          []int32 // by column: 1 + the place of its newest entry

	edits int // how often a cost or a limit was changed
}

// Columns returns the number of columns.
func (m *Model) Columns() int { return len(m.cost) }

// Rows returns the number of rows.
func (m *Model) Rows() int { return len(m.rowEnd) }

// Entries returns the number of coefficients in the rows.
func (m *Model) Entries() int { return len(m.index) }

// AddColumn adds a variable and returns its index.
func (m *Model) AddColumn(c Column) int32 {
	var integer int32
	if c.Integer {
		integer = 1
	}
	m.cost, m.lower, m.upper = append(m.cost, c.Cost), append(m.lower, c.Lower), append(m.upper, c.Upper)
	m.integer, m.names, m.lastEntry = append(m.integer, integer), append(m.names, c.Name), append(m.lastEntry, 0)
	return int32(len(m.cost) - 1)
}

// AddBinary adds a variable that is 0 or 1.
func (m *Model) AddBinary(cost float64, name string) int32 {
	return m.AddColumn(Column{Cost: cost, Upper: 1, Integer: true, Name: name})
}

// AddRow adds lower ≤ Σ coefficients[i]·columns[i] ≤ upper, and returns its index.
// Nil coefficients are all 1, and those of a repeated column add up. The slices are copied.
func (m *Model) AddRow(lower, upper float64, columns []int32, coefficients []float64) int32 {
	start := int32(len(m.index))
	for i, column := range columns {
		coefficient := 1.0
		if coefficients != nil {
			coefficient = coefficients[i]
		}
		if last := m.lastEntry[column]; last > start {
			m.value[last-1] += coefficient
			continue
		}
		m.index, m.value = append(m.index, column), append(m.value, coefficient)
		m.lastEntry[column] = int32(len(m.index))
	}
	m.rowLower, m.rowUpper = append(m.rowLower, lower), append(m.rowUpper, upper)
	m.rowEnd = append(m.rowEnd, int32(len(m.index)))
	return int32(len(m.rowEnd) - 1)
}

// SetCost changes a column's cost.
func (m *Model) SetCost(column int32, cost float64) {
	m.cost[column] = cost
	m.edits++
}

// SetColumnLimits changes a column's limits.
func (m *Model) SetColumnLimits(column int32, lower, upper float64) {
	m.lower[column], m.upper[column] = lower, upper
	m.edits++
}

// SetRowLimits changes a row's limits.
func (m *Model) SetRowLimits(row int32, lower, upper float64) {
	m.rowLower[row], m.rowUpper[row] = lower, upper
	m.edits++
}

func (m *Model) isMIP() bool { return slices.Contains(m.integer, 1) }

func (m *Model) rowStart(row int) int32 {
	if row == 0 {
		return 0
	}
	return m.rowEnd[row-1]
}

// noBound is the bound that says nothing.
func (m *Model) noBound() float64 {
	if m.Maximise {
		return Infinity
	}
	return -Infinity
}
