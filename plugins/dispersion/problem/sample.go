package problem

import (
	"math/rand/v2"

	"github.com/optarium/optarium/sdk/exact"
)

// sample returns a multigraph or a forest with about size edges, short lengths and a simple δ.
func sample(random *rand.Rand, size int) *Instance {
	in := &Instance{
		Delta:   exact.Fraction([]int64{1, 2, 2, 2, 3, 5}[random.IntN(6)], 1+random.Int64N(3)),
		Lengths: exact.MakeVector(size),
	}
	forest, longest := random.IntN(3) == 0, 1+random.Int64N(4)
	in.Graph.Vertices = random.IntN(size+1) + min(size, 1)
	if forest {
		in.Graph.Vertices = size + random.IntN(2)
	}
	for e := range int32(size) {
		n := int32(in.Graph.Vertices)
		ends := [2]int32{random.Int32N(n), random.Int32N(n)}
		if forest {
			if e+1 == n || random.IntN(8) == 0 {
				continue
			}
			ends = [2]int32{e + 1, random.Int32N(e + 1)}
			if random.IntN(2) == 0 {
				ends[0], ends[1] = ends[1], ends[0]
			}
		}
		in.Graph.Edges = append(in.Graph.Edges, ends)
		in.Lengths.Append(exact.Int(1 + random.Int64N(longest)))
	}
	return in
}
