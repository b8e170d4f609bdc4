package solver

import (
	"iter"
	"slices"

	"github.com/optarium/optarium/plugins/completion/problem"
)

// orderBinaryNDRC orders the rows and the columns of a 0/1 matrix independently,
// or returns a cycle of precedences, in O(mn) time. It is Golumbic's topological
// sort, which section 5.3 of the thesis cites: a 0 leads from its row to its column, a 1 back.
func orderBinaryNDRC(g grid) (orders, [][2]problem.Cell) {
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
	var precedences [][2]problem.Cell
	for at, u := range cycle {
		if u >= g.m {
			before, after := cycle[(at+len(cycle)-1)%len(cycle)], cycle[(at+1)%len(cycle)]
			precedences = append(precedences, [2]problem.Cell{g.cell(before, u-g.m), g.cell(after, u-g.m)})
		}
	}
	var o orders
	for _, u := range sorted {
		if u < g.m {
			o[rowAxis] = append(o[rowAxis], int32(u))
		} else {
			o[columnAxis] = append(o[columnAxis], int32(u-g.m))
		}
	}
	slices.Reverse(o[columnAxis])
	return o, precedences
}
