package problem

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/optarium/optarium/plugins/internal/envelope"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk/exact"
)

// Limits on a certificate of Cuts, whose polyhedron grows exponentially with the number of factors.
const (
	MostFactors  = 8
	MostVertices = 200_000
)

// cuts recomputes the level of each cut and the vertices that they leave. The
// objective is concave on that polyhedron, so its least value at a vertex is a bound.
func (c checker) cuts(cuts *Cuts) (bound exact.Number, err error) {
	factors := cmp.Or(cuts.Factors, c.in.Q.Factors)
	switch {
	case factors == nil || len(cuts.Slopes) == 0:
		return bound, errors.New("needs the factors of Q, and at least one slope")
	case len(factors.A) > MostFactors:
		return bound, family.ErrTooHard
	case cuts.Factors != nil:
		if err := factors.check("factors", c.in.Size(0), c.in.Size(1)); err != nil {
			return bound, err
		} else if !c.in.hasFactors(factors) {
			return bound, errors.New("the product of the factors is not Q")
		}
	}
	var sides [2]*Parametric
	for side := range sides {
		if sides[side], err = NewParametric(c.in, c.oracles, factors, side); err != nil {
			return bound, err
		}
	}
	region, err := c.enclose(sides[1], cuts.Slopes, len(factors.A))
	if err != nil {
		return bound, err
	}
	for i, v := range region.Vertices() {
		_, value, err := sides[0].AtVertex(c.ctx, v)
		if err != nil {
			return bound, err
		} else if i == 0 || value.Less(bound) {
			bound = value
		}
	}
	return bound, nil
}

func (c checker) enclose(second *Parametric, slopes []exact.Vector, rank int) (region *envelope.Envelope, err error) {
	for i, given := range slopes {
		if given.Len() != rank {
			return nil, fmt.Errorf("slopes[%d] has %d entries for %d factors", i, given.Len(), rank)
		}
		slope := given.Numbers()
		lowest, err := second.Cheapest(c.ctx, slope)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			low, high := second.Box()
			region = envelope.New(low, high, slope, lowest.Value(slope))
		} else if _, err := region.Cut(c.ctx, slope, lowest.Value(slope)); err != nil {
			return nil, err
		}
		if len(region.Vertices()) > MostVertices {
			return nil, family.ErrTooHard
		}
	}
	return region, nil
}

// hasFactors tests that the squares of all entries of Q − Σ a·bᵀ add up to 0, without forming them.
func (in *Instance) hasFactors(f *Factors) bool {
	inner := func(f, g *Factors) (sum exact.Number) {
		for p := range f.A {
			a, b := f.A[p].Numbers(), f.B[p].Numbers()
			for q := range g.A {
				sum = sum.Add(dot(g.A[q], a).Mul(dot(g.B[q], b)))
			}
		}
		return sum
	}
	squares := inner(f, f)
	for p, a := range f.A {
		squares = squares.Sub(dot(f.B[p], in.Apply(0, a.Numbers())).Mul(exact.Int(2)))
	}
	if own := in.Q.Factors; own != nil {
		return squares.Add(inner(own, own)).IsZero()
	}
	for entry := range in.NonZeros() {
		squares = squares.Add(entry.Value.Mul(entry.Value))
	}
	return squares.IsZero()
}
