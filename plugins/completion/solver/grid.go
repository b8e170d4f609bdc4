package solver

import (
	"math"
	"slices"

	"github.com/optarium/optarium/plugins/completion/problem"
	"github.com/optarium/optarium/sdk/exact"
)

// gap is the key of an open cell. It exceeds all others, so minima ignore it.
const gap = math.MaxInt64

// The axes, as in a problem.Cell.
const (
	rowAxis    = 0
	columnAxis = 1
)

// orders holds a list of rows and a list of columns.
type orders [2][]int32

// cells is an instance's matrix as integer keys that compare as its values do:
// the numerators over one denominator, or where those do not fit, the ranks.
type cells struct {
	keys        []int64
	gaps        []bool
	stride      int
	denominator int64
	ranked      []exact.Number
}

// grid is a view of cells, perhaps reordered, reduced or transposed. Making one copies no cell.
type grid struct {
	*cells
	m, n       int
	offsets    [2][]int // cell (i, j) is stored at offsets[0][i] + offsets[1][j]
	contiguous bool     // each row is stored as it is seen
}

func newGrid(a *problem.Matrix) grid {
	c := &cells{gaps: a.Gaps, stride: a.Columns}
	if c.gaps == nil {
		c.gaps = make([]bool, a.Values.Len())
	}
	var fits bool
	if c.keys, c.denominator, fits = a.Values.Scaled(); !fits || slices.Contains(c.keys, gap) {
		c.rank(a.Values)
	}
	return c.whole(a.Rows)
}

func (c *cells) whole(rows int) grid {
	g := grid{cells: c, m: rows, n: c.stride, offsets: [2][]int{make([]int, rows), make([]int, c.stride)}, contiguous: true}
	for axis, step := range [2]int{c.stride, 1} {
		for line := range g.offsets[axis] {
			g.offsets[axis][line] = line * step
		}
	}
	return g
}

func (c *cells) rank(values exact.Vector) {
	c.keys, c.denominator = make([]int64, values.Len()), 1
	for _, at := range sortedLines(values.Len(), func(p, q int32) int { return values.At(int(p)).Cmp(values.At(int(q))) }) {
		if x := values.At(int(at)); c.ranked == nil || !x.Equal(c.ranked[len(c.ranked)-1]) {
			c.ranked = append(c.ranked, x)
		}
		c.keys[at] = int64(len(c.ranked) - 1)
	}
}

// number returns a key's value times the denominator.
func (c *cells) number(key int64) exact.Number {
	if c.ranked != nil {
		return c.ranked[key]
	}
	return exact.Int(key)
}

// vector returns the values of keys, which it takes over.
func (c *cells) vector(keys []int64) exact.Vector {
	if c.ranked == nil {
		return exact.FromScaled(keys, c.denominator)
	}
	values := exact.MakeVector(len(keys))
	for _, key := range keys {
		values.Append(c.ranked[key])
	}
	return values
}

func (g *grid) size(axis int) int { return len(g.offsets[axis]) }

func (g *grid) index(i, j int) int { return g.offsets[rowAxis][i] + g.offsets[columnAxis][j] }

func (g *grid) at(i, j int) int64 {
	if at := g.index(i, j); !g.gaps[at] {
		return g.keys[at]
	}
	return gap
}

func (g *grid) value(i, j int) exact.Number { return g.number(g.keys[g.index(i, j)]) }

// cell returns a cell's place in the instance.
func (g *grid) cell(i, j int) problem.Cell {
	at := g.index(i, j)
	return problem.Cell{int32(at / g.stride), int32(at % g.stride)}
}

// row reads row i into a buffer of its length, and returns that.
func (g *grid) row(i int, buffer []int64) []int64 {
	start := g.offsets[rowAxis][i]
	if !g.contiguous {
		keys, gaps := g.keys[start:], g.gaps[start:]
		for j, offset := range g.offsets[columnAxis] {
			buffer[j] = keyOrGap(keys[offset], gaps[offset])
		}
		return buffer
	}
	keys, gaps := g.keys[start:][:len(buffer)], g.gaps[start:][:len(buffer)]
	for j := range buffer {
		buffer[j] = keyOrGap(keys[j], gaps[j])
	}
	return buffer
}

// keyOrGap has no branch, which irregular gaps would defeat.
func keyOrGap(key int64, isGap bool) int64 {
	mask := -bit(isGap)
	return key&^mask | gap&mask
}

func bit(set bool) int64 {
	var b int64
	if set {
		b = 1
	}
	return b
}

// store writes row i into out, which is laid out as the instance is.
func (g *grid) store(out []int64, i int, row []int64) {
	out = out[g.offsets[rowAxis][i]:]
	if g.contiguous {
		copy(out, row)
		return
	}
	for j, offset := range g.offsets[columnAxis] {
		out[offset] = row[j]
	}
}

// pick returns the view of the given lines, in their order.
func (g *grid) pick(lines orders) grid {
	view := grid{cells: g.cells, m: len(lines[rowAxis]), n: len(lines[columnAxis])}
	for axis := range lines {
		view.offsets[axis] = make([]int, len(lines[axis]))
		for at, line := range lines[axis] {
			view.offsets[axis][at] = g.offsets[axis][line]
		}
	}
	view.contiguous = g.contiguous && view.n == g.n && slices.IsSorted(lines[columnAxis])
	return view
}

// along returns the view whose rows are the lines of an axis.
func (g *grid) along(axis int) grid {
	if axis == rowAxis {
		return *g
	}
	return grid{cells: g.cells, m: g.n, n: g.m, offsets: [2][]int{g.offsets[columnAxis], g.offsets[rowAxis]}}
}

// copy returns the keys that g shows as a whole matrix of their own.
func (g *grid) copy() grid {
	c := &cells{keys: make([]int64, g.m*g.n), gaps: make([]bool, g.m*g.n), stride: g.n}
	for i := range g.m {
		g.row(i, c.keys[i*g.n:][:g.n])
	}
	return c.whole(g.m)
}

func (g *grid) lines() orders { return orders{identity(g.m), identity(g.n)} }

func (g *grid) newRow(key int64) []int64 { return slices.Repeat([]int64{key}, g.n) }

// givenByRow returns the columns of each row's given cells.
func (g *grid) givenByRow() [][]int {
	given := make([][]int, g.m)
	for i := range given {
		for j := range g.n {
			if g.at(i, j) != gap {
				given[i] = append(given[i], j)
			}
		}
	}
	return given
}

func identity(n int) []int32 {
	lines := make([]int32, n)
	for i := range lines {
		lines[i] = int32(i)
	}
	return lines
}

// sortedLines returns 0 to n−1 in the order of compare, and ties by index.
func sortedLines(n int, compare func(p, q int32) int) []int32 {
	lines := identity(n)
	slices.SortFunc(lines, func(p, q int32) int {
		if order := compare(p, q); order != 0 {
			return order
		}
		return int(p - q)
	})
	return lines
}
