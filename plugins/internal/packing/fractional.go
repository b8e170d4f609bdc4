package packing

import (
	"context"
	"math"
	"slices"
)

// Fractional bounds a packing by its linear relaxation, at sizes far beyond the
// simplex method. It runs the primal–dual hybrid gradient method with diagonal
// steps, Halpern's anchor and restarts. A step costs a few operations a span.
//
// The bound does not rest on convergence or on floating point: the row weights
// are turned into integers, and what they leave uncovered of a column is added.
type Fractional struct {
	rows             *Ranges
	x, x0, y, y0     []float64 // the iterates and their anchors
	xNext, yNext     []float64 // the last plain step, which is not negative
	xStep, yStep     []float64
	scratch          []float64 // by column, and one more
	weight           float64   // of the primal steps against the dual ones
	steps, sinceLast int
	firstResidual    float64
}

// NewFractional starts on a matrix in which every column has a row.
func NewFractional(rows *Ranges) *Fractional {
	byColumn, byRow := func() []float64 { return make([]float64, rows.Width) }, func() []float64 { return make([]float64, rows.Len()) }
	f := &Fractional{
		rows: rows, weight: 1, scratch: make([]float64, rows.Width+1),
		x: byColumn(), x0: byColumn(), xNext: byColumn(), xStep: byColumn(),
		y: byRow(), y0: byRow(), yNext: byRow(), yStep: byRow(),
	}
	for j, count := range f.cover(slices.Repeat([]float64{1}, rows.Len())) {
		f.xStep[j] = 1 / max(1, count)
	}
	for i := range f.yStep {
		count := int32(0)
		for _, s := range rows.At(i) {
			count += s.To - s.From
		}
		f.yStep[i] = 1 / float64(max(1, count))
	}
	return f
}

// cover returns, in scratch, the weight of each column's rows.
func (f *Fractional) cover(y []float64) []float64 {
	changes := f.scratch
	clear(changes)
	for i, weight := range y {
		if weight != 0 {
			for _, s := range f.rows.At(i) {
				changes[s.From] += weight
				changes[s.To] -= weight
			}
		}
	}
	for j := 1; j < len(changes); j++ {
		changes[j] += changes[j-1]
	}
	return changes[:f.rows.Width]
}

// Step does one iteration.
func (f *Fractional) Step() {
	f.steps++
	f.sinceLast++
	pull, residual := 1/float64(f.sinceLast+1), 0.0
	sums, sum := f.scratch, 0.0 // the cover gives way to the prefix sums of the reflected x
	for j, cover := range f.cover(f.y) {
		next := positive(f.x[j] + f.weight*f.xStep[j]*(1-cover))
		move := next - f.x[j]
		reflected := next + move
		f.xNext[j], f.x[j] = next, reflected+pull*(f.x0[j]-reflected)
		sums[j], sum, residual = sum, sum+reflected, residual+move*move
	}
	sums[f.rows.Width], residual = sum, residual/(f.weight*f.weight)
	for i, y := range f.y {
		load := 0.0
		for _, s := range f.rows.At(i) {
			load += sums[s.To] - sums[s.From]
		}
		next := positive(y + f.yStep[i]/f.weight*(load-1))
		move := next - y
		reflected := next + move
		f.yNext[i], f.y[i], residual = next, reflected+pull*(f.y0[i]-reflected), residual+move*move
	}
	if f.sinceLast == 1 {
		f.firstResidual = residual
	} else if f.sinceLast >= 20 && (residual < f.firstResidual/25 || 3*f.sinceLast > f.steps) {
		f.restart()
	}
}

// positive is max(x, 0) without a branch, which here would be unpredictable.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }

// restart moves the anchors, and balances the steps by how far each side has come.
func (f *Fractional) restart() {
	travelled := func(now, anchor, step []float64) (sum float64) {
		for i := range now {
			sum += (now[i] - anchor[i]) * (now[i] - anchor[i]) / step[i]
		}
		return math.Sqrt(sum)
	}
	if dx, dy := travelled(f.xNext, f.x0, f.xStep), travelled(f.yNext, f.y0, f.yStep); dx > 1e-9 && dy > 1e-9 {
		f.weight = math.Sqrt(f.weight * dx / dy)
	}
	copy(f.x, f.xNext)
	copy(f.x0, f.xNext)
	copy(f.y, f.yNext)
	copy(f.y0, f.yNext)
	f.sinceLast = 0
}

// Bound returns a number that no packing exceeds. It costs a few operations an
// entry; once ctx is done it hurries, and the bound is weaker.
func (f *Fractional) Bound(ctx context.Context) float64 {
	const least, scale = 1e-7, 1 << 28
	y := slices.Clone(f.yNext)
	for i := range y {
		y[i] += least * f.yStep[i]
	}
	// Dividing each row by the least cover of its columns covers them all, and again with less waste.
	for range 4 {
		cover := f.cover(y)
		for i := 0; i < len(y) && (i%256 != 0 || ctx.Err() == nil); i++ {
			lowest := math.MaxFloat64
			for _, s := range f.rows.At(i) {
				for _, c := range cover[s.From:s.To] {
					if c < lowest {
						lowest = c
					}
				}
			}
			y[i] = min(1, y[i]/max(lowest, 1e-12))
		}
	}
	changes, total := make([]int64, f.rows.Width+1), int64(0)
	for i, weight := range y {
		if !(weight > 0) {
			continue
		}
		whole := int64(math.Ceil(weight * scale))
		total += whole
		for _, s := range f.rows.At(i) {
			changes[s.From] += whole
			changes[s.To] -= whole
		}
	}
	cover := int64(0)
	for _, change := range changes[:f.rows.Width] {
		cover += change
		total += max(0, scale-cover)
	}
	return float64(total) / scale
}

// Estimate returns about the value of the relaxation, to tell when more steps are of no use.
func (f *Fractional) Estimate() (value float64) {
	for _, x := range f.xNext {
		value += x
	}
	return value
}
