package solver

import (
	"slices"

	"github.com/optarium/optarium/plugins/steiner/problem"
	"github.com/optarium/optarium/sdk/exact"
)

// streamSweep is the sweep in one pass and O(κ) memory (Lendl's thesis, Theorem
// 3.8). It passes on the first open path as it grows, and closes it once κ + 1
// intervals wait behind it, not κ as printed: whatever reached it would contain
// them all. The paths are those of sweep, untrimmed.
type streamSweep struct {
	kappa int
	emit  func(v *problem.Row, opensPath bool)

	open []openPath // by rising right end; only the first has been passed on
	held int
	free *link
}

type openPath struct {
	right      exact.Number // of its last interval
	head, tail *link
}

type link struct {
	row  problem.Row
	next *link
}

func (s *streamSweep) add(v *problem.Row) {
	p, _ := slices.BinarySearchFunc(s.open, v.Start, func(path openPath, x exact.Number) int { return path.right.Cmp(x) })
	opens := p == len(s.open)
	if opens && !v.Terminal {
		return
	} else if opens {
		s.open = append(s.open, openPath{})
	}
	path := &s.open[p]
	if p == 0 {
		s.emit(v, opens)
	} else {
		s.hold(path, v)
	}
	if p == len(s.open)-1 {
		path.right = v.End
	} else {
		s.join(p)
	}
	for s.held > s.kappa {
		s.closeFirst()
	}
}

func (s *streamSweep) hold(path *openPath, v *problem.Row) {
	if s.free == nil {
		s.free = new(link)
	}
	l := s.free
	s.free, *l = l.next, link{row: *v}
	if path.head == nil {
		path.head = l
	} else {
		path.tail.next = l
	}
	path.tail = l
	s.held++
}

// join continues path p with the one after it.
func (s *streamSweep) join(p int) {
	if following := &s.open[p+1]; p == 0 {
		s.release(following, false)
	} else {
		s.open[p].tail.next, following.head = following.head, s.open[p].head
	}
	if p < len(s.open)/2 { // move the shorter side
		copy(s.open[1:], s.open[:p])
		s.open = s.open[1:]
	} else {
		s.open = slices.Delete(s.open, p, p+1)
	}
}

func (s *streamSweep) closeFirst() {
	s.open = s.open[1:]
	s.release(&s.open[0], true)
}

func (s *streamSweep) release(path *openPath, opens bool) {
	for l := path.head; l != nil; l = l.next {
		s.emit(&l.row, opens && l == path.head)
		s.held--
	}
	path.tail.next, s.free = s.free, path.head
	path.head, path.tail = nil, nil
}

// finish passes on all that still waits.
func (s *streamSweep) finish() {
	for len(s.open) > 1 {
		s.closeFirst()
	}
}

// trimmer numbers the paths from 1, and holds back non-terminals until a
// terminal follows them. It must let go of more than κ + 1 in a row, so a path
// may end in some that it does not need.
type trimmer struct {
	kappa int
	emit  func(path int, v *problem.Row)

	paths int
	tail  []problem.Row
}

func (t *trimmer) add(v *problem.Row, opensPath bool) {
	if opensPath {
		t.paths, t.tail = t.paths+1, t.tail[:0]
	}
	if !v.Terminal && len(t.tail) <= t.kappa {
		t.tail = append(t.tail, *v)
		return
	}
	for i := range t.tail {
		t.emit(t.paths, &t.tail[i])
	}
	t.tail = t.tail[:0]
	t.emit(t.paths, v)
}
