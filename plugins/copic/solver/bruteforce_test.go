package solver

import (
	"math/bits"
	"slices"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// allSets lists a family as bit masks, straight from its definition and without its oracle.
func allSets(f *problem.Family) (sets []uint) {
	switch f.Kind {
	case problem.KindPaths:
		return allPaths(f.Graph, *f.Source, *f.Target, 0, 0)
	case problem.KindCuts:
		return allCuts(f)
	}
	for mask := range uint(1) << f.Elements() {
		if f.Kind == problem.KindSubsets || f.IsMatroid() && matroid.CheckBase("", f.Matroid(), elements(mask)) == nil ||
			f.Kind == problem.KindMatchings && isMatching(f.Graph, mask) {
			sets = append(sets, mask)
		}
	}
	if f.Kind == problem.KindMatchings {
		most := bits.OnesCount(slices.MaxFunc(sets, func(a, b uint) int { return bits.OnesCount(a) - bits.OnesCount(b) }))
		return slices.DeleteFunc(sets, func(mask uint) bool { return bits.OnesCount(mask) < most })
	}
	return sets
}

func elements(mask uint) (set []int32) {
	for ; mask != 0; mask &= mask - 1 {
		set = append(set, int32(bits.TrailingZeros(mask)))
	}
	return set
}

func isMatching(g *graph.Graph, mask uint) bool {
	var covered uint
	for _, e := range elements(mask) {
		covered |= 1<<g.Edges[e][0] | 1<<g.Edges[e][1]
	}
	return bits.OnesCount(covered) == 2*bits.OnesCount(mask)
}

func allPaths(g *graph.Graph, v, target int32, visited, used uint) (sets []uint) {
	if v == target {
		return []uint{used}
	}
	visited |= 1 << v
	for e, ends := range g.Edges {
		if next := g.Other(int32(e), v); (ends[0] == v || ends[1] == v && !g.Directed) && visited>>next&1 == 0 {
			sets = append(sets, allPaths(g, next, target, visited, used|1<<e)...)
		}
	}
	return sets
}

func allCuts(f *problem.Family) (sets []uint) {
	for side := uint(1); side+1 < 1<<f.Graph.Vertices; side++ {
		if f.Source != nil && (side>>*f.Source&1 == 0 || side>>*f.Target&1 == 1) {
			continue
		}
		var cut uint
		for e, ends := range f.Graph.Edges {
			cut |= (side>>ends[0] ^ side>>ends[1]) & 1 << e
		}
		sets = append(sets, cut)
	}
	slices.Sort(sets)
	return slices.Compact(sets)
}

// expanded returns all cells of Q, with 0 for "inf".
func expanded(in *problem.Instance) [][]exact.Number {
	q := make([][]exact.Number, in.Size(0))
	for i := range q {
		q[i] = make([]exact.Number, in.Size(1))
		for j := range q[i] {
			switch {
			case in.Q.Dense != nil:
				q[i][j] = in.Q.Dense[i].At(j)
			case in.Q.Diagonal != nil && i == j:
				q[i][j] = in.Q.Diagonal.Values.At(i)
			case in.Q.Factors != nil:
				for p, a := range in.Q.Factors.A {
					q[i][j] = q[i][j].Add(a.At(i).Mul(in.Q.Factors.B[p].At(j)))
				}
			}
		}
	}
	for _, entry := range in.Q.Entries {
		q[entry.Row][entry.Column] = entry.Value
	}
	return q
}

func total(values []exact.Number, mask uint) (sum exact.Number) {
	for ; mask != 0; mask &= mask - 1 {
		sum = sum.Add(values[bits.TrailingZeros(mask)])
	}
	return sum
}

// eachPair visits every pair of sets with its sum of Q.
func eachPair(in *problem.Instance, visit func(x, y uint, interaction exact.Number)) {
	q, seconds := expanded(in), allSets(&in.Second)
	for _, x := range allSets(&in.First) {
		load := make([]exact.Number, in.Size(1))
		for _, i := range elements(x) {
			for j := range load {
				load[j] = load[j].Add(q[i][j])
			}
		}
		for _, y := range seconds {
			visit(x, y, total(load, y))
		}
	}
}

func bruteForce(in *problem.Instance) (best *exact.Number) {
	var forbidden uint
	for e := 0; in.Q.Diagonal != nil && e < in.Size(0); e++ {
		if in.Q.Diagonal.Forbids(e) {
			forbidden |= 1 << e
		}
	}
	c, d := in.C.Numbers(), in.D.Numbers()
	eachPair(in, func(x, y uint, interaction exact.Number) {
		if cost := interaction.Add(total(c, x)).Add(total(d, y)); x&y&forbidden == 0 && (best == nil || cost.Less(*best)) {
			best = new(cost)
		}
	})
	return best
}
