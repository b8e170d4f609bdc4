package solver

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"
)

// solveSuffixes is exact for two unconstrained sides. With signs s = 2x − 1 and
// t = 2y − 1, and one more row and column for the linear costs, the objective is
// (K − sᵀMt)/4, and the best t leaves ‖sᵀM‖₁ to be maximised. It solves the last
// rows first, then one more, and so on: each optimum bounds the rest of the next search.
func (s *search) solveSuffixes() error {
	rows, constant := s.signedRows()
	meters := make([]func(int) error, s.provers)
	for worker := range meters {
		meters[worker] = s.meter(worker)
	}
	heads, err := headBounds(rows, meters)
	if err != nil {
		return err
	}
	d := newDolls(rows, meters)
	for first := len(rows) - 1; first > 0; first-- {
		if err := d.solve(first); err != nil {
			return err
		}
		s.raise(s.value((constant - heads[first] - d.optimum[first] + 3) >> 2))
	}
	return d.explore(0, func() int64 { return constant - 4*s.cutoff.Load() }, func(signs []int8, _ int64) error {
		var set []int32
		for k, row := range rows[1:] {
			if signs[k+1] > 0 {
				set = append(set, row.element)
			}
		}
		return s.complete(s.side, set)
	})
}

type signedRow struct {
	element int32
	values  []int64
	norm    int64
}

// signedRows returns M, with the extra row first and the others by falling norm, and K.
func (s *search) signedRows() (rows []signedRow, constant int64) {
	m, n := s.size(s.side), s.size(1-s.side)
	extra, buffer := make([]int64, n+1), make([]int64, n)
	for j, d := range s.linear[1-s.side] {
		extra[j], constant = -2*d, constant+2*d
	}
	for i := range int32(m) {
		values, c := make([]int64, n+1), s.linear[s.side][i]
		s.line(s.side, i, buffer).addTo(values, -1)
		for j, x := range values[:n] {
			extra[j], values[n], constant = extra[j]+x, values[n]+x, constant-x
		}
		values[n], constant = values[n]-2*c, constant+2*c
		extra[n] += max(values[n], -values[n]) // so large that the extra column's sign is always +1
		rows = append(rows, signedRow{i, values, norm(values)})
	}
	slices.SortStableFunc(rows, func(a, b signedRow) int { return cmp.Compare(b.norm, a.norm) })
	return slices.Insert(rows, 0, signedRow{-1, extra, norm(extra)}), constant + extra[n]
}

func norm(values []int64) (sum int64) {
	for _, x := range values {
		sum += max(x, -x)
	}
	return sum
}

// headBounds limits what the first k rows can add, for each k, by solving them in
// groups. That is only for the bound at a time limit, so small instances take single rows.
func headBounds(rows []signedRow, meters []func(int) error) ([]int64, error) {
	size := 1
	if len(rows) > 42 {
		size = max(1, min(24, bits.Len(uint(1<<28/(len(rows)*len(rows[0].values))))))
	}
	heads := make([]int64, len(rows)+1)
	for start := 0; start < len(rows); start += size {
		group := slices.Clone(rows[start:min(start+size, len(rows))])
		slices.Reverse(group)
		d := newDolls(group, meters)
		for k := range group {
			if err := d.solve(len(group) - 1 - k); err != nil {
				return nil, err
			}
			heads[start+k+1] = heads[start] + d.optimum[len(group)-1-k]
		}
	}
	return heads, nil
}

// dolls is a Russian doll search for the largest norm of a signed sum of rows.
type dolls struct {
	rows    []signedRow
	optimum []int64 // of the rows from each one on
	best    []int64 // the sum that attains the latest of them
	meters  []func(int) error
}

func newDolls(rows []signedRow, meters []func(int) error) *dolls {
	return &dolls{rows: rows, optimum: make([]int64, len(rows)+1), best: make([]int64, len(rows[0].values)), meters: meters}
}

// solve needs all later suffixes solved.
func (d *dolls) solve(first int) error {
	type found struct {
		norm  int64
		signs []int8
	}
	plus, minus := norms(d.best, d.rows[first].values)
	var best atomic.Pointer[found]
	best.Store(&found{norm: max(plus, minus)})
	err := d.explore(first, func() int64 { return best.Load().norm }, func(signs []int8, norm int64) error {
		better := &found{norm, slices.Clone(signs)}
		for old := best.Load(); old.norm < norm && !best.CompareAndSwap(old, better); {
			old = best.Load()
		}
		return nil
	})
	d.optimum[first] = best.Load().norm
	if signs := best.Load().signs; signs != nil {
		clear(d.best)
		for k := first; k < len(d.rows); k++ {
			line{values: d.rows[k].values}.addTo(d.best, int64(signs[k]))
		}
	} else {
		line{values: d.rows[first].values}.addTo(d.best, int64(cmp.Compare(plus, minus)|1))
	}
	return err
}

func norms(sum, row []int64) (plus, minus int64) {
	sum = sum[:len(row)]
	for j, x := range row {
		p, m := sum[j]+x, sum[j]-x
		plus, minus = plus+max(p, -p), minus+max(m, -m)
	}
	return plus, minus
}

// explore visits the signs, with +1 for the first row, whose norm exceeds the
// threshold. Threads divide the work by the signs of the next few rows.
func (d *dolls) explore(first int, threshold func() int64, leaf func(signs []int8, norm int64) error) error {
	workers, split := 1, 0
	if len(d.meters) > 1 && len(d.rows)-first > 28 {
		workers, split = len(d.meters), 8
	}
	var next atomic.Int64
	return inParallel(workers, func(worker int) error {
		w := &dollWalk{dolls: d, threshold: threshold, leaf: leaf, spend: d.meters[worker], signs: make([]int8, len(d.rows)), sums: make([][]int64, len(d.rows)+1)}
		for prefix := next.Add(1) - 1; prefix < 1<<split; prefix = next.Add(1) - 1 {
			sum := slices.Clone(d.rows[first].values)
			w.signs[first], w.beat = 1, math.MinInt64
			for k := 1; k <= split; k++ {
				w.signs[first+k] = int8(1 - 2*(prefix>>(k-1)&1))
				line{values: d.rows[first+k].values}.addTo(sum, int64(w.signs[first+k]))
			}
			if err := w.descend(first+split+1, sum, norm(sum)); err != nil {
				return err
			}
		}
		return nil
	})
}

type dollWalk struct {
	*dolls
	threshold func() int64
	leaf      func(signs []int8, norm int64) error
	spend     func(steps int) error
	signs     []int8
	sums      [][]int64
	beat      int64 // the threshold, as last read
	visited   int
}

// descend chooses the signs from row k on.
func (w *dollWalk) descend(k int, sum []int64, size int64) error {
	const batch = 1 << 16
	if w.visited += len(sum); w.visited >= batch || w.beat == math.MinInt64 {
		if err := w.spend(2 * w.visited); err != nil {
			return err
		}
		w.beat, w.visited = w.threshold(), 0
	}
	if k == len(w.rows) {
		if size <= w.threshold() {
			return nil
		}
		err := w.leaf(w.signs, size)
		w.beat = w.threshold()
		return err
	}
	if w.sums[k] == nil {
		w.sums[k] = make([]int64, len(sum))
	}
	row, sign := w.rows[k].values, int64(1)
	larger, smaller := norms(sum, row)
	if larger < smaller {
		larger, smaller, sign = smaller, larger, -1
	}
	for _, size := range [2]int64{larger, smaller} {
		if size+w.optimum[k+1] <= w.beat {
			break
		}
		child := w.sums[k][:len(row)]
		for j, x := range row {
			child[j] = sum[j] + sign*x
		}
		w.signs[k], sign = int8(sign), -sign
		if err := w.descend(k+1, child, size); err != nil {
			return err
		}
	}
	return nil
}
