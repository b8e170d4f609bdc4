package problem

import (
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// Form is the normal form of an instance. Each component has a unit of which δ
// and all its lengths are multiples, and then an optimum with all points on
// multiples of half that unit (Lendl's thesis, Lemma 2.3).
type Form struct {
	Components  []Component
	ComponentOf []int32 // by vertex
}

// Component is a connected part of the network.
type Component struct {
	Unit            exact.Number // the rational gcd of δ and the lengths
	D               exact.Number // δ in units, which decides how hard the component is
	Root            int32        // its smallest vertex
	Vertices, Edges int32
}

// IsTree reports whether the component has no cycle. A loop or a parallel pair is one.
func (c *Component) IsTree() bool { return c.Edges < c.Vertices }

// HasD reports whether D = d.
func (c *Component) HasD(d int64) bool {
	n, ok := c.D.Int64()
	return ok && n == d
}

// NormalForm computes the form in near-linear time.
func NormalForm(in *Instance) *Form {
	componentOf, count := in.Graph.Components()
	f := &Form{Components: make([]Component, count), ComponentOf: componentOf}
	for v, index := range componentOf {
		c := &f.Components[index]
		if c.Vertices++; c.Vertices == 1 {
			c.Root, c.Unit = int32(v), in.Delta
		}
	}
	lengths, _, small := in.Lengths.Scaled()
	var previous *Component
	for e, ends := range in.Graph.Edges {
		c := f.At(ends[0])
		if c.Edges++; !small || c != previous || lengths[e] != lengths[e-1] { // equal lengths are common
			c.Unit = exact.GCD(c.Unit, in.Lengths.At(e))
		}
		previous = c
	}
	for i := range f.Components {
		f.Components[i].D = in.Delta.Quo(f.Components[i].Unit)
	}
	return f
}

// At returns the component of a vertex.
func (f *Form) At(v int32) *Component { return &f.Components[f.ComponentOf[v]] }

// HasD reports whether some component has D = d.
func (f *Form) HasD(d int64) bool {
	return slices.ContainsFunc(f.Components, func(c Component) bool { return c.HasD(d) })
}
