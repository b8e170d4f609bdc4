package problem

import (
	"errors"
	"fmt"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/internal/structure"
	"github.com/optarium/optarium/sdk/exact"
)

// Gadget is the graph of Theorem 4.10, corrected. Its matchings that cover the
// required vertices stand for the solutions, at the same cost.
//
// Element e has the vertices 3e and 3e+1, one for each side, and 3e+2, which may
// stay single. For each side, the seats of each block follow, and then the root's.
type Gadget struct {
	Edges    [][2]int32
	Costs    exact.Vector
	Required []bool
	Second   int32 // the first seat of the second side
}

const mostGadgetEdges = 2_000_000

// NewGadget builds the graph for a diagonal Q and two generalized partition matroids.
func NewGadget(in *Instance, oracles Oracles) (*Gadget, error) {
	diagonal, n, g := in.AsDiagonal(), in.Size(0), &Gadget{}
	if diagonal == nil {
		return nil, errNotDiagonal
	}
	edges := 3 * n
	for _, oracle := range oracles {
		m, ok := oracle.Matroid.(*structure.Blocks)
		if !ok {
			return nil, errors.New("the families are not both uniform, partition or generalized partition matroids")
		}
		seats, optional := 0, 0
		for b, size := range family.Sizes(m.Block, len(m.Upper)) {
			edges, seats, optional = edges+size*m.Upper[b], seats+m.Upper[b], optional+m.Upper[b]-m.Lower[b]
		}
		edges += optional * (seats - m.Rank)
	}
	if edges > mostGadgetEdges {
		return nil, fmt.Errorf("the graph would have %d edges, so %w", edges, family.ErrTooHard)
	}
	share := func(e int) exact.Number { return diagonal.Values.At(e).Mul(exact.Fraction(1, 2)) }
	for e := range n {
		x := int32(3 * e)
		g.Required = append(g.Required, true, true, false)
		g.join(x, x+1, exact.Number{})
		g.join(x, x+2, share(e).Neg())
		g.join(x+1, x+2, share(e).Neg())
	}
	for side, oracle := range oracles {
		g.Second = int32(len(g.Required))
		g.seat(oracle.Matroid.(*structure.Blocks), func(e int) (int32, exact.Number) {
			if diagonal.Forbids(e) { // both sides compete for one vertex, and the other two pair up
				return int32(3*e + 2), in.Costs(side).At(e)
			}
			return int32(3*e + side), in.Costs(side).At(e).Add(share(e))
		})
	}
	return g, nil
}

func (g *Gadget) join(u, v int32, cost exact.Number) {
	g.Edges = append(g.Edges, [2]int32{u, v})
	g.Costs.Append(cost)
}

// seat gives a block as many seats as its upper limit. The root fills those beyond the lower limit that stay empty.
func (g *Gadget) seat(m *structure.Blocks, port func(e int) (int32, exact.Number)) {
	var optional []int32
	start, empty := make([]int32, len(m.Upper)), -m.Rank
	for b, upper := range m.Upper {
		start[b], empty = int32(len(g.Required)), empty+upper
		for k := range upper {
			if k >= m.Lower[b] {
				optional = append(optional, int32(len(g.Required)))
			}
			g.Required = append(g.Required, true)
		}
	}
	for e, b := range m.Block {
		v, cost := port(e)
		for k := range int32(m.Upper[b]) {
			g.join(v, start[b]+k, cost)
		}
	}
	for range empty {
		for _, seat := range optional {
			g.join(seat, int32(len(g.Required)), exact.Number{})
		}
		g.Required = append(g.Required, true)
	}
}

func (c checker) matching(duals *MatchingDuals) (bound exact.Number, err error) {
	g, err := NewGadget(c.in, c.oracles)
	if err != nil {
		return bound, err
	}
	vertices, nodes := len(g.Required), duals.Values.Len()
	if nodes < vertices || len(duals.Parents) != nodes {
		return bound, fmt.Errorf("needs a value and a parent for each of the %d vertices and for each blossom", vertices)
	}
	size := make([]int64, nodes)
	for node, parent := range duals.Parents {
		value := duals.Values.At(node)
		switch {
		case parent != -1 && (int(parent) <= node || int(parent) < vertices || int(parent) >= nodes):
			return bound, fmt.Errorf("parents[%d] is no later blossom", node)
		case node >= vertices && value.Sign() < 0 || node < vertices && !g.Required[node] && value.Sign() > 0:
			return bound, fmt.Errorf("values[%d] has the wrong sign", node)
		case node < vertices:
			size[node], bound = 1, bound.Add(value)
		default:
			bound = bound.Sub(value.Mul(exact.Int(size[node] / 2)))
		}
		if parent != -1 {
			size[parent] += size[node]
		}
	}
	around := make([]exact.Number, nodes+1) // the values of a blossom and of all around it, from index 1
	for node := nodes - 1; node >= vertices; node-- {
		around[node+1] = around[duals.Parents[node]+1].Add(duals.Values.At(node))
	}
	for e, ends := range g.Edges {
		u, v := ends[0], ends[1]
		for u != v && u != -1 {
			u, v = duals.Parents[min(u, v)], max(u, v)
		}
		if g.Costs.At(e).Add(around[u+1]).Less(duals.Values.At(int(ends[0])).Add(duals.Values.At(int(ends[1])))) {
			return bound, fmt.Errorf("the values of the vertices %d and %d exceed the cost of their edge", ends[0], ends[1])
		}
		if e%1024 == 0 && c.ctx.Err() != nil {
			return bound, c.ctx.Err()
		}
	}
	return bound, nil
}
