package problem

import (
	"math/rand/v2"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
)

// sampleCosts draws from a few values, so that ties abound.
func sampleCosts(random *rand.Rand, size int, signed bool) exact.Vector {
	values, unit := 2+random.IntN(8), exact.Fraction(1, []int64{1, 1, 3, 10}[random.IntN(4)])
	costs := exact.MakeVector(size)
	for range size {
		value := random.IntN(values)
		if signed {
			value -= values / 3
		}
		costs.Append(count(value).Mul(unit))
	}
	return costs
}

func sampleOverlap(random *rand.Rand, most int) Overlap {
	return []func(int) Overlap{AtLeast, AtMost, Exactly}[random.IntN(3)](random.IntN(most + 2))
}

func sampleSelection(random *rand.Rand, size int) *SelectionInstance {
	p := random.IntN(size + 1)
	return &SelectionInstance{C1: sampleCosts(random, size, true), C2: sampleCosts(random, size, true), P: p, Q: max(random.IntN(p+1), random.IntN(p+2))}
}

func sampleFamilies(random *rand.Rand, size int) (first, second matroid.Spec, rank int) {
	first = matroid.Sample(random, "", size)
	if second = first; random.IntN(2) == 0 {
		second = matroid.Sample(random, "", size)
	}
	return first, second, min(matroid.Rank(first.Matroid()), matroid.Rank(second.Matroid()))
}

func sampleMatroid(random *rand.Rand, size int) *MatroidInstance {
	first, second, rank := sampleFamilies(random, size)
	return &MatroidInstance{First: first, Second: second, C1: sampleCosts(random, size, true), C2: sampleCosts(random, size, true), Overlap: sampleOverlap(random, rank)}
}

func sampleRobust(random *rand.Rand, size int) *RobustInstance {
	first, second, rank := sampleFamilies(random, size)
	in := &RobustInstance{
		Family: first, SecondFamily: &second, Uncertainty: Uncertainty{Kind: uncertaintyKinds[random.IntN(len(uncertaintyKinds))]},
		FirstStage: sampleCosts(random, size, false), Nominal: sampleCosts(random, size, false), Deviation: sampleCosts(random, size, false),
	}
	if in.Uncertainty.Kind != KindInterval {
		in.Uncertainty.Budget = new(exact.Fraction(random.Int64N(8), 2))
	}
	if random.IntN(3) == 0 {
		in.Overlap = new(sampleOverlap(random, rank))
	} else {
		in.Recovery = new(count(random.IntN(3)))
	}
	return in
}

func samplePolymatroid(random *rand.Rand, size int) *PolymatroidInstance {
	in := &PolymatroidInstance{First: samplePolymatroidSpec(random, size), C1: sampleCosts(random, size, true), C2: sampleCosts(random, size, true)}
	if in.Second = in.First; random.IntN(2) == 0 {
		in.Second = samplePolymatroidSpec(random, size)
	}
	all := matroid.Complement(size, nil)
	most, _ := exact.Min(sum(in.First.Greedy()(all)), sum(in.Second.Greedy()(all))).Int64()
	in.Overlap = sampleOverlap(random, int(most))
	return in
}

func samplePolymatroidSpec(random *rand.Rand, size int) PolymatroidSpec {
	const mostTabulated = 8
	small := func(n int) exact.Vector {
		v := exact.MakeVector(n)
		for range n {
			v.Append(count(random.IntN(4)))
		}
		return v
	}
	s := PolymatroidSpec{Kind: polymatroidKinds[random.IntN(len(polymatroidKinds))]}
	switch {
	case s.Kind == KindBox:
		s.Caps, s.Total = small(size), new(count(random.IntN(3*size/2+2)))
	case s.Kind == KindLaminar:
		s.Caps, s.Sets = small(size), nestedSets(random, random.Perm(size))
	case s.Kind == KindScaled:
		s.Factor, s.Of = new(count(random.IntN(4))), new(matroid.Sample(random, "", size))
	case s.Kind == KindTable && size <= mostTabulated:
		one, other := samplePolymatroidSpec(random, size), matroid.Sample(random, "", size)
		greedy, m := one.Greedy(), other.Matroid()
		for set := range 1 << size {
			s.Values.Append(exact.Min(sum(greedy(elementsOf(set))), count(3)).Add(count(len(m.Greedy(elementsOf(set))))))
		}
	default:
		s.Kind, s.Weights, s.Covers = KindCoverage, small(1+size/2), make([][]int32, size)
		for e := range s.Covers {
			s.Covers[e] = []int32{}
			for _, item := range random.Perm(s.Weights.Len())[:random.IntN(min(3, s.Weights.Len())+1)] {
				s.Covers[e] = append(s.Covers[e], int32(item))
			}
		}
	}
	return s
}

func nestedSets(random *rand.Rand, elements []int) (sets []CappedSet) {
	if len(elements) > 1 {
		cut := 1 + random.IntN(len(elements)-1)
		sets = append(nestedSets(random, elements[:cut]), nestedSets(random, elements[cut:])...)
	}
	if random.IntN(2) == 0 {
		set := CappedSet{Elements: []int32{}, Cap: count(len(elements)/2 + random.IntN(len(elements)+1))}
		for _, e := range elements {
			set.Elements = append(set.Elements, int32(e))
		}
		sets = append(sets, set)
	}
	return sets
}
