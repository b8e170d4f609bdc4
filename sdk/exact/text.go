package exact

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Limits on the spelling of one number. They keep a few bytes of input, such
// as 1e999999999, from costing gigabytes.
const (
	MaxDigits   = 10000
	MaxExponent = 1000
)

// ErrSyntax is wrapped by the error for text that spells no number.
var ErrSyntax = errors.New("is not a number")

// wordDigits is how many decimal digits always fit in an int64.
const wordDigits = 18

var powersOfTen = func() (powers [wordDigits + 1]int64) {
	powers[0] = 1
	for i := range wordDigits {
		powers[i+1] = 10 * powers[i]
	}
	return powers
}()

// Parse reads a decimal ("-1.5", "+2e3", ".5") or a fraction ("3/2") exactly.
func Parse(s string) (Number, error) {
	top, bottom, isFraction := strings.Cut(s, "/")
	x, err := parseDecimal(top)
	if err == nil && isFraction {
		var den Number
		if den, err = parseDecimal(bottom); err == nil && den.IsZero() {
			err = errors.New("divides by zero")
		}
		if err == nil {
			x = x.Quo(den)
		}
	}
	if err != nil {
		const shown = 40
		if len(s) > shown {
			s = strings.ToValidUTF8(s[:shown], "") + "…"
		}
		return Number{}, fmt.Errorf("%q %w", strings.Clone(s), err)
	}
	return x, nil
}

// MustParse is Parse for constants: it panics on an error.
func MustParse(s string) Number {
	x, err := Parse(s)
	if err != nil {
		panic(err)
	}
	return x
}

func parseDecimal(s string) (Number, error) {
	s, negative := cutSign(s)
	whole, s := cutDigits(s)
	var part string
	if s != "" && s[0] == '.' {
		part, s = cutDigits(s[1:])
	}
	if whole == "" && part == "" {
		return Number{}, ErrSyntax
	}
	exponent, err := parseExponent(s)
	if err != nil {
		return Number{}, err
	}
	if len(whole)+len(part) > MaxDigits {
		return Number{}, fmt.Errorf("has more than %d digits", MaxDigits)
	}
	part = strings.TrimRight(part, "0")
	x := timesPowerOfTen(digitsValue(whole, part), exponent-len(part))
	if negative {
		return x.Neg(), nil
	}
	return x, nil
}

func parseExponent(s string) (int, error) {
	if s == "" {
		return 0, nil
	}
	unsigned, _ := cutSign(s[1:])
	if digits, rest := cutDigits(unsigned); s[0]|0x20 != 'e' || digits == "" || rest != "" {
		return 0, ErrSyntax
	}
	exponent, err := strconv.Atoi(s[1:])
	if err != nil || exponent > MaxExponent || exponent < -MaxExponent {
		return 0, fmt.Errorf("has an exponent beyond ±%d", MaxExponent)
	}
	return exponent, nil
}

func cutSign(s string) (rest string, negative bool) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[1:], s[0] == '-'
	}
	return s, false
}

func cutDigits(s string) (digits, rest string) {
	i := 0
	for i < len(s) && s[i]-'0' <= 9 {
		i++
	}
	return s[:i], s[i:]
}

func digitsValue(whole, part string) Number {
	if len(whole)+len(part) > wordDigits {
		n, _ := new(big.Int).SetString(whole+part, 10)
		return FromBig(n)
	}
	var n int64
	for _, digits := range [...]string{whole, part} {
		for i := range len(digits) {
			n = 10*n + int64(digits[i]-'0')
		}
	}
	return Number{num: n}
}

func timesPowerOfTen(x Number, exponent int) Number {
	var power Number
	switch size := max(exponent, -exponent); {
	case size == 0 || x.IsZero():
		return x
	case size <= wordDigits:
		power = Number{num: powersOfTen[size]}
	default:
		power = FromBig(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(size)), nil))
	}
	if exponent < 0 {
		return x.Quo(power)
	}
	return x.Mul(power)
}

// String returns x in lowest terms, as "12" or "-3/2".
func (x Number) String() string { return string(x.appendText(nil)) }

// Display returns x for people: as a decimal where that is exact and short
// ("1.74" for 87/50), and as String does otherwise.
func (x Number) Display() string {
	const longest = 12
	if places, finite := x.view().FloatPrec(); finite && places <= longest {
		return x.view().FloatString(places)
	}
	return x.String()
}

func (x Number) appendText(b []byte) []byte {
	if x.wide != nil {
		return append(b, x.wide.RatString()...)
	}
	b = strconv.AppendInt(b, x.num, 10)
	if x.denLess != 0 {
		b = strconv.AppendInt(append(b, '/'), x.denLess+1, 10)
	}
	return b
}
