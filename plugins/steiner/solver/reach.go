package solver

import (
	"math/bits"

	"github.com/optarium/optarium/plugins/steiner/problem"
)

// reaches completes the sorting: it places each left end among the right ends,
// and so returns for each interval the first rank that it meets. A directory by
// leading digits leaves O(1) steps for evenly spread ends, and O(log n) at worst.
func reaches(sorted []problem.Interval) []int32 {
	reach := make([]int32, len(sorted))
	if len(sorted) == 0 {
		return reach
	}
	least := sorted[0].Right
	span := uint64(sorted[len(sorted)-1].Right - least)
	shift := max(0, bits.Len64(span)-bits.Len(uint(len(sorted))))
	slot := func(x int64) uint64 { return uint64(max(x, least)-least) >> shift }
	endBy := make([]int32, span>>shift+1) // how many intervals end in a slot or before it
	for _, v := range sorted {
		endBy[slot(v.Right)]++
	}
	for s := 1; s < len(endBy); s++ {
		endBy[s] += endBy[s-1]
	}
	// In batches, so that the cache misses of long intervals overlap.
	var rights [256]int64
	for start := 0; start < len(sorted); start += len(rights) {
		batch := sorted[start:min(start+len(rights), len(sorted))]
		for i, v := range batch {
			reach[start+i] = min(int32(start+i), endBy[slot(v.Left)])
		}
		for i := range batch {
			rights[i] = sorted[max(0, reach[start+i]-1)].Right
		}
		for i, v := range batch {
			if rights[i] >= v.Left {
				reach[start+i] = gallopBack(sorted, reach[start+i], v.Left)
			}
		}
	}
	return reach
}

// gallopBack returns the first rank that ends at x or later, given one that does.
func gallopBack(sorted []problem.Interval, rank int32, x int64) int32 {
	step := int32(1)
	for ; step <= rank && sorted[rank-step].Right >= x; step *= 2 {
		rank -= step
	}
	for step /= 2; step > 0; step /= 2 {
		if step <= rank && sorted[rank-step].Right >= x {
			rank -= step
		}
	}
	return rank
}
