package problem

import (
	"math/rand/v2"
	"slices"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// SampleFamily returns a random family of one of the Kinds, rich in loops, parallel edges and empty families.
func SampleFamily(random *rand.Rand, kind string, size int) Family {
	if kind == KindSubsets {
		return subsetsOf(size)
	} else if slices.Contains(matroid.Kinds(), kind) {
		return Family{Spec: matroid.Sample(random, kind, size)}
	}
	n := int32(2 + size/4 + random.IntN(size/2+1))
	g := graph.Graph{Vertices: int(n), Edges: make([][2]int32, size)}
	ordered := random.IntN(3) == 0 // bipartite, or acyclic
	for e := range g.Edges {
		u, v := random.Int32N(n), random.Int32N(n)
		if ordered && kind == KindMatchings {
			u, v = u&^1, min(v|1, (n-2)|1)
		} else if ordered {
			u, v = min(u, v), max(u, v)
		}
		g.Edges[e] = [2]int32{u, v}
	}
	g.Directed = kind == KindPaths && random.IntN(2) == 0
	f := graphFamily(kind, g)
	if kind == KindPaths || kind == KindCuts && random.IntN(2) == 0 {
		f.Source, f.Target = new(int32(0)), new(n-1)
	}
	return f
}

func sampleKind(random *rand.Rand) string {
	kinds := append(Kinds(), KindSubsets, KindSubsets, matroid.KindUniform, matroid.KindPartition)
	return kinds[random.IntN(len(kinds))]
}

func sample(random *rand.Rand, size int) *Instance {
	first, second := sampleKind(random), sampleKind(random)
	if random.IntN(3) == 0 {
		second = first
	}
	return SampleOf(random, first, second, size)
}

// SampleOf returns a random normalised instance with the given kinds, full of ties, and often with some structure.
func SampleOf(random *rand.Rand, first, second string, size int) *Instance {
	d := &draft{Instance: &Instance{}, random: random, m: size, n: max(0, size-random.IntN(3)), largest: 1 + random.Int64N(6)}
	form, signs := random.IntN(8), []string{"mixed", "mixed", "positive", "negative"}[random.IntN(4)]
	if form > 4 {
		d.n = d.m
	}
	d.First, d.Second = SampleFamily(random, first, d.m), SampleFamily(random, second, d.n)
	d.linear(signs, 1)
	switch form {
	case 0:
		_ = d.dense(func(int, int) exact.Number { return d.number(signs, d.largest) }) // samples are small
	case 1:
		d.Q.Entries = []Entry{}
		for k := 0; k < 2*d.m && d.n > 0; k++ {
			d.Q.Entries = append(d.Q.Entries, Entry{int32(k / 2), int32(min(d.n-1, k/2+random.IntN(3))), d.number(signs, d.largest)})
		}
	case 2, 3, 4:
		f := &Factors{A: []exact.Vector{}, B: []exact.Vector{}}
		for range random.IntN(4) {
			f.A, f.B = append(f.A, d.vector(d.m, signs, 1)), append(f.B, d.vector(d.n, signs, 1))
		}
		if d.Q.Factors = f; form == 4 {
			_ = d.dense((&Matrix{Factors: f}).cell)
		}
	default:
		d.sampleDiagonal(signs, form == 5)
	}
	if random.IntN(5) == 0 {
		c := d.C
		d.C = family.Tabulate(d.m, func(e int) exact.Number { return c.At(e).Mul(exact.Fraction(1, 1+random.Int64N(3))) })
	}
	if err := normalize(d.Instance); err != nil {
		panic(err)
	}
	return d.Instance
}

func (d *draft) sampleDiagonal(signs string, forbids bool) {
	diagonal := &Diagonal{Values: exact.MakeVector(d.m)}
	for e := range d.m {
		x := d.number(signs, d.largest)
		if forbids && d.random.IntN(2) == 0 {
			x = exact.Number{}
			diagonal.forbid(e, d.m)
		}
		diagonal.Values.Append(x)
	}
	switch d.Q.Diagonal = diagonal; d.random.IntN(4) {
	case 0:
		d.C, d.D = exact.Repeat(exact.Number{}, d.m), exact.Repeat(exact.Number{}, d.m)
	case 1, 2:
		if d.First.Kind == d.Second.Kind {
			d.Second, d.D = d.First, d.C
		}
	}
}

// sampleLinearization thins Q out, or answers would nearly always be no.
func sampleLinearization(random *rand.Rand, size int) *Instance {
	in := sample(random, size)
	if d := in.Q.Diagonal; d != nil {
		d.Forbidden = nil
	}
	if m, n := in.Size(0), in.Size(1); m*n > 0 && random.IntN(2) == 0 {
		in.Q = Matrix{Entries: []Entry{{random.Int32N(int32(m)), random.Int32N(int32(n)), exact.Int(1)}}}
	}
	return in
}
