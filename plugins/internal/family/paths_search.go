package family

import (
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// pathSearch finds the cheapest simple path in spite of negative cycles, by
// branch and bound. The rest of a path costs at least the distance without the
// negative costs, plus the most negative arc at each vertex still in reach.
type pathSearch struct {
	*paths
	work      work
	length    func(arc int32) exact.Number
	remaining []exact.Number
	gain      []exact.Number

	visited []bool
	seen    []int
	stamp   int
	queue   []int32
	trail   []int32
	best    []int32
	least   exact.Number
}

func (s *pathSearch) extend(v int32, cost exact.Number) error {
	if v == s.target {
		if cost.Less(s.least) {
			s.best, s.least = s.edges(s.trail), cost
		}
		return nil
	}
	gain, reachable := s.gainInReach(v)
	if err := s.work.spend(4 * len(s.queue)); err != nil || !reachable || !cost.Add(s.remaining[v]).Add(gain).Less(s.least) {
		return err
	}
	s.visited[v] = true
	promise := func(arc int32) exact.Number { return s.length(arc).Add(s.remaining[s.arcs.Head[arc]]) }
	arcs := slices.DeleteFunc(slices.Clone(s.arcs.Out[v]), func(arc int32) bool { return s.visited[s.arcs.Head[arc]] })
	slices.SortFunc(arcs, func(a, b int32) int { return promise(a).Cmp(promise(b)) })
	for _, arc := range arcs {
		s.trail = append(s.trail, arc)
		if err := s.extend(s.arcs.Head[arc], cost.Add(s.length(arc))); err != nil {
			return err
		}
		s.trail = s.trail[:len(s.trail)-1]
	}
	s.visited[v] = false
	return nil
}

func (s *pathSearch) gainInReach(from int32) (gain exact.Number, reachesTarget bool) {
	s.stamp++
	s.seen[from], s.queue = s.stamp, append(s.queue[:0], from)
	for i := 0; i < len(s.queue); i++ {
		gain = gain.Add(s.gain[s.queue[i]])
		for _, arc := range s.arcs.Out[s.queue[i]] {
			if w := s.arcs.Head[arc]; !s.visited[w] && s.seen[w] != s.stamp {
				s.seen[w], s.queue = s.stamp, append(s.queue, w)
			}
		}
	}
	return gain, s.seen[s.target] == s.stamp
}
