package exchange

import (
	"slices"
	"testing"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk"
)

// opaque hides a matroid's structure.
type opaque struct{ matroid.Matroid }

func TestPartnersAgreeWithScansAlongRandomWalks(t *testing.T) {
	for seed := range uint64(600) {
		random := sdk.NewRandom(seed)
		size := 1 + random.IntN(24)
		spec := matroid.Sample(random, "", size)
		m := spec.Matroid()
		start := m.Greedy(matroid.Complement(size, nil))
		fast, slow := New(m, start), New(opaque{m}, start)
		for range 40 {
			e := random.Int32N(int32(size))
			got, want := fast.Partners(nil, e), slow.Partners(nil, e)
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Fatalf("seed %d, %s: element %d has partners %v, want %v", seed, spec.Kind, e, got, want)
			}
			if len(want) == 0 {
				continue
			}
			out, in := e, want[random.IntN(len(want))]
			if !slow.Contains(out) {
				out, in = in, out
			}
			fast.Swap(out, in)
			slow.Swap(out, in)
		}
		if err := matroid.CheckBase("base", m, Elements(fast, size)); err != nil {
			t.Fatalf("seed %d, %s: %v", seed, spec.Kind, err)
		}
	}
}
