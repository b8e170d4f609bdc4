package solver

import (
	"slices"

	"github.com/optarium/optarium/plugins/steiner/problem"
)

// streamCycle decides the Steiner cycle problem in one pass and O(κ) memory
// (Lendl's thesis, Theorem 3.9). After a yes, strand 0 followed by strand 1 in
// reverse is the cycle.
//
// Unlike the thesis, it cannot know that a terminal is the last. So it splits the
// untrimmed path, and passes intervals on only up to a change of strand: there
// the two ends meet, and the cycle can close. The interval that makes a change
// contains all since the second after the last change, so after more than κ
// of those there is no further one.
type streamCycle struct {
	kappa int
	emit  func(strand int, v *problem.Row)
	sweep streamSweep

	length        int         // of the path so far
	first, second problem.Row // on the path
	last, waiting problem.Row // the ends of the current and of the other strand
	strand        int
	held          []strandRow
	closable      int  // how many of held precede the latest change, or make it
	owed          bool // a terminal has come since the strands were last passed on
	written       bool
	stuck, split  bool // the strands cannot meet again; there is a second path
	terminals     int

	// A triangle may need intervals from before the first terminal.
	before, pair []problem.Row // the last one, and the last two in a row that meet
}

type strandRow struct {
	strand int
	row    problem.Row
}

func newStreamCycle(kappa int, emit func(strand int, v *problem.Row)) *streamCycle {
	c := &streamCycle{kappa: kappa, emit: emit}
	c.sweep = streamSweep{kappa: kappa, emit: c.extend}
	return c
}

func meet(v, w *problem.Row) bool { return !v.End.Less(w.Start) && !w.End.Less(v.Start) }

func (c *streamCycle) add(v *problem.Row) {
	if v.Terminal {
		c.terminals++
	} else if c.terminals == 0 {
		if len(c.before) > 0 && meet(&c.before[0], v) {
			c.pair = append(c.pair[:0], c.before[0], *v)
		}
		c.before = append(c.before[:0], *v)
	}
	c.sweep.add(v)
}

// extend takes the next interval of the sweep's paths.
func (c *streamCycle) extend(v *problem.Row, opensPath bool) {
	c.split = c.split || opensPath && c.length > 0
	c.owed = c.owed || v.Terminal
	if c.stuck || c.split {
		return
	}
	switch c.length++; c.length {
	case 1:
		c.first = *v
	case 2:
		c.second, c.waiting, c.strand = *v, c.first, 1
	default:
		if meet(v, &c.waiting) {
			c.waiting, c.strand, c.closable = c.last, 1-c.strand, len(c.held)+1
		}
	}
	c.last, c.held = *v, append(c.held, strandRow{c.strand, *v})
	if c.closable == len(c.held) && (c.owed || len(c.held) > c.kappa) {
		for i := range c.held {
			c.emit(c.held[i].strand, &c.held[i].row)
		}
		c.held, c.closable, c.owed, c.written = c.held[:0], 0, false, true
	}
	c.stuck = len(c.held)-c.closable > c.kappa+2
}

// finish reports whether the cycle exists, and completes it if so.
func (c *streamCycle) finish() bool {
	c.sweep.finish()
	if c.split || c.written {
		return !c.split && !c.owed
	}
	var others []problem.Row
	switch {
	case c.length > 1 && len(c.before) > 0 && (c.terminals == 1 || c.terminals == 2 && c.second.Terminal) &&
		meet(&c.before[0], &c.first) && meet(&c.before[0], &c.second):
		others = slices.Concat(c.before, []problem.Row{c.second})
	case c.terminals == 1 && len(c.pair) > 0 && meet(&c.pair[0], &c.first):
		others = c.pair
	default:
		return false
	}
	c.emit(0, &c.first)
	c.emit(1, &others[0])
	c.emit(0, &others[1])
	return true
}
