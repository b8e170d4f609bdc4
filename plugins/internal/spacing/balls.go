package spacing

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sort"

	"github.com/optarium/optarium/plugins/internal/packing"
)

// ErrTooLarge is the error for a ball model beyond its size limit.
var ErrTooLarge = errors.New("the ball model is too large")

// The ball model is a set packing. Its columns are the grid's points, and its
// rows the centres: the middles of the grid's steps. A row holds the points less
// than δ/2 from its centre, and two points clash exactly if they share a row.
//
// On a fine grid that is far too large, so one side is thinned to a sample with
// some spacing. The other side then has long stretches that the sample cannot
// tell apart, and keeps one member of each stretch that matters. Distances are
// never rounded. With the spacing 1, both models below are exact.

// Restriction returns the model on a sample of the points, so that its solutions
// are solutions on the grid. The ranges list the rows of each column; there are at most limit.
func Restriction(ctx context.Context, g *Grid, spacing int64, limit int) (columns *packing.Ranges, points []Point, err error) {
	points, err = sample(ctx, g, spacing, 0, limit)
	if err == nil {
		columns, err = balls(ctx, g, points, 0, limit)
	}
	return columns, points, err
}

// Relaxation returns the model on a sample of the centres, so that its bounds are
// bounds on the grid. The ranges list the columns of each row; there are at most
// limit. The spacing must be 1 or at most δ/4, which leaves no point outside all balls.
func Relaxation(ctx context.Context, g *Grid, spacing int64, limit int) (rows *packing.Ranges, err error) {
	centres, err := sample(ctx, g, spacing, 1, limit)
	if err != nil {
		return nil, err
	}
	return balls(ctx, g, centres, 1, limit)
}

// sample returns points (of width 0) or steps (of width 1) about spacing apart, and no further from any place.
func sample(ctx context.Context, g *Grid, spacing, width int64, limit int) ([]Point, error) {
	if g.Length()/spacing > int64(limit) {
		return nil, ErrTooLarge
	}
	var chosen []Point
	var reached []Reach
	clearance := (spacing+1)/2 - width
	near, explorer := slices.Repeat([]int64{clearance}, g.Vertices), NewExplorer(g)
	choose := func(p Point) {
		chosen, reached = append(chosen, p), explorer.Within(reached[:0], p, width, clearance-1)
		for _, r := range reached {
			near[r.Vertex] = min(near[r.Vertex], r.Distance)
		}
	}
	for v := range int32(g.Vertices) {
		if width == 0 && len(g.Arcs(v)) == 1 && near[v] > 0 { // no point near a leaf is better than the leaf
			choose(g.At(v))
		}
	}
	for e, ends := range g.Edges {
		for offset := clearance - near[ends[0]]; offset+width <= g.Lengths[e]-(clearance-near[ends[1]]); offset += spacing {
			choose(Point{int32(e), offset})
		}
		if e%256 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return chosen, nil
}

// line lays the targets of all edges end to end: the steps, or the points with each vertex once.
type line struct {
	grid    *Grid
	ofSteps bool
	first   []int64 // by edge: the first offset that is on the line
	start   []int64 // by edge: the place of that offset; then the end of the line
}

// stretch is the places of a line from one up to another.
type stretch struct{ from, to int64 }

func newLine(g *Grid, ofSteps bool) *line {
	l := &line{grid: g, ofSteps: ofSteps, first: make([]int64, len(g.Edges)), start: make([]int64, len(g.Edges)+1)}
	seen := make([]bool, g.Vertices)
	for e, ends := range g.Edges {
		count := g.Lengths[e]
		if !ofSteps {
			if count++; seen[ends[0]] {
				l.first[e], count = 1, count-1
			}
			if seen[ends[0]] = true; seen[ends[1]] && count > 0 {
				count--
			}
			seen[ends[1]] = true
		}
		l.start[e+1] = l.start[e] + count
	}
	return l
}

// add appends the targets that touch the points of edge e from one offset to another, inclusive.
func (l *line) add(stretches []stretch, e int32, from, to int64) []stretch {
	if l.ofSteps {
		from--
	}
	origin := l.start[e] - l.first[e]
	if s := (stretch{max(origin+from, l.start[e]), min(origin+to+1, l.start[e+1])}); s.from < s.to {
		return append(stretches, s)
	}
	return stretches
}

// ball returns, in order and merged, the targets within radius of a source that reaches the given vertices.
func (l *line) ball(stretches []stretch, source Point, width, radius int64, reached []Reach) []stretch {
	stretches = l.add(stretches[:0], source.Edge, source.Offset-radius, source.Offset+width+radius)
	for _, r := range reached {
		for _, arc := range l.grid.Arcs(r.Vertex) {
			ends, left := l.grid.Edges[arc.Edge], radius-r.Distance
			if ends[0] == r.Vertex {
				stretches = l.add(stretches, arc.Edge, 0, left)
			}
			if ends[1] == r.Vertex {
				stretches = l.add(stretches, arc.Edge, arc.Length-left, arc.Length)
			}
		}
	}
	slices.SortFunc(stretches, func(a, b stretch) int { return cmp.Compare(a.from, b.from) })
	merged := stretches[:0]
	for _, s := range stretches {
		if last := len(merged) - 1; last >= 0 && s.from <= merged[last].to {
			merged[last].to = max(merged[last].to, s.to)
		} else {
			merged = append(merged, s)
		}
	}
	return merged
}

// balls lists for each source the targets that matter among those less than δ/2 away.
func balls(ctx context.Context, g *Grid, sources []Point, width int64, limit int) (*packing.Ranges, error) {
	l, explorer, radius := newLine(g, width == 0), NewExplorer(g), g.Delta/2-1
	var all, own []stretch
	var reached []Reach
	var enter, leave placeSet
	ranges := &packing.Ranges{Start: make([]int32, 1, len(sources)+1)}
	for i, source := range sources {
		reached = explorer.Within(reached[:0], source, width, radius)
		own = l.ball(own, source, width, radius, reached)
		for _, s := range own {
			enter.add(s.from)
			leave.add(s.to)
		}
		if len(all)+len(own) > cap(all) { // doubling leaves less garbage than append does
			all = slices.Grow(all, len(all)+len(own))
		}
		all = append(all, own...)
		ranges.Start = append(ranges.Start, int32(len(all)))
		if len(all) > limit {
			return nil, ErrTooLarge
		} else if i%16 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	// A row matters if it lies in more balls than its neighbours on the line, and a column if in fewer.
	opens, closes := &enter, &leave
	if !l.ofSteps {
		opens, closes = closes, opens
		opens.add(0)
		closes.add(l.start[len(g.Edges)])
	}
	targets := lastBefore(opens.sorted(), closes.sorted())
	ranges.Width, ranges.Spans = len(targets), make([]packing.Span, len(all))
	for i, s := range all {
		from, _ := slices.BinarySearch(targets, s.from)
		most := int(min(int64(len(targets)-from), s.to-s.from))
		count := sort.Search(most, func(k int) bool { return targets[from+k] >= s.to })
		if ranges.Spans[i] = (packing.Span{From: int32(from), To: int32(from + count)}); i%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	ranges.Compact()
	return ranges, nil
}

// lastBefore returns each place of opens that is followed by one of closes no later than by the next of its own.
func lastBefore(opens, closes []int64) []int64 {
	var kept []int64
	for i, place := range opens {
		for len(closes) > 0 && closes[0] <= place {
			closes = closes[1:]
		}
		if len(closes) > 0 && (i+1 == len(opens) || closes[0] <= opens[i+1]) {
			kept = append(kept, place)
		}
	}
	return kept
}

// placeSet collects places. Neighbouring balls repeat most of theirs, which a small cache catches before the sort.
type placeSet struct {
	places []int64
	recent [1021]int64
}

func (s *placeSet) add(place int64) {
	if slot := &s.recent[place%int64(len(s.recent))]; *slot != place+1 {
		*slot, s.places = place+1, append(s.places, place)
	}
}

func (s *placeSet) sorted() []int64 {
	slices.Sort(s.places)
	return slices.Compact(s.places)
}
