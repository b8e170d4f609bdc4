package matroid

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

var fieldsOfKind = map[string][]string{
	KindUniform:              {"size", "rank"},
	KindPartition:            {"blocks", "ranks"},
	KindGeneralizedPartition: {"blocks", "lower", "upper", "rank"},
	KindGraphic:              {"graph"},
	KindLinear:               {"field", "columns"},
	KindDual:                 {"of"},
}

// Normalize refuses a Spec that describes no matroid, and reduces the entries
// of a matrix modulo its prime. Path is the Spec's place in the instance, for the error.
func (s *Spec) Normalize(path string) error {
	fields, known := fieldsOfKind[s.Kind]
	if !known {
		return fmt.Errorf("%s.kind: %w", path, text.Unknown("kind of matroid", s.Kind, Kinds()))
	}
	if err := s.CheckFields(path, fields...); err != nil {
		return err
	}
	switch s.Kind {
	case KindUniform:
		if *s.Size < 0 || *s.Size > MaxSize {
			return fmt.Errorf("%s.size: must be from 0 to %d, not %d", path, MaxSize, *s.Size)
		}
		return checkRank(path, *s.Rank, 0, *s.Size)
	case KindPartition:
		_, _, err := s.checkBlocks(path, "ranks", s.Ranks, s.Ranks)
		return err
	case KindGeneralizedPartition:
		least, most, err := s.checkBlocks(path, "lower", s.Lower, s.Upper)
		if err != nil {
			return err
		}
		return checkRank(path, *s.Rank, least, most)
	case KindGraphic:
		if s.Graph.Directed {
			return fmt.Errorf("%s.graph.directed: a graphic matroid needs an undirected graph", path)
		}
		return s.Graph.Validate(path + ".graph")
	case KindLinear:
		return s.normalizeColumns(path)
	default:
		return s.Of.Normalize(path + ".of")
	}
}

// CheckFields returns an error unless the fields that are given, besides kind,
// are just the named ones.
func (s *Spec) CheckFields(path string, names ...string) error {
	for _, field := range []struct {
		name  string
		given bool
	}{
		{"size", s.Size != nil}, {"rank", s.Rank != nil}, {"blocks", s.Blocks != nil}, {"ranks", s.Ranks != nil},
		{"lower", s.Lower != nil}, {"upper", s.Upper != nil}, {"graph", s.Graph != nil},
		{"field", s.Field != nil}, {"columns", s.Columns != nil}, {"of", s.Of != nil},
	} {
		switch wanted := slices.Contains(names, field.name); {
		case wanted && !field.given:
			return fmt.Errorf("%s: the kind %s needs the field %q", path, s.Kind, field.name)
		case field.given && !wanted:
			return fmt.Errorf("%s.%s: the kind %s has no such field", path, field.name, s.Kind)
		}
	}
	return nil
}

func checkRank(path string, rank, least, most int) error {
	if rank < least || rank > most {
		return fmt.Errorf("%s.rank: must be from %d to %d, not %d", path, least, most, rank)
	}
	return nil
}

// checkBlocks returns the least and the largest rank that the blocks allow.
func (s *Spec) checkBlocks(path, lowerName string, lower, upper []int) (least, most int, err error) {
	if len(upper) != len(lower) {
		return 0, 0, fmt.Errorf("%s.upper: %d given, but lower has %d", path, len(upper), len(lower))
	}
	sizes := make([]int, len(lower))
	for e, b := range s.Blocks {
		if b < 0 || int(b) >= len(sizes) {
			return 0, 0, fmt.Errorf("%s.blocks[%d]: there is no block %d; %s lists %d, counted from 0", path, e, b, lowerName, len(sizes))
		}
		sizes[b]++
	}
	for b, size := range sizes {
		if lower[b] < 0 || lower[b] > size {
			return 0, 0, fmt.Errorf("%s.%s[%d]: must be from 0 to the block's size %d, not %d", path, lowerName, b, size, lower[b])
		}
		if upper[b] < lower[b] {
			return 0, 0, fmt.Errorf("%s.upper[%d]: %d is below the lower bound %d", path, b, upper[b], lower[b])
		}
		least, most = least+lower[b], most+min(upper[b], size)
	}
	return least, most, nil
}

func (s *Spec) normalizeColumns(path string) error {
	prime, fits := s.Field.Int64()
	if !fits || prime != 0 && !big.NewInt(prime).ProbablyPrime(0) { // exact below 2^64
		return fmt.Errorf("%s.field: must be a prime below 2^63, or 0 for the rationals, not %s", path, text.Clip(s.Field.Display()))
	}
	for e, column := range s.Columns {
		if column.Len() != s.Columns[0].Len() {
			return fmt.Errorf("%s.columns[%d]: has %d entries, but the first column has %d", path, e, column.Len(), s.Columns[0].Len())
		}
		if prime == 0 {
			continue
		}
		residues := exact.MakeVector(column.Len())
		for i := range column.Len() {
			x := column.At(i)
			if !x.IsInt() {
				return fmt.Errorf("%s.columns[%d][%d]: entries over GF(%d) must be integers, not %s", path, e, i, prime, text.Clip(x.Display()))
			}
			residues.Append(x.Sub(x.Quo(*s.Field).Floor().Mul(*s.Field)))
		}
		s.Columns[e] = residues
	}
	return nil
}
