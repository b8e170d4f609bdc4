package localsearch

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"github.com/optarium/optarium/plugins/internal/spacing"
)

// Incumbent is the solution that searchers share. It never gets worse, and the zero value is empty.
type Incumbent struct {
	mu      sync.Mutex
	points  map[spacing.Point]struct{}
	version int
}

// Size returns the number of points.
func (b *Incumbent) Size() int {
	b.mu.Lock()
	defer b.mu.Unlock()
	return len(b.points)
}

// Points returns the points, in order.
func (b *Incumbent) Points() []spacing.Point {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.SortedFunc(maps.Keys(b.points), comparePoints)
}

func comparePoints(p, q spacing.Point) int {
	return cmp.Or(cmp.Compare(p.Edge, q.Edge), cmp.Compare(p.Offset, q.Offset))
}

// publish offers a change that the layout has made, and leaves the layout equal to the incumbent.
func (s *Searcher) publish(before, after []spacing.Point) {
	b := s.shared
	b.mu.Lock()
	defer b.mu.Unlock()
	switch {
	case s.version == b.version:
	case s.count > len(b.points): // others have moved on, but not as far
		clear(b.points)
		before, after = nil, s.points()
	default:
		s.catchUp()
		if !s.exchange(before, after) {
			before, after = nil, nil
		}
	}
	if b.points == nil {
		b.points = make(map[spacing.Point]struct{}, len(after))
	}
	for _, p := range before {
		delete(b.points, p)
	}
	for _, p := range after {
		b.points[p] = struct{}{}
	}
	if len(after) > 0 {
		b.version++
	}
	s.version = b.version
}

// catchUp makes the layout equal to the incumbent, whose lock is held.
func (s *Searcher) catchUp() {
	for _, p := range s.points() {
		if _, kept := s.shared.points[p]; !kept {
			s.remove(s.find(p))
		}
	}
	for p := range s.shared.points {
		if s.find(p) == nil {
			s.add(p)
		}
	}
}

// exchange replaces some points by others, or changes nothing if the first are not all there or the others do not fit.
func (l *layout) exchange(before, after []spacing.Point) bool {
	var leaving, entered []*site
	for _, p := range before {
		leaving = append(leaving, l.find(p))
	}
	if slices.Contains(leaving, nil) {
		return false
	}
	for _, s := range leaving {
		l.lift(s)
	}
	for _, p := range after {
		if !l.fits(p) {
			for _, s := range entered {
				l.remove(s)
			}
			for _, s := range leaving {
				l.put(s)
			}
			return false
		}
		entered = append(entered, l.add(p))
	}
	l.spare = append(l.spare, leaving...)
	return true
}
