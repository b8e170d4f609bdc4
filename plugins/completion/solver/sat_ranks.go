package solver

import (
	"cmp"
	"iter"
	"slices"

	"github.com/optarium/optarium/plugins/completion/problem"
	"github.com/optarium/optarium/plugins/internal/cadical"
)

// forceNDRC fixes the order of two lines wherever a crossing line has both given
// and unequal, and makes variables for the rest. If those precedences hold a cycle, it returns that.
func (f *orderFormula) forceNDRC() [][2]problem.Cell {
	for axis := range f.axes() {
		views, size := []grid{f.g.along(axis)}, f.g.size(axis)
		if f.same {
			views = append(views, f.g.along(columnAxis))
		}
		forced := f.precedences(views, size)
		_, cycle := topologicalOrder(size, func(u int) iter.Seq[int] { return forced.set(u).members(forced.set(u)) })
		var pairs [][2]problem.Cell
		for at, u := range cycle {
			v := cycle[(at+1)%len(cycle)]
			view, j, _ := firstPosition(views, int32(u), int32(v), givenAndLess)
			pairs = append(pairs, [2]problem.Cell{view.cell(u, j), view.cell(v, j)})
		}
		if pairs != nil {
			return pairs
		}
		for i := range size {
			for k := range i {
				switch {
				case forced.set(i).has(k):
					f.define(axis, i, k, cadical.True)
				case forced.set(k).has(i):
					f.define(axis, i, k, cadical.False)
				default:
					f.define(axis, i, k, f.NewVariable())
				}
			}
		}
	}
	return nil
}

func givenAndLess(x, y int64) bool { return x < belowAllIfGap(y) }

// precedences returns the rows that each row of the views must precede. It is incomplete if the context is done.
func (f *orderFormula) precedences(views []grid, size int) bitMatrix {
	forced := newBitMatrix(size, size)
	for _, view := range views {
		crossing := view.along(columnAxis)
		for j, given := range crossing.givenByRow() {
			for at := 0; at < len(given) && f.ctx.Err() == nil; at++ {
				for _, k := range given {
					if view.at(given[at], j) < view.at(k, j) {
						forced.set(given[at]).add(k)
					}
				}
			}
		}
	}
	return forced
}

type entry struct {
	i, j int
	key  int64
}

// eachWithSmaller visits each given cell, with all given cells that are smaller.
func (f *orderFormula) eachWithSmaller(visit func(top entry, smaller []entry)) error {
	var entries []entry
	for i, columns := range f.g.givenByRow() {
		for _, j := range columns {
			entries = append(entries, entry{i, j, f.g.at(i, j)})
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.key, b.key) })
	smaller := 0
	for _, top := range entries {
		for entries[smaller].key < top.key {
			smaller++
		}
		visit(top, entries[:smaller])
		if err := f.interrupted(); err != nil {
			return err
		}
	}
	return nil
}

// encodeNDRC puts each smaller cell in an earlier row or an earlier column.
func (f *orderFormula) encodeNDRC() error {
	return f.eachWithSmaller(func(top entry, smaller []entry) {
		for _, e := range smaller {
			f.Add(f.before(rowAxis, e.i, top.i), f.before(columnAxis, e.j, top.j))
		}
	})
}

// encodeBottleneck lets each cell that is least in neither of its lines choose:
// no smaller cell lies to its north-east, or none to its south-west.
func (f *orderFormula) encodeBottleneck() error {
	ofRow, ofColumn := lineMinima(f.g)
	return f.eachWithSmaller(func(top entry, smaller []entry) {
		if top.key == ofRow[top.i] || top.key == ofColumn[top.j] {
			return
		}
		outsideNorthEast := func(e entry) (_, _ cadical.Literal) {
			return f.before(rowAxis, top.i, e.i), f.before(columnAxis, e.j, top.j)
		}
		outsideSouthWest := func(e entry) (_, _ cadical.Literal) {
			return f.before(rowAxis, e.i, top.i), f.before(columnAxis, top.j, e.j)
		}
		northEast := f.NewVariable()
		for _, e := range smaller { // a choice that is forced saves half the clauses, and shortens the others
			if a, b := outsideNorthEast(e); a == cadical.False && b == cadical.False {
				northEast = cadical.False
			} else if a, b := outsideSouthWest(e); a == cadical.False && b == cadical.False {
				northEast = cadical.True
			}
		}
		for _, e := range smaller {
			a, b := outsideNorthEast(e)
			f.Add(-northEast, a, b)
			a, b = outsideSouthWest(e)
			f.Add(northEast, a, b)
		}
	})
}
