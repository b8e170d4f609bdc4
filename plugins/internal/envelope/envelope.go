// Package envelope keeps the vertices of a polyhedron of points (μ, t): μ lies in
// a box, and t above each of a growing list of cuts t + λ·μ ≥ level. It is the
// double description method in exact integers, so ties need no perturbation.
package envelope

import (
	"context"
	"embed"
	"math/big"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// ImportPath is the key of Source in sdk.Source.Packages.
const ImportPath = "github.com/optarium/optarium/plugins/internal/envelope"

// Source is this package, for the sdk.Source of a problem that imports it.
//
//go:embed *.go
var Source embed.FS

// Vertex is a corner of the polyhedron.
type Vertex struct {
	// Point is h·(1, μ, t) for some h > 0, in coprime integers.
	Point []*big.Int
	// Gone says that a cut has removed it.
	Gone  bool
	tight []int32 // rising: the box's sides, then the cuts
}

// Envelope is the polyhedron.
type Envelope struct {
	rank        int
	constraints int32
	generators  []*Vertex // first the upward ray, with h = 0
}

// New returns the box from low to high, above a first cut. A flat side is widened upwards by 1.
func New(low, high, slope []exact.Number, level exact.Number) *Envelope {
	r := len(low)
	e := &Envelope{rank: r, constraints: int32(2*r + 1)}
	ray := &Vertex{Point: Integers(append(make([]exact.Number, r+1), exact.Int(1)))}
	for side := range int32(2 * r) {
		ray.tight = append(ray.tight, side)
	}
	e.generators = append(e.generators, ray)
	for corner := range 1 << r {
		point, t, v := []exact.Number{exact.Int(1)}, level, &Vertex{}
		for p := range r {
			mu, upper := low[p], corner>>p&1
			if upper == 1 {
				if mu = high[p]; mu.Equal(low[p]) {
					mu = mu.Add(exact.Int(1))
				}
			}
			point, t, v.tight = append(point, mu), t.Sub(slope[p].Mul(mu)), append(v.tight, int32(2*p+upper))
		}
		v.Point, v.tight = Integers(append(point, t)), append(v.tight, int32(2*r))
		e.generators = append(e.generators, v)
	}
	return e
}

// Integers returns the numbers times their least common denominator.
func Integers(numbers []exact.Number) []*big.Int {
	unit := exact.Int(1)
	for _, x := range numbers {
		unit = exact.GCD(unit, x)
	}
	integers := make([]*big.Int, len(numbers))
	for i, x := range numbers {
		if n, small := x.Quo(unit).Int64(); small {
			integers[i] = big.NewInt(n)
		} else {
			integers[i] = x.Quo(unit).Rat().Num()
		}
	}
	return integers
}

// Vertices returns the present vertices. The slice is valid until the next Cut.
func (e *Envelope) Vertices() []*Vertex { return e.generators[1:] }

// Cut adds t + slope·μ ≥ level, and returns the new vertices. It fails only if ctx is done.
func (e *Envelope) Cut(ctx context.Context, slope []exact.Number, level exact.Number) ([]*Vertex, error) {
	normal := Integers(slices.Concat([]exact.Number{level.Neg()}, slope, []exact.Number{exact.Int(1)}))
	var sum, product big.Int
	slack := func(v *Vertex) *big.Int {
		sum.SetInt64(0)
		for i, x := range normal {
			sum.Add(&sum, product.Mul(x, v.Point[i]))
		}
		return &sum
	}
	signs := make([]int, len(e.generators))
	for i, v := range e.generators {
		signs[i] = slack(v).Sign()
	}
	var created []*Vertex
	for i, v := range e.generators {
		if signs[i] >= 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		deficit := new(big.Int).Neg(slack(v))
		for _, edge := range e.edges(i) {
			if u := e.generators[edge.to]; signs[edge.to] > 0 {
				created = append(created, &Vertex{Point: blend(v.Point, slack(u), u.Point, deficit), tight: append(edge.tight, e.constraints)})
			}
		}
	}
	for i, v := range e.generators {
		if v.Gone = signs[i] < 0; signs[i] == 0 {
			v.tight = append(v.tight, e.constraints)
		}
	}
	e.generators = append(slices.DeleteFunc(e.generators, func(v *Vertex) bool { return v.Gone }), created...)
	e.constraints++
	return created, nil
}

type edge struct {
	to    int
	tight []int32
}

// edges returns the neighbours of a generator. Two are adjacent iff they share
// at least rank tight constraints, and no third is tight on all of those.
func (e *Envelope) edges(from int) []edge {
	own := make([]bool, e.constraints)
	for _, c := range e.generators[from].tight {
		own[c] = true
	}
	var near, adjacent []edge
	var shared []int32
	for to, u := range e.generators {
		shared = shared[:0]
		for _, c := range u.tight {
			if own[c] {
				shared = append(shared, c)
			}
		}
		if len(shared) >= e.rank && to != from {
			near = append(near, edge{to, slices.Clone(shared)})
		}
	}
	for _, candidate := range near {
		covers := func(third edge) bool {
			return third.to != candidate.to && !slices.ContainsFunc(candidate.tight, func(c int32) bool { return !slices.Contains(third.tight, c) })
		}
		if !slices.ContainsFunc(near, covers) {
			adjacent = append(adjacent, candidate)
		}
	}
	return adjacent
}

// blend returns α·a + β·b, divided by the gcd of its entries.
func blend(a []*big.Int, alpha *big.Int, b []*big.Int, beta *big.Int) []*big.Int {
	point := make([]*big.Int, len(a))
	var divisor, product big.Int
	for i := range point {
		point[i] = new(big.Int).Mul(a[i], alpha)
		divisor.GCD(nil, nil, &divisor, point[i].Add(point[i], product.Mul(b[i], beta)))
	}
	for _, x := range point {
		x.Quo(x, &divisor)
	}
	return point
}
