package family

import (
	"context"
	"fmt"
	"slices"

	"github.com/optarium/optarium/plugins/internal/matching"
	"github.com/optarium/optarium/plugins/internal/network"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// Matchings returns the family of a graph's largest matchings.
func Matchings(g graph.Graph) *Oracle {
	m := &matchings{graph: Compact(g)}
	mate := largest(m.graph.Vertices, m.graph.Edges)
	m.some = []int32{}
	colours := graph.NewUnionFind(2 * m.graph.Vertices)
	for e, ends := range m.graph.Edges {
		u, v := ends[0], ends[1]
		if mate[u] == v {
			m.some, mate[u], mate[v] = append(m.some, int32(e)), matching.Unmatched, matching.Unmatched
		}
		if u != v {
			colours.Union(2*u, 2*v+1)
			colours.Union(2*u+1, 2*v)
		}
	}
	m.left, m.bipartite = make([]bool, m.graph.Vertices), true
	for v := range int32(m.graph.Vertices) {
		m.left[v] = colours.Find(2*v) < colours.Find(2*v+1)
		m.bipartite = m.bipartite && colours.Find(2*v) != colours.Find(2*v+1)
	}
	return &Oracle{Size: len(g.Edges), Signed: true, shape: m}
}

type matchings struct {
	graph     *graph.Graph
	some      []int32
	left      []bool
	bipartite bool
}

func largest(vertices int, edges [][2]int32) []int32 {
	g := matching.NewGraph(vertices, edges)
	mate := matching.Greedy(g)
	_, _ = matching.Maximise(context.Background(), g, mate, nil) // only a context can fail it
	return mate
}

func (m *matchings) Any() ([]int32, bool)   { return slices.Clone(m.some), true }
func (m *matchings) Normal() []exact.Number { return evenShares(len(m.graph.Edges), len(m.some)) }

func (m *matchings) check(path string, set []int32) error {
	covered := make([]bool, m.graph.Vertices)
	for i, e := range set {
		for _, v := range m.graph.Edges[e] {
			if covered[v] {
				return fmt.Errorf("%s[%d]: edge %d is a loop, or meets an earlier edge of the matching", path, i, e)
			}
			covered[v] = true
		}
	}
	if len(set) != len(m.some) {
		return fmt.Errorf("%s: a largest matching has %d edges, not %d", path, len(m.some), len(set))
	}
	return nil
}

func (m *matchings) cheapest(w work, costs exact.Vector) ([]int32, error) {
	set, _, err := matching.Cheapest(w.ctx, m.graph.Edges, costs, slices.Repeat([]bool{true}, m.graph.Vertices))
	return set, err
}

// nearMatchings breaks ties towards one matching. That keeps directions short, and so the numbers in probe small.
type nearMatchings struct{ *matchings }

func (m nearMatchings) cheapest(w work, costs exact.Vector) ([]int32, error) {
	unit, scaled := exact.Int(1), costs.Numbers()
	for _, x := range scaled {
		unit = exact.GCD(unit, x)
	}
	scale := exact.Int(int64(len(m.some) + 1)).Quo(unit)
	for e, x := range scaled {
		scaled[e] = x.Mul(scale)
	}
	for _, e := range m.some {
		scaled[e] = scaled[e].Sub(exact.Int(1))
	}
	return m.matchings.cheapest(w, exact.VectorOf(scaled...))
}

func (m *matchings) Settle(state []Choice) bool {
	covered, count := make([]bool, m.graph.Vertices), 0
	for _, e := range With(state, In) {
		for _, v := range m.graph.Edges[e] {
			if covered[v] {
				return false
			}
			covered[v], count = true, count+1
		}
	}
	var open [][2]int32
	for _, e := range With(state, Free) {
		if ends := m.graph.Edges[e]; covered[ends[0]] || covered[ends[1]] || ends[0] == ends[1] {
			state[e] = Out
		} else {
			open = append(open, ends)
		}
	}
	for _, mate := range largest(m.graph.Vertices, open) {
		if mate != matching.Unmatched {
			count++
		}
	}
	return count == 2*len(m.some)
}

// oriented returns an edge's ends, the left one first.
func (m *matchings) oriented(e int) (left, right int32) {
	ends := m.graph.Edges[e]
	if m.left[ends[1]] {
		return ends[1], ends[0]
	}
	return ends[0], ends[1]
}

func (m *matchings) Quota() Quota {
	n := m.graph.Vertices
	quota := Quota{Lower: make([]int, n), Upper: make([]int, n), Least: len(m.some), Most: len(m.some)}
	for e := range m.graph.Edges {
		left, _ := m.oriented(e)
		quota.Block, quota.Upper[left] = append(quota.Block, left), 1
	}
	return quota
}

// span takes the cycles in the strong components of the alternating digraph. A hub for each side lets an exposed
// vertex replace a covered one. A graph that is not bipartite has each vertex on both sides, which may give too many.
func (m *matchings) span(w work) ([]Direction, bool, error) {
	size, n := len(m.graph.Edges), int32(m.graph.Vertices)
	g, matched, covered := network.NewDigraph(2*int(n)+2), matroid.Members(size, m.some), make([]bool, n)
	var terms []Term
	for e, ends := range m.graph.Edges {
		for side, left := range ends {
			switch right := ends[1-side]; {
			case left == right || m.bipartite && !m.left[left]:
			case matched[e]:
				g.Add(n+right, left)
				terms, covered[left], covered[right] = append(terms, Term{int32(e), -1}), true, true
			default:
				g.Add(left, n+right)
				terms = append(terms, Term{int32(e), 1})
			}
		}
	}
	for v := range 2 * n {
		hub := 2*n + v/n
		if terms = append(terms, Term{}); covered[v%n] == (v < n) {
			g.Add(v, hub)
		} else {
			g.Add(hub, v)
		}
	}
	component, inside := g.StrongComponents(), network.NewDigraph(2*int(n)+2)
	var kept []Term
	for arc, tail := range g.Tail {
		if component[tail] == component[g.Head[arc]] {
			inside.Add(tail, g.Head[arc])
			kept = append(kept, terms[arc])
		}
	}
	directions, err := circulations(w, inside, kept)
	return directions, m.bipartite, err
}
