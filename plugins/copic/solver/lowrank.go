package solver

import (
	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/envelope"
	"github.com/optarium/optarium/plugins/internal/network"
	"github.com/optarium/optarium/sdk/exact"
)

// solveLowRank serves Theorems 4.3 to 4.6 by one method, and 4.7 by stopping early.
func solveLowRank(t *task) error {
	f, err := t.factorise()
	if err != nil {
		return err
	}
	sides, err := t.parametric(f)
	if err != nil {
		return err
	}
	t.found("Q has rank %d", len(f.A))
	prepare := t.prepare
	if len(f.A) > 3 { // the cuts take long to come near the optimum
		prepare = t.warmStart
	}
	if err := prepare(); err != nil {
		return err
	}
	epsilon := t.run.Params.Number("epsilon")
	slopes, err := approximateFromOutside(t, sides, func(bound, _ exact.Number) bool {
		t.raise(bound)
		return t.closes(bound) || !bound.Mul(epsilon).Add(bound).Less(*t.cost()) && bound.Sign() > 0
	})
	if err != nil || slopes == nil {
		return err
	}
	t.best.Certificate = &problem.Certificate{Cuts: &problem.Cuts{Slopes: slopes}}
	if f != t.in.Q.Factors {
		t.best.Certificate.Cuts.Factors = f
	}
	if t.best.Bound.Less(*t.cost()) {
		t.run.Notef("guarantee: at most 1 + %s times the optimum", epsilon.Display())
	}
	return nil
}

// approximateFromOutside encloses the points (b·y, d·y) in a polyhedron. With the
// best x for each, the objective is concave there, so the cheapest vertex gives
// a bound. The best response to that vertex's x gives a solution, and a cut that
// removes the vertex. No cut comes twice, so it ends whatever the ties.
//
// It goes on until enough accepts the bound and the least cost, and returns the
// slopes of the cuts, or nil if their polyhedron is too large to be checked.
func approximateFromOutside(t *task, sides [2]*problem.Parametric, enough func(bound, least exact.Number) bool) ([]exact.Vector, error) {
	low, high := sides[1].Box()
	centre := make([]exact.Number, len(low))
	for p := range centre {
		centre[p] = low[p].Add(high[p]).Mul(exact.Fraction(1, 2))
	}
	x, err := sides[0].Cheapest(t.ctx, centre)
	if err != nil {
		return nil, err
	}
	r := &responder{task: t, other: sides[1]}
	level, err := r.respond(x)
	if err != nil {
		return nil, err
	}
	region, slopes := envelope.New(low, high, x.Loads, level), []exact.Vector{exact.VectorOf(x.Loads...)}
	type corner struct {
		vertex *envelope.Vertex
		best   problem.Image
	}
	var corners []corner
	var queue network.Queue
	for created, checkable := region.Vertices(), true; ; {
		for _, v := range created {
			best, value, err := sides[0].AtVertex(t.ctx, v)
			if err != nil {
				return nil, err
			} else if !value.Less(*r.least) { // it will never be cut off on purpose
				best = problem.Image{}
			}
			queue.Push(network.Item{Key: value, Value: int32(len(corners))})
			corners = append(corners, corner{v, best})
		}
		for corners[queue[0].Value].vertex.Gone {
			corners[queue.Pop().Value] = corner{}
		}
		bound, x := queue[0].Key, corners[queue[0].Value].best
		if bound.Less(*r.least) {
			if level, err = r.respond(x); err != nil {
				return nil, err
			}
		}
		if checkable = checkable && len(region.Vertices()) <= problem.MostVertices; enough(bound, *r.least) {
			t.run.Logf("%d cuts, %d vertices", len(slopes), len(corners))
			if !checkable {
				slopes = nil
			}
			return slopes, nil
		}
		if created, err = region.Cut(t.ctx, x.Loads, level); err != nil {
			return nil, err
		}
		slopes = append(slopes, exact.VectorOf(x.Loads...))
	}
}
