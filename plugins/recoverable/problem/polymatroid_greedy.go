package problem

import (
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
)

// CapTree is a box or a laminar polymatroid as a forest. Its nodes are the elements, then the capped sets.
type CapTree struct {
	Parent []int32 // −1 for none
	Cap    []exact.Number
}

// CapTree returns the forest of a box or a laminar polymatroid.
func (s *PolymatroidSpec) CapTree() CapTree {
	tree, _ := s.nest()
	return tree
}

// nest also returns a set that crosses another, or −1.
func (s *PolymatroidSpec) nest() (tree CapTree, crossing int32) {
	size, sets := s.Caps.Len(), s.Sets
	if s.Kind == KindBox {
		sets = []CappedSet{{matroid.Complement(size, nil), *s.Total}}
	}
	tree = CapTree{Parent: slices.Repeat([]int32{-1}, size+len(sets)), Cap: s.Caps.Numbers()}
	for _, set := range sets {
		tree.Cap = append(tree.Cap, set.Cap)
	}
	order := matroid.Complement(len(sets), nil)
	slices.SortStableFunc(order, func(i, j int32) int { return len(sets[j].Elements) - len(sets[i].Elements) })
	for _, i := range order {
		node := int32(size) + i
		for j, e := range sets[i].Elements {
			if j > 0 && tree.Parent[e] != tree.Parent[node] {
				return tree, i
			}
			tree.Parent[node], tree.Parent[e] = tree.Parent[e], node
		}
	}
	return tree, -1
}

// Greedy returns the greedy scan of a normalised polymatroid. It gives each of
// some distinct elements in turn as much as still fits, and the others nothing.
func (s *PolymatroidSpec) Greedy() func(order []int32) []exact.Number {
	size := s.Elements()
	var fill func(x []exact.Number, order []int32)
	switch s.Kind {
	case KindCoverage:
		fill = s.fillCoverage
	case KindTable:
		fill = s.fillTable
	case KindScaled:
		m := s.Of.Matroid()
		fill = func(x []exact.Number, order []int32) {
			for _, e := range m.Greedy(order) {
				x[e] = *s.Factor
			}
		}
	default:
		fill = s.CapTree().fill
	}
	return func(order []int32) []exact.Number {
		x := make([]exact.Number, size)
		fill(x, order)
		return x
	}
}

func (t CapTree) fill(x []exact.Number, order []int32) {
	room := slices.Clone(t.Cap[len(x):])
	for _, e := range order {
		x[e] = t.Cap[e]
		for set := t.Parent[e]; set >= 0; set = t.Parent[set] {
			x[e] = exact.Min(x[e], room[int(set)-len(x)])
		}
		for set := t.Parent[e]; set >= 0; set = t.Parent[set] {
			room[int(set)-len(x)] = room[int(set)-len(x)].Sub(x[e])
		}
	}
}

func (s *PolymatroidSpec) fillCoverage(x []exact.Number, order []int32) {
	covered := make([]bool, s.Weights.Len())
	for _, e := range order {
		for _, item := range s.Covers[e] {
			if !covered[item] {
				covered[item], x[e] = true, x[e].Add(s.Weights.At(int(item)))
			}
		}
	}
}

func (s *PolymatroidSpec) fillTable(x []exact.Number, order []int32) {
	set := 0
	for _, e := range order {
		x[e] = s.Values.At(set | 1<<e).Sub(s.Values.At(set))
		set |= 1 << e
	}
}
