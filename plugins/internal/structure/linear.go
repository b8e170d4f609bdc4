package structure

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// Field is exact arithmetic on vectors of T.
type Field[T any] interface {
	IsZero(x T) bool
	// Divide divides v by x, which is not zero.
	Divide(v []T, x T)
	// Subtract subtracts x·w from v.
	Subtract(v []T, x T, w []T)
}

// Linear is the matroid of a matrix's columns.
type Linear[T any] struct {
	Field   Field[T]
	Columns [][]T
}

// Size returns the number of columns.
func (m *Linear[T]) Size() int { return len(m.Columns) }

// Greedy implements matroid.Matroid, by Gaussian elimination.
func (m *Linear[T]) Greedy(order []int32) []int32 {
	var kept []int32
	var reduced [][]T
	var pivots []int
	for _, e := range order {
		if len(kept) == len(m.Columns[e]) {
			break
		}
		v := slices.Clone(m.Columns[e])
		for i, row := range pivots {
			if !m.Field.IsZero(v[row]) {
				m.Field.Subtract(v, v[row], reduced[i])
			}
		}
		if row := slices.IndexFunc(v, func(x T) bool { return !m.Field.IsZero(x) }); row >= 0 {
			m.Field.Divide(v, v[row])
			kept, reduced, pivots = append(kept, e), append(reduced, v), append(pivots, row)
		}
	}
	return kept
}

// Rationals is the field of rational numbers.
type Rationals struct{}

// IsZero implements Field.
func (Rationals) IsZero(x exact.Number) bool { return x.IsZero() }

// Divide implements Field.
func (Rationals) Divide(v []exact.Number, x exact.Number) {
	for i := range v {
		v[i] = v[i].Quo(x)
	}
}

// Subtract implements Field.
func (Rationals) Subtract(v []exact.Number, x exact.Number, w []exact.Number) {
	for i := range v {
		if !w[i].IsZero() {
			v[i] = v[i].Sub(x.Mul(w[i]))
		}
	}
}

// Modulo is GF(p), for a prime below 2^63.
type Modulo uint64

// IsZero implements Field.
func (Modulo) IsZero(x uint64) bool { return x == 0 }

// Divide implements Field.
func (p Modulo) Divide(v []uint64, x uint64) {
	if x == 1 {
		return
	}
	inverse := new(big.Int).ModInverse(big.NewInt(int64(x)), big.NewInt(int64(p))).Uint64()
	for i := range v {
		v[i] = p.times(v[i], inverse)
	}
}

// Subtract implements Field.
func (p Modulo) Subtract(v []uint64, x uint64, w []uint64) {
	for i := range v {
		if w[i] != 0 {
			if v[i] += uint64(p) - p.times(x, w[i]); v[i] >= uint64(p) {
				v[i] -= uint64(p)
			}
		}
	}
}

func (p Modulo) times(x, y uint64) uint64 {
	high, low := bits.Mul64(x, y)
	_, rest := bits.Div64(high, low, uint64(p))
	return rest
}
