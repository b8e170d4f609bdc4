package problem

import (
	"cmp"
	"slices"
	"strings"

	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/sdk/exact"
)

const (
	mostDrawn    = 200 // intervals; more are reduced to a stretch of the line
	mostLabelled = 40
	margin       = 40.0
	top          = 96.0
	labelSize    = 10.0
	labelLength  = 18 // in characters
)

// layout places intervals in rows. Only the order of ends matters to the graph,
// so the ends are evenly spaced, and every overlap and gap shows.
type layout struct {
	ends          ends
	shown         []Interval // by left end
	stops         []int64    // the different ends of those, rising
	row           map[int32]int
	rows          int
	jumps         [][2]figure.Point // those drawn so far
	labelled      bool
	out, back     []int32 // a cycle, from its leftmost interval to its rightmost and on to the start
	width, rowGap float64
}

func (a *answer) layOut() *layout {
	l := &layout{ends: a.integerEnds(), row: map[int32]int{}}
	l.shown = sortByLeftEnd(a.window(sortByRightEnd(a.all(l.ends))))
	for _, v := range l.shown {
		l.stops = append(l.stops, v.Left, v.Right)
	}
	slices.Sort(l.stops)
	l.stops = slices.Compact(l.stops)
	l.width, l.rowGap = min(max(760, 14*float64(len(l.stops))), 1600), 14
	if l.labelled = len(l.shown) <= mostLabelled; l.labelled {
		l.width, l.rowGap = min(max(760, 42*float64(len(l.stops))), 1400), 32
	}
	// The cut lies above the rest, so that the gaps it bridges are plain to see.
	// A cycle's way out lies above its way back, so that it looks like a loop.
	above := among(a.cut, l.shown)
	if a.closed {
		l.out, l.back = l.strands(a.walks[0])
		above = among(l.out[:len(l.out)-1], l.shown)
	}
	for _, upper := range []bool{true, false} {
		var taken []float64 // how far each row is filled
		for _, v := range l.shown {
			if above[v.Index] != upper {
				continue
			}
			row := slices.IndexFunc(taken, func(x float64) bool { return x+14 < l.x(v.Left) })
			if row < 0 {
				row, taken = len(taken), append(taken, 0)
			}
			if taken[row] = l.x(v.Right); l.labelled {
				taken[row] = max(taken[row], l.x(v.Left)+labelWidth(a.shortName(v.Index)))
			}
			l.row[v.Index] = l.rows + row
		}
		l.rows += len(taken)
	}
	return l
}

// window returns the intervals to draw: all, or a stretch around the first of the cut, or else around the first terminal.
func (a *answer) window(byRight []Interval) []Interval {
	if len(byRight) <= mostDrawn {
		return byRight
	}
	centre := slices.IndexFunc(byRight, func(v Interval) bool { return v.Terminal })
	if len(a.walks) == 0 && len(a.islands) > 1 {
		inCut := among(a.cut, byRight)
		centre = slices.IndexFunc(byRight, func(v Interval) bool { return inCut[v.Index] || len(a.cut) == 0 && v.Right > a.islands[0].Right })
	}
	start := min(max(0, centre-mostDrawn/2), len(byRight)-mostDrawn)
	return byRight[start : start+mostDrawn]
}

func (l *layout) strands(cycle []int32) (out, back []int32) {
	start := slices.Index(cycle, slices.MinFunc(cycle, func(v, w int32) int { return cmp.Compare(l.ends.at(v).Right, l.ends.at(w).Right) }))
	round := slices.Concat(cycle[start:], cycle[:start+1])
	turn := slices.Index(round, slices.MaxFunc(round[1:len(cycle)], func(v, w int32) int { return cmp.Compare(l.ends.at(v).Left, l.ends.at(w).Left) }))
	return round[:turn+1], round[turn:]
}

// among returns which of the intervals are members.
func among(members []int32, intervals []Interval) map[int32]bool {
	sorted, found := slices.Sorted(slices.Values(members)), map[int32]bool{}
	for _, v := range intervals {
		if _, in := slices.BinarySearch(sorted, v.Index); in {
			found[v.Index] = true
		}
	}
	return found
}

func (a *answer) shortName(v int32) string { return shorten(a.name(v), labelLength) }

func shorten(s string, length int) string {
	if runes := []rune(s); len(runes) > length {
		return string(runes[:length-1]) + "…"
	}
	return s
}

// x places an end; one that is not drawn goes to the next stop.
func (l *layout) x(end int64) float64 {
	stop, _ := slices.BinarySearch(l.stops, end)
	last := len(l.stops) - 1
	return margin + 20 + (l.width-2*margin-40)*float64(min(stop, last))/float64(max(1, last))
}

func (l *layout) y(v int32) float64 { return top + l.rowGap*(float64(l.row[v])+0.7) }

// halfHeight is also how far a bar juts out past its ends, so that a point shows.
func (l *layout) halfHeight() float64 { return min(5, l.rowGap/4) }

func (l *layout) bottom() float64 { return top + l.rowGap*(float64(l.rows)+0.3) }

func (l *layout) shows(v int32) bool {
	_, shown := l.row[v]
	return shown
}

// jump returns the line from one interval to another, at a share of the way through their overlap.
func (l *layout) jump(from, to int32, share float64) (start, end figure.Point) {
	v, w := l.ends.at(from), l.ends.at(to)
	left, right := l.x(max(v.Left, w.Left))-l.halfHeight(), l.x(min(v.Right, w.Right))+l.halfHeight()
	x := left + share*(right-left)
	return figure.Point{X: x, Y: l.y(from)}, figure.Point{X: x, Y: l.y(to)}
}

func labelWidth(label string) float64 { return 0.6 * labelSize * float64(len([]rune(label))) }

// labelPlace returns the first place above an interval that no jump crosses, or else its start.
func (l *layout) labelPlace(v Interval, width float64) figure.Point {
	const clearance = 4
	start := figure.Point{X: l.x(v.Left) - l.halfHeight(), Y: l.y(v.Index) - 9}
	for at := start; at.X+width < l.x(v.Right)+3*l.halfHeight(); at.X += 2 {
		if !slices.ContainsFunc(l.jumps, func(jump [2]figure.Point) bool {
			return (jump[0].Y < at.Y) != (jump[1].Y < at.Y) && at.X-clearance < jump[0].X && jump[0].X < at.X+width+clearance
		}) {
			return at
		}
	}
	return start
}

// tick spells a stop as the user's file does.
func (a *answer) tick(l *layout, stop int64) string {
	var x exact.Number
	isRight := false
	for _, v := range l.shown {
		start, end := a.Intervals.At(int(v.Index))
		if v.Left == stop {
			x, isRight = start, false
			break
		} else if v.Right == stop {
			x, isRight = end, true
		}
	}
	label := a.coordinate(x, isRight)
	if a.Axis != "" && strings.Count(label, ":") == 2 {
		label = strings.TrimSuffix(label, ":00")
	}
	return shorten(label, 22)
}
