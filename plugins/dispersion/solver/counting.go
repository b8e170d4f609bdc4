package solver

import "github.com/optarium/optarium/plugins/dispersion/problem"

// placeByCounting adds an optimum for the components with D = 1, in linear
// time: every multiple of δ in a tree, and otherwise the points halfway between
// them (Lendl's thesis, Lemmas 2.15 and 2.17). It needs no certificate.
func placeByCounting(in *problem.Instance, form *problem.Form, points *problem.Solution) {
	if !form.HasD(1) {
		return
	}
	for v := range int32(in.Graph.Vertices) {
		if c := form.At(v); c.HasD(1) && c.IsTree() {
			points.Vertices = append(points.Vertices, v)
		}
	}
	for e, ends := range in.Graph.Edges {
		switch c := form.At(ends[0]); {
		case !c.HasD(1):
		case c.IsTree():
			addRun(points, e, in.Delta, in.Lengths.At(e).Quo(in.Delta).Sub(one))
		default:
			addRun(points, e, in.Delta.Mul(half), in.Lengths.At(e).Quo(in.Delta))
		}
	}
}
