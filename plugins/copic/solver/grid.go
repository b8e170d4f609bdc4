package solver

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/sdk/exact"
)

// grid is the instance in machine integers, for the searches. Where the numbers
// do not fit they are rounded down, so that a bound on the grid is a true bound.
// "inf" is a penalty. No sum of its entries exceeds gridRange.
type grid struct {
	unit    exact.Number
	rounded bool
	linear  [2][]int64
	stored  [2][]line      // by side and element; nil for factors
	factors [2][][]float64 // by side and factor
	floor   int64          // no pair costs less
	ceiling int64          // every allowed pair costs less
	entries int            // the work of one pass over Q
}

const gridRange = 1 << 50

// line is a row or a column of Q. If at is nil, it is dense.
type line struct {
	at     []int32
	values []int64
}

func (l line) addTo(sums []int64, sign int64) {
	if l.at == nil {
		sums = sums[:len(l.values)]
		for k, x := range l.values {
			sums[k] += sign * x
		}
		return
	}
	for k, x := range l.values {
		sums[l.at[k]] += sign * x
	}
}

func (g *grid) size(side int) int { return len(g.linear[side]) }

// line returns an element's interactions. Of factors it computes them into buffer, which has the other side's size.
func (g *grid) line(side int, e int32, buffer []int64) line {
	if g.stored[side] != nil {
		return g.stored[side][e]
	}
	near, far := g.factors[side], g.factors[1-side]
	for k := range buffer {
		x := 0.0
		for p, factor := range far {
			x += near[p][e] * factor[k]
		}
		buffer[k] = g.whole(x)
	}
	return line{values: buffer}
}

// whole takes a float that is within 1/2 of its true value.
func (g *grid) whole(x float64) int64 {
	if g.rounded {
		return int64(math.Floor(x)) - 1
	}
	return int64(math.RoundToEven(x))
}

func largestMagnitude(v exact.Vector) (largest exact.Number) {
	if scaled, denominator, small := v.Scaled(); small && len(scaled) > 0 {
		return exact.Fraction(max(slices.Max(scaled), -slices.Min(scaled)), denominator)
	}
	for e := range v.Len() {
		largest = exact.Max(largest, v.At(e).Abs())
	}
	return largest
}

// magnitude returns at least the sum of the magnitudes of all costs.
func magnitude(in *problem.Instance, penalty exact.Number) exact.Number {
	mass := func(v exact.Vector) exact.Number { return largestMagnitude(v).Mul(exact.Int(int64(v.Len()))) }
	total, q := mass(in.C).Add(mass(in.D)), &in.Q
	for _, row := range q.Dense {
		total = total.Add(mass(row))
	}
	var largest exact.Number
	for _, entry := range q.Entries {
		largest = exact.Max(largest, entry.Value.Abs())
	}
	if q.Diagonal != nil {
		total = total.Add(mass(q.Diagonal.Values)).Add(penalty.Mul(exact.Int(int64(in.Size(0)))))
	}
	for p := 0; q.Factors != nil && p < len(q.Factors.A); p++ {
		total = total.Add(mass(q.Factors.A[p]).Mul(mass(q.Factors.B[p])))
	}
	return total.Add(largest.Mul(exact.Int(int64(len(q.Entries)))))
}

func newGrid(ctx context.Context, in *problem.Instance, unit exact.Number) (*grid, error) {
	var penalty exact.Number
	if in.Forbids() {
		penalty = in.Penalty().Mul(exact.Int(2))
	}
	roundings := 4
	if in.Q.Factors != nil {
		roundings += len(in.Q.Factors.A)
	}
	g, total := &grid{unit: unit}, magnitude(in, penalty)
	if finest := total.Mul(exact.Fraction(int64(roundings), gridRange)).Rat(); unit.IsZero() || unit.Rat().Cmp(finest) < 0 {
		exponent := finest.Num().BitLen() - finest.Denom().BitLen() + 1
		if g.unit, g.rounded = exact.FromBig(new(big.Int).Lsh(big.NewInt(1), uint(max(exponent, -exponent)))), true; exponent < 0 {
			g.unit = exact.Int(1).Quo(g.unit)
		}
	}
	g.ceiling = gridRange
	if !penalty.IsZero() {
		g.ceiling = g.above(in.Penalty())
	}
	convert := g.converter()
	for side := range g.linear {
		g.linear[side] = make([]int64, in.Size(side))
		for e := range g.linear[side] {
			g.linear[side][e] = convert(in.Costs(side).At(e))
			g.floor += min(0, g.linear[side][e])
		}
	}
	if in.Q.Factors != nil {
		g.takeFactors(in.Q.Factors, total)
		return g, nil
	}
	return g, g.store(ctx, in, convert, convert(penalty))
}

// above returns the least value on the grid that is not below x.
func (g *grid) above(x exact.Number) int64 {
	n, _ := x.Quo(g.unit).Ceil().Int64()
	return n
}

func (g *grid) value(n int64) exact.Number { return exact.Int(n).Mul(g.unit) }

func (g *grid) converter() func(exact.Number) int64 {
	unit := g.unit.Float64()
	return func(x exact.Number) int64 {
		if x.IsZero() {
			return 0
		} else if unit < 1e-200 || unit > 1e200 {
			return g.whole(x.Quo(g.unit).Float64())
		}
		return g.whole(x.Float64() / unit)
	}
}

func (g *grid) takeFactors(f *problem.Factors, total exact.Number) {
	m, n := g.size(0), g.size(1)
	for p, b := range f.B {
		largest := largestMagnitude(b)
		if largest.IsZero() || largestMagnitude(f.A[p]).IsZero() {
			continue
		}
		for side, scale := range []exact.Number{largest.Quo(g.unit), exact.Int(1).Quo(largest)} {
			floats := make([]float64, g.size(side))
			for e := range floats {
				floats[e] = f.Side(side)[p].At(e).Mul(scale).Float64()
			}
			g.factors[side] = append(g.factors[side], floats)
		}
	}
	g.floor, g.entries = -g.above(total), m*n*max(1, len(g.factors[0]))
}

func (g *grid) store(ctx context.Context, in *problem.Instance, convert func(exact.Number) int64, penalty int64) error {
	m, n, dense := g.size(0), g.size(1), in.Q.Dense != nil
	for side := range g.stored {
		g.stored[side] = make([]line, g.size(side))
		var cells []int64
		if dense {
			cells = make([]int64, m*n)
		}
		for e := 0; dense && e < g.size(side); e++ {
			g.stored[side][e].values = cells[e*g.size(1-side):][:g.size(1-side)]
		}
	}
	put := func(i, j int, x int64) {
		row, column := &g.stored[0][i], &g.stored[1][j]
		if g.floor, g.entries = g.floor+min(0, x), g.entries+1; dense {
			row.values[j], column.values[i] = x, x
			return
		}
		*row, *column = line{append(row.at, int32(j)), append(row.values, x)}, line{append(column.at, int32(i)), append(column.values, x)}
	}
	for i := range m {
		if err := ctx.Err(); err != nil {
			return err
		} else if in.Q.Diagonal != nil && in.Q.Diagonal.Forbids(i) {
			put(i, i, penalty)
		}
		for j, x := range in.Row(i) {
			put(i, j, convert(x))
		}
	}
	return nil
}
