package problem

import (
	"slices"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// UnitGraph stands for the components with D = 2. Adding δ to an edge adds one
// point, so only each length's parity matters, and the edge is replaced by a
// Shape of one to three unit edges.
//
// It has all of the instance's vertices, then the new ones in the order of their edges.
type UnitGraph struct {
	graph.Graph
	Shapes []Shape // by edge of the instance
	// Identical says that this is the instance's own graph, with which it shares its edges.
	Identical bool
	Dummy     []bool  // by vertex: the ends of Stubs, which cannot hold a point
	Anchor    []int32 // by new vertex: the first endpoint of its edge
}

// Shape is what stands for an edge uv, whose new vertices are x and y.
// Its unit edges are consecutive, and in the order given here.
type Shape uint8

// The shapes.
const (
	Absent   Shape = iota // the edge is in a component with D ≠ 2
	Single                // odd length: uv
	Double                // even length, loop or not: ux, xv
	Triangle              // a loop of odd length from 3: ux, xy, yu
	Stub                  // a loop of length 1: ux, where x is a dummy
)

// Edges returns the number of unit edges in the shape.
func (s Shape) Edges() int { return [...]int{Absent: 0, Single: 1, Double: 2, Triangle: 3, Stub: 1}[s] }

// Surplus returns the points that an edge of this many units holds beyond those of its shape.
func (s Shape) Surplus(units exact.Number) exact.Number {
	return units.Sub(exact.Int(int64(s.Edges()))).Quo(two)
}

// NewUnitGraph builds the unit graph in linear time.
func NewUnitGraph(in *Instance, form *Form) *UnitGraph {
	h := &UnitGraph{Shapes: make([]Shape, len(in.Graph.Edges)), Dummy: make([]bool, in.Graph.Vertices)}
	if h.Identical = isUnitGraph(in); h.Identical {
		h.Graph, h.Shapes = in.Graph, slices.Repeat([]Shape{Single}, len(h.Shapes))
		return h
	}
	h.Edges = make([][2]int32, 0, len(in.Graph.Edges))
	for e, ends := range in.Graph.Edges {
		c := form.At(ends[0])
		if !c.HasD(2) {
			continue
		}
		u, v, x := ends[0], ends[1], int32(len(h.Dummy))
		length := in.Lengths.At(e)
		short := length.Equal(c.Unit)
		switch {
		case !short && length.Quo(in.Delta).IsInt():
			h.Shapes[e], h.Edges = Double, append(h.Edges, [2]int32{u, x}, [2]int32{x, v})
			h.Dummy, h.Anchor = append(h.Dummy, false), append(h.Anchor, u)
		case u != v:
			h.Shapes[e], h.Edges = Single, append(h.Edges, ends)
		case short:
			h.Shapes[e], h.Edges = Stub, append(h.Edges, [2]int32{u, x})
			h.Dummy, h.Anchor = append(h.Dummy, true), append(h.Anchor, u)
		default:
			h.Shapes[e], h.Edges = Triangle, append(h.Edges, [2]int32{u, x}, [2]int32{x, x + 1}, [2]int32{x + 1, u})
			h.Dummy, h.Anchor = append(h.Dummy, false, false), append(h.Anchor, u, u)
		}
	}
	h.Vertices = len(h.Dummy)
	return h
}

// isUnitGraph recognises the classic case: no loops, and every length δ/2.
func isUnitGraph(in *Instance) bool {
	lengths, _, small := in.Lengths.Scaled()
	for e, ends := range in.Graph.Edges {
		if !small || ends[0] == ends[1] || lengths[e] != lengths[0] {
			return false
		}
	}
	return len(lengths) > 0 && in.Lengths.At(0).Mul(two).Equal(in.Delta)
}

// Original returns v if it is a vertex of the instance, and otherwise one in its component.
func (h *UnitGraph) Original(v int32) int32 {
	if added := int(v) - (h.Vertices - len(h.Anchor)); added >= 0 {
		return h.Anchor[added]
	}
	return v
}
