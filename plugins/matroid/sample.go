package matroid

import (
	"math/rand/v2"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// Sample returns a random normalised Spec of one of the Kinds, or of any for "",
// with size elements. It is rich in loops, parallel elements and empty blocks.
func Sample(random *rand.Rand, kind string, size int) Spec {
	if kinds := Kinds(); kind == "" {
		kind = kinds[random.IntN(len(kinds))]
	}
	switch kind {
	case KindUniform:
		return Uniform(size, random.IntN(size+1))
	case KindGraphic:
		g := graph.Graph{Vertices: 1 + size/3 + random.IntN(size/2+2), Edges: make([][2]int32, size)}
		for e := range g.Edges {
			g.Edges[e] = [2]int32{random.Int32N(int32(g.Vertices)), random.Int32N(int32(g.Vertices))}
		}
		return Graphic(g)
	case KindLinear:
		return sampleLinear(random, size)
	case KindDual:
		return Spec{Kind: KindDual, Of: new(Sample(random, "", size))}
	default:
		return sampleBlocks(random, kind, size)
	}
}

func sampleBlocks(random *rand.Rand, kind string, size int) Spec {
	sizes := make([]int, 1+random.IntN(size/3+2))
	blocks := make([]int32, size)
	for e := range blocks {
		blocks[e] = random.Int32N(int32(len(sizes)))
		sizes[blocks[e]]++
	}
	lower, ranks, upper, rank := make([]int, len(sizes)), make([]int, len(sizes)), make([]int, len(sizes)), 0
	for b, n := range sizes {
		ranks[b] = (random.IntN(n+1) + random.IntN(n+2)) / 2
		lower[b], upper[b], rank = random.IntN(ranks[b]+1), ranks[b]+random.IntN(3), rank+ranks[b]
	}
	if kind == KindPartition {
		return Spec{Kind: kind, Blocks: blocks, Ranks: ranks}
	}
	return Spec{Kind: kind, Blocks: blocks, Lower: lower, Upper: upper, Rank: &rank}
}

func sampleLinear(random *rand.Rand, size int) Spec {
	const mostRows = 12 // elimination over the rationals is slow beyond
	prime := []int64{0, 2, 3, 1<<61 - 1}[random.IntN(4)]
	rows := 1 + random.IntN(min(size/2+1, mostRows))
	columns := make([]exact.Vector, size)
	for e := range columns {
		for range rows {
			entry := random.Int64N(4) - 1
			if prime > 0 {
				entry = (entry + prime) % prime
			}
			columns[e].Append(exact.Int(entry))
		}
	}
	return Spec{Kind: KindLinear, Field: new(exact.Int(prime)), Columns: columns}
}
