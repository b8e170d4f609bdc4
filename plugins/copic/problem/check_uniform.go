package problem

import (
	"fmt"
	"slices"

	"github.com/optarium/optarium/plugins/internal/structure"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
)

// Part is a block from which each side takes a fixed number of elements.
type Part struct {
	Elements []int32
	Ranks    [2]int
}

// UniformParts recognises a diagonal Q with two uniform matroids, or with two
// partition matroids on the same blocks. Otherwise it returns nil twice.
func UniformParts(in *Instance, oracles Oracles) ([]Part, *Diagonal) {
	first, _ := oracles[0].Matroid.(*structure.Blocks)
	second, _ := oracles[1].Matroid.(*structure.Blocks)
	if first == nil || second == nil || !slices.Equal(first.Lower, first.Upper) || !slices.Equal(second.Lower, second.Upper) ||
		len(first.Lower) != len(second.Lower) || !slices.Equal(first.Block, second.Block) {
		return nil, nil
	}
	diagonal := in.AsDiagonal()
	if diagonal == nil {
		return nil, nil
	}
	parts := make([]Part, len(first.Lower))
	for b := range parts {
		parts[b] = Part{Elements: make([]int32, 0, len(first.Block)/len(parts)), Ranks: [2]int{first.Lower[b], second.Lower[b]}}
	}
	for e, b := range first.Block {
		parts[b].Elements = append(parts[b].Elements, int32(e))
	}
	return parts, diagonal
}

// Overcrowded returns the forbidden elements of a part that has no room for both sets, or nil.
func Overcrowded(parts []Part, diagonal *Diagonal) []int32 {
	for p := 0; diagonal.Forbidden != nil && p < len(parts); p++ {
		forbidden := slices.DeleteFunc(slices.Clone(parts[p].Elements), func(e int32) bool { return !diagonal.Forbids(int(e)) })
		if ranks := parts[p].Ranks; ranks[0]+ranks[1] > 2*len(parts[p].Elements)-len(forbidden) {
			return forbidden
		}
	}
	return nil
}

// move is a change in whether an element is in the first and in the second set.
type move [2]int

// exchanges are, up to signs and the order of the sides, the minimal lists of
// moves that keep both sizes. Any better solution differs by a sum of them.
var exchanges = [][]move{
	{{1, 0}, {-1, 0}}, {{1, 1}, {-1, -1}}, {{1, 1}, {-1, 0}, {0, -1}}, {{1, 1}, {1, -1}, {-1, 0}, {-1, 0}},
}

type offer struct {
	element int32
	change  exact.Number
}

// offers holds the cheapest elements for each move.
type offers [3][3][]offer

func (o *offers) add(m move, candidate offer) {
	const kept = 2 // the other moves of an exchange can take only one of them
	list := &o[m[0]+1][m[1]+1]
	at := len(*list)
	for at > 0 && candidate.change.Less((*list)[at-1].change) {
		at--
	}
	if at < kept {
		*list = slices.Insert(*list, at, candidate)
		*list = (*list)[:min(kept, len(*list))]
	}
}

// improve returns distinct elements for the moves that together lower the cost, or nil.
func (o *offers) improve(moves []move, used []int32, change exact.Number) []int32 {
	if len(moves) == 0 {
		if change.Sign() < 0 {
			return used
		}
		return nil
	}
	for _, candidate := range o[moves[0][0]+1][moves[0][1]+1] {
		if slices.Contains(used, candidate.element) {
			continue
		}
		if found := o.improve(moves[1:], append(used, candidate.element), change.Add(candidate.change)); found != nil {
			return found
		}
	}
	return nil
}

// localTest confirms in linear time that no exchange improves a solution.
func (c checker) localTest(parts []Part, diagonal *Diagonal, s *Solution) error {
	n := c.in.Size(0)
	x, y := matroid.Members(n, s.First), matroid.Members(n, s.Second)
	bit := map[bool]int{true: 1}
	for _, part := range parts {
		var best offers
		for _, e := range part.Elements {
			first, second := c.in.C.At(int(e)), c.in.D.At(int(e))
			costs := [2][2]exact.Number{{{}, second}, {first, first.Add(second).Add(diagonal.Values.At(int(e)))}}
			i, j := bit[x[e]], bit[y[e]]
			for _, to := range [...]move{{1 - i, j}, {i, 1 - j}, {1 - i, 1 - j}} {
				if to != (move{1, 1}) || !diagonal.Forbids(int(e)) {
					best.add(move{to[0] - i, to[1] - j}, offer{e, costs[to[0]][to[1]].Sub(costs[i][j])})
				}
			}
		}
		for _, exchange := range exchanges {
			for symmetry := range 8 {
				moves := slices.Clone(exchange)
				for k, m := range moves {
					moves[k] = move{m[symmetry>>2] * (1 - symmetry&1*2), m[1-symmetry>>2] * (1 - symmetry&2)}
				}
				if elements := best.improve(moves, nil, exact.Number{}); elements != nil {
					return fmt.Errorf("the solution is not optimal: an exchange of the elements %v improves it", elements)
				}
			}
		}
	}
	return nil
}
