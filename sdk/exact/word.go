package exact

import (
	"math"
	"math/bits"
)

// Add64 returns a + b, and whether its magnitude fits in 63 bits.
func Add64(a, b int64) (int64, bool) {
	sum := a + b
	return sum, (a^sum)&(b^sum) >= 0 && sum != math.MinInt64
}

// Mul64 returns a · b, and whether its magnitude fits in 63 bits.
func Mul64(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(abs(a)), uint64(abs(b)))
	return a * b, high == 0 && low <= math.MaxInt64
}

func abs(a int64) int64 {
	if a < 0 {
		return -a
	}
	return a
}

func gcd(a, b int64) int64 {
	if a == 1 || b == 1 {
		return 1
	}
	if b > 0 && b&(b-1) == 0 { // halves and quarters need no division
		return (a | b) & -(a | b)
	}
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func lcm(a, b int64) (int64, bool) {
	if a == b {
		return a, true
	}
	return Mul64(a/gcd(a, b), b)
}
