package solver

import "github.com/optarium/optarium/plugins/completion/problem"

// sweepBinaryMonge completes a 0/1 Monge matrix. Such a matrix, or its transpose,
// has equal columns 0…01…1, then constant ones, then equal ones 1…10…0. It is
// best to take as many of the first and of the last kind as possible.
func sweepBinaryMonge(g grid) ([]int64, []problem.Cell) {
	b := newMarks(g)
	var conflict []problem.Cell
	for _, axis := range []int{columnAxis, rowAxis} {
		lines, mixed := g.along(axis), b.mixed(axis, g.size(axis))
		first, last := longestRun(lines, b[axis], 0, 1), longestRun(lines, b[axis], 1, -1)
		stranded := first.stop
		for stranded <= last.stop && !mixed.has(stranded) {
			stranded++
		}
		if stranded > last.stop {
			return fillRuns(g, axis, b[axis][1], first, last), nil
		}
		zero, _, _ := b[axis][0].set(stranded).ends()
		one, _, _ := b[axis][1].set(stranded).ends()
		conflict = append(conflict, lines.cell(stranded, zero), lines.cell(stranded, one), first.breach[0], first.breach[1], last.breach[0], last.breach[1])
	}
	return nil, conflict
}

// run is a stretch of lines from one end that all fit one vector, which switches its value once.
type run struct {
	stop     int             // the first line that does not fit; it may lie outside the matrix
	switchAt int             // the first position of the second value
	breach   [2]problem.Cell // the 0 and the 1 that the line at stop brings into the wrong order
}

// longestRun walks the rows of g from the end that direction leads away from. Their vector starts with the value early.
func longestRun(g grid, values [2]bitMatrix, early, direction int) run {
	var r run
	if direction < 0 {
		r.stop = g.m - 1
	}
	lastEarly, firstLate := -1, g.n
	for ; r.stop >= 0 && r.stop < g.m; r.stop += direction {
		if _, last, ok := values[early].set(r.stop).ends(); ok && last > lastEarly {
			lastEarly, r.breach[early] = last, g.cell(r.stop, last)
		}
		if first, _, ok := values[1-early].set(r.stop).ends(); ok && first < firstLate {
			firstLate, r.breach[1-early] = first, g.cell(r.stop, first)
		}
		if firstLate <= lastEarly {
			break
		}
		r.switchAt = lastEarly + 1
	}
	return r
}

// fillRuns gives each line of the axis a range of 1s.
func fillRuns(g grid, axis int, ones bitMatrix, first, last run) []int64 {
	from, to := make([]int, g.size(axis)), make([]int, g.size(axis))
	for line := range from {
		if line < first.stop {
			from[line], to[line] = first.switchAt, g.size(1-axis)
		} else if line > last.stop {
			to[line] = last.switchAt
		} else if _, _, ok := ones.set(line).ends(); ok {
			to[line] = g.size(1 - axis)
		}
	}
	filled, row := make([]int64, len(g.keys)), g.newRow(0)
	for i := range g.m {
		for j := range row {
			line, position := i, j
			if axis == columnAxis {
				line, position = j, i
			}
			row[j] = bit(position >= from[line]) & bit(position < to[line])
		}
		g.store(filled, i, row)
	}
	return filled
}
