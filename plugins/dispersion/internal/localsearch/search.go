// Package localsearch finds good solutions for dispersion at any resolution: its
// points move along the edges themselves, so fine lengths cost nothing.
package localsearch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/optarium/optarium/plugins/internal/spacing"
)

// Searcher anneals one region of the network after another. A move takes away a
// point or a few neighbours and fills the room again, mostly with points at its
// very ends, which leaves the most room for others. It is for one goroutine.
type Searcher struct {
	*layout
	shared  *Incumbent
	version int // of shared, when the layout last equalled it
	random  *rand.Rand
	visited int // the points of all regions so far

	moving         []*site
	taken, placed  []*site
	open           []int32 // the edges that may have room
	corners        []spacing.Point
	edgeSeen, seen []int32 // stamps by edge and by vertex
	stamp          int32
}

// New returns a searcher on a connected grid whose edges are shorter than 2δ.
func New(g *spacing.Grid, shared *Incumbent, random *rand.Rand) *Searcher {
	return &Searcher{layout: newLayout(g), shared: shared, version: -1, random: random, edgeSeen: make([]int32, len(g.Edges)), seen: make([]int32, g.Vertices)}
}

// Fill offers a greedy solution: the leaves, then every point as near to the earlier ones as it can be.
func (s *Searcher) Fill(ctx context.Context) {
	g := s.grid
	for v := range int32(g.Vertices) {
		if p := g.At(v); len(g.Arcs(v)) == 1 && s.fits(p) && ctx.Err() == nil {
			s.add(p)
		}
	}
	for _, r := range s.explorer.Within(nil, g.At(0), 0, math.MaxInt64/2) {
		for _, arc := range g.Arcs(r.Vertex) {
			for from, to := s.room(arc.Edge); from <= to && ctx.Err() == nil; from, to = s.room(arc.Edge) {
				if g.Edges[arc.Edge][0] == r.Vertex {
					s.add(spacing.Point{Edge: arc.Edge, Offset: max(from, 0)})
				} else {
					s.add(spacing.Point{Edge: arc.Edge, Offset: min(to, arc.Length)})
				}
			}
		}
	}
	s.publish(nil, nil)
}

// These were tuned on road networks, where the search is not sensitive to them.
const (
	regionSize    = 60   // points, on average
	movesPerPoint = 15   // in the first pass over the network; later ones take more
	hot, cold     = 4, 9 // minus the logarithm of the chance that a move may lose a point
	takeAnother   = 0.4
	notInCorner   = 0.05
)

// Round anneals one region, and offers the result unless it is worse. It tells
// spend of its work as it goes, and ends early if that returns false.
func (s *Searcher) Round(spend func(work int) bool) {
	if s.version < 0 {
		s.publish(nil, nil)
	}
	s.chooseRegion(int(regionSize * (0.25 + 1.5*s.random.Float64())))
	before := s.movingPoints(nil)
	best := slices.Clone(before)
	// Short rounds give a good solution early, and long ones a better one later.
	s.visited += len(before)
	moves := int(float64(len(before)) * movesPerPoint * math.Sqrt(float64(s.visited)/float64(s.count+1)+0.05))
	for move := 0; move < moves && len(s.moving) > 0; move++ {
		mayLose := s.random.Float64() < math.Exp(-hot-(cold-hot)*float64(move)/float64(moves))
		if mayLose && len(s.moving) >= len(best) {
			best = s.movingPoints(best[:0])
		}
		if s.move(mayLose); s.work > 2e6 && !spend(s.takeWork()) {
			break
		}
	}
	after := s.movingPoints(nil)
	for _, site := range s.moving {
		site.slot = -1
	}
	if s.moving = s.moving[:0]; len(after) < len(best) {
		s.exchange(after, best)
		after = best
	}
	s.publish(before, after)
	spend(1000 + s.takeWork())
}

func (s *Searcher) takeWork() (work int) {
	work, s.work = s.work, 0
	return work
}

// chooseRegion sets about size points in motion, around a random vertex.
func (s *Searcher) chooseRegion(size int) {
	s.nextStamp()
	start := s.random.Int32N(int32(s.grid.Vertices))
	s.seen[start] = s.stamp
	for queue := []int32{start}; len(queue) > 0 && len(s.moving) < size; queue = queue[1:] {
		for _, arc := range s.grid.Arcs(queue[0]) {
			if s.seen[arc.To] != s.stamp {
				s.seen[arc.To], queue = s.stamp, append(queue, arc.To)
			}
			for _, site := range s.on[arc.Edge] {
				if site != nil && site.slot < 0 {
					s.enlist(site)
				}
			}
			s.work += 20
		}
	}
}

func (s *Searcher) nextStamp() {
	if s.stamp++; s.stamp == math.MaxInt32 {
		clear(s.seen)
		clear(s.edgeSeen)
		s.stamp = 1
	}
}

func (s *Searcher) enlist(site *site) { site.slot, s.moving = len(s.moving), append(s.moving, site) }

func (s *Searcher) movingPoints(points []spacing.Point) []spacing.Point {
	for _, site := range s.moving {
		points = append(points, site.Point)
	}
	return points
}
