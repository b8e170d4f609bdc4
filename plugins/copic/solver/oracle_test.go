package solver

import (
	"slices"
	"testing"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

func maskOf(set []int32) (mask uint) {
	for _, e := range set {
		mask |= 1 << e
	}
	return mask
}

// Solvers and checker share the oracles, so each is compared with its family's definition.
func TestOraclesAgreeWithTheDefinitions(t *testing.T) {
	for seed := range uint64(1000 * *rounds) {
		random, size := sdk.NewRandom(seed), int(seed%11)
		f := problem.SampleFamily(random, problem.Kinds()[seed%10], size)
		oracle, want := f.Oracle(), slices.Sorted(slices.Values(allSets(&f)))
		var accepted, listed []uint
		for mask := range uint(1) << size {
			if oracle.Check("", elements(mask)) == nil {
				accepted = append(accepted, mask)
			}
		}
		sets, err := oracle.List(t.Context(), 1<<size)
		for _, set := range sets {
			listed = append(listed, maskOf(set))
		}
		if slices.Sort(listed); err != nil || !slices.Equal(accepted, want) || !slices.Equal(listed, want) {
			t.Fatalf("seed %d, %s: accepts %b and lists %b (%v), want %b", seed, f.Kind, accepted, listed, err, want)
		}
		for shift := int64(0); shift < 4 && len(want) > 0; shift++ {
			costs := family.Tabulate(size, func(int) exact.Number { return exact.Int(random.Int64N(6) - shift) })
			set, err := oracle.Cheapest(t.Context(), costs)
			if err != nil || set == nil || !slices.Contains(want, maskOf(set)) ||
				slices.ContainsFunc(want, func(mask uint) bool { return total(costs.Numbers(), mask).Less(family.Sum(costs, set)) }) {
				t.Fatalf("seed %d, %s: %v is not cheapest for %v (%v)", seed, f.Kind, set, costs.Numbers(), err)
			}
		}
	}
}
