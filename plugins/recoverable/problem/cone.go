package problem

import (
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// cone holds every point that meets the cuts so far. Its rays all descend
// lexicographically, so no such point exceeds the apex in coordinate 0. Each cut
// lowers the apex in that order, which rules out cycling.
type cone struct {
	apex []exact.Number
	rays [][]exact.Number
}

// newCone returns the points below corner.
func newCone(corner []exact.Number) *cone {
	c := &cone{apex: slices.Clone(corner)}
	for i := range corner {
		c.rays = append(c.rays, axis(len(corner), i, one.Neg()))
	}
	return c
}

func axis(dimension, i int, length exact.Number) []exact.Number {
	v := make([]exact.Number, dimension)
	v[i] = length
	return v
}

// cutToBox makes one cut, if the apex does not lie between the origin and corner.
func (c *cone) cutToBox(corner []exact.Number) bool {
	for i, x := range c.apex {
		if x.Sign() < 0 {
			return c.cut(axis(len(corner), i, one.Neg()), zero)
		} else if corner[i].Less(x) {
			return c.cut(axis(len(corner), i, one), corner[i])
		}
	}
	return false
}

// cut reports whether the apex breaks normal·x ≤ limit, and then moves it onto
// that plane along the ray that descends least. The origin must meet every cut.
func (c *cone) cut(normal []exact.Number, limit exact.Number) bool {
	plane := exact.VectorOf(normal...)
	excess := dot(plane, c.apex).Sub(limit)
	if excess.Sign() <= 0 {
		return false
	}
	slopes, best := make([]exact.Number, len(c.rays)), -1
	for i, ray := range c.rays {
		if slopes[i] = dot(plane, ray); slopes[i].Sign() < 0 && (best < 0 || slices.CompareFunc(ray, c.rays[best], func(x, y exact.Number) int {
			return y.Mul(slopes[i]).Cmp(x.Mul(slopes[best]))
		}) > 0) {
			best = i
		}
	}
	step := c.rays[best]
	for j := range step {
		step[j] = step[j].Quo(slopes[best].Neg())
	}
	addMultiple(c.apex, excess, step)
	for i, ray := range c.rays {
		if i != best {
			addMultiple(ray, slopes[i], step)
		}
	}
	return true
}

func addMultiple(v []exact.Number, factor exact.Number, w []exact.Number) {
	for j, x := range w {
		if !factor.IsZero() && !x.IsZero() {
			v[j] = v[j].Add(factor.Mul(x))
		}
	}
}
