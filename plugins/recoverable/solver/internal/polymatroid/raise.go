package polymatroid

import (
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/queue"
	"github.com/optarium/optarium/sdk/exact"
)

// Raise starts at the greedy bases for two orders of rising cost, and raises
// their overlap to k at the least cost. The solution is nil if k is out of reach,
// and the certificate then has a barrier. After an error it has the prices so far.
//
// This solves the polymatroidal flow problem of Lendl's thesis, Theorem 6.27, by
// successive shortest paths from the elements with y > x to those with x > y. For
// boxes, laminar and coverage polymatroids it is an ordinary minimum-cost flow.
func Raise(ctx context.Context, in *problem.PolymatroidInstance, orders [2][]int32) (*problem.PolymatroidSolution, *problem.PolymatroidCertificate, error) {
	f := newFlow(in, orders)
	missing := in.Overlap.K().Sub(f.solution().Shared())
	for missing.Sign() > 0 {
		if ctx.Err() != nil {
			return nil, f.prices(in.C1), ctx.Err()
		}
		end := f.search()
		if end == queue.None {
			reached := slices.DeleteFunc(matroid.Complement(int(f.size), nil), func(e int32) bool { return !f.paths.Labels[e].Reached })
			return nil, &problem.PolymatroidCertificate{MatroidCertificate: problem.MatroidCertificate{Barrier: reached}}, nil
		}
		f.reprice(end)
		missing = missing.Sub(f.augment(end, missing))
	}
	return f.solution(), f.prices(in.C1), nil
}

// flow joins the networks of both bases at the elements, the second with its arcs reversed.
type flow struct {
	size   int32
	sides  [2]side
	lambda exact.Number
	paths  *queue.Paths
	via    []uint8 // the side of the last arc to each node
	list   []int32
}

type side struct {
	point
	amounts []exact.Number
	level   []exact.Number // of each node; c1 − α or −(c2 + α) at the elements. No arc leads upwards.
	offset  int32          // of the nodes of its own, among all
}

func newFlow(in *problem.PolymatroidInstance, orders [2][]int32) *flow {
	f := &flow{size: int32(in.C1.Len())}
	offset := int32(0)
	for i, spec := range []*problem.PolymatroidSpec{&in.First, &in.Second} {
		s := side{amounts: spec.Greedy()(orders[i]), offset: offset}
		s.point = newPoint(spec, orders[i], s.amounts)
		s.level = levels(s.point, [2]exact.Vector{in.C1, in.C2}[i], orders[i])
		f.sides[i], offset = s, offset+int32(s.nodes())-f.size
	}
	for node, level := range f.sides[1].level {
		f.sides[1].level[node] = level.Neg()
	}
	f.paths, f.via = queue.NewPaths(int(f.size+offset)), make([]uint8, f.size+offset)
	return f
}

// levels gives each further node the largest cost of an element that it leads to, or else the least cost of all.
func levels(p point, costs exact.Vector, order []int32) []exact.Number {
	level, known := make([]exact.Number, p.nodes()), matroid.Members(p.nodes(), order)
	for node := len(order); node < len(level) && len(order) > 0; node++ {
		level[node] = costs.At(int(order[0]))
	}
	for _, e := range slices.Backward(order) {
		level[e] = costs.At(int(e))
		if p.nodes() == len(order) {
			continue
		}
		for found := p.neighbours(nil, e, false); len(found) > 0; found = found[1:] {
			if node := found[0]; !known[node] {
				known[node], level[node] = true, level[e]
				found = p.neighbours(found, node, false)
			}
		}
	}
	return level
}

func (f *flow) global(s *side, node int32) int32 {
	if node < f.size {
		return node
	}
	return node + s.offset
}

// local returns a node's number on a side, or false if it belongs to the other.
func (f *flow) local(s *side, node int32) (int32, bool) {
	if node < f.size {
		return node, true
	}
	node -= s.offset
	return node, node >= f.size && int(node) < len(s.level)
}

func (f *flow) gap(e int32) exact.Number { return f.sides[0].amounts[e].Sub(f.sides[1].amounts[e]) }

// search returns the nearest element with x > y.
func (f *flow) search() int32 {
	f.paths.Reset()
	for e := range f.size {
		if f.gap(e).Sign() < 0 {
			f.paths.Offer(queue.None, e, exact.Number{})
		}
	}
	for {
		u := f.paths.Settle()
		if u == queue.None || u < f.size && f.gap(u).Sign() > 0 {
			return u
		}
		for i := range f.sides {
			s := &f.sides[i]
			from, ok := f.local(s, u)
			if !ok {
				continue
			}
			f.list = s.neighbours(f.list[:0], from, i == 0)
			for _, to := range f.list {
				if v := f.global(s, to); f.paths.Offer(u, v, s.level[from].Sub(s.level[to])) {
					f.via[v] = uint8(i)
				}
			}
		}
	}
}

func (f *flow) reprice(end int32) {
	if f.paths.Labels[end].Distance.IsZero() {
		return
	}
	f.lambda = f.lambda.Add(f.paths.Labels[end].Distance)
	for i := range f.sides {
		s := &f.sides[i]
		for node, level := range s.level {
			s.level[node] = level.Sub(f.paths.Lead(f.global(s, int32(node)), end))
		}
	}
}

// augment pushes as much as it can, up to a limit, along the path to end.
func (f *flow) augment(end int32, limit exact.Number) exact.Number {
	type arc struct {
		*side
		from, to int32
	}
	var arcs []arc
	amount, v := exact.Min(limit, f.gap(end)), end
	for ; f.paths.Labels[v].From != queue.None; v = f.paths.Labels[v].From {
		a := arc{side: &f.sides[f.via[v]]}
		a.from, _ = f.local(a.side, f.paths.Labels[v].From)
		if a.to, _ = f.local(a.side, v); f.via[v] == 1 {
			a.from, a.to = a.to, a.from
		}
		arcs, amount = append(arcs, a), exact.Min(amount, a.capacity(a.from, a.to))
	}
	amount = exact.Min(amount, f.gap(v).Neg())
	for _, a := range arcs {
		if a.push(a.from, a.to, amount); a.from < f.size {
			a.amounts[a.from] = a.amounts[a.from].Add(amount)
		}
		if a.to < f.size {
			a.amounts[a.to] = a.amounts[a.to].Sub(amount)
		}
	}
	return amount
}

func (f *flow) solution() *problem.PolymatroidSolution {
	return &problem.PolymatroidSolution{
		First: exact.VectorOf(f.sides[0].amounts...), FirstBases: witness(f.sides[0].point),
		Second: exact.VectorOf(f.sides[1].amounts...), SecondBases: witness(f.sides[1].point),
	}
}

func (f *flow) prices(c1 exact.Vector) *problem.PolymatroidCertificate {
	var c problem.PolymatroidCertificate
	c.Lambda = f.lambda
	for e := range c1.Len() {
		alpha := c1.At(e).Sub(f.sides[0].level[e])
		c.Alpha.Append(alpha)
		c.Beta.Append(f.lambda.Sub(alpha))
	}
	return &c
}
