package family

import (
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/internal/network"
	"github.com/optarium/optarium/sdk/exact"
)

// Term is an entry of a Direction.
type Term struct{ Element, Weight int32 }

// Direction is a sparse vector. The terms of an element add up.
type Direction []Term

// Difference returns the incidence vector of one set minus that of another.
func Difference(plus, minus []int32) Direction {
	direction := make(Direction, 0, len(plus)+len(minus))
	for _, e := range plus {
		direction = append(direction, Term{e, 1})
	}
	for _, e := range minus {
		direction = append(direction, Term{e, -1})
	}
	return direction
}

// Dot returns the inner product with the vector that at gives.
func (d Direction) Dot(at func(e int) exact.Number) (sum exact.Number) {
	for _, term := range d {
		sum = sum.Add(at(int(term.Element)).Mul(exact.Int(int64(term.Weight))))
	}
	return sum
}

// Dense returns all n entries.
func (d Direction) Dense(n int) []exact.Number {
	entries := make([]exact.Number, n)
	for _, term := range d {
		entries[term.Element] = entries[term.Element].Add(exact.Int(int64(term.Weight)))
	}
	return entries
}

// Limits on the memory of a span.
const (
	mostTerms  = 100_000_000
	mostProbed = 3000
)

// probeSteps is about the work of one round of probe, for each element.
const probeSteps = 100

// Span returns directions that span the differences between the sets of a family
// that has some, and whether they span no more. They may for paths in a graph with cycles, and
// for matchings in a graph with odd cycles; search then gets the true span, for paths at exponential cost.
func (o *Oracle) Span(ctx context.Context, search bool) (directions []Direction, tight bool, err error) {
	w := work{ctx, o.budget}
	if directions, tight, err = o.span(w); err != nil || tight || !search {
		return directions, tight, err
	}
	probed := o.shape
	if m, isMatchings := probed.(*matchings); isMatchings {
		probed = nearMatchings{m}
	}
	directions, err = probe(w, probed, o.Size)
	return directions, true, err
}

// Vary returns two sets that differ in weight, if there are any.
func (o *Oracle) Vary(ctx context.Context, weights exact.Vector) (one, other []int32, err error) {
	if c, isCuts := o.shape.(*cuts); isCuts {
		one, other = c.vary(weights)
		return one, other, nil
	}
	w := work{ctx, o.budget}
	if p, isPaths := o.shape.(*paths); isPaths && !p.acyclic {
		if one, other, err = p.vary(w, weights); one != nil || err != nil {
			return one, other, err
		}
	}
	return extremes(w, o.shape, weights)
}

func extremes(w work, s shape, weights exact.Vector) (least, most []int32, err error) {
	if least, err = s.cheapest(w, weights); err == nil {
		most, err = s.cheapest(w, Tabulate(weights.Len(), func(e int) exact.Number { return weights.At(e).Neg() }))
	}
	return least, most, err
}

// probe finds the span with nothing but the linear oracle. It keeps weights that
// are orthogonal to the directions so far; each is constant on the family, or gives a new direction.
func probe(w work, s shape, size int) ([]Direction, error) {
	if size > mostProbed {
		return nil, ErrTooHard
	}
	weights := make([][]exact.Number, size)
	for e := range weights {
		weights[e] = Direction{{int32(e), 1}}.Dense(size)
	}
	var directions []Direction
	for i, row := range weights {
		var direction Direction
		var gap exact.Number
		// The element alone often does, and gives a shorter direction than the whole row.
		for _, tried := range [][]exact.Number{Direction{{int32(i), 1}}.Dense(size), row} {
			if err := w.spend(probeSteps * size); err != nil {
				return nil, err
			}
			least, most, err := extremes(w, s, exact.VectorOf(tried...))
			if err != nil {
				return nil, err
			}
			direction = Difference(most, least)
			if gap = direction.Dot(func(e int) exact.Number { return row[e] }); !gap.IsZero() {
				break
			}
		}
		if gap.IsZero() {
			continue
		}
		directions = append(directions, direction)
		for _, later := range weights[i+1:] {
			factor := direction.Dot(func(e int) exact.Number { return later[e] }).Quo(gap)
			for e := 0; e <= i && !factor.IsZero(); e++ { // row is zero beyond
				later[e] = later[e].Sub(factor.Mul(row[e]))
			}
		}
	}
	return directions, nil
}

// circulations returns the fundamental cycles of a breadth-first forest, with
// each arc standing for its term, negated where the cycle runs against it.
func circulations(w work, g *network.Digraph, terms []Term) ([]Direction, error) {
	back, n := g.Reversed(), len(g.Out)
	depth, up, inForest := make([]int, n), make([]int32, n), make([]bool, len(terms))
	for root := range int32(n) {
		if depth[root] > 0 {
			continue
		}
		depth[root] = 1
		for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
			u := queue[0]
			for _, arc := range slices.Concat(g.Out[u], back.Out[u]) {
				if v := g.Tail[arc] ^ g.Head[arc] ^ u; depth[v] == 0 {
					depth[v], up[v], inForest[arc], queue = depth[u]+1, arc, true, append(queue, v)
				}
			}
		}
	}
	var directions []Direction
	total := 0
	for arc, closing := range terms {
		if inForest[arc] {
			continue
		}
		cycle, ends := Direction{closing}, [2]int32{g.Head[arc], g.Tail[arc]} // it climbs from the head, and descends to the tail
		for ends[0] != ends[1] {
			side := 0
			if depth[ends[1]] > depth[ends[0]] {
				side = 1
			}
			step := up[ends[side]]
			term := terms[step]
			if (g.Tail[step] == ends[side]) != (side == 0) {
				term.Weight = -term.Weight
			}
			cycle, ends[side] = append(cycle, term), g.Tail[step]^g.Head[step]^ends[side]
		}
		if total += len(cycle); total > mostTerms {
			return nil, ErrTooHard
		} else if err := w.ctx.Err(); err != nil {
			return nil, err
		}
		directions = append(directions, cycle)
	}
	return directions, nil
}
