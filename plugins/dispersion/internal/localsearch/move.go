package localsearch

import "github.com/optarium/optarium/plugins/internal/spacing"

// move replaces a few points. It is undone if it loses more than it may.
func (s *Searcher) move(mayLose bool) {
	s.taken, s.placed = s.taken[:0], s.placed[:0]
	for next := s.moving[s.random.IntN(len(s.moving))]; next != nil; next = s.neighbour(next) {
		s.lift(next)
		if s.taken = append(s.taken, next); s.random.Float64() >= takeAnother && (!mayLose || len(s.taken) > 1) {
			break
		}
	}
	s.findRoom()
	for p, found := s.choosePlace(); found; p, found = s.choosePlace() {
		s.placed = append(s.placed, s.add(p))
	}
	if loss := len(s.taken) - len(s.placed); loss > 1 || loss == 1 && !mayLose {
		for _, site := range s.placed {
			s.remove(site)
		}
		for _, site := range s.taken {
			s.put(site)
		}
		return
	}
	for _, site := range s.taken {
		last := s.moving[len(s.moving)-1]
		s.moving[site.slot], last.slot = last, site.slot
		s.moving, s.spare = s.moving[:len(s.moving)-1], append(s.spare, site)
	}
	for _, site := range s.placed {
		s.enlist(site)
	}
}

// neighbour returns a moving point near one that was lifted, or nil.
func (s *Searcher) neighbour(of *site) *site {
	for range 3 {
		if around := s.around[of.ball[s.random.IntN(len(of.ball))].Vertex]; len(around) > 0 {
			if other := around[s.random.IntN(len(around))].site; other.slot >= 0 {
				return other
			}
		}
	}
	return nil
}

// findRoom lists the edges on which the points that were taken may have left room.
func (s *Searcher) findRoom() {
	s.nextStamp()
	s.open = s.open[:0]
	for _, site := range s.taken {
		for _, r := range site.ball {
			if s.nearest[r.Vertex] <= r.Distance && r.Vertex != site.ball[0].Vertex {
				continue // another point is as near, and keeps what lies beyond out of reach
			}
			for _, arc := range s.grid.Arcs(r.Vertex) {
				if s.edgeSeen[arc.Edge] != s.stamp {
					s.edgeSeen[arc.Edge], s.open = s.stamp, append(s.open, arc.Edge)
				}
			}
		}
		if s.edgeSeen[site.Edge] != s.stamp {
			s.edgeSeen[site.Edge], s.open = s.stamp, append(s.open, site.Edge)
		}
	}
}

// choosePlace picks a point that fits: mostly a leaf, or one exactly δ from another.
func (s *Searcher) choosePlace() (p spacing.Point, found bool) {
	g, open := s.grid, s.open[:0]
	s.corners, s.work = s.corners[:0], s.work+15*len(s.open)
	for _, e := range s.open {
		from, to := s.room(e)
		if from > to {
			continue
		}
		if open = append(open, e); from >= 0 || len(g.Arcs(g.Edges[e][0])) == 1 {
			s.corners = append(s.corners, spacing.Point{Edge: e, Offset: max(from, 0)})
		}
		if to <= g.Lengths[e] || len(g.Arcs(g.Edges[e][1])) == 1 {
			s.corners = append(s.corners, spacing.Point{Edge: e, Offset: min(to, g.Lengths[e])})
		}
	}
	if s.open = open; len(open) == 0 {
		return p, false
	} else if len(s.corners) > 0 && s.random.Float64() >= notInCorner {
		return s.corners[s.random.IntN(len(s.corners))], true
	}
	e := open[s.random.IntN(len(open))]
	from, to := s.room(e)
	from, to = max(from, 0), min(to, g.Lengths[e])
	return spacing.Point{Edge: e, Offset: from + s.random.Int64N(to-from+1)}, true
}
