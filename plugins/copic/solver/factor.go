package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

var errHighRank = errors.New("the rank is too high")

// factorise returns independent factors of Q, the instance's own if they will
// do. A numerical estimate turns most matrices away before any exact work.
func (t *task) factorise() (*problem.Factors, error) {
	limit, given := t.run.Params.Int("rank"), t.in.Q.Factors
	if t.in.Forbids() {
		return nil, errInfinite
	}
	var f *problem.Factors
	var err error
	switch {
	case given != nil && len(given.A) <= 1:
		return given, nil
	case t.hasLongDiagonal(limit):
		err = errHighRank
	default:
		if estimate := t.in.EstimateRank(limit); estimate > limit {
			err = errHighRank
		} else if given == nil {
			f, err = eliminate(t.ctx, t.in.Size(0), t.in.Size(1), limit, t.denseRow)
		} else if f = given; estimate < len(given.A) {
			f, err = reduce(t.ctx, given, t.in.Size(0), t.in.Size(1))
		}
	}
	if errors.Is(err, errHighRank) || err == nil && len(f.A) > limit {
		return nil, sdk.Decline("the rank of Q is above %d", limit)
	}
	return f, err
}

// hasLongDiagonal shows a high rank without the memory of a sketch: it counts rows that start further right than all before.
func (t *task) hasLongDiagonal(limit int) bool {
	steps, rightmost := 0, -1
	for i := 0; t.in.Q.Factors == nil && i < t.in.Size(0) && steps <= limit; i++ {
		for j := range t.in.Row(i) {
			if j > rightmost {
				steps, rightmost = steps+1, j
			}
			break
		}
	}
	return steps > limit
}

func (t *task) denseRow(i int, row []exact.Number) (filled bool) {
	for j, x := range t.in.Row(i) {
		row[j], filled = x, true
	}
	return filled
}

// eliminate factors a matrix by Gaussian elimination, row by row. The b are
// whole and coprime, so that testing a row that depends on them needs no fractions.
// Row fills in zeros, and reports whether it wrote anything.
func eliminate(ctx context.Context, rows, columns, limit int, row func(i int, into []exact.Number) bool) (*problem.Factors, error) {
	var a, b [][]exact.Number
	var pivots []int
	residual := make([]exact.Number, columns)
	for i := range rows {
		if !row(i, residual) {
			continue
		} else if err := ctx.Err(); err != nil {
			return nil, err
		}
		unit := exact.Int(1)
		for p, pivot := range pivots {
			x := residual[pivot]
			for q := range p {
				x = x.Sub(a[q][i].Mul(b[q][pivot]))
			}
			a[p][i] = x.Quo(b[p][pivot])
			unit = exact.GCD(unit, a[p][i])
		}
		scale, content := unit.Denominator(), exact.Number{}
		weights := make([]exact.Number, len(b))
		for p := range b {
			weights[p] = a[p][i].Mul(scale)
		}
		for j, x := range residual {
			x = x.Mul(scale)
			for p, weight := range weights {
				x = x.Sub(weight.Mul(b[p][j]))
			}
			if residual[j] = x; !x.IsZero() {
				content = exact.GCD(content, x)
			}
		}
		if content.IsZero() {
			continue
		} else if len(b) == limit {
			return nil, errHighRank
		}
		for j, x := range residual {
			residual[j] = x.Quo(content)
		}
		pivots = append(pivots, slices.IndexFunc(residual, func(x exact.Number) bool { return !x.IsZero() }))
		a, b, residual = append(a, make([]exact.Number, rows)), append(b, residual), make([]exact.Number, columns)
		a[len(a)-1][i] = content.Mul(unit)
	}
	f := &problem.Factors{A: []exact.Vector{}, B: []exact.Vector{}}
	for p := range b {
		f.A, f.B = append(f.A, exact.VectorOf(a[p]...)), append(f.B, exact.VectorOf(b[p]...))
	}
	return straighten(f), nil
}

// reduce makes first the b and then the a independent, without forming Q.
func reduce(ctx context.Context, f *problem.Factors, m, n int) (*problem.Factors, error) {
	for _, size := range [][2]int{{m, n}, {n, m}} {
		basis, err := eliminate(ctx, len(f.B), size[1], len(f.B), func(p int, into []exact.Number) bool {
			copy(into, f.B[p].Numbers())
			return true
		})
		if err != nil {
			return nil, err
		}
		folded := []exact.Vector{}
		for _, weights := range basis.A {
			folded = append(folded, combine(size[0], f.A, weights.Numbers()))
		}
		f = &problem.Factors{A: basis.B, B: folded} // transposed, for the other side's turn
	}
	return straighten(f), nil
}

func combine(size int, vectors []exact.Vector, weights []exact.Number) exact.Vector {
	return family.Tabulate(size, func(e int) (x exact.Number) {
		for p, v := range vectors {
			x = x.Add(weights[p].Mul(v.At(e)))
		}
		return x
	})
}

// straighten makes the two outermost rows the b of a matrix of rank 2. If it has
// no negative entry, its factors then have none, which keeps paths and cuts easy.
func straighten(f *problem.Factors) *problem.Factors {
	if len(f.A) != 2 || !hasNegative(slices.Concat(f.A, f.B)...) {
		return f
	}
	cross := func(i, k int) exact.Number { return f.A[0].At(i).Mul(f.A[1].At(k)).Sub(f.A[1].At(i).Mul(f.A[0].At(k))) }
	m, left, right := f.A[0].Len(), -1, -1
	for i := range m {
		if f.A[0].At(i).IsZero() && f.A[1].At(i).IsZero() {
			continue
		}
		if left < 0 || cross(i, left).Sign() > 0 {
			left = i
		}
		if right < 0 || cross(right, i).Sign() > 0 {
			right = i
		}
	}
	area := cross(left, right)
	if area.IsZero() {
		return f
	}
	g := &problem.Factors{A: []exact.Vector{
		family.Tabulate(m, func(i int) exact.Number { return cross(i, right).Quo(area) }),
		family.Tabulate(m, func(i int) exact.Number { return cross(left, i).Quo(area) }),
	}}
	for _, i := range []int{left, right} {
		g.B = append(g.B, combine(f.B[0].Len(), f.B, []exact.Number{f.A[0].At(i), f.A[1].At(i)}))
	}
	if hasNegative(slices.Concat(g.A, g.B)...) {
		return f
	}
	return g
}

func hasNegative(vectors ...exact.Vector) bool {
	return slices.ContainsFunc(vectors, func(v exact.Vector) bool {
		negative, _ := family.Signs(v)
		return negative
	})
}

// parametric prepares both sides for some factors.
func (t *task) parametric(f *problem.Factors) (sides [2]*problem.Parametric, err error) {
	for side := range sides {
		if sides[side], err = problem.NewParametric(t.in, t.oracles(), f, side); err != nil {
			return sides, sdk.Decline("the numbers have no common denominator below 10^1000")
		}
	}
	return sides, nil
}

// responder pairs sets of one side with their best responses under some factors.
type responder struct {
	*task
	side  int
	other *problem.Parametric
	least *exact.Number // of those pairs, by the factors
}

// respond returns the value of the best response, and offers the pair if it is the best so far.
func (r *responder) respond(x problem.Image) (exact.Number, error) {
	y, err := r.other.Cheapest(r.ctx, x.Loads)
	if err != nil {
		return exact.Number{}, err
	}
	value := y.Value(x.Loads)
	if cost := x.Linear.Add(value); r.least == nil || cost.Less(*r.least) {
		var sets pair
		r.least, sets[r.side], sets[1-r.side] = &cost, x.Set, y.Set
		r.offer(sets)
	}
	r.report()
	return value, nil
}
