package exact

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// numbers favours the edges of the machine word, where the representation changes.
func numbers() *rapid.Generator[Number] {
	words := rapid.OneOf(rapid.Int64Range(-12, 12), rapid.Int64(), rapid.SampledFrom([]int64{math.MinInt64, math.MaxInt64, -math.MaxInt64, 1 << 62, 1 << 32}))
	return rapid.Custom(func(t *rapid.T) Number {
		x := Fraction(words.Draw(t, "num"), words.Filter(func(n int64) bool { return n != 0 }).Draw(t, "den"))
		if rapid.IntRange(0, 4).Draw(t, "wide") == 0 {
			return FromRat(new(big.Rat).Mul(x.Rat(), big.NewRat(words.Draw(t, "factor"), 1)))
		}
		return x
	})
}

func TestArithmeticAgreesWithMathBig(t *testing.T) {
	check := func(t *rapid.T) {
		x, y := numbers().Draw(t, "x"), numbers().Draw(t, "y")
		a, b := x.Rat(), y.Rat()
		same := func(op string, got Number, want *big.Rat) {
			if got.String() != want.RatString() || !got.Equal(FromRat(want)) {
				t.Fatalf("%v %s %v = %v, want %v", x, op, y, got, want.RatString())
			}
		}
		same("+", x.Add(y), new(big.Rat).Add(a, b))
		same("-", x.Sub(y), new(big.Rat).Sub(a, b))
		same("*", x.Mul(y), new(big.Rat).Mul(a, b))
		same("floor", x.Floor(), new(big.Rat).SetInt(new(big.Int).Div(a.Num(), a.Denom())))
		same("parse", MustParse(x.String()), a)
		same("display", MustParse(x.Display()), a)
		if x.Cmp(y) != a.Cmp(b) || x.Sign() != a.Sign() || x.Ceil().Less(x) {
			t.Fatalf("%v and %v compare wrongly", x, y)
		}
		if !y.IsZero() {
			same("/", x.Quo(y), new(big.Rat).Quo(a, b))
			g := GCD(x, y)
			if p, q := x.Quo(g), y.Quo(g); !p.IsInt() || !q.IsInt() || new(big.Int).GCD(nil, nil, p.Rat().Num(), q.Rat().Num()).Cmp(big.NewInt(1)) != 0 {
				t.Fatalf("GCD(%v, %v) = %v", x, y, g)
			}
		}
	}
	for range 50 {
		rapid.Check(t, check)
	}
}

func TestVectorKeepsEveryEntry(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		entries := rapid.SliceOfN(numbers(), 0, 6).Draw(t, "entries")
		var v Vector
		if err := v.UnmarshalJSON(VectorOf(entries...).AppendJSON(nil, true)); err != nil || v.Len() != len(entries) || v.IsZero() {
			t.Fatal(v, err)
		}
		numerators, denominator, small := v.Scaled()
		for i, x := range entries {
			if !v.At(i).Equal(x) || small && !Fraction(numerators[i], denominator).Equal(x) {
				t.Fatalf("entry %d is %v, want %v", i, v.At(i), x)
			}
		}
	})
}

func TestParse(t *testing.T) {
	for spelling, want := range map[string]string{
		"0.1": "1/10", "+5": "5", "-.5": "-1/2", "5.": "5", "1e3": "1000", "25E-2": "1/4", "4/6": "2/3", "1/-2": "-1/2", "-0": "0",
		"0.000000000000000000e+00": "0", "1.000000000000000000e+01": "10", "9223372036854775808": "9223372036854775808",
	} {
		if x, err := Parse(spelling); err != nil || x.String() != want {
			t.Errorf("Parse(%q) = %v, %v; want %s", spelling, x, err, want)
		}
	}
	for _, bad := range []string{"", ".", "1,5", "1/0", "1/2/3", "1e", "e5", "0x10", "1_000", "NaN", "inf", " 1", "1e999999999", strings.Repeat("9", MaxDigits+1)} {
		if x, err := Parse(bad); err == nil {
			t.Errorf("Parse(%.20q) = %v, want an error", bad, x)
		}
	}
}

func TestCanonicalJSONQuotesWhatReadersWouldRound(t *testing.T) {
	v := VectorOf(Int(1<<53-1), Int(1<<53), Fraction(1, 2))
	if got := string(v.AppendJSON(nil, true)); got != `[9007199254740991,"9007199254740992","1/2"]` {
		t.Error(got)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("-12.50e-3")
	f.Fuzz(func(t *testing.T, s string) {
		x, err := Parse(s)
		if err != nil || strings.Contains(s, "/") {
			return
		}
		if want, ok := new(big.Rat).SetString(s); ok && want.Cmp(x.Rat()) != 0 {
			t.Fatalf("Parse(%q) = %v, want %v", s, x, want)
		}
	})
}
