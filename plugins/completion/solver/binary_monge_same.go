package solver

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
)

// Four prefixes of the common order fix the shape of a 0/1 Monge matrix whose
// columns are 0…01…1 (left), then constant, then 1…10…0 (right).
const (
	leftColumns = iota
	notRightColumns
	zeroInLeft // the rows in which left columns are 0
	oneInRight // the rows in which right columns are 1
	prefixes
)

// orderBinaryMongeSame finds one order for the rows and the columns of a square
// 0/1 matrix, or nil, in O(n²) time. For the matrix and its transpose, and each
// way to nest the four prefixes, their membership is a 2-SAT problem. The thesis does not treat this case.
func orderBinaryMongeSame(ctx context.Context, g grid) ([]int32, error) {
	b, n := newMarks(g), g.n
	in := func(prefix, line int) int { return 2 * (prefix*n + line) } // a literal; ^1 negates it
	for axis := range 2 {
		shape, mixed := newImplications(prefixes*n), b.mixed(axis, n)
		for j := range n {
			if mixed.has(j) {
				shape.add(in(notRightColumns, j), in(leftColumns, j))
			}
			for value := range 2 {
				set := b[axis][value].set(j)
				for i := range set.members(set) {
					shape.add(in(leftColumns, j), in(zeroInLeft, i)^value)
					shape.add(in(notRightColumns, j)^1, in(oneInRight, i)^value^1)
				}
			}
		}
		nested := newImplications(prefixes * n)
		for _, nesting := range nestings() {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			copy(nested.words, shape.words)
			for at := range (prefixes - 1) * n {
				nested.add(in(nesting[at/n], at%n), in(nesting[at/n+1], at%n))
			}
			if holds := nested.solve(); holds != nil {
				depth := make([]int64, n)
				for variable, inside := range holds {
					depth[variable%n] += bit(inside)
				}
				return sortedLines(n, func(p, q int32) int { return cmp.Compare(depth[q], depth[p]) }), nil
			}
		}
	}
	return nil, nil
}

// nestings returns the 12 orders of the prefixes, shortest first, in which no left column is a right one.
func nestings() (all [][]int) {
	for x := range 3 {
		for y := range 4 {
			all = append(all, slices.Insert(slices.Insert([]int{leftColumns, notRightColumns}, x, zeroInLeft), y, oneInRight))
		}
	}
	return all
}

// implications is a 2-SAT problem as a graph on literals: 2v is the variable v, and 2v+1 its negation.
type implications struct {
	bitMatrix
	variables int
}

func newImplications(variables int) implications {
	return implications{newBitMatrix(2*variables, 2*variables), variables}
}

func (f implications) add(from, to int) {
	f.set(from).add(to)
	f.set(to ^ 1).add(from ^ 1)
}

// solve returns a model, or nil, from the strong components that Kosaraju's two searches find.
func (f implications) solve() []bool {
	literals := 2 * f.variables
	seen, finished := newBitSet(literals), make([]int, 0, literals)
	for u := range literals {
		f.search(u, seen, func(v int) { finished = append(finished, v) })
	}
	// Negating all literals reverses the graph.
	clear(seen)
	component := make([]int, literals)
	for at, u := range slices.Backward(finished) {
		f.search(u^1, seen, func(v int) { component[v^1] = -at })
	}
	model := make([]bool, f.variables)
	for v := range model {
		if component[2*v] == component[2*v+1] {
			return nil
		}
		model[v] = component[2*v] > component[2*v+1]
	}
	return model
}

func (f implications) search(u int, seen bitSet, finish func(int)) {
	if seen.has(u) {
		return
	}
	seen.add(u)
	for w, word := range f.set(u) {
		for word&^seen[w] != 0 {
			f.search(64*w+bits.TrailingZeros64(word&^seen[w]), seen, finish)
		}
	}
	finish(u)
}
