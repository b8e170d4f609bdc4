package localsearch

import (
	"slices"

	"github.com/optarium/optarium/plugins/internal/spacing"
)

// layout is a dispersed set of points that knows where there is room for another.
type layout struct {
	grid     *spacing.Grid
	explorer *spacing.Explorer
	on       [][2]*site   // by edge, which is too short for three; the first is filled first
	around   [][]sighting // by vertex: the points at most δ away
	nearest  []int64      // by vertex: the least of those distances, or δ + 1
	count    int
	spare    []*site
	work     int
}

// site is a point with the vertices that it reaches.
type site struct {
	spacing.Point
	ball []spacing.Reach
	slot int // its index among the points in motion, or −1
}

type sighting struct {
	site     *site
	distance int64
}

func newLayout(g *spacing.Grid) *layout {
	return &layout{
		grid: g, explorer: spacing.NewExplorer(g), on: make([][2]*site, len(g.Edges)),
		around: make([][]sighting, g.Vertices), nearest: slices.Repeat([]int64{g.Delta + 1}, g.Vertices),
	}
}

// add places a point for which there is room.
func (l *layout) add(p spacing.Point) *site {
	var s *site
	if n := len(l.spare) - 1; n >= 0 {
		s, l.spare = l.spare[n], l.spare[:n]
	} else {
		s = &site{}
	}
	s.Point, s.slot, s.ball = p, -1, l.explorer.Within(s.ball[:0], p, 0, l.grid.Delta)
	l.work += 200 + 60*len(s.ball)
	l.put(s)
	return s
}

// put places a site again.
func (l *layout) put(s *site) {
	on := &l.on[s.Edge]
	on[0], on[1] = s, on[0]
	for _, r := range s.ball {
		l.around[r.Vertex] = append(l.around[r.Vertex], sighting{s, r.Distance})
		l.nearest[r.Vertex] = min(l.nearest[r.Vertex], r.Distance)
	}
	l.count++
}

// lift takes a site away, but keeps it for put.
func (l *layout) lift(s *site) {
	on := &l.on[s.Edge]
	if on[0] == s {
		on[0] = on[1]
	}
	on[1] = nil
	for _, r := range s.ball {
		around, nearest := l.around[r.Vertex], l.grid.Delta+1
		last := len(around) - 1
		for i, seen := range around[:last] {
			if seen.site == s {
				around[i] = around[last]
			}
			nearest = min(nearest, around[i].distance)
		}
		l.around[r.Vertex], l.nearest[r.Vertex], l.work = around[:last], nearest, l.work+10+2*last
	}
	l.count--
}

func (l *layout) remove(s *site) {
	l.lift(s)
	l.spare = append(l.spare, s)
}

// find returns the site at a point, or nil.
func (l *layout) find(p spacing.Point) *site {
	for _, s := range l.on[p.Edge] {
		if s != nil && s.Point == p {
			return s
		}
	}
	return nil
}

// room returns the offsets on an edge at which a point fits, if from ≤ to. They
// reach one step beyond an end of the edge where the room goes on past that vertex.
func (l *layout) room(e int32) (from, to int64) {
	g := l.grid
	from, to = g.Delta-l.nearest[g.Edges[e][0]], g.Lengths[e]-g.Delta+l.nearest[g.Edges[e][1]]
	for _, s := range l.on[e] {
		if s == nil {
			break
		} else if s.Offset >= g.Delta {
			to = min(to, s.Offset-g.Delta)
		} else {
			from = max(from, s.Offset+g.Delta)
		}
	}
	if to < 0 || from > g.Lengths[e] {
		return 1, 0
	}
	return from, to
}

func (l *layout) fits(p spacing.Point) bool {
	from, to := l.room(p.Edge)
	return from <= p.Offset && p.Offset <= to
}

// points returns the points, edge by edge.
func (l *layout) points() []spacing.Point {
	points := make([]spacing.Point, 0, l.count)
	for _, on := range l.on {
		for _, s := range on {
			if s != nil {
				points = append(points, s.Point)
			}
		}
	}
	return points
}
