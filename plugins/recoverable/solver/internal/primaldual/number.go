package primaldual

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"github.com/optarium/optarium/sdk/exact"
)

// number is int128, or exact.Number for costs that do not fit it.
type number[T any] interface {
	Add(T) T
	Sub(T) T
	Cmp(T) int
	Float64() float64
}

// costBits leaves room for λ, which is at most a few costs for each of under 2^31 elements.
const costBits = 92

// int128 holds scaled costs. Floats printed with seventeen digits fit it, where they rarely fit int64.
type int128 struct {
	high int64
	low  uint64
}

func (x int128) Add(y int128) int128 {
	low, carry := bits.Add64(x.low, y.low, 0)
	return int128{x.high + y.high + int64(carry), low}
}

func (x int128) Sub(y int128) int128 {
	low, borrow := bits.Sub64(x.low, y.low, 0)
	return int128{x.high - y.high - int64(borrow), low}
}

func (x int128) Cmp(y int128) int {
	if x.high != y.high {
		return cmp.Compare(x.high, y.high)
	}
	return cmp.Compare(x.low, y.low)
}

func (x int128) isWord() bool { return x.high == int64(x.low)>>63 }

func (x int128) Float64() float64 {
	switch {
	case x.isWord():
		return float64(int64(x.low))
	case x.high < 0:
		return -int128{}.Sub(x).Float64()
	}
	return float64(x.high)*0x1p64 + float64(x.low)
}

func (x int128) exact() exact.Number {
	if x.isWord() {
		return exact.Int(int64(x.low))
	}
	n := big.NewInt(x.high)
	return exact.FromBig(n.Add(n.Lsh(n, 64), new(big.Int).SetUint64(x.low)))
}

// wholeAbove returns a positive integer near x.
func wholeAbove(x float64) int128 {
	x = math.Ceil(max(1, min(x, 1<<costBits)))
	return int128{int64(x / 0x1p64), uint64(math.Mod(x, 0x1p64))}
}

// scale returns both vectors as integers over one denominator, if they fit.
func scale(costs [2]exact.Vector) (scaled [2][]int128, denominator exact.Number, fits bool) {
	limit := int128{high: 1 << (costBits - 64)}.exact()
	unit := exact.Int(1)
	for _, v := range costs {
		if _, own, narrow := v.Scaled(); narrow {
			unit = exact.GCD(unit, exact.Fraction(1, own))
			continue
		}
		for e := range v.Len() {
			if unit = exact.GCD(unit, v.At(e)); limit.Less(unit.Denominator()) {
				return scaled, denominator, false
			}
		}
	}
	denominator = unit.Denominator()
	for side, v := range costs {
		scaled[side] = make([]int128, v.Len())
		for e := range v.Len() {
			x := v.At(e).Mul(denominator)
			if word, narrow := x.Int64(); narrow {
				scaled[side][e] = int128{word >> 63, uint64(word)}
				continue
			}
			if limit.Less(x.Abs()) {
				return scaled, denominator, false
			}
			n := x.Rat().Num()
			high := new(big.Int).Rsh(n, 64)
			scaled[side][e] = int128{high.Int64(), n.Sub(n, new(big.Int).Lsh(high, 64)).Uint64()}
		}
	}
	return scaled, denominator, true
}
