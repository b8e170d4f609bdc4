package family

import (
	"slices"

	"github.com/optarium/optarium/plugins/internal/exchange"
	"github.com/optarium/optarium/plugins/internal/structure"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// Bases returns the family of a matroid's bases. The dual of a partition matroid
// is rewritten as one, and upper limits are capped at the size of their blocks.
func Bases(m matroid.Matroid) *Oracle {
	inner, isDual := m, false
	if dual, ok := m.(matroid.Dual); ok {
		inner, isDual = dual.Of, true
	}
	rank := 0
	if given, ok := inner.(*structure.Blocks); ok {
		blocks := &structure.Blocks{Block: given.Block, Rank: given.Rank}
		for b, size := range Sizes(given.Block, len(given.Lower)) {
			lower, upper := given.Lower[b], min(given.Upper[b], size)
			if isDual {
				lower, upper = size-upper, size-lower
			}
			blocks.Lower, blocks.Upper = append(blocks.Lower, lower), append(blocks.Upper, upper)
		}
		if isDual {
			blocks.Rank = blocks.Size() - given.Rank
		}
		m, rank = blocks, blocks.Rank
	} else {
		rank = matroid.Rank(m)
	}
	return &Oracle{Size: m.Size(), Signed: true, Greedy: true, Matroid: m, shape: &bases{m, rank}}
}

type bases struct {
	matroid matroid.Matroid
	rank    int
}

func (b *bases) Any() ([]int32, bool) {
	return b.matroid.Greedy(matroid.Complement(b.matroid.Size(), nil)), true
}

func (b *bases) check(path string, set []int32) error {
	return matroid.CheckBase(path, b.matroid, set)
}

func (b *bases) cheapest(_ work, costs exact.Vector) ([]int32, error) {
	return b.matroid.Greedy(matroid.Ascending(costs)), nil
}

func (b *bases) Settle(state []Choice) bool {
	order := make([]int32, 0, len(state))
	taken := 0
	for e, choice := range state {
		if choice != Out {
			order = append(order, int32(e))
		}
		if choice == In {
			order[taken], order[len(order)-1] = int32(e), order[taken]
			taken++
		}
	}
	switch base := b.matroid.Greedy(order); {
	case len(base) < b.rank || taken > b.rank || !slices.Equal(base[:taken], order[:taken]):
		return false
	case taken == b.rank:
		fixFree(state, Out)
	case len(order) == b.rank:
		fixFree(state, In)
	}
	return true
}

// leastLogCount returns the rank outside a base. Each subset of an independent set there extends, within that base, to another base.
func (b *bases) leastLogCount() int {
	base, _ := b.Any()
	return len(b.matroid.Greedy(matroid.Complement(b.matroid.Size(), base)))
}

func (b *bases) Quota() Quota {
	if m, ok := b.matroid.(*structure.Blocks); ok {
		return Quota{Block: m.Block, Lower: m.Lower, Upper: m.Upper, Least: m.Rank, Most: m.Rank}
	}
	return oneBlock(b.matroid.Size(), b.rank, b.rank)
}

func (b *bases) Normal() []exact.Number { return evenShares(b.matroid.Size(), b.rank) }

func evenShares(size, chosen int) []exact.Number {
	if chosen == 0 {
		return nil
	}
	return slices.Repeat([]exact.Number{exact.Fraction(1, int64(chosen))}, size)
}

// span chains the elements of each connected component of the matroid.
func (b *bases) span(w work) ([]Direction, bool, error) {
	size := b.matroid.Size()
	base, _ := b.Any()
	components := graph.NewUnionFind(size)
	if m, ok := b.matroid.(*structure.Blocks); ok {
		joinBlocks(m, base, components)
	} else {
		exchanges := exchange.New(b.matroid, base)
		var partners []int32
		for _, e := range matroid.Complement(size, base) {
			if err := w.ctx.Err(); err != nil {
				return nil, false, err
			}
			partners = exchanges.Partners(partners[:0], e)
			for _, f := range partners {
				components.Union(e, f)
			}
		}
	}
	var directions []Direction
	previous := make([]int32, size) // 1 + the last element seen of a component
	for e := range int32(size) {
		last := &previous[components.Find(e)]
		if *last > 0 {
			directions = append(directions, Direction{{e, 1}, {*last - 1, -1}})
		}
		*last = e + 1
	}
	return directions, true, nil
}

// joinBlocks finds the components in linear time. The blocks that can trade
// places with another form one, and so does each other block that is partly chosen.
func joinBlocks(m *structure.Blocks, base []int32, components graph.UnionFind) {
	chosen, sizes := make([]int, len(m.Lower)), Sizes(m.Block, len(m.Lower))
	for _, e := range base {
		chosen[m.Block[e]]++
	}
	var givers, takers []int32
	for b, count := range chosen {
		if count > m.Lower[b] {
			givers = append(givers, int32(b))
		}
		if count < m.Upper[b] {
			takers = append(takers, int32(b))
		}
	}
	hasOther := func(blocks []int32, b int32) bool { return len(blocks) > 1 || len(blocks) == 1 && blocks[0] != b }
	anchors := make([]int32, len(chosen)+1) // 1 + an element of each block, and last of all that trade
	for e, b := range m.Block {
		anchor := &anchors[b]
		if chosen[b] > m.Lower[b] && hasOther(takers, b) || chosen[b] < m.Upper[b] && hasOther(givers, b) {
			anchor = &anchors[len(chosen)]
		} else if chosen[b] == 0 || chosen[b] == sizes[b] {
			continue
		}
		if *anchor > 0 {
			components.Union(int32(e), *anchor-1)
		}
		*anchor = int32(e) + 1
	}
}
