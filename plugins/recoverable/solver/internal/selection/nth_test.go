package selection

import (
	"math"
	"slices"
	"testing"

	"github.com/optarium/optarium/sdk"
)

func TestNthAgreesWithSorting(t *testing.T) {
	random := sdk.NewRandom(1)
	patterns := []func(i, n int) int64{
		func(int, int) int64 { return random.Int64() },
		func(int, int) int64 { return math.MaxInt64 - random.Int64N(3) },
		func(i, _ int) int64 { return int64(-i) },
		func(i, n int) int64 { return int64(min(i, n-i)) },
		func(i, _ int) int64 { return int64(i % 16) },
	}
	for n := 1; n < 20_000; n += 1 + n/8 {
		for p, pattern := range patterns {
			values := make([]int64, n)
			for i := range values {
				values[i] = pattern(i, n)
			}
			k, want := random.IntN(n), slices.Sorted(slices.Values(values))
			if got := nth(values, k); got != want[k] || slices.Min(values[k:]) < got {
				t.Fatalf("pattern %d, entry %d of %d: got %d, want %d with nothing less behind it", p, k, n, got, want[k])
			}
		}
	}
}
