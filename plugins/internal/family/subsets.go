package family

import "github.com/optarium/optarium/sdk/exact"

// Subsets returns the family of all sets of n elements.
func Subsets(n int) *Oracle { return &Oracle{Size: n, Signed: true, Greedy: true, shape: subsets(n)} }

type subsets int

func (subsets) Any() ([]int32, bool)        { return []int32{}, true }
func (subsets) Settle([]Choice) bool        { return true }
func (n subsets) Quota() Quota              { return oneBlock(int(n), 0, int(n)) }
func (subsets) Normal() []exact.Number      { return nil }
func (subsets) check(string, []int32) error { return nil }

func (n subsets) cheapest(_ work, costs exact.Vector) ([]int32, error) {
	set := []int32{}
	scaled, _, small := costs.Scaled()
	for e := range int(n) {
		if small && scaled[e] < 0 || !small && costs.At(e).Sign() < 0 {
			set = append(set, int32(e))
		}
	}
	return set, nil
}

func (n subsets) span(work) ([]Direction, bool, error) {
	directions := make([]Direction, n)
	for e := range directions {
		directions[e] = Direction{{int32(e), 1}}
	}
	return directions, true, nil
}
