package solver

import (
	"context"
	"iter"

	"github.com/optarium/optarium/plugins/completion/problem"
	"github.com/optarium/optarium/sdk/exact"
)

// pairs numbers the pairs of rows and the pairs of columns. Under one order for both, they share their numbers.
type pairs struct {
	size, first [2]int
	count       int
}

func newPairs(g grid, same bool) pairs {
	if same {
		return pairs{size: [2]int{g.m, g.n}, count: g.m * g.m}
	}
	return pairs{size: [2]int{g.m, g.n}, first: [2]int{0, g.m * g.m}, count: g.m*g.m + g.n*g.n}
}

// number needs i < k.
func (p pairs) number(axis, i, k int) int { return p.first[axis] + i*p.size[axis] + k }

func (p pairs) lines(axis, number int) (i, k int, ok bool) {
	number -= p.first[axis]
	if number < 0 || number >= p.size[axis]*p.size[axis] {
		return 0, 0, false
	}
	i, k = number/p.size[axis], number%p.size[axis]
	return i, k, i < k
}

// solveParity colours each pair of lines by whether it is swapped, so that all
// fully given rectangles satisfy the Monge or the bottleneck Monge inequality. If
// that is impossible, it returns a cycle of rectangles. It takes O(m²n²) time.
func solveParity(ctx context.Context, g grid, class string, same bool) (colouring, []problem.Rectangle, error) {
	p, views := newPairs(g, same), [2]grid{g, g.along(columnAxis)}
	c, cycle := twoColour(p.count, func(u int) iter.Seq[link] {
		return func(yield func(link) bool) {
			for axis, view := range views {
				i, k, ok := p.lines(axis, u)
				if !ok || ctx.Err() != nil {
					continue
				}
				for columns, violated := range strictRectangles(view, class, i, k) {
					var numbers [2]int
					numbers[axis], numbers[1-axis] = u, p.number(1-axis, columns[0], columns[1])
					if !yield(link{to: numbers[1-axis], differs: violated, id: numbers[rowAxis]*p.count + numbers[columnAxis]}) {
						return
					}
				}
			}
		}
	})
	var rectangles []problem.Rectangle
	for _, id := range cycle {
		i, k, _ := p.lines(rowAxis, id/p.count)
		j, l, _ := p.lines(columnAxis, id%p.count)
		rectangles = append(rectangles, g.rectangle(i, k, j, l))
	}
	return c, rectangles, ctx.Err()
}

// rectangle returns the instance's lines, for a view that is neither reordered nor transposed.
func (g *grid) rectangle(i, k, j, l int) problem.Rectangle {
	from, to := g.cell(i, j), g.cell(k, l)
	return problem.Rectangle{Rows: [2]int32{from[0], to[0]}, Columns: [2]int32{from[1], to[1]}}
}

// strictRectangles yields the pairs of columns in which rows i and k are given
// and have unequal diagonals, and whether the main diagonal is the larger.
func strictRectangles(g grid, class string, i, k int) iter.Seq2[[2]int, bool] {
	return func(yield func([2]int, bool) bool) {
		type column struct {
			index        int
			upper, lower int64
			difference   exact.Number
		}
		var shared []column
		for j := range g.n {
			if c := (column{index: j, upper: g.at(i, j), lower: g.at(k, j)}); c.upper != gap && c.lower != gap {
				c.difference = g.number(c.upper).Sub(g.number(c.lower))
				shared = append(shared, c)
			}
		}
		for at, left := range shared {
			for _, right := range shared[at+1:] {
				main, other := max(left.upper, right.lower), max(right.upper, left.lower)
				if class == problem.Monge {
					main, other = int64(left.difference.Cmp(right.difference)), 0
				}
				if main != other && !yield([2]int{left.index, right.index}, main > other) {
					return
				}
			}
		}
	}
}
