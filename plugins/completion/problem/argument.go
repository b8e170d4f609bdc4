package problem

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/optarium/optarium/sdk/text"
)

// argument is a certificate that has been followed step by step. The words that
// users read come from the code that checks it, so the two cannot differ.
type argument struct {
	in         *Instance
	premise    string
	steps      []string
	conclusion string
	cells      []Cell // the given cells that it rests on
}

// follow checks a certificate. Of a submatrix it checks only the form.
func follow(in *Instance, c *Certificate) (*argument, error) {
	g, fixed := &argument{in: in}, in.Permute == Fixed
	binaryMonge := in.Class == Monge && in.Binary
	kinds := []struct {
		name             string
		present, applies bool
		follow           func() error
	}{
		{"cells", c.Cells != nil, in.Class == Large || fixed && (in.Class != Monge || binaryMonge), func() error { return g.conflict(c.Cells) }},
		{"precedences", c.Precedences != nil, in.Class == NDRC, func() error { return g.precedences(c.Precedences) }},
		{"weights", c.Weights != nil, in.Class == Monge && fixed, func() error { return g.weights(c.Weights) }},
		{"parity", c.Parity != nil, in.Class == Monge || in.Class == BottleneckMonge, func() error { return g.parity(c.Parity) }},
		{"odd_cycles", c.OddCycles != nil, binaryMonge, func() error { return g.oddCycles(c.OddCycles) }},
		{"submatrix", c.Submatrix != nil, true, func() error { return g.submatrix(c.Submatrix) }},
	}
	found := 0
	for _, kind := range kinds {
		if !kind.present {
			continue
		}
		if !kind.applies {
			return nil, fmt.Errorf("%s: proves nothing for class %s with permute %s and binary %t", kind.name, in.Class, in.Permute, in.Binary)
		}
		if err := kind.follow(); err != nil {
			return nil, fmt.Errorf("%s: %w", kind.name, err)
		}
		found++
	}
	if found != 1 {
		return nil, errors.New("a certificate must have exactly one member")
	}
	return g, nil
}

func (g *argument) stepf(format string, args ...any) {
	g.steps = append(g.steps, fmt.Sprintf(format, args...))
}

func (g *argument) inRange(c Cell) bool {
	return c[0] >= 0 && c[1] >= 0 && int(c[0]) < g.in.Matrix.Rows && int(c[1]) < g.in.Matrix.Columns
}

// use admits given cells only.
func (g *argument) use(cells ...Cell) error {
	for _, c := range cells {
		if !g.inRange(c) || g.in.Matrix.IsGap(int(c[0]), int(c[1])) {
			return fmt.Errorf("%v is not a given cell", c)
		}
	}
	g.cells = append(g.cells, cells...)
	return nil
}

func (g *argument) less(a, b Cell) bool { return g.in.Matrix.cell(a).Less(g.in.Matrix.cell(b)) }

// An axis is a position in a Cell: 0 for rows and 1 for columns.
var axisNames = [2]string{"row", "column"}

// label returns a line's name, or its number from 1.
func (in *Instance) label(axis int, line int32) string {
	if labels := [2][]string{in.RowLabels, in.ColumnLabels}[axis]; labels != nil && labels[line] != "" {
		return labels[line]
	}
	return strconv.Itoa(int(line) + 1)
}

// name sets a label apart from the words around it, and from a line's number.
func (g *argument) name(axis int, line int32) string {
	if label := g.in.label(axis, line); label != strconv.Itoa(int(line)+1) {
		return strconv.Quote(short(label, 40))
	}
	return strconv.Itoa(int(line) + 1)
}

func (g *argument) line(axis int, line int32) string {
	return axisNames[axis] + " " + g.name(axis, line)
}

func (g *argument) place(c Cell) string { return g.line(0, c[0]) + ", " + g.line(1, c[1]) }

func (g *argument) value(c Cell) string { return text.Clip(g.in.Matrix.cell(c).Display()) }

// is returns "row 2, column 3 is 7".
func (g *argument) is(c Cell) string { return g.place(c) + " is " + g.value(c) }

// orderOf says which order holds the lines of an axis: with permute same there is only one.
func (g *argument) orderOf(axis int) int32 {
	if g.in.Permute == Same {
		return 0
	}
	return int32(axis)
}

// toggles is a set in which adding a member twice removes it.
type toggles map[[3]int32]struct{}

func (t toggles) flip(key [3]int32) {
	if _, ok := t[key]; ok {
		delete(t, key)
	} else {
		t[key] = struct{}{}
	}
}
