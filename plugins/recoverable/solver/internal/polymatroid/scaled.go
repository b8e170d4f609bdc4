package polymatroid

import (
	"slices"

	"github.com/optarium/optarium/plugins/internal/exchange"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/sdk/exact"
)

// scaled is a sum of matroid bases, whose weights add up to the factor. It has an
// arc wherever one of them allows the swap. The list is also the checker's witness.
type scaled struct {
	m     matroid.Matroid
	parts []*part
	list  []int32
}

type part struct {
	matroid.Base
	weight exact.Number
	mark   uint64 // of the elements; equal bases have equal marks
}

func newScaled(spec *problem.PolymatroidSpec, order []int32) *scaled {
	s := &scaled{m: spec.Of.Matroid()}
	if spec.Factor.Sign() > 0 {
		s.parts = []*part{{Base: exchange.New(s.m, s.m.Greedy(order)), weight: *spec.Factor}}
	}
	return s
}

func (s *scaled) nodes() int { return s.m.Size() }

func (s *scaled) neighbours(list []int32, node int32, heads bool) []int32 {
	for _, p := range s.parts {
		if p.Contains(node) != heads {
			list = p.Partners(list, node)
		}
	}
	if len(s.parts) > 1 {
		slices.Sort(list)
		list = slices.Compact(list)
	}
	return list
}

func (s *scaled) allows(p *part, in, out int32) bool {
	if p.Contains(in) || !p.Contains(out) {
		return false
	}
	s.list = p.Partners(s.list[:0], in)
	return slices.Contains(s.list, out)
}

func (s *scaled) capacity(from, to int32) (total exact.Number) {
	for _, p := range s.parts {
		if s.allows(p, from, to) {
			total = total.Add(p.weight)
		}
	}
	return total
}

// push swaps in whole bases while it can, so that it splits at most one, and then merges equal bases.
func (s *scaled) push(from, to int32, amount exact.Number) {
	for _, p := range s.parts {
		if amount.IsZero() || !s.allows(p, from, to) {
			continue
		}
		if amount.Less(p.weight) {
			s.parts = append(s.parts, &part{exchange.New(s.m, s.elements(p)), p.weight.Sub(amount), p.mark})
			p.weight = amount
		}
		p.Swap(to, from)
		amount, p.mark = amount.Sub(p.weight), p.mark^scramble(from)^scramble(to)
	}
	byMark := map[uint64]*part{}
	s.parts = slices.DeleteFunc(s.parts, func(p *part) bool {
		if twin := byMark[p.mark]; twin != nil && slices.Equal(s.elements(twin), s.elements(p)) {
			twin.weight = twin.weight.Add(p.weight)
			return true
		}
		byMark[p.mark] = p
		return false
	})
}

func scramble(e int32) uint64 {
	x := uint64(e+1) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}

func (s *scaled) elements(p *part) []int32 { return exchange.Elements(p, s.m.Size()) }

func witness(p point) (bases []problem.WeightedBase) {
	if s, ok := p.(*scaled); ok {
		for _, p := range s.parts {
			bases = append(bases, problem.WeightedBase{Weight: p.weight, Elements: s.elements(p)})
		}
	}
	return bases
}
