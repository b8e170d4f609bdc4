package matroid_test

import (
	"context"
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

func elementsOf(mask int) (set []int32) {
	for ; mask != 0; mask &= mask - 1 {
		set = append(set, int32(bits.TrailingZeros(uint(mask))))
	}
	return set
}

// basesByDefinition lists the bases as bit masks, without any greedy scan.
func basesByDefinition(s *matroid.Spec) (bases []int) {
	all := 1<<s.Elements() - 1
	if s.Kind == matroid.KindDual {
		for _, base := range basesByDefinition(s.Of) {
			bases = append(bases, all^base)
		}
		return bases
	}
	largest := 0
	for mask := range all + 1 {
		if set := elementsOf(mask); allowed(s, set) && len(set) >= largest {
			if len(set) > largest {
				bases, largest = nil, len(set)
			}
			bases = append(bases, mask)
		}
	}
	return bases
}

func allowed(s *matroid.Spec, set []int32) bool {
	switch s.Kind {
	case matroid.KindUniform:
		return len(set) == *s.Rank
	case matroid.KindGraphic:
		sub := graph.Graph{Vertices: s.Graph.Vertices}
		for _, e := range set {
			sub.Edges = append(sub.Edges, s.Graph.Edges[e])
		}
		_, components := sub.Components()
		return components+len(set) == sub.Vertices
	case matroid.KindLinear:
		for rows := range 1 << s.Columns[0].Len() {
			if bits.OnesCount(uint(rows)) == len(set) {
				d := determinant(s.Columns, set, elementsOf(rows))
				if p := s.Field.Rat().Num(); p.Sign() > 0 {
					d.Mod(d, p)
				}
				if d.Sign() != 0 {
					return true
				}
			}
		}
		return false
	}
	counts := make([]int, len(s.Ranks)+len(s.Lower))
	for _, e := range set {
		counts[s.Blocks[e]]++
	}
	if s.Kind == matroid.KindPartition {
		return slices.Equal(counts, s.Ranks)
	}
	for b, n := range counts {
		if n < s.Lower[b] || n > s.Upper[b] {
			return false
		}
	}
	return len(set) == *s.Rank
}

func determinant(columns []exact.Vector, set, rows []int32) *big.Int {
	if len(set) == 0 {
		return big.NewInt(1)
	}
	sum := new(big.Int)
	for i, row := range rows {
		minor := determinant(columns, set[1:], slices.Delete(slices.Clone(rows), i, i+1))
		sum.Sub(minor.Mul(minor, columns[set[0]].At(int(row)).Rat().Num()), sum) // the sign alternates
	}
	return sum
}

func TestScansAgreeWithTheDefinitions(t *testing.T) {
	for seed := range uint64(400) {
		random := sdk.NewRandom(seed)
		size := 1 + random.IntN(6)
		spec := matroid.Sample(random, "", size)
		if err := spec.Normalize("m"); err != nil {
			t.Fatal(err)
		}
		m, bases := spec.Matroid(), basesByDefinition(&spec)
		for mask := range 1 << size {
			rank := 0
			for _, base := range bases {
				rank = max(rank, bits.OnesCount(uint(base&mask)))
			}
			if got := len(m.Greedy(elementsOf(mask))); got != rank {
				t.Fatalf("seed %d, %s: the set %b has rank %d, want %d", seed, spec.Kind, mask, got, rank)
			}
			if err := matroid.CheckBase("set", m, elementsOf(mask)); (err == nil) != slices.Contains(bases, mask) {
				t.Fatalf("seed %d, %s: CheckBase(%b) = %v", seed, spec.Kind, mask, err)
			}
		}
	}
}

func TestCheapestWithWideCosts(t *testing.T) {
	m := matroid.Oracle{Elements: 3, Independent: func(set []int32) bool { return len(set) <= 2 }}
	base, cost := matroid.Cheapest(m, exact.VectorOf(exact.MustParse("1e40"), exact.Fraction(1, 3), exact.Int(-1)))
	if !slices.Equal(base, []int32{2, 1}) || cost.String() != "-2/3" {
		t.Errorf("got %v at %v", base, cost)
	}
}

type holder struct {
	M matroid.Spec `json:"m"`
}

var holding = &sdk.Problem[holder, struct{}, struct{}]{
	Name: "holder", Sense: sdk.Decide,
	Normalize: func(h *holder) error { return h.M.Normalize("m") },
	Check: func(context.Context, *holder, sdk.Result[struct{}, struct{}]) (sdk.Finding, error) {
		return sdk.Finding{}, nil
	},
}

var badSpecs = map[string]string{
	`{"kind":"unifrom"}`:                                                             "m.kind:",
	`{"kind":"uniform","size":3}`:                                                    `needs the field "rank"`,
	`{"kind":"uniform","size":3,"rank":4}`:                                           "m.rank:",
	`{"kind":"uniform","size":3000000000,"rank":4}`:                                  "m.size:",
	`{"kind":"uniform","size":3,"rank":1,"blocks":[]}`:                               "m.blocks:",
	`{"kind":"partition","blocks":[0,2],"ranks":[1,0]}`:                              "m.blocks[1]:",
	`{"kind":"partition","blocks":[0,0],"ranks":[1,1]}`:                              "m.ranks[1]:",
	`{"kind":"generalized-partition","blocks":[0],"lower":[1],"upper":[0],"rank":1}`: "m.upper[0]:",
	`{"kind":"generalized-partition","blocks":[0],"lower":[0],"upper":[5],"rank":2}`: "m.rank:",
	`{"kind":"graphic","graph":{"vertices":1,"edges":[[0,1]]}}`:                      "m.graph.edges[0]",
	`{"kind":"graphic","graph":{"vertices":1,"directed":true}}`:                      "m.graph.directed:",
	`{"kind":"linear","field":4,"columns":[]}`:                                       "m.field:",
	`{"kind":"linear","field":-3,"columns":[]}`:                                      "m.field:",
	`{"kind":"linear","field":3,"columns":[[0.5]]}`:                                  "m.columns[0][0]:",
	`{"kind":"dual","of":{"kind":"linear","field":0,"columns":[[1],[1,2]]}}`:         "m.of.columns[1]:",
}

func TestBadSpecsNameTheirPlace(t *testing.T) {
	for spec, want := range badSpecs {
		if _, err := holding.Decode([]byte(`{"m":` + spec + `}`)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", spec, err, want)
		}
	}
}

func TestCanonicalFormReducesResidues(t *testing.T) {
	in, err := holding.Decode([]byte(`{"m":{"kind":"linear","field":3,"columns":[[-1,1e30]]}}`))
	if err != nil {
		t.Fatal(err)
	}
	const want = `{"m":{"columns":[[2,1]],"field":3,"kind":"linear"},"problem":"holder"}`
	if got, _, _ := holding.Encode(in); string(got) != want {
		t.Errorf("got %s", got)
	}
}

func FuzzAcceptedSpecsHaveABase(f *testing.F) {
	for spec := range badSpecs {
		f.Add(spec)
	}
	f.Add(`{"kind":"dual","of":{"kind":"graphic","graph":{"vertices":40000000,"edges":[[0,1],[1,0]]}}}`)
	f.Fuzz(func(t *testing.T, spec string) {
		in, err := holding.Decode([]byte(`{"m":` + spec + `}`))
		if err != nil || in.M.Elements() > 1000 {
			return
		}
		m := in.M.Matroid()
		if err := matroid.CheckBase("base", m, m.Greedy(matroid.Complement(m.Size(), nil))); err != nil {
			t.Error(err)
		}
	})
}
