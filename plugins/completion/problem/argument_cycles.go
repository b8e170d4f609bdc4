package problem

import (
	"errors"
	"fmt"
	"strings"

	"github.com/optarium/optarium/sdk/exact"
)

// precedences follows pairs that each put one line before another, round a cycle.
func (g *argument) precedences(pairs [][2]Cell) error {
	if len(pairs) == 0 {
		return errors.New("the cycle is empty")
	}
	var start, end [2]int32 // an order, and a line in it
	for at, pair := range pairs {
		low, high := pair[0], pair[1]
		if err := g.use(low, high); err != nil {
			return err
		}
		if !g.less(low, high) || low[0] != high[0] && low[1] != high[1] {
			return fmt.Errorf("%v must be smaller than %v and share a line with it", low, high)
		}
		axis := 0
		if low[0] == high[0] {
			axis = 1
		}
		if from := [2]int32{g.orderOf(axis), low[axis]}; at == 0 {
			start = from
		} else if from != end {
			return fmt.Errorf("pair %d does not start where the one before it ends", at)
		}
		end = [2]int32{g.orderOf(axis), high[axis]}
		g.stepf("%s must come before %s: %s, but %s", g.line(axis, low[axis]), g.line(axis, high[axis]), g.is(low), g.is(high))
	}
	if end != start {
		return errors.New("the last pair does not end where the first starts")
	}
	g.premise, g.conclusion = "Entries may not fall along a row or a column.", "No order does all of that."
	return nil
}

func (g *argument) corners(r Rectangle) ([4]Cell, error) {
	corners := [4]Cell{{r.Rows[0], r.Columns[0]}, {r.Rows[1], r.Columns[1]}, {r.Rows[0], r.Columns[1]}, {r.Rows[1], r.Columns[0]}}
	if r.Rows[0] >= r.Rows[1] || r.Columns[0] >= r.Columns[1] || !g.inRange(corners[0]) || !g.inRange(corners[1]) {
		return corners, fmt.Errorf("rows %v and columns %v must rise and lie in the matrix", r.Rows, r.Columns)
	}
	return corners, nil
}

// parity follows equations modulo 2. A rectangle with unequal diagonals says
// whether its two rows and its two columns are swapped alike.
func (g *argument) parity(rectangles []Rectangle) error {
	combine, side := exact.Number.Add, "%s + %s"
	if g.in.Class == BottleneckMonge {
		combine, side = exact.Max, "max(%s, %s)"
	}
	a, pairs, odd := &g.in.Matrix, toggles{}, false
	for _, r := range rectangles {
		c, err := g.corners(r)
		if err == nil {
			err = g.use(c[:]...)
		}
		if err != nil {
			return err
		}
		relation, demand := "<", "swap both pairs or neither"
		switch combine(a.cell(c[0]), a.cell(c[1])).Cmp(combine(a.cell(c[2]), a.cell(c[3]))) {
		case 0:
			return fmt.Errorf("rows %v and columns %v have equal diagonals, and so fit any order", r.Rows, r.Columns)
		case 1:
			relation, demand, odd = ">", "swap exactly one pair", !odd
		}
		pairs.flip([3]int32{g.orderOf(0), r.Rows[0], r.Rows[1]})
		pairs.flip([3]int32{g.orderOf(1), r.Columns[0], r.Columns[1]})
		g.stepf("rows %s and %s, columns %s and %s: "+side+" %s "+side+", so %s",
			g.name(0, r.Rows[0]), g.name(0, r.Rows[1]), g.name(1, r.Columns[0]), g.name(1, r.Columns[1]),
			g.value(c[0]), g.value(c[1]), relation, g.value(c[2]), g.value(c[3]), demand)
	}
	if len(pairs) > 0 || !odd {
		return errors.New("each pair of lines must occur an even number of times, and an odd number of rectangles must fail as they stand")
	}
	g.premise = "In every rectangle the main diagonal may not exceed the other one."
	g.conclusion = "That asks for an odd number of swaps, although each pair is counted an even number of times."
	return nil
}

// oddCycles rules out the four block forms of a permuted 0/1 Monge matrix.
func (g *argument) oddCycles(cycles [][]Cell) error {
	if len(cycles) != 4 {
		return fmt.Errorf("4 are needed, not %d", len(cycles))
	}
	for form, cycle := range cycles {
		axis, mark := 1-form%2, exact.Int(int64(1-form/2))
		if err := g.oddCycle(cycle, axis, mark); err != nil {
			return fmt.Errorf("cycle %d: %w", form, err)
		}
	}
	g.premise = "In a permuted 0/1 Monge matrix the 1s, or the 0s, of the columns that are not constant, or of such rows, form at most two blocks with no line in common."
	g.conclusion = "Each cycle would have to change blocks an odd number of times."
	return nil
}

// oddCycle rules out that the marks in the mixed lines of an axis form two blocks.
func (g *argument) oddCycle(cycle []Cell, axis int, mark exact.Number) error {
	if err := g.use(cycle...); err != nil {
		return err
	}
	mixed, marked := g.blockLines(axis, mark)
	lines, odd, words := toggles{}, false, []string{}
	for _, c := range cycle {
		if !mixed[c[axis]] || !marked[c[1-axis]] {
			return fmt.Errorf("%v lies on a line that need not belong to a block", c)
		}
		lines.flip([3]int32{0, c[0]})
		lines.flip([3]int32{1, c[1]})
		odd = odd != !g.in.Matrix.cell(c).Equal(mark)
		words = append(words, g.is(c))
	}
	if len(lines) > 0 || !odd {
		return errors.New("it must meet each line an even number of times, and hold an odd number of 0s")
	}
	g.stepf("not the %vs of the %ss: %s", mark, axisNames[axis], strings.Join(words, "; "))
	return nil
}

// blockLines returns the lines of an axis that hold both values, and the crossing lines with a mark in one of those.
func (g *argument) blockLines(axis int, mark exact.Number) (mixed, marked []bool) {
	a := &g.in.Matrix
	size := [2]int{a.Rows, a.Columns}
	each := func(visit func(line, crossing int, isMark bool)) {
		for i := range a.Rows {
			for j := range a.Columns {
				if c := [2]int{i, j}; !a.IsGap(i, j) {
					visit(c[axis], c[1-axis], a.At(i, j).Equal(mark))
				}
			}
		}
	}
	hasMark, hasOther := make([]bool, size[axis]), make([]bool, size[axis])
	mixed, marked = make([]bool, size[axis]), make([]bool, size[1-axis])
	each(func(line, _ int, isMark bool) {
		hasMark[line], hasOther[line] = hasMark[line] || isMark, hasOther[line] || !isMark
		mixed[line] = hasMark[line] && hasOther[line]
	})
	each(func(line, crossing int, isMark bool) { marked[crossing] = marked[crossing] || isMark && mixed[line] })
	return mixed, marked
}
