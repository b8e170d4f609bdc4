package solver

import (
	"slices"

	"github.com/optarium/optarium/plugins/internal/cadical"
	"github.com/optarium/optarium/sdk/exact"
)

// limit is what three given corners of a rectangle say about the gap in the fourth: it is at
// most value if the two literals agree, and otherwise at least value.
type limit struct {
	value         exact.Number
	rows, columns cadical.Literal
}

// encodeMonge demands that the limits on each single gap leave room for it. The rest is left to cuts.
func (f *orderFormula) encodeMonge() error {
	g, transposed := f.g, f.g.along(columnAxis)
	byRow, byColumn := g.givenByRow(), transposed.givenByRow()
	var limits []limit
	for at := range g.m * g.n {
		i, j := at/g.n, at%g.n
		if g.at(i, j) != gap {
			continue
		}
		limits = limits[:0]
		for _, k := range byColumn[j] {
			for _, l := range byRow[i] {
				if g.at(k, l) != gap {
					limits = append(limits, limit{g.value(i, l).Add(g.value(k, j)).Sub(g.value(k, l)), f.before(rowAxis, i, k), f.before(columnAxis, j, l)})
				}
			}
		}
		f.chain(limits)
		if err := f.interrupted(); err != nil {
			return err
		}
	}
	return nil
}

// chain has a literal "the gap is below this value" for each value but the least.
// Limits whose direction is known make most of those constant.
func (f *orderFormula) chain(limits []limit) {
	slices.SortStableFunc(limits, func(a, b limit) int { return a.value.Cmp(b.value) })
	firstUpper, lastLower := len(limits), -1
	for at, l := range limits {
		switch l.rows {
		case l.columns:
			firstUpper = min(firstUpper, at)
		case -l.columns:
			lastLower = at
		}
	}
	below := cadical.False
	for from, to := 0, 0; from < len(limits); from = to {
		for to < len(limits) && limits[to].value.Equal(limits[from].value) {
			to++
		}
		belowNext := cadical.True
		if to <= lastLower {
			belowNext = cadical.False
		} else if to <= firstUpper && to < len(limits) {
			belowNext = f.NewVariable()
		}
		f.Add(-below, belowNext)
		for _, l := range limits[from:to] {
			if l.rows != -l.columns {
				f.Add(l.rows, l.columns, belowNext)
				f.Add(-l.rows, -l.columns, belowNext)
			}
			if l.rows != l.columns {
				f.Add(l.rows, -l.columns, -below)
				f.Add(-l.rows, l.columns, -below)
			}
		}
		below = belowNext
	}
}

// Windows of a few consecutive lines give small programmes, and many short cuts in a round.
const windowLines = 6

// fillOrCut completes the matrix in the given orders, or adds clauses that forbid them.
func (f *orderFormula) fillOrCut(o orders) (filled []exact.Number, feasible bool, err error) {
	for width := windowLines; width < max(f.g.m, f.g.n); width *= 2 {
		cuts := 0
		for axis, lines := range o {
			for from := 0; from+width/2 < len(lines) && width < len(lines); from += width / 2 {
				window := o
				window[axis] = lines[from:min(from+width, len(lines))]
				_, refutation, err := completeMonge(f.ctx, f.g.pick(window), true)
				if err != nil {
					return nil, false, err
				} else if refutation != nil {
					f.cut(window, refutation)
					cuts++
				}
			}
		}
		if cuts > 0 {
			return nil, false, nil
		}
	}
	filled, refutation, err := completeMonge(f.ctx, f.g.pick(o), false)
	if refutation != nil {
		f.cut(o, refutation)
	}
	return filled, refutation == nil && err == nil, err
}

// cut forbids the present order of the lines whose cells remain in a refutation, and its reverse.
func (f *orderFormula) cut(o orders, refutation []weighted) {
	var clause, reversed []cadical.Literal
	net := netFactors(refutation)
	for axis, lines := range o {
		used := newBitSet(len(lines))
		for cell := range net {
			used.add(cell[axis])
		}
		previous := -1
		for at := range used.members(used) {
			if previous >= 0 {
				inOrder := f.before(axis, int(lines[previous]), int(lines[at]))
				clause, reversed = append(clause, -inOrder), append(reversed, inOrder)
			}
			previous = at
		}
	}
	f.Add(clause...)
	f.Add(reversed...)
}
