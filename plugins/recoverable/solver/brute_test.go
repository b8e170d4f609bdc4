package solver

import (
	"errors"
	"math/bits"
	"testing"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// proved runs a solver, and returns its objective, or nil for infeasible. The checker must confirm either.
func proved[I, S, C any](t *testing.T, s *sdk.Solver[I, S, C], in *I) (objective *exact.Number, applies bool) {
	t.Helper()
	result, err := s.Call(t.Context(), in, sdk.Options[S, C]{})
	if _, declined := errors.AsType[*sdk.Declined](err); declined {
		return nil, false
	}
	return confirmed(t, s.Problem, in, result, err), true
}

func confirmed[I, S, C any](t testing.TB, p *sdk.Problem[I, S, C], in *I, result sdk.Result[S, C], err error) *exact.Number {
	t.Helper()
	var verdict sdk.Verdict
	if err == nil {
		verdict, err = p.Verify(t.Context(), in, result)
	}
	if err != nil || verdict.Verified != sdk.VerifiedProof {
		t.Fatalf("%v; %s, verified: %s\n%s", err, verdict.Status, verdict.Verified, spell(p, in))
	}
	return verdict.Objective
}

func spell[I, S, C any](p *sdk.Problem[I, S, C], in *I) []byte {
	canonical, _, _ := p.Encode(in)
	return canonical[:min(len(canonical), 2000)]
}

func expect[I, S, C any](t *testing.T, s *sdk.Solver[I, S, C], in *I, want *exact.Number) {
	t.Helper()
	if got, applies := proved(t, s, in); applies && !same(got, want) {
		t.Fatalf("%s gives %v, want %v\n%s", s.Name, got, want, spell(s.Problem, in))
	}
}

func same(a, b *exact.Number) bool { return a == b || a != nil && b != nil && a.Equal(*b) }

func lesser(best *exact.Number, x exact.Number) *exact.Number {
	if best == nil || x.Less(*best) {
		return &x
	}
	return best
}

func sample[I, S, C any](t *testing.T, p *sdk.Problem[I, S, C], seed uint64, size int) *I {
	t.Helper()
	in := p.Sample(sdk.NewRandom(seed), size)
	if err := p.Normalize(in); err != nil {
		t.Fatal(err)
	}
	return in
}

func generate[I, S, C any](t testing.TB, p *sdk.Problem[I, S, C], generator string, params ...string) *I {
	t.Helper()
	values := map[string]string{}
	for i := 0; i < len(params); i += 2 {
		values[params[i]] = params[i+1]
	}
	in, err := p.Generate(generator, values, 1)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func elementsOf(mask uint) (set []int32) {
	for ; mask != 0; mask &= mask - 1 {
		set = append(set, int32(bits.TrailingZeros(mask)))
	}
	return set
}

func allBases(m matroid.Matroid) (bases []uint) {
	rank := matroid.Rank(m)
	for mask := range uint(1) << m.Size() {
		if bits.OnesCount(mask) == rank && len(m.Greedy(elementsOf(mask))) == rank {
			bases = append(bases, mask)
		}
	}
	return bases
}

func costOf(costs exact.Vector, mask uint) (cost exact.Number) {
	for _, e := range elementsOf(mask) {
		cost = cost.Add(costs.At(int(e)))
	}
	return cost
}

// bruteCurve returns the least cost for each overlap, and for the pair's own condition.
func bruteCurve(pair *problem.Pair) (byOverlap map[int]*exact.Number, best *exact.Number) {
	byOverlap = map[int]*exact.Number{}
	seconds := allBases(pair.Second)
	for _, x := range allBases(pair.First) {
		for _, y := range seconds {
			shared, cost := bits.OnesCount(x&y), costOf(pair.C1, x).Add(costOf(pair.C2, y))
			if byOverlap[shared] = lesser(byOverlap[shared], cost); pair.Overlap.Miss(count(shared)) == 0 {
				best = lesser(best, cost)
			}
		}
	}
	return byOverlap, best
}

// stretched returns factor·costs + shift.
func stretched(costs exact.Vector, factor, shift string) exact.Vector {
	v := exact.MakeVector(costs.Len())
	for _, x := range costs.Numbers() {
		v.Append(x.Mul(exact.MustParse(factor)).Add(exact.MustParse(shift)))
	}
	return v
}
