package matroid

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// Rank returns the size of m's bases.
func Rank(m Matroid) int { return len(m.Greedy(Complement(m.Size(), nil))) }

// Cheapest returns a base of least cost, in order of cost, and that cost.
func Cheapest(m Matroid, costs exact.Vector) (base []int32, cost exact.Number) {
	base = m.Greedy(Ascending(costs))
	for _, e := range base {
		cost = cost.Add(costs.At(int(e)))
	}
	return base, cost
}

// Ascending returns the elements by rising cost, and equal ones by index.
func Ascending(costs exact.Vector) []int32 {
	order := Complement(costs.Len(), nil)
	scaled, _, ok := costs.Scaled()
	if !ok {
		// Rounding keeps the order, so only equal floats need the slow exact comparison.
		rounded := make([]float64, len(order))
		for e := range rounded {
			rounded[e] = costs.At(e).Float64()
		}
		slices.SortFunc(order, func(e, f int32) int {
			if rounded[e] != rounded[f] {
				return cmp.Compare(rounded[e], rounded[f])
			}
			return cmp.Or(costs.At(int(e)).Cmp(costs.At(int(f))), int(e-f))
		})
		return order
	}
	slices.SortFunc(order, func(e, f int32) int {
		if scaled[e] == scaled[f] {
			return int(e - f)
		}
		return cmp.Compare(scaled[e], scaled[f])
	})
	return order
}

// CheckSet returns an error, which starts with path, unless set holds distinct elements below size.
func CheckSet(path string, size int, set []int32) error {
	seen := make([]bool, size)
	for i, e := range set {
		if e < 0 || int(e) >= size {
			return fmt.Errorf("%s[%d]: there is no element %d among %d, counted from 0", path, i, e, size)
		}
		if seen[e] {
			return fmt.Errorf("%s[%d]: element %d is listed twice", path, i, e)
		}
		seen[e] = true
	}
	return nil
}

// CheckBase returns an error, which starts with path, unless set is a base of m.
func CheckBase(path string, m Matroid, set []int32) error {
	if err := CheckSet(path, m.Size(), set); err != nil {
		return err
	}
	kept := m.Greedy(slices.Concat(set, Complement(m.Size(), set)))
	if len(kept) != len(set) {
		return fmt.Errorf("%s: a base has %d elements, not %d", path, len(kept), len(set))
	}
	for i, e := range set {
		if kept[i] != e {
			return fmt.Errorf("%s[%d]: no base holds element %d together with those before it", path, i, e)
		}
	}
	return nil
}

// Members returns, for each element below size, whether it is in set.
func Members(size int, set []int32) []bool {
	member := make([]bool, size)
	for _, e := range set {
		member[e] = true
	}
	return member
}

// Complement returns the elements below size that are not in set, in order.
func Complement(size int, set []int32) []int32 {
	rest := make([]int32, 0, size)
	for e, member := range Members(size, set) {
		if !member {
			rest = append(rest, int32(e))
		}
	}
	return rest
}
