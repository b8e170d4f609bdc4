package exact

import "math"

// Vector is a list of numbers. While the entries fit in int64 over a common
// denominator it stores just those numerators. Like a slice, a copy shares its
// entries, so only one copy may be appended to.
//
// The zero Vector is empty and absent: IsZero tells it from a list that was
// given and has no entries.
type Vector struct {
	numerators []int64
	denLess    int64    // common denominator − 1
	wide       []Number // replaces the fields above once an entry does not fit
}

// MakeVector returns an empty vector with room for capacity entries.
func MakeVector(capacity int) Vector { return Vector{numerators: make([]int64, 0, capacity)} }

// VectorOf returns a vector of the given numbers.
func VectorOf(numbers ...Number) Vector {
	v := MakeVector(len(numbers))
	for _, x := range numbers {
		v.Append(x)
	}
	return v
}

// Ints returns a vector of the given integers.
func Ints(values ...int64) Vector {
	v := MakeVector(len(values))
	for _, n := range values {
		v.Append(Int(n))
	}
	return v
}

// FromScaled returns the vector of numerators over a positive denominator, and
// so undoes Scaled. It takes over the slice, which must not hold math.MinInt64.
func FromScaled(numerators []int64, denominator int64) Vector {
	common := denominator
	for i := 0; common > 1 && i < len(numerators); i++ {
		common = gcd(abs(numerators[i]), common)
	}
	for i := 0; common > 1 && i < len(numerators); i++ {
		numerators[i] /= common
	}
	if numerators == nil {
		numerators = []int64{}
	}
	return Vector{numerators: numerators, denLess: denominator/common - 1}
}

// Repeat returns a vector of n copies of x.
func Repeat(x Number, n int) Vector {
	v := MakeVector(n)
	for range n {
		v.Append(x)
	}
	return v
}

// IsZero reports whether v is the zero Vector, as a JSON field that was left out is.
func (v Vector) IsZero() bool { return v.numerators == nil && v.wide == nil }

// Len returns the number of entries.
func (v Vector) Len() int { return len(v.numerators) + len(v.wide) }

// At returns entry i.
func (v Vector) At(i int) Number {
	switch {
	case v.wide != nil:
		return v.wide[i]
	case v.denLess == 0:
		return Number{num: v.numerators[i]}
	}
	return Fraction(v.numerators[i], v.denLess+1)
}

// Numbers returns the entries in a new slice.
func (v Vector) Numbers() []Number {
	list := make([]Number, v.Len())
	for i := range list {
		list[i] = v.At(i)
	}
	return list
}

// Scaled returns the entries as integers over their least common denominator,
// or false if those do not fit in int64. The slice is v's own: do not change it.
func (v Vector) Scaled() (numerators []int64, denominator int64, ok bool) {
	return v.numerators, v.denLess + 1, v.wide == nil
}

// Append adds x at the end.
func (v *Vector) Append(x Number) {
	if v.wide == nil {
		if x.wide == nil && x.denLess == v.denLess {
			v.numerators = append(v.numerators, x.num)
			return
		}
		if x.wide == nil && v.admit(x.denLess+1) {
			if n, ok := Mul64(x.num, (v.denLess+1)/(x.denLess+1)); ok {
				v.numerators = append(v.numerators, n)
				return
			}
		}
		wide := make([]Number, v.Len(), max(cap(v.numerators), 1))
		for i := range wide {
			wide[i] = v.At(i)
		}
		*v = Vector{wide: wide}
	}
	v.wide = append(v.wide, x)
}

// admit makes the common denominator a multiple of den, if the entries then
// still fit. Each change at least doubles it, so there are at most 62.
func (v *Vector) admit(den int64) bool {
	common, ok := lcm(v.denLess+1, den)
	if !ok || common == v.denLess+1 {
		return ok
	}
	factor := common / (v.denLess + 1)
	scaled := make([]int64, len(v.numerators), cap(v.numerators))
	for i, n := range v.numerators {
		if abs(n) > math.MaxInt64/factor {
			return false
		}
		scaled[i] = n * factor
	}
	v.numerators, v.denLess = scaled, common-1
	return true
}
