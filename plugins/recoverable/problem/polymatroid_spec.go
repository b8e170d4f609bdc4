package problem

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

// The kinds of PolymatroidSpec.
const (
	KindBox      = "box"
	KindLaminar  = "laminar"
	KindCoverage = "coverage"
	KindScaled   = "scaled"
	KindTable    = "table"
)

var polymatroidKinds = []string{KindBox, KindLaminar, KindCoverage, KindScaled, KindTable}

const maxTableElements = 20

// PolymatroidSpec describes a polymatroid by whole numbers. Each kind has only its own fields.
type PolymatroidSpec struct {
	Kind    string        `json:"kind" sdk:"required" help:"box, laminar, coverage, scaled or table"`
	Caps    exact.Vector  `json:"caps,omitzero" help:"box, laminar: the most of each element"`
	Total   *exact.Number `json:"total,omitzero" help:"box: the most of all together"`
	Sets    []CappedSet   `json:"sets,omitzero" help:"laminar: caps on sets that are nested or disjoint"`
	Weights exact.Vector  `json:"weights,omitzero" help:"coverage: the weight of each item"`
	Covers  [][]int32     `json:"covers,omitzero" help:"coverage: the items that each element covers"`
	Factor  *exact.Number `json:"factor,omitzero" help:"scaled: multiplies the rank of a matroid"`
	Of      *matroid.Spec `json:"of,omitzero" help:"scaled: the matroid"`
	Values  exact.Vector  `json:"values,omitzero" help:"table: f(U) at the index with bit e for each element e of U; at most 20 elements"`
}

// CappedSet limits the total amount of some elements.
type CappedSet struct {
	Elements []int32      `json:"elements" sdk:"required" help:"the set"`
	Cap      exact.Number `json:"cap" sdk:"required" help:"the most of them together"`
}

// Elements returns the number of elements.
func (s *PolymatroidSpec) Elements() int {
	switch s.Kind {
	case KindCoverage:
		return len(s.Covers)
	case KindScaled:
		return s.Of.Elements()
	case KindTable:
		return bits.Len(uint(s.Values.Len())) - 1
	}
	return s.Caps.Len()
}

func (s *PolymatroidSpec) normalize(path string) error {
	if !slices.Contains(polymatroidKinds, s.Kind) {
		return fmt.Errorf("%s.kind: %w", path, text.Unknown("kind of polymatroid", s.Kind, polymatroidKinds))
	}
	if s.Kind == KindLaminar && s.Sets == nil {
		s.Sets = []CappedSet{}
	}
	if err := s.checkFields(path); err != nil {
		return err
	}
	err := cmp.Or(checkAllWhole(path+".caps", s.Caps), checkAllWhole(path+".weights", s.Weights), checkAllWhole(path+".values", s.Values))
	if err != nil {
		return err
	}
	switch s.Kind {
	case KindBox:
		return checkWhole(path+".total", *s.Total)
	case KindLaminar:
		return s.checkSets(path)
	case KindCoverage:
		return checkLists(s.Weights.Len(), s.Covers, path+".covers[%d]", "item")
	case KindScaled:
		return cmp.Or(checkWhole(path+".factor", *s.Factor), s.Of.Normalize(path+".of"))
	}
	return s.checkTable(path + ".values")
}

func (s *PolymatroidSpec) checkFields(path string) error {
	for _, field := range []struct {
		name          string
		given, wanted bool
	}{
		{"caps", !s.Caps.IsZero(), s.Kind == KindBox || s.Kind == KindLaminar},
		{"total", s.Total != nil, s.Kind == KindBox},
		{"sets", s.Sets != nil, s.Kind == KindLaminar},
		{"weights", !s.Weights.IsZero(), s.Kind == KindCoverage},
		{"covers", s.Covers != nil, s.Kind == KindCoverage},
		{"factor", s.Factor != nil, s.Kind == KindScaled},
		{"of", s.Of != nil, s.Kind == KindScaled},
		{"values", !s.Values.IsZero(), s.Kind == KindTable},
	} {
		if field.given && !field.wanted {
			return fmt.Errorf("%s.%s: is no field of the kind %s", path, field.name, s.Kind)
		} else if field.wanted && !field.given {
			return fmt.Errorf("%s: the kind %s needs the field %q", path, s.Kind, field.name)
		}
	}
	return nil
}

// checkLists refuses a list with an entry that is repeated or not below size. Path has a %d for the list.
func checkLists(size int, lists [][]int32, path, noun string) error {
	seenIn := slices.Repeat([]int{-1}, size)
	for i, list := range lists {
		for j, e := range list {
			if e < 0 || int(e) >= size {
				return fmt.Errorf(path+"[%d]: there is no %s %d among %d, counted from 0", i, j, noun, e, size)
			}
			if seenIn[e] == i {
				return fmt.Errorf(path+"[%d]: %s %d is listed twice", i, j, noun, e)
			}
			seenIn[e] = i
		}
	}
	return nil
}

func (s *PolymatroidSpec) checkSets(path string) error {
	lists := make([][]int32, len(s.Sets))
	for i, set := range s.Sets {
		if err := checkWhole(fmt.Sprintf("%s.sets[%d].cap", path, i), set.Cap); err != nil {
			return err
		}
		lists[i] = set.Elements
	}
	if err := checkLists(s.Caps.Len(), lists, path+".sets[%d].elements", "element"); err != nil {
		return err
	}
	if _, crossing := s.nest(); crossing >= 0 {
		return fmt.Errorf("%s.sets[%d]: crosses another set; sets must be nested or disjoint", path, crossing)
	}
	return nil
}

func (s *PolymatroidSpec) checkTable(path string) error {
	size := s.Elements()
	if size < 0 || size > maxTableElements || s.Values.Len() != 1<<size {
		return fmt.Errorf("%s: needs 2^n entries for n elements, n at most %d, but has %d", path, maxTableElements, s.Values.Len())
	}
	f := s.Values.Numbers()
	if !f[0].IsZero() {
		return fmt.Errorf("%s[0]: the empty set must have the value 0", path)
	}
	for set := range f {
		for e := 1; e < len(f); e <<= 1 {
			if set&e != 0 {
				continue
			}
			gain := f[set|e].Sub(f[set])
			if gain.Sign() < 0 {
				return fmt.Errorf("%s[%d]: is below the value of its subset %d, so this is no polymatroid", path, set|e, set)
			}
			for g := e << 1; g < len(f); g <<= 1 {
				if set&g == 0 && gain.Less(f[set|e|g].Sub(f[set|g])) {
					return fmt.Errorf("%s[%d]: with entry %d it exceeds entries %d and %d together, so this is not submodular", path, set|e|g, set, set|e, set|g)
				}
			}
		}
	}
	return nil
}
