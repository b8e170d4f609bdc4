package polymatroid

import (
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/tilt"
	"github.com/optarium/optarium/sdk/exact"
)

// mostProofWork limits nodes × elements in a tree that is kept as a proof, and so the checker's time.
const mostProofWork = 2_000_000

// Lowered is the outcome of Lower.
type Lowered struct {
	Best   *problem.PolymatroidSolution // nil if none was found
	Orders [2][]int32                   // Best is their greedy pair if it leaves some of the overlap unused
	Bound  *exact.Number                // nil if there is no solution
	Tree   []problem.OverlapNode        // proves Bound; nil if it grew too large
	Nodes  int
}

// Lower finds the cheapest pair with an overlap of at most k, which is NP-hard,
// by depth-first branch and bound. It calls improved with each better solution.
// When ctx is done it returns what it has.
//
// A branching decides which of x(e) and y(e) counts towards the overlap, and an
// undecided element counts as 0. That leaves one linear constraint on the direct
// sum of the polymatroids, in which element e of the second is n + e.
func Lower(ctx context.Context, in *problem.PolymatroidInstance, improved func(*problem.PolymatroidSolution)) Lowered {
	b := &branching{in: in, size: int32(in.C1.Len()), improved: improved, greedy: [2]scan{in.First.Greedy(), in.Second.Greedy()}}
	var costs exact.Vector
	for _, v := range []exact.Vector{in.C1, in.C2} {
		for e := range v.Len() {
			costs.Append(v.At(e))
			b.relaxed.Costs = append(b.relaxed.Costs, v.At(e))
		}
	}
	b.relaxed.Order, b.relaxed.Marked = matroid.Ascending(costs), make([]bool, costs.Len())
	b.relaxed.Limit, b.relaxed.Evaluate = in.Overlap.K(), b.evaluate
	b.Tree = b.visit(ctx, nil)
	if !b.proving() {
		b.Tree = nil
	}
	return b.Lowered
}

type scan = func(order []int32) []exact.Number

type branching struct {
	Lowered
	in       *problem.PolymatroidInstance
	size     int32
	greedy   [2]scan
	relaxed  tilt.Problem
	cost     exact.Number // of Best
	improved func(*problem.PolymatroidSolution)
}

func (b *branching) proving() bool { return b.Nodes*int(b.size) <= mostProofWork }

func (b *branching) split(order []int32) (orders [2][]int32) {
	orders = [2][]int32{make([]int32, 0, b.size), make([]int32, 0, b.size)}
	for _, e := range order {
		orders[e/b.size] = append(orders[e/b.size], e%b.size)
	}
	return orders
}

func (b *branching) vertex(order []int32) []exact.Number {
	orders := b.split(order)
	return append(b.greedy[0](orders[0]), b.greedy[1](orders[1])...)
}

func (b *branching) evaluate(order []int32) (cost, load exact.Number) {
	for e, amount := range b.vertex(order) {
		if amount.IsZero() {
			continue
		}
		if cost = cost.Add(amount.Mul(b.relaxed.Costs[e])); b.relaxed.Marked[e] {
			load = load.Add(amount)
		}
	}
	return cost, load
}

// visit returns the subtree in preorder. Parent is nil at the root.
func (b *branching) visit(ctx context.Context, parent *tilt.Optimum) []problem.OverlapNode {
	b.Nodes++
	// Counting more only raises the bound at the parent's price.
	if parent != nil && (ctx.Err() != nil || b.Best != nil && !parent.Cost.Less(b.cost)) {
		return b.leaf(parent)
	}
	best, feasible := tilt.Solve(b.relaxed)
	if !feasible {
		return []problem.OverlapNode{{}}
	}
	if b.Best != nil && !best.Cost.Less(b.cost) {
		return b.leaf(&best)
	}
	amounts := b.amounts(best)
	x, y := amounts[:b.size], amounts[b.size:]
	var overlap, widest exact.Number
	var branch int32
	for e := range b.size {
		shared := exact.Min(x[e], y[e])
		if overlap = overlap.Add(shared); !b.relaxed.Marked[e] && !b.relaxed.Marked[b.size+e] && widest.Less(shared) {
			branch, widest = e, shared
		}
	}
	if !b.relaxed.Limit.Less(overlap) {
		b.keep(best, x, y)
		return b.leaf(&best)
	}
	turns := [2]int32{0, 1}
	if y[branch].Less(x[branch]) {
		turns = [2]int32{1, 0}
	}
	var subtrees [2][]problem.OverlapNode
	for _, side := range turns {
		b.relaxed.Marked[side*b.size+branch] = true
		subtrees[side] = b.visit(ctx, &best)
		b.relaxed.Marked[side*b.size+branch] = false
	}
	if !b.proving() {
		return nil
	}
	return slices.Concat([]problem.OverlapNode{{Branch: &branch}}, subtrees[0], subtrees[1])
}

func (b *branching) leaf(best *tilt.Optimum) []problem.OverlapNode {
	if b.Bound == nil || best.Cost.Less(*b.Bound) {
		b.Bound = new(best.Cost)
	}
	return []problem.OverlapNode{{Mu: new(best.Price)}}
}

func (b *branching) amounts(best tilt.Optimum) []exact.Number {
	amounts := b.vertex(best.Order)
	if best.Shift.Sign() > 0 {
		for e, other := range b.vertex(best.Neighbour) {
			amounts[e] = amounts[e].Add(best.Shift.Mul(exact.Int(int64(other.Cmp(amounts[e])))))
		}
	}
	return amounts
}

func (b *branching) keep(best tilt.Optimum, x, y []exact.Number) {
	b.Orders, b.cost = b.split(best.Order), best.Cost
	bases := func(side int, spec *problem.PolymatroidSpec) []problem.WeightedBase {
		if spec.Kind != problem.KindScaled || spec.Factor.IsZero() {
			return nil
		}
		m := spec.Of.Matroid()
		own := problem.WeightedBase{Weight: *spec.Factor, Elements: slices.Sorted(slices.Values(m.Greedy(b.Orders[side])))}
		if best.Shift.Sign() > 0 {
			if other := slices.Sorted(slices.Values(m.Greedy(b.split(best.Neighbour)[side]))); !slices.Equal(other, own.Elements) {
				own.Weight = own.Weight.Sub(best.Shift)
				return []problem.WeightedBase{own, {Weight: best.Shift, Elements: other}}
			}
		}
		return []problem.WeightedBase{own}
	}
	b.Best = &problem.PolymatroidSolution{
		First: exact.VectorOf(x...), FirstBases: bases(0, &b.in.First),
		Second: exact.VectorOf(y...), SecondBases: bases(1, &b.in.Second),
	}
	b.improved(b.Best)
}
