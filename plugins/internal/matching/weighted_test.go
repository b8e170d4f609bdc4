package matching

import (
	"math/rand/v2"
	"testing"

	"github.com/optarium/optarium/sdk/exact"
)

// bestByMasks returns the least of cost − reward · (required vertices covered).
func bestByMasks(edges [][2]int32, costs []int64, required []bool, reward int64) int64 {
	best := make([]int64, 1<<len(required))
	for mask := range best {
		for e, ends := range edges {
			if pair := 1<<ends[0] | 1<<ends[1]; ends[0] != ends[1] && mask&pair == pair {
				best[mask] = min(best[mask], best[mask^pair]+costs[e]-reward*covers(ends, required))
			}
		}
	}
	return best[len(best)-1]
}

func covers(ends [2]int32, required []bool) (count int64) {
	for _, v := range ends {
		if required[v] {
			count++
		}
	}
	return count
}

func TestCheapestAgreesWithADynamicProgramme(t *testing.T) {
	const reward = 1 << 20
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := 2 + random.Int32N(11)
		edges, costs, required := make([][2]int32, random.Int32N(4*n)), []int64{}, make([]bool, n)
		for e := range edges {
			edges[e], costs = [2]int32{random.Int32N(n), random.Int32N(n)}, append(costs, random.Int64N(2+int64(seed%40))-int64(seed%23))
		}
		for v := range required {
			required[v] = seed%2 == 0 || random.IntN(2) == 0
		}
		chosen, _, err := Cheapest(t.Context(), edges, exact.Ints(costs...), required)
		var got int64
		used := map[int32]bool{}
		for _, e := range chosen {
			got, used[edges[e][0]], used[edges[e][1]] = got+costs[e]-reward*covers(edges[e], required), true, true
		}
		if want := bestByMasks(edges, costs, required, reward); err != nil || got != want || len(used) != 2*len(chosen) {
			t.Fatalf("seed %d: %v is worth %d, want %d (%v)", seed, chosen, got, want, err)
		}
	}
}
