package family

import (
	"github.com/optarium/optarium/plugins/internal/network"
	"github.com/optarium/optarium/sdk/exact"
)

// vary tries a short path through each arc, since the exact search can take very
// long to reach even a single edge of unusual weight. It returns nil if all weigh the same.
func (p *paths) vary(w work, weights exact.Vector) (one, other []int32, err error) {
	tree, err := network.Dijkstra(w.ctx, p.arcs, p.source, func(int32) (exact.Number, bool) { return exact.Int(1), true })
	if err != nil {
		return nil, nil, err
	}
	one = p.edges(tree.Path(p.target))
	weight, visited := Sum(weights, one), make([]bool, len(p.arcs.Out))
	for arc, head := range p.arcs.Head {
		if err := w.spend(p.size); err != nil {
			return nil, nil, err
		}
		start := append(tree.Path(p.arcs.Tail[arc]), int32(arc))
		clear(visited)
		for _, step := range start {
			visited[p.arcs.Tail[step]] = true
		}
		if visited[head] {
			continue
		}
		rest, err := network.Dijkstra(w.ctx, p.arcs, head, func(step int32) (exact.Number, bool) {
			return exact.Int(1), !visited[p.arcs.Head[step]]
		})
		if err != nil {
			return nil, nil, err
		} else if !rest.Reached[p.target] {
			continue
		}
		if other = p.edges(append(start, rest.Path(p.target)...)); !Sum(weights, other).Equal(weight) {
			return one, other, nil
		}
	}
	return nil, nil, nil
}
