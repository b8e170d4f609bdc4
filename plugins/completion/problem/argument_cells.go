package problem

import (
	"errors"
	"fmt"
)

// conflict follows a certificate of a few cells, whose roles depend on the class.
func (g *argument) conflict(cells []Cell) error {
	if want := map[string]int{Large: 3, NDRC: 2, BottleneckMonge: 5, Monge: 12}[g.in.Class]; len(cells) != want {
		return fmt.Errorf("class %s needs %d, not %d", g.in.Class, want, len(cells))
	}
	if err := g.use(cells...); err != nil {
		return err
	}
	top := cells[0]
	switch g.in.Class {
	case Monge:
		g.premise = "A 0/1 Monge matrix, or its transpose, has equal columns 0…01…1, then constant columns, then equal columns 1…10…0."
		g.conclusion = "So neither the columns nor the rows have that form."
		return errors.Join(g.strandedLine(1, cells[:6]), g.strandedLine(0, cells[6:]))
	case NDRC:
		if low := cells[1]; !g.less(low, top) || top[0] > low[0] || top[1] > low[1] {
			return errors.New("the second must be smaller than the first, and neither above it nor to its left")
		}
		g.premise = "Entries may not fall to the right or downwards."
		g.stepf("%s, but %s", g.is(top), g.is(cells[1]))
		return nil
	}
	return g.surrounded(top, cells[1:])
}

// surrounded follows a cell that is larger than one in its row and one in its
// column, and for bottleneck Monge than one in each of two quadrants.
func (g *argument) surrounded(top Cell, smaller []Cell) error {
	g.premise = "In a large matrix every entry is the least of its row or of its column."
	if g.in.Class == BottleneckMonge {
		g.premise = "In a bottleneck Monge matrix no entry has smaller ones in its row, in its column, to its north-east and to its south-west."
	}
	g.stepf("%s, but", g.is(top))
	for role, c := range smaller {
		where := [...]string{"in its row", "in its column", "to its north-east", "to its south-west"}[role]
		placed := [...]bool{c[0] == top[0], c[1] == top[1], c[0] <= top[0] && c[1] >= top[1], c[0] >= top[0] && c[1] <= top[1]}[role]
		if !placed || !g.less(c, top) {
			return fmt.Errorf("%v must be smaller than %v and lie %s", c, top, where)
		}
		g.stepf("%s, %s", where, g.is(c))
	}
	return nil
}

// strandedLine follows three pairs of a 0 and a 1. They show that a line is not
// constant, and belongs with neither the first lines nor the last.
func (g *argument) strandedLine(axis int, cells []Cell) error {
	for at := 0; at < len(cells); at += 2 {
		if !g.less(cells[at], cells[at+1]) {
			return fmt.Errorf("%v must be 0 and %v must be 1", cells[at], cells[at+1])
		}
	}
	line, along := cells[0][axis], 1-axis
	switch {
	case cells[1][axis] != line:
		return fmt.Errorf("%v and %v must share a %s", cells[0], cells[1], axisNames[axis])
	case max(cells[2][axis], cells[3][axis]) > line || cells[3][along] > cells[2][along]:
		return fmt.Errorf("%v and %v do not rule out 0…01…1 up to %s %d", cells[2], cells[3], axisNames[axis], line)
	case min(cells[4][axis], cells[5][axis]) < line || cells[4][along] > cells[5][along]:
		return fmt.Errorf("%v and %v do not rule out 1…10…0 from %s %d on", cells[4], cells[5], axisNames[axis], line)
	}
	g.stepf("%s is not constant: %s, but %s", g.line(axis, line), g.is(cells[0]), g.is(cells[1]))
	g.stepf("the %ss up to it are not all one 0…01…1: %s, but %s", axisNames[axis], g.is(cells[3]), g.is(cells[2]))
	g.stepf("the %ss from it on are not all one 1…10…0: %s, but %s", axisNames[axis], g.is(cells[4]), g.is(cells[5]))
	return nil
}
