package solver

import (
	"math/big"
	"slices"

	"github.com/optarium/optarium/plugins/completion/problem"
)

// bruteForce decides a tiny instance from the definitions alone.
func bruteForce(in *problem.Instance) bool {
	a := &in.Matrix
	for _, rows := range permutations(a.Rows, in.Permute != problem.Fixed) {
		columnOrders := permutations(a.Columns, in.Permute == problem.Independent)
		if in.Permute == problem.Same {
			columnOrders = [][]int{rows}
		}
		for _, columns := range columnOrders {
			var cells []*big.Rat
			for _, i := range rows {
				for _, j := range columns {
					if cells = append(cells, nil); !a.IsGap(i, j) {
						cells[len(cells)-1] = a.At(i, j).Rat()
					}
				}
			}
			if isRealMonge(in) && mongeByElimination(cells, a.Columns) || !isRealMonge(in) && fillsByTrial(in, cells) {
				return true
			}
		}
	}
	return false
}

func permutations(n int, all bool) [][]int {
	if n == 0 {
		return [][]int{nil}
	}
	var orders [][]int
	for _, shorter := range permutations(n-1, all) {
		for at := n - 1; at == n-1 || all && at >= 0; at-- {
			orders = append(orders, slices.Insert(slices.Clone(shorter), at, n-1))
		}
	}
	return orders
}

// fillsByTrial tries the given values in each gap. They suffice wherever only their order matters.
func fillsByTrial(in *problem.Instance, cells []*big.Rat) bool {
	values := slices.DeleteFunc(slices.Clone(cells), func(x *big.Rat) bool { return x == nil })
	if in.Binary || len(values) == 0 {
		values = []*big.Rat{big.NewRat(0, 1), big.NewRat(1, 1)}
	}
	slices.SortFunc(values, (*big.Rat).Cmp)
	values = slices.CompactFunc(values, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
	x := slices.Repeat([]int{-1}, len(cells))
	for at, cell := range cells {
		if cell != nil {
			x[at], _ = slices.BinarySearchFunc(values, cell, (*big.Rat).Cmp)
		}
	}
	var fill func() bool
	fill = func() bool {
		if breaksClass(in.Class, x, in.Matrix.Columns) {
			return false
		}
		at := slices.Index(x, -1)
		if at < 0 {
			return true
		}
		for x[at] = range values {
			if fill() {
				return true
			}
		}
		x[at] = -1
		return false
	}
	return fill()
}

// breaksClass looks at the cells that are not −1.
func breaksClass(class string, x []int, n int) bool {
	for p, a := range x {
		for q, d := range x {
			i, j, k, l := p/n, p%n, q/n, q%n
			b, c := x[i*n+l], x[k*n+j]
			rectangle := i < k && j < l && min(a, b, c, d) >= 0
			switch {
			case class == problem.Large && min(b, c) >= 0 && a > max(b, c),
				class == problem.NDRC && (i == k || j == l) && p < q && d >= 0 && a > d,
				class == problem.Monge && rectangle && a+d > b+c,
				class == problem.BottleneckMonge && rectangle && max(a, d) > max(b, c):
				return true
			}
		}
	}
	return false
}

// mongeByElimination is Fourier and Motzkin's. An inequality says that Σ factor·cell ≤ 0.
func mongeByElimination(cells []*big.Rat, n int) bool {
	var system [][]int64
	for at := range cells {
		if at%n < n-1 && at+n < len(cells) {
			factors := make([]int64, len(cells))
			factors[at], factors[at+1], factors[at+n], factors[at+n+1] = 1, -1, -1, 1
			system = append(system, factors)
		}
	}
	for at, cell := range cells {
		if cell == nil {
			system = eliminateCell(system, at)
		}
	}
	return !slices.ContainsFunc(system, func(factors []int64) bool {
		sum := new(big.Rat)
		for at, factor := range factors {
			if factor != 0 {
				sum.Add(sum, new(big.Rat).Mul(big.NewRat(factor, 1), cells[at]))
			}
		}
		return sum.Sign() > 0
	})
}

func eliminateCell(system [][]int64, cell int) (rest [][]int64) {
	for _, upper := range system {
		if upper[cell] == 0 {
			rest = append(rest, upper)
		}
		for _, lower := range system {
			if upper[cell] > 0 && lower[cell] < 0 {
				sum := make([]int64, len(upper))
				for at := range sum {
					sum[at] = upper[cell]*lower[at] - lower[cell]*upper[at]
				}
				rest = append(rest, sum)
			}
		}
	}
	slices.SortFunc(rest, slices.Compare)
	return slices.CompactFunc(rest, slices.Equal)
}
