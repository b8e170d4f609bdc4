package problem

import (
	"fmt"
	"math/rand/v2"

	"github.com/optarium/optarium/sdk"
)

var (
	plantedSize   = sizeParam("intervals", "100", "3", "how many")
	plantedShare  = shareParam("terminals", "3/4", "the chance that an interval of a planted cycle is a terminal")
	plantedBridge = sizeParam("cut", "3", "0", "how many intervals the planted cut has")
)

var plantedYes = sdk.Generator[Instance]{
	Name:    "planted-yes",
	Summary: "a hidden cycle through all terminals, among decoys",
	Params:  []sdk.Param{plantedSize, plantedShare},
	Generate: func(random *rand.Rand, params sdk.Params) (*Instance, error) {
		return plant(random, params, 1, 0)
	},
}

var plantedNo = sdk.Generator[Instance]{
	Name:    "planted-no",
	Summary: "a hidden cut with one island too many for a cycle; unless it is empty, one path covers all terminals",
	Params:  []sdk.Param{plantedSize, plantedShare, plantedBridge},
	Generate: func(random *rand.Rand, params sdk.Params) (*Instance, error) {
		return plant(random, params, max(2, params.Int("cut")+1), params.Int("cut"))
	},
}

var plantedPaths = sdk.Generator[Instance]{
	Name:    "planted",
	Summary: "a hidden cut and its islands, with a known optimum",
	Params:  []sdk.Param{plantedSize, plantedShare, plantedBridge, sizeParam("paths", "3", "1", "the optimum")},
	Generate: func(random *rand.Rand, params sdk.Params) (*Instance, error) {
		return plant(random, params, params.Int("paths")+params.Int("cut"), params.Int("cut"))
	},
}

// plant makes islands that each hold a cycle through their terminals, and a cut
// whose intervals each contain a different pair of neighbouring islands. So
// islands − cut paths are needed, and suffice.
func plant(random *rand.Rand, params sdk.Params, islands, cut int) (*Instance, error) {
	n := params.Int("intervals")
	if n < 3*islands+cut {
		return nil, fmt.Errorf("intervals: %d islands and a cut of %d need at least %d", islands, cut, 3*islands+cut)
	}
	d := &draft{random: random, intervals: make([]Interval, 0, n)}
	isTerminal := d.chance(params.Number("terminals"))
	sizes := make([]int, islands)
	for range n - 3*islands - cut {
		sizes[random.IntN(islands)]++
	}
	borders := make([]int64, islands+1)
	for i, extra := range sizes {
		borders[i+1] = d.plantIsland(borders[i], 3+extra-extra/4, extra/4, isTerminal) + d.between(1, 10)
	}
	for _, i := range random.Perm(islands - 1)[:cut] {
		d.add(borders[i]-d.between(0, 40), borders[i+2]+d.between(0, 40), isTerminal())
	}
	return d.shuffle().instance(), nil
}

// plantIsland lays two strands of touching intervals from a common start to a common end, which it returns.
func (d *draft) plantIsland(start int64, size, decoys int, isTerminal func() bool) (end int64) {
	strands := [2]int64{start, start}
	end = start
	for i := range size - 2 {
		strand := d.random.IntN(2)
		end += d.between(1, 10)
		d.add(strands[strand], end, i == 0 || isTerminal())
		strands[strand] = end
	}
	end += d.between(1, 10)
	d.add(strands[0], end, isTerminal())
	d.add(strands[1], end, isTerminal())
	for range decoys {
		left := d.between(start, end)
		d.add(left, min(end, left+d.between(0, 8)), false)
	}
	return end
}
