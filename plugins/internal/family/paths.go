package family

import (
	"context"
	"fmt"
	"slices"

	"github.com/optarium/optarium/plugins/internal/network"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// Paths returns the family of simple paths from source to target.
func Paths(given graph.Graph, source, target int32) *Oracle {
	g := Compact(given, &source, &target)
	all := network.NewDigraph(g.Vertices)
	var edgeOf []int32
	for e, ends := range g.Edges {
		for side, tail := range ends {
			if head := ends[1-side]; (side == 0 || !g.Directed) && tail != head && head != source && tail != target {
				all.Add(tail, head)
				edgeOf = append(edgeOf, int32(e))
			}
		}
	}
	p := &paths{size: len(g.Edges), arcs: network.NewDigraph(g.Vertices), source: source, target: target}
	reached, reaching := all.Reach(source, nil), all.Reversed().Reach(target, nil)
	for arc, tail := range all.Tail {
		if reached[tail] && reaching[all.Head[arc]] {
			p.arcs.Add(tail, all.Head[arc])
			p.edge = append(p.edge, edgeOf[arc])
		}
	}
	p.back, p.acyclic = p.arcs.Reversed(), true
	component := p.arcs.StrongComponents()
	for arc, tail := range p.arcs.Tail {
		p.acyclic = p.acyclic && component[tail] != component[p.arcs.Head[arc]]
	}
	return &Oracle{Size: p.size, Signed: p.acyclic, shape: p}
}

// paths keeps the directions of edges that lie on a walk from source to target.
type paths struct {
	size           int
	arcs, back     *network.Digraph
	edge           []int32 // by arc
	source, target int32
	acyclic        bool
}

func (p *paths) edges(arcs []int32) []int32 {
	set := make([]int32, len(arcs))
	for i, arc := range arcs {
		set[i] = p.edge[arc]
	}
	return set
}

func (p *paths) Any() ([]int32, bool) {
	set, err := p.cheapest(work{ctx: context.Background()}, exact.Repeat(exact.Int(1), p.size))
	return set, err == nil
}

// follow walks from the source along chosen edges, and returns where it ends, what it visits and how many edges it takes.
func (p *paths) follow(chosen func(e int32) bool) (tip int32, visited []bool, length int) {
	tip, visited = p.source, make([]bool, len(p.arcs.Out))
	for {
		visited[tip] = true
		i := slices.IndexFunc(p.arcs.Out[tip], func(arc int32) bool { return chosen(p.edge[arc]) && !visited[p.arcs.Head[arc]] })
		if i < 0 {
			return tip, visited, length
		}
		tip, length = p.arcs.Head[p.arcs.Out[tip][i]], length+1
	}
}

func (p *paths) check(path string, set []int32) error {
	member := matroid.Members(p.size, set)
	if tip, _, length := p.follow(func(e int32) bool { return member[e] }); tip != p.target || length != len(set) {
		return fmt.Errorf("%s: the edges are no simple path from the source to the target", path)
	}
	return nil
}

func (p *paths) Settle(state []Choice) bool {
	tip, visited, length := p.follow(func(e int32) bool { return state[e] == In })
	open := func(arc int32) bool {
		tail := p.arcs.Tail[arc]
		return state[p.edge[arc]] == Free && !visited[p.arcs.Head[arc]] && (!visited[tail] || tail == tip)
	}
	reached, reaching, usable := p.arcs.Reach(tip, open), p.back.Reach(p.target, open), make([]bool, p.size)
	for arc, e := range p.edge {
		usable[e] = usable[e] || open(int32(arc)) && reached[p.arcs.Tail[arc]] && reaching[p.arcs.Head[arc]]
	}
	for e, choice := range state {
		if choice == In {
			length--
		} else if !usable[e] {
			state[e] = Out
		}
	}
	return reached[p.target] && length == 0
}

func (p *paths) next(state []Choice) int32 {
	tip, _, _ := p.follow(func(e int32) bool { return state[e] == In })
	for _, arc := range p.arcs.Out[tip] {
		if state[p.edge[arc]] == Free {
			return p.edge[arc]
		}
	}
	return -1
}

func (p *paths) Quota() Quota { return oneBlock(p.size, 0, min(p.size, len(p.arcs.Out)-1)) }

func (p *paths) Normal() []exact.Number {
	weights := make([]exact.Number, p.size)
	for _, arc := range p.arcs.Out[p.source] {
		weights[p.edge[arc]] = exact.Int(1)
	}
	return weights
}

func (p *paths) span(w work) ([]Direction, bool, error) {
	terms := make([]Term, len(p.edge))
	for arc, e := range p.edge {
		terms[arc] = Term{e, 1}
	}
	directions, err := circulations(w, p.arcs, terms)
	return directions, p.acyclic, err
}

func (p *paths) cheapest(w work, costs exact.Vector) ([]int32, error) {
	if len(p.edge) == 0 {
		return nil, ErrEmpty
	}
	length := func(arc int32) exact.Number { return costs.At(int(p.edge[arc])) }
	negative, _ := Signs(costs)
	if negative {
		if tree, err := network.BellmanFord(w.ctx, p.arcs, p.source, length); err != nil {
			return nil, err
		} else if tree != nil {
			return p.edges(tree.Path(p.target)), nil
		}
	}
	tree, err := network.Dijkstra(w.ctx, p.back, p.target, func(arc int32) (exact.Number, bool) {
		return exact.Max(length(arc), exact.Number{}), true
	})
	if err != nil {
		return nil, err
	}
	best := p.edges(tree.Path(p.source))
	if slices.Reverse(best); !negative {
		return best, nil
	}
	n := len(p.arcs.Out)
	search := &pathSearch{
		paths: p, work: w, length: length, remaining: tree.Distance, best: best, least: Sum(costs, best),
		gain: make([]exact.Number, n), visited: make([]bool, n), seen: make([]int, n),
	}
	for arc, tail := range p.arcs.Tail {
		search.gain[tail] = exact.Min(search.gain[tail], length(int32(arc)))
	}
	err = search.extend(p.source, exact.Number{})
	return search.best, err
}
