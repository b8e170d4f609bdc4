package solver

import (
	"cmp"

	"github.com/optarium/optarium/plugins/completion/problem"
	"github.com/optarium/optarium/sdk/exact"
)

// recogniseNDRC orders a full matrix, or returns two lines that must each come
// before the other. Lines that are all comparable are in order once they are sorted lexicographically.
func recogniseNDRC(g grid, same bool) (orders, [][2]problem.Cell) {
	groups := [][]grid{{g}, {g.along(columnAxis)}}
	if same {
		groups = [][]grid{{g, g.along(columnAxis)}}
	}
	var o orders
	for axis, views := range groups {
		o[axis] = sortedLines(views[0].m, func(p, q int32) int {
			view, j, differ := firstPosition(views, p, q, func(x, y int64) bool { return x != y })
			if !differ {
				return 0
			}
			return cmp.Compare(view.at(int(p), j), view.at(int(q), j))
		})
		for at := 1; at < len(o[axis]); at++ {
			p, q := o[axis][at-1], o[axis][at]
			less := func(x, y int64) bool { return x < y }
			if back, l, falls := firstPosition(views, q, p, less); falls {
				forth, j, _ := firstPosition(views, p, q, less)
				return o, [][2]problem.Cell{{forth.cell(int(p), j), forth.cell(int(q), j)}, {back.cell(int(q), l), back.cell(int(p), l)}}
			}
		}
	}
	if same {
		o[columnAxis] = o[rowAxis]
	}
	return o, nil
}

// firstPosition finds where the keys of rows p and q are first related, through one view after the other.
func firstPosition(views []grid, p, q int32, related func(x, y int64) bool) (view *grid, column int, found bool) {
	for at := range views {
		view = &views[at]
		for j := range view.n {
			if related(view.at(int(p), j), view.at(int(q), j)) {
				return view, j, true
			}
		}
	}
	return nil, 0, false
}

// recogniseMonge orders a full matrix, if that is possible, in O(mn) time and two
// sorts, after Deineko and Filonenko. The spread of the difference of two rows
// is their distance along a line, whose two ends then order the columns.
func recogniseMonge(g grid, same bool) (o orders, ok bool) {
	if g.m == 0 || g.n == 0 {
		return g.lines(), true
	}
	_, first := spreadsFrom(g, 0)
	spreads, last := spreadsFrom(g, first)
	slopes := make([]exact.Number, g.n)
	for j := range slopes {
		slopes[j] = g.value(first, j).Sub(g.value(last, j))
	}
	byRow := func(p, q int32) int { return spreads[p].Cmp(spreads[q]) }
	byColumn := func(p, q int32) int { return slopes[p].Cmp(slopes[q]) }
	if same {
		common := sortedLines(g.n, func(p, q int32) int { return cmp.Or(byRow(p, q), byColumn(p, q)) })
		o = orders{common, common}
	} else {
		o = orders{sortedLines(g.m, byRow), sortedLines(g.n, byColumn)}
	}
	return o, violatedRectangle(g.pick(o), 1) == nil
}

func spreadsFrom(g grid, from int) (spreads []exact.Number, farthest int) {
	spreads = make([]exact.Number, g.m)
	for i := range spreads {
		low := g.value(i, 0).Sub(g.value(from, 0))
		high := low
		for j := range g.n {
			difference := g.value(i, j).Sub(g.value(from, j))
			low, high = exact.Min(low, difference), exact.Max(high, difference)
		}
		if spreads[i] = high.Sub(low); spreads[farthest].Less(spreads[i]) {
			farthest = i
		}
	}
	return spreads, farthest
}
