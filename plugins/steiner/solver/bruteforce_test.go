package solver

import (
	"math/bits"

	"github.com/optarium/optarium/plugins/steiner/problem"
)

// bruteForce answers both problems by dynamic programs over subsets, on the explicit graph.
func bruteForce(in *problem.Instance) (paths int, cycle bool) {
	n := in.Intervals.Len()
	adjacent, terminals := make([]uint, n), uint(0)
	for v := range n {
		for w := range n {
			a, b := in.Intervals.At(v)
			if c, d := in.Intervals.At(w); v != w && !b.Less(c) && !d.Less(a) {
				adjacent[v] |= 1 << w
			}
		}
	}
	for _, v := range in.Terminals {
		terminals |= 1 << v
	}
	// For a set: the fewest paths that it splits into, where the last of those can
	// end, and where one path through all of it from its lowest member can end.
	fewest, lastEnds, tourEnds := make([]int, 1<<n), make([]uint, 1<<n), make([]uint, 1<<n)
	paths = len(in.Terminals)
	for set := uint(1); set < 1<<n; set++ {
		fewest[set] = n + 1
		lowest := bits.TrailingZeros(set)
		for v := range n {
			rest := set &^ (1 << v)
			if rest == set {
				continue
			}
			count := fewest[rest]
			if lastEnds[rest]&adjacent[v] == 0 {
				count++
			}
			if count < fewest[set] {
				fewest[set], lastEnds[set] = count, 0
			}
			if count == fewest[set] {
				lastEnds[set] |= 1 << v
			}
			if rest == 0 || v != lowest && tourEnds[rest]&adjacent[v] != 0 {
				tourEnds[set] |= 1 << v
			}
		}
		if set&terminals == terminals {
			paths = min(paths, fewest[set])
			cycle = cycle || bits.OnesCount(set) >= 3 && tourEnds[set]&adjacent[lowest] != 0
		}
	}
	return paths, cycle
}
