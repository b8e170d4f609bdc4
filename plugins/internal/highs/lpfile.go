package highs

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
)

// WriteLP writes the model in the LP format of CPLEX, in the dialect that Gurobi,
// SCIP and HiGHS read too. Names must be distinct and legal there: letters, digits
// and _, not starting with a digit or e. A column without one is called c0, c1, …
func (m *Model) WriteLP(w io.Writer, comments ...string) error {
	f := lpFile{Writer: bufio.NewWriter(w), model: m}
	for _, line := range comments {
		fmt.Fprintln(f, `\`, line)
	}
	sense := "Minimize"
	if m.Maximise {
		sense = "Maximize"
	}
	fmt.Fprintf(f, "%s\n objective:", sense)
	for column, cost := range m.cost {
		if cost != 0 || m.lastEntry[column] == 0 {
			f.term(cost, f.name(int32(column)))
		}
	}
	// Readers disagree on constants and on empty sums, so a fixed column serves for both.
	f.term(m.Offset, constantColumn)
	fmt.Fprintln(f, "\nSubject To")
	for row, lower := range m.rowLower {
		switch upper := m.rowUpper[row]; {
		case lower == upper:
			f.row(row, "", "=", lower)
		case lower == -Infinity && upper == Infinity:
		case lower == -Infinity:
			f.row(row, "", "<=", upper)
		case upper == Infinity:
			f.row(row, "", ">=", lower)
		default:
			f.row(row, "_lower", ">=", lower)
			f.row(row, "_upper", "<=", upper)
		}
	}
	fmt.Fprintf(f, "Bounds\n %s = 1\n", constantColumn)
	isBinary := func(column int) bool { return m.integer[column] == 1 && m.lower[column] == 0 && m.upper[column] == 1 }
	for column := range m.cost {
		if !isBinary(column) {
			fmt.Fprintf(f, " %s <= %s <= %s\n", lpNumber(m.lower[column]), f.name(int32(column)), lpNumber(m.upper[column]))
		}
	}
	f.section("Binaries", isBinary)
	f.section("Generals", func(column int) bool { return m.integer[column] == 1 && !isBinary(column) })
	fmt.Fprintln(f, "End")
	return f.Flush()
}

const (
	constantColumn = "constant"
	termsPerLine   = 6 // some readers limit a line to 560 characters
)

type lpFile struct {
	*bufio.Writer
	model *Model
	terms int
}

func (f *lpFile) name(column int32) string {
	if name := f.model.names[column]; name != "" {
		return name
	}
	return "c" + strconv.Itoa(int(column))
}

func (f *lpFile) term(coefficient float64, name string) {
	text := " + "
	if coefficient < 0 {
		text = " - "
	}
	if f.terms++; f.terms%termsPerLine == 0 {
		text = "\n " + text
	}
	if size := math.Abs(coefficient); size != 1 {
		text += lpNumber(size) + " "
	}
	_, _ = f.WriteString(text + name) // Flush returns the error
}

func (f *lpFile) row(row int, suffix, relation string, limit float64) {
	m := f.model
	fmt.Fprintf(f, " r%d%s:", row, suffix)
	f.terms = 0
	for i := m.rowStart(row); i < m.rowEnd[row]; i++ {
		f.term(m.value[i], f.name(m.index[i]))
	}
	if f.terms == 0 {
		f.term(0, constantColumn)
	}
	fmt.Fprintln(f, "", relation, lpNumber(limit))
}

func (f *lpFile) section(title string, holds func(column int) bool) {
	for column := range f.model.cost {
		if holds(column) {
			fmt.Fprintf(f, "%s\n %s", title, f.name(int32(column)))
			title = ""
		}
	}
	if title == "" {
		fmt.Fprintln(f)
	}
}

func lpNumber(x float64) string {
	switch x {
	case Infinity:
		return "+inf"
	case -Infinity:
		return "-inf"
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
