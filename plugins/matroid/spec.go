package matroid

import (
	"github.com/optarium/optarium/plugins/internal/structure"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// The kinds of Spec.
const (
	KindUniform              = "uniform"
	KindPartition            = "partition"
	KindGeneralizedPartition = "generalized-partition"
	KindGraphic              = "graphic"
	KindLinear               = "linear"
	KindDual                 = "dual"
)

// Kinds returns the kinds of Spec.
func Kinds() []string {
	return []string{KindUniform, KindPartition, KindGeneralizedPartition, KindGraphic, KindLinear, KindDual}
}

// MaxSize is the most elements that a uniform matroid may declare, so that a
// short file cannot ask for endless memory.
const MaxSize = 50_000_000

// Spec describes a built-in matroid. Each kind has only its own fields.
//
// A type with further kinds can embed it, and validate those with CheckFields.
type Spec struct {
	Kind    string         `json:"kind" sdk:"required" help:"uniform, partition, generalized-partition, graphic, linear or dual"`
	Size    *int           `json:"size,omitzero" help:"uniform: the number of elements"`
	Rank    *int           `json:"rank,omitzero" help:"uniform, generalized-partition: the number of elements in a base"`
	Blocks  []int32        `json:"blocks,omitzero" help:"partition kinds: each element's block"`
	Ranks   []int          `json:"ranks,omitzero" help:"partition: how many elements a base has in each block"`
	Lower   []int          `json:"lower,omitzero" help:"generalized-partition: the fewest elements in each block"`
	Upper   []int          `json:"upper,omitzero" help:"generalized-partition: the most elements in each block"`
	Graph   *graph.Graph   `json:"graph,omitzero" help:"graphic: the elements are its edges, and the bases its spanning forests"`
	Field   *exact.Number  `json:"field,omitzero" help:"linear: a prime below 2^63, or 0 for the rationals"`
	Columns []exact.Vector `json:"columns,omitzero" help:"linear: a vector for each element"`
	Of      *Spec          `json:"of,omitzero" help:"dual: the matroid whose bases are complemented"`
}

// Uniform describes the subsets of rank elements out of size.
func Uniform(size, rank int) Spec { return Spec{Kind: KindUniform, Size: &size, Rank: &rank} }

// Graphic describes the spanning forests of g.
func Graphic(g graph.Graph) Spec { return Spec{Kind: KindGraphic, Graph: &g} }

// Elements returns the size of a normalised Spec's matroid.
func (s *Spec) Elements() int {
	switch s.Kind {
	case KindUniform:
		return *s.Size
	case KindGraphic:
		return len(s.Graph.Edges)
	case KindLinear:
		return len(s.Columns)
	case KindDual:
		return s.Of.Elements()
	default:
		return len(s.Blocks)
	}
}

// Matroid returns the matroid of a normalised Spec. It shares the Spec's lists.
func (s *Spec) Matroid() Matroid {
	switch s.Kind {
	case KindUniform:
		return &structure.Blocks{Block: make([]int32, *s.Size), Lower: []int{*s.Rank}, Upper: []int{*s.Rank}, Rank: *s.Rank}
	case KindPartition:
		rank := 0
		for _, r := range s.Ranks {
			rank += r
		}
		return &structure.Blocks{Block: s.Blocks, Lower: s.Ranks, Upper: s.Ranks, Rank: rank}
	case KindGeneralizedPartition:
		return &structure.Blocks{Block: s.Blocks, Lower: s.Lower, Upper: s.Upper, Rank: *s.Rank}
	case KindGraphic:
		return structure.NewForests(*s.Graph)
	case KindDual:
		if s.Of.Kind == KindDual {
			return s.Of.Of.Matroid()
		}
		return Dual{s.Of.Matroid()}
	}
	prime, _ := s.Field.Int64()
	if prime == 0 {
		return linear(structure.Rationals{}, s.Columns, func(x exact.Number) exact.Number { return x })
	}
	return linear(structure.Modulo(prime), s.Columns, func(x exact.Number) uint64 {
		residue, _ := x.Int64()
		return uint64(residue)
	})
}

func linear[T any](field structure.Field[T], columns []exact.Vector, convert func(exact.Number) T) Matroid {
	m := &structure.Linear[T]{Field: field, Columns: make([][]T, len(columns))}
	for e, column := range columns {
		m.Columns[e] = make([]T, column.Len())
		for i := range column.Len() {
			m.Columns[e][i] = convert(column.At(i))
		}
	}
	return m
}
