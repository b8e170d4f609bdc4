// Package exact holds the rational numbers of instances, objectives and checkers.
//
// A [Number] computes in machine words while its value fits and moves to
// math/big when it does not, so arithmetic never rounds and never overflows.
// A [Vector] stores many numbers in eight bytes each, over one denominator.
package exact

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// Number is an immutable rational. The zero value is 0. Compare with Cmp or Equal.
type Number struct {
	_       [0]func() // == would compare the wide pointers
	num     int64     // never MinInt64, so that negation is safe
	denLess int64     // denominator − 1, which makes the zero value 0/1
	wide    *big.Rat  // set exactly when the reduced value does not fit the fields above
}

// Int returns n as a Number.
func Int(n int64) Number {
	if n == math.MinInt64 {
		return Number{wide: new(big.Rat).SetInt64(n)}
	}
	return Number{num: n}
}

// Fraction returns num/den. It panics if den is 0.
func Fraction(num, den int64) Number {
	if den <= 0 || num == math.MinInt64 {
		return adopt(big.NewRat(num, den))
	}
	if den == 1 {
		return Number{num: num}
	}
	if g := gcd(abs(num), den); g != 1 {
		num, den = num/g, den/g
	}
	return Number{num: num, denLess: den - 1}
}

// FromRat returns the value of r.
func FromRat(r *big.Rat) Number { return adopt(new(big.Rat).Set(r)) }

// FromBig returns the value of n.
func FromBig(n *big.Int) Number { return adopt(new(big.Rat).SetInt(n)) }

func adopt(r *big.Rat) Number {
	if num, den := r.Num(), r.Denom(); num.IsInt64() && den.IsInt64() && num.Int64() != math.MinInt64 {
		return Number{num: num.Int64(), denLess: den.Int64() - 1}
	}
	return Number{wide: r}
}

// Rat returns x as a new big.Rat.
func (x Number) Rat() *big.Rat {
	if x.wide != nil {
		return new(big.Rat).Set(x.wide)
	}
	return x.view()
}

// view is Rat without the copy; the result must not be changed.
func (x Number) view() *big.Rat {
	switch {
	case x.wide != nil:
		return x.wide
	case x.denLess == 0:
		return new(big.Rat).SetInt64(x.num)
	}
	return big.NewRat(x.num, x.denLess+1)
}

// Int64 returns x if it is an integer of at most 63 bits.
func (x Number) Int64() (int64, bool) { return x.num, x.wide == nil && x.denLess == 0 }

// Float64 returns the nearest float, for display and heuristics.
func (x Number) Float64() float64 {
	const exactFloats = 1 << 53
	if x.wide == nil && abs(x.num) <= exactFloats && x.denLess < exactFloats {
		return float64(x.num) / float64(x.denLess+1)
	}
	f, _ := x.view().Float64()
	return f
}

// Numerator returns the numerator of x in lowest terms, with the sign of x.
func (x Number) Numerator() Number {
	if x.wide != nil {
		return FromBig(x.wide.Num())
	}
	return Number{num: x.num}
}

// Denominator returns the positive denominator of x in lowest terms.
func (x Number) Denominator() Number {
	if x.wide != nil {
		return FromBig(x.wide.Denom())
	}
	return Number{num: x.denLess + 1}
}

// IsInt reports whether x is an integer.
func (x Number) IsInt() bool {
	if x.wide != nil {
		return x.wide.IsInt()
	}
	return x.denLess == 0
}

// IsZero reports whether x is 0.
func (x Number) IsZero() bool { return x.wide == nil && x.num == 0 }

// Sign returns −1, 0 or 1.
func (x Number) Sign() int {
	if x.wide != nil {
		return x.wide.Sign()
	}
	return cmp.Compare(x.num, 0)
}

// Cmp returns −1, 0 or 1 as x is below, at or above y.
func (x Number) Cmp(y Number) int {
	if x.wide != nil || y.wide != nil {
		return x.view().Cmp(y.view())
	}
	if x.denLess == y.denLess || x.Sign() != y.Sign() {
		return cmp.Compare(x.num, y.num)
	}
	leftHigh, leftLow := bits.Mul64(uint64(abs(x.num)), uint64(y.denLess+1))
	rightHigh, rightLow := bits.Mul64(uint64(abs(y.num)), uint64(x.denLess+1))
	return x.Sign() * cmp.Or(cmp.Compare(leftHigh, rightHigh), cmp.Compare(leftLow, rightLow))
}

// Equal reports whether x = y.
func (x Number) Equal(y Number) bool {
	if x.wide == nil && y.wide == nil {
		return x.num == y.num && x.denLess == y.denLess
	}
	return x.wide != nil && y.wide != nil && x.wide.Cmp(y.wide) == 0
}

// Less reports whether x < y.
func (x Number) Less(y Number) bool { return x.Cmp(y) < 0 }

// Neg returns −x.
func (x Number) Neg() Number {
	if x.wide != nil {
		return adopt(new(big.Rat).Neg(x.wide))
	}
	x.num = -x.num
	return x
}

// Abs returns |x|.
func (x Number) Abs() Number {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Add returns x + y.
func (x Number) Add(y Number) Number {
	if x.wide == nil && y.wide == nil {
		if x.denLess == y.denLess {
			if sum, ok := Add64(x.num, y.num); ok {
				return Fraction(sum, x.denLess+1)
			}
		} else if sum, ok := addUnlike(x, y); ok {
			return sum
		}
	}
	return adopt(new(big.Rat).Add(x.view(), y.view()))
}

func addUnlike(x, y Number) (Number, bool) {
	xDen, yDen := x.denLess+1, y.denLess+1
	g := gcd(xDen, yDen)
	left, leftOK := Mul64(x.num, yDen/g)
	right, rightOK := Mul64(y.num, xDen/g)
	den, denOK := Mul64(xDen, yDen/g)
	sum, sumOK := Add64(left, right)
	switch {
	case !leftOK || !rightOK || !denOK || !sumOK:
		return Number{}, false
	case g == 1: // coprime denominators leave nothing to cancel
		return Number{num: sum, denLess: den - 1}, true
	}
	return Fraction(sum, den), true
}

// Sub returns x − y.
func (x Number) Sub(y Number) Number { return x.Add(y.Neg()) }

// Mul returns x · y.
func (x Number) Mul(y Number) Number {
	if x.wide == nil && y.wide == nil {
		num, numOK := Mul64(x.num, y.num)
		den, denOK := Mul64(x.denLess+1, y.denLess+1)
		if numOK && denOK {
			return Fraction(num, den)
		}
	}
	return adopt(new(big.Rat).Mul(x.view(), y.view()))
}

// Quo returns x / y. It panics if y is 0.
func (x Number) Quo(y Number) Number {
	if y.wide != nil || y.num == 0 {
		return adopt(new(big.Rat).Quo(x.view(), y.view()))
	}
	return x.Mul(Number{num: int64(y.Sign()) * (y.denLess + 1), denLess: abs(y.num) - 1})
}

// Floor returns the largest integer that is at most x.
func (x Number) Floor() Number {
	switch {
	case x.IsInt():
		return x
	case x.wide != nil:
		return FromBig(new(big.Int).Div(x.wide.Num(), x.wide.Denom()))
	case x.num < 0:
		return Number{num: x.num/(x.denLess+1) - 1}
	}
	return Number{num: x.num / (x.denLess + 1)}
}

// Ceil returns the smallest integer that is at least x.
func (x Number) Ceil() Number { return x.Neg().Floor().Neg() }

// Min returns the smaller of x and y.
func Min(x, y Number) Number {
	if y.Less(x) {
		return y
	}
	return x
}

// Max returns the larger of x and y.
func Max(x, y Number) Number {
	if x.Less(y) {
		return y
	}
	return x
}

// GCD returns the largest rational of which x and y are both integer
// multiples. GCD(x, 0) is |x|.
func GCD(x, y Number) Number {
	if x.wide == nil && y.wide == nil {
		if den, ok := lcm(x.denLess+1, y.denLess+1); ok {
			return Number{num: gcd(abs(x.num), abs(y.num)), denLess: den - 1}
		}
	}
	a, b := x.view(), y.view()
	den := new(big.Int).GCD(nil, nil, a.Denom(), b.Denom())
	den.Mul(den.Quo(a.Denom(), den), b.Denom())
	return adopt(new(big.Rat).SetFrac(new(big.Int).GCD(nil, nil, a.Num(), b.Num()), den))
}
