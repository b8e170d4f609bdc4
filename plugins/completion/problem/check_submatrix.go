package problem

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// The limits of the checker's own search. They count work, so that a verdict is the same on every machine.
const (
	maxSearchSide  = 24
	maxSearchSteps = 20_000_000
)

func (g *argument) submatrix(s *Submatrix) error {
	for axis, lines := range [2][]int32{s.Rows, s.Columns} {
		size := [2]int{g.in.Matrix.Rows, g.in.Matrix.Columns}[axis]
		for at, line := range lines {
			if line < 0 || int(line) >= size || at > 0 && line <= lines[at-1] {
				return fmt.Errorf("the %ss must rise and lie in the matrix", axisNames[axis])
			}
		}
	}
	if g.in.Permute == Same && !slices.Equal(s.Rows, s.Columns) {
		return errors.New("with permute same, the rows and the columns must be the same")
	}
	g.premise = fmt.Sprintf("The conflict lies within this %d×%d submatrix.", len(s.Rows), len(s.Columns))
	for _, i := range s.Rows {
		var words []string
		for _, j := range s.Columns {
			if c := (Cell{i, j}); !g.in.Matrix.IsGap(int(i), int(j)) {
				g.cells = append(g.cells, c)
				if len(words) < maxSearchSide {
					words = append(words, g.line(1, j)+" is "+g.value(c))
				} else if len(words) == maxSearchSide {
					words = append(words, "…")
				}
			}
		}
		if words != nil {
			g.stepf("%s: %s", g.line(0, i), strings.Join(words, ", "))
		}
	}
	return nil
}

// searchOrders tries every allowed order of a small submatrix.
func searchOrders(ctx context.Context, in *Instance, s *Submatrix) (sdk.Finding, error) {
	if max(len(s.Rows), len(s.Columns)) > maxSearchSide {
		return sdk.Finding{Unchecked: fmt.Sprintf("%d×%d cells are too many for the checker to try all orders", len(s.Rows), len(s.Columns))}, nil
	}
	search := orderSearch{ctx: ctx, in: in, lines: [2][]int32{s.Rows, s.Columns}}
	switch {
	case !search.extends([2][]int32{}):
		return sdk.Finding{Infeasible: true}, nil
	case search.exhausted():
		return sdk.Finding{Unchecked: "the checker could not try all orders within its limit"}, nil
	case in.Class == Monge && !in.Binary && search.hasGap():
		return sdk.Finding{Unchecked: "to rule out all orders, the checker would need linear programming"}, nil
	}
	return sdk.Finding{}, fmt.Errorf("rows %v and columns %v do have a completion", s.Rows, s.Columns)
}

type orderSearch struct {
	ctx   context.Context
	in    *Instance
	lines [2][]int32
	steps int
	given []entry // scratch
}

// entry is a given cell at its position in an order.
type entry struct {
	at    [2]int
	value exact.Number
}

func (s *orderSearch) exhausted() bool { return s.steps > maxSearchSteps || s.ctx.Err() != nil }

func (s *orderSearch) hasGap() bool { return len(s.given) < len(s.lines[0])*len(s.lines[1]) }

// extends reports whether inserting the other lines into these orders may give
// a completion. Every class is closed under submatrices, so a conflict is final.
func (s *orderSearch) extends(order [2][]int32) bool {
	if s.exhausted() {
		return true
	}
	if s.conflicts(order) {
		return false
	}
	axis := 0
	if len(order[0]) == len(s.lines[0]) || len(order[1]) < min(len(order[0]), len(s.lines[1])) {
		axis = 1
	}
	placed := len(order[axis])
	if placed == len(s.lines[axis]) {
		return true
	}
	for at := placed; at == placed || at >= 0 && s.in.Permute != Fixed; at-- {
		next := order
		next[axis] = slices.Insert(slices.Clone(order[axis]), at, s.lines[axis][placed])
		if s.in.Permute == Same {
			next[1] = next[0]
		}
		if s.extends(next) {
			return true
		}
	}
	return false
}

// conflicts looks for what a certificate of cells would show. That is
// complete for every class but real Monge with gaps.
func (s *orderSearch) conflicts(order [2][]int32) bool {
	s.given = s.given[:0]
	for i, row := range order[0] {
		for j, column := range order[1] {
			if !s.in.Matrix.IsGap(int(row), int(column)) {
				s.given = append(s.given, entry{[2]int{i, j}, s.in.Matrix.cell(Cell{row, column})})
			}
		}
	}
	s.steps += 20 + len(order[0])*len(order[1]) + len(s.given)*len(s.given)
	switch {
	case s.in.Class != Monge:
		return slices.ContainsFunc(s.given, s.isTooLarge)
	case s.in.Binary:
		return s.hasStrandedLine(0) && s.hasStrandedLine(1)
	}
	for i := range order[0] {
		for j := range order[1] {
			if s.isSqueezed(order, i, j) {
				return true
			}
		}
	}
	return false
}

func (s *orderSearch) isTooLarge(top entry) bool {
	var row, column, northEast, southWest, southEast bool
	for _, e := range s.given {
		if down, right := e.at[0]-top.at[0], e.at[1]-top.at[1]; e.value.Less(top.value) {
			row, column = row || down == 0, column || right == 0
			northEast, southWest = northEast || down <= 0 && right >= 0, southWest || down >= 0 && right <= 0
			southEast = southEast || down >= 0 && right >= 0
		}
	}
	if s.in.Class == NDRC {
		return southEast
	}
	return row && column && (s.in.Class == Large || northEast && southWest)
}

func (s *orderSearch) hasStrandedLine(axis int) bool {
	var mixed [maxSearchSide]bool
	from, to := maxSearchSide, -1
	for _, zero := range s.given {
		for _, one := range s.given {
			if !zero.value.IsZero() || one.value.IsZero() {
				continue
			}
			first, last := min(zero.at[axis], one.at[axis]), max(zero.at[axis], one.at[axis])
			mixed[first] = mixed[first] || first == last
			if one.at[1-axis] <= zero.at[1-axis] {
				from = min(from, last)
			}
			if zero.at[1-axis] <= one.at[1-axis] {
				to = max(to, first)
			}
		}
	}
	return from <= to && slices.Contains(mixed[from:to+1], true)
}

// isSqueezed reports whether the rectangles with three other given corners leave no value for a cell.
func (s *orderSearch) isSqueezed(order [2][]int32, i, j int) bool {
	a, row, column := &s.in.Matrix, int(order[0][i]), int(order[1][j])
	low, high := a.At(row, column), a.At(row, column)
	hasLow, hasHigh := !a.IsGap(row, column), !a.IsGap(row, column)
	s.steps += len(s.given)
	for _, e := range s.given {
		k, l := int(order[0][e.at[0]]), int(order[1][e.at[1]])
		if k == row || l == column || a.IsGap(row, l) || a.IsGap(k, column) {
			continue
		}
		bound, isUpper := a.At(row, l).Add(a.At(k, column)).Sub(e.value), (i < e.at[0]) == (j < e.at[1])
		if isUpper && (!hasHigh || bound.Less(high)) {
			high, hasHigh = bound, true
		} else if !isUpper && (!hasLow || low.Less(bound)) {
			low, hasLow = bound, true
		}
	}
	return hasLow && hasHigh && high.Less(low)
}
