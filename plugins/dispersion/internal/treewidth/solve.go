package treewidth

import (
	"slices"

	"github.com/optarium/optarium/plugins/internal/spacing"
)

// MaxD is the finest grid whose distances fit in a vector.
const MaxD = 63

// These keep one join under half a second. Beyond them the ball model is the better method.
const (
	mostEntries    = 4000
	mostCandidates = 60_000
)

// table belongs to a part of the network, which meets the rest only in the vertices of its scope.
type table struct {
	scope   []int32
	entries []entry
}

// Solve returns an optimum on a connected grid whose edges are shorter than 2δ,
// in linear time for a fixed width and D. It returns nil if a table grows too
// large, or if spend, which is told of the work as it is done, returns false.
//
// Lendl's thesis, Theorem 2.21, gets this from Courcelle's theorem. Here it is
// bucket elimination. Two parts fit together if their distances from each vertex
// of the bag add up to δ; the distances are those of the whole network, since a
// shortest path may leave both parts.
func Solve(g *spacing.Grid, d *Decomposition, spend func(work int) bool) []spacing.Point {
	s := &programme{grid: g, distances: newDistances(g, d), joiner: joiner{far: lowBits * vector(g.Delta)}}
	waiting := make([][]table, g.Vertices) // at the first vertex of their scope
	var bag []int32
	var joined []entry
	for _, v := range d.order {
		bag = append(append(bag[:0], v), d.later[v]...)
		tables := s.addEdges(v, waiting[v])
		slices.SortStableFunc(tables, func(a, b table) int { return len(a.scope) - len(b.scope) })
		joined, waiting[v] = []entry{{nearest: s.far}}, nil
		for i, t := range tables {
			s.extend(t, bag)
			if last := i+1 == len(tables); i == 0 && !last {
				joined = t.entries
			} else if joined = s.join(joined, t.entries, last); joined == nil {
				return nil
			}
			if s.work > 1e6 {
				if !spend(s.work) {
					return nil
				}
				s.work = 0
			}
		}
		if len(bag) > 1 {
			waiting[bag[1]] = append(waiting[bag[1]], table{d.later[v], joined})
		}
	}
	return joined[0].points.list()
}

type programme struct {
	grid *spacing.Grid
	*distances
	joiner
}

// addEdges appends a table for each edge from v to a later vertex or to itself. An edge includes its ends.
func (s *programme) addEdges(v int32, tables []table) []table {
	g, arcs := s.grid, s.grid.Arcs(v)
	for i, arc := range arcs {
		if s.rank[arc.To] < s.rank[v] || i > 0 && arcs[i-1].Edge == arc.Edge {
			continue
		}
		ends := g.Edges[arc.Edge]
		round := int64(*s.between(ends[0], ends[1]))
		t := table{scope: ends[:], entries: append(make([]entry, 0, 2+arc.Length+max(0, arc.Length-g.Delta+1)), entry{nearest: s.far})}
		add := func(first, last int64, count int32, points *witness) {
			nearest := s.far.with(0, uint8(min(first, g.Delta))).with(1, uint8(min(arc.Length-last, g.Delta)))
			t.entries = append(t.entries, entry{nearest, count, points})
		}
		singles := make([]witness, arc.Length+1)
		for offset := range arc.Length + 1 {
			singles[offset].point = spacing.Point{Edge: arc.Edge, Offset: offset}
			add(offset, offset, 1, &singles[offset])
			// Two points must also be δ apart the other way round.
			if first := offset - g.Delta; first >= 0 && arc.Length-g.Delta+round >= g.Delta {
				add(first, offset, 2, union(&singles[first], &singles[offset]))
			}
		}
		tables = append(tables, t)
	}
	return tables
}

// extend rewrites a table's vectors for a bag that includes its scope.
func (s *programme) extend(t table, bag []int32) {
	var from [MaxWidth + 1]vector // by vertex of the scope: its distances to the bag
	for i, v := range t.scope {
		from[i] = s.far
		for k, w := range bag {
			from[i] = from[i].with(k, *s.between(v, w))
		}
	}
	for e := range t.entries {
		nearest := s.far
		for i := range t.scope {
			distance := lowBits * vector(t.entries[e].nearest.at(i))
			nearest = nearest.min(from[i].min(s.far-distance) + distance)
		}
		t.entries[e].nearest = nearest
	}
	s.work += 20 * len(t.entries)
}
