package solver

import (
	"context"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// weighted is the Monge inequality of two rows and two columns of a view, times a weight.
type weighted struct {
	rows, columns [2]int
	weight        exact.Number
}

// rectangleSearchSteps bounds the search for a violated rectangle, which only makes a no shorter.
const rectangleSearchSteps = 20_000_000

// completeMonge fills a view, row by row and in the units of grid.number, or
// returns inequalities whose sum refutes it. Both are exact.
//
// With refuteOnly it is quicker, returns no filling, and may miss a refutation.
func completeMonge(ctx context.Context, g grid, refuteOnly bool) (filled []exact.Number, refutation []weighted, err error) {
	if refutation = violatedRectangle(g, rectangleSearchSteps/max(1, g.m*g.n)); refutation != nil {
		return nil, refutation, nil
	}
	core, peeled := peel(g)
	system := newMongeSystem(g.pick(core))
	if refutation, err = system.solve(ctx, refuteOnly); refutation != nil || err != nil || refuteOnly {
		for at, w := range refutation {
			for end := range 2 {
				refutation[at].rows[end], refutation[at].columns[end] = int(core[rowAxis][w.rows[end]]), int(core[columnAxis][w.columns[end]])
			}
		}
		return nil, refutation, err
	}
	filled = make([]exact.Number, g.m*g.n)
	for at, x := range system.x {
		filled[int(core[rowAxis][at/system.n])*g.n+int(core[columnAxis][at%system.n])] = x
	}
	restore(g, filled, core, peeled)
	return filled, nil, nil
}

// violatedRectangle looks at the given rectangles whose rows are adjacent or at most reach apart.
func violatedRectangle(g grid, reach int) []weighted {
	upper, lower := g.newRow(0), g.newRow(0)
	for distance := 1; distance < g.m && distance <= max(1, reach); distance++ {
		for i := 0; i+distance < g.m; i++ {
			g.row(i+distance, lower)
			previous, before := -1, exact.Number{}
			for j, key := range g.row(i, upper) {
				if max(key, lower[j]) == gap {
					continue
				}
				difference := g.number(key).Sub(g.number(lower[j]))
				if previous >= 0 && difference.Less(before) {
					return []weighted{{rows: [2]int{i, i + distance}, columns: [2]int{previous, j}, weight: exact.Int(1)}}
				}
				previous, before = j, difference
			}
		}
	}
	return nil
}

type line struct{ axis, index int }

// peel repeatedly deletes lines with at most one given cell, which constrain nothing.
func peel(g grid) (core orders, peeled []line) {
	given, views := [2][]int{make([]int, g.m), make([]int, g.n)}, [2]grid{g, g.along(columnAxis)}
	for i := range g.m {
		for j := range g.n {
			isGiven := int(bit(g.at(i, j) != gap))
			given[rowAxis][i], given[columnAxis][j] = given[rowAxis][i]+isGiven, given[columnAxis][j]+isGiven
		}
	}
	for axis := range given {
		for index, count := range given[axis] {
			if count <= 1 {
				peeled = append(peeled, line{axis, index})
			}
		}
	}
	for at := 0; at < len(peeled); at++ {
		view, crossing := views[peeled[at].axis], 1-peeled[at].axis
		for j := range view.n {
			if view.at(peeled[at].index, j) != gap {
				if given[crossing][j]--; given[crossing][j] == 1 {
					peeled = append(peeled, line{crossing, j})
				}
			}
		}
	}
	for axis := range core {
		core[axis] = slices.DeleteFunc(identity(g.size(axis)), func(index int32) bool { return given[axis][index] <= 1 })
	}
	return core, peeled
}

// restore fills the peeled lines, last first, each as a copy of a neighbour plus a constant.
func restore(g grid, filled []exact.Number, core orders, peeled []line) {
	present := [2]bitSet{newBitSet(g.m), newBitSet(g.n)}
	for axis := range core {
		for _, index := range core[axis] {
			present[axis].add(int(index))
		}
	}
	steps := [2]int{g.n, 1}
	for _, l := range slices.Backward(peeled) {
		view, crossing := g.along(l.axis), present[1-l.axis]
		at := func(index, j int) *exact.Number { return &filled[index*steps[l.axis]+j*steps[1-l.axis]] }
		neighbour, shift := present[l.axis].nextTo(l.index), exact.Number{}
		for j := range crossing.members(crossing) {
			if view.at(l.index, j) != gap {
				shift = view.value(l.index, j).Sub(*at(neighbour, j))
			}
		}
		for j := range crossing.members(crossing) {
			*at(l.index, j) = at(neighbour, j).Add(shift)
		}
		present[l.axis].add(l.index)
	}
}

// netFactors returns the cells that remain in a sum of inequalities, by row and column.
func netFactors(sum []weighted) map[[2]int]exact.Number {
	net := map[[2]int]exact.Number{}
	for _, w := range sum {
		for corner := range 4 {
			cell, weight := [2]int{w.rows[corner/2], w.columns[corner%2]}, w.weight
			if corner/2 != corner%2 {
				weight = weight.Neg()
			}
			if net[cell] = net[cell].Add(weight); net[cell].IsZero() {
				delete(net, cell)
			}
		}
	}
	return net
}
