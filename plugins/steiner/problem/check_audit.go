package problem

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
)

// What an audit knows of an interval.
const (
	markTerminal = 1 << iota
	markCut
	markVisited
)

// audit follows a claim through an instance.
type audit struct {
	terminals []int32
	ends      ends
	marks     []uint8
	// pieces are the stretches of the walks between intervals of the cut. Each is
	// connected, so it stands for its intervals, and far fewer need to be sorted.
	pieces   []Interval
	previous step
}

func newAudit(in *Instance, cut []int32) (*audit, error) {
	a := &audit{terminals: in.Terminals, ends: in.integerEnds(), marks: make([]uint8, in.Intervals.Len())}
	for _, v := range in.Terminals {
		a.marks[v] = markTerminal
	}
	for _, v := range cut {
		if v < 0 || int(v) >= len(a.marks) {
			return nil, fmt.Errorf("cut: %w", noSuchInterval(v, len(a.marks)))
		} else if a.marks[v]&markCut != 0 {
			return nil, fmt.Errorf("cut: %w", usedTwice(v))
		}
		a.marks[v] |= markCut
	}
	return a, nil
}

// walk confirms that the paths are connected and disjoint, and that they hold every terminal.
func (a *audit) walk(paths ...[]int32) error {
	var steps [256]step
	count := 0
	for p, path := range paths {
		if len(path) == 0 {
			return fmt.Errorf("the one at index %d is empty", p)
		}
		for i, v := range path {
			if v < 0 || int(v) >= len(a.marks) {
				return noSuchInterval(v, len(a.marks))
			}
			steps[count].index, steps[count].opensPath = v, i == 0
			if count++; count == len(steps) {
				if err := a.follow(steps[:]); err != nil {
					return err
				}
				count = 0
			}
		}
	}
	if err := a.follow(steps[:count]); err != nil {
		return err
	}
	for _, v := range a.terminals {
		if a.marks[v]&markVisited == 0 {
			return fmt.Errorf("terminal %d is not visited", v)
		}
	}
	return nil
}

type step struct {
	left, right int64
	index       int32
	marks       uint8 // before the visit
	opensPath   bool
}

// follow takes steps in batches, so that the cache misses of fetching them overlap.
func (a *audit) follow(steps []step) error {
	for i := range steps {
		s := &steps[i]
		s.left, s.right, s.marks = a.ends[2*s.index], a.ends[2*s.index+1], a.marks[s.index]
		a.marks[s.index] |= markVisited
	}
	previous, pieces := a.previous, a.pieces
	for i := range steps {
		s := &steps[i]
		switch v := (Interval{s.left, s.right, s.index, s.marks&markTerminal != 0}); {
		case s.marks&markVisited != 0:
			return usedTwice(s.index)
		case !s.opensPath && (previous.right < s.left || s.right < previous.left):
			return fmt.Errorf("intervals %d and %d do not meet", previous.index, s.index)
		case s.marks&markCut != 0:
		case s.opensPath || previous.marks&markCut != 0:
			pieces = append(pieces, v)
		default:
			pieces[len(pieces)-1].absorb(v)
		}
		previous = *s
	}
	a.previous, a.pieces = previous, pieces
	return nil
}

func usedTwice(v int32) error { return fmt.Errorf("interval %d is used twice", v) }

func (v *Interval) absorb(w Interval) {
	v.Left, v.Right, v.Terminal = min(v.Left, w.Left), max(v.Right, w.Right), v.Terminal || w.Terminal
}

// islands yields, from right to left, the extent of each component that remains
// without the cut and holds a terminal.
func (a *audit) islands(yield func(Interval) bool) {
	if !slices.IsSortedFunc(a.pieces, func(v, w Interval) int { return cmp.Compare(v.Right, w.Right) }) {
		a.pieces = sortByRightEnd(slices.Values(a.pieces))
	}
	for component := range components(a.pieces, sortByRightEnd(a.untouched)) {
		if component.Terminal && !yield(component) {
			return
		}
	}
}

func (a *audit) countIslands() (count int) {
	for range a.islands {
		count++
	}
	return count
}

// untouched yields the intervals that are neither in the cut nor on a walk.
func (a *audit) untouched(yield func(Interval) bool) {
	for i, marks := range a.marks {
		if marks&^markTerminal == 0 && !yield(Interval{a.ends[2*i], a.ends[2*i+1], int32(i), marks == markTerminal}) {
			return
		}
	}
}

// components yields, from right to left, the extents of the components that two
// lists of intervals form together. Both are sorted by right end.
func components(some, others []Interval) iter.Seq[Interval] {
	return func(yield func(Interval) bool) {
		var component Interval
		started := false
		for len(some)+len(others) > 0 {
			if len(some) == 0 || len(others) > 0 && some[len(some)-1].Right < others[len(others)-1].Right {
				some, others = others, some
			}
			v := some[len(some)-1]
			if some = some[:len(some)-1]; started && v.Right >= component.Left {
				component.absorb(v)
				continue
			}
			if started && !yield(component) {
				return
			}
			component, started = v, true
		}
		if started {
			yield(component)
		}
	}
}
