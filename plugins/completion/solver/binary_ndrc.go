package solver

import (
	"iter"
	"slices"

	"github.com/optarium/optarium/plugins/completion/problem"
)

// completeBinaryNDRC fills a whole 0/1 matrix and orders its rows and columns independently,
// or returns a cycle of precedences, in O(mn) time. It is Golumbic's topological
// sort, which section 5.3 of the thesis cites: a 0 leads from its row to its column, a 1 back.
func completeBinaryNDRC(g grid) (o orders, filled []int64, precedences [][2]problem.Cell) {
	b := newMarks(g)
	sorted, cycle := topologicalOrder(g.m+g.n, func(u int) iter.Seq[int] {
		return func(yield func(int) bool) {
			axis, line, shift := rowAxis, u, g.m
			if u >= g.m {
				axis, line, shift = columnAxis, u-g.m, 0
			}
			set := b[axis][axis].set(line)
			for v := range set.members(set) {
				if !yield(shift + v) {
					return
				}
			}
		}
	})
	for at, u := range cycle {
		if u >= g.m {
			before, after := cycle[(at+len(cycle)-1)%len(cycle)], cycle[(at+1)%len(cycle)]
			precedences = append(precedences, [2]problem.Cell{g.cell(before, u-g.m), g.cell(after, u-g.m)})
		}
	}
	if cycle != nil {
		return o, nil, precedences
	}
	position := make([]int, len(sorted))
	for at, u := range sorted {
		if position[u] = at; u < g.m {
			o[rowAxis] = append(o[rowAxis], int32(u))
		} else {
			o[columnAxis] = append(o[columnAxis], int32(u-g.m))
		}
	}
	slices.Reverse(o[columnAxis])
	filled = make([]int64, g.m*g.n)
	for i, ofRow := range position[:g.m] {
		row := filled[i*g.n:][:g.n]
		for j, ofColumn := range position[g.m:] {
			row[j] = bit(ofColumn < ofRow)
		}
	}
	return o, filled, nil
}
