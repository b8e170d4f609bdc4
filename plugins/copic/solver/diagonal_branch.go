package solver

import (
	"math"
	"slices"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
)

const (
	splitSteps     = 256
	mostTreePrices = 2_000_000
)

// solveDiagonalBranch treats both signs, where the problem contains matroid
// parity. The entries of the rarer sign are underestimated by linear terms,
// which subgradient steps tune. Fixing such an element in the first set makes its term exact.
func solveDiagonalBranch(t *task) error {
	diagonal, err := t.matroidDiagonal()
	if err != nil {
		return err
	}
	t.found("Q is diagonal with both signs, and the families are matroids; this is NP-hard in general")
	n := diagonal.Values.Len()
	var bySign [3][]int32
	for e := range n {
		sign := diagonal.Values.At(e).Sign()
		bySign[sign+1] = append(bySign[sign+1], int32(e))
	}
	b := &brancher{task: t, diagonal: diagonal, rare: bySign[0], state: make([]family.Choice, n), force: t.in.Penalty().Mul(exact.Int(4))}
	if b.negative = diagonal.Forbidden == nil && len(bySign[2]) < len(bySign[0]); b.negative {
		b.rare = bySign[2]
	}
	if err := b.explore(slices.Repeat([]int64{splitSteps / 2}, len(b.rare)), 0); err != nil {
		return err
	}
	switch {
	case b.crowded != nil:
		t.finish(&problem.Certificate{Crowded: b.crowded})
	case b.size > mostTreePrices && len(b.tree) > 1:
		t.run.Notef("no certificate: the tree would hold %d prices", b.size)
		t.finish(nil)
	default:
		t.finish(&problem.Certificate{Prices: b.tree})
	}
	return nil
}

type brancher struct {
	*task
	diagonal *problem.Diagonal
	negative bool    // the sign that is solved exactly
	rare     []int32 // the elements of the other
	force    exact.Number
	state    []family.Choice
	tree     []problem.PriceNode
	size     int
	crowded  []int32
}

// relaxation is a node's optimum with linear terms for the rare entries.
type relaxation struct {
	bound  exact.Number
	prices problem.PriceNode
	slopes []int // of the bound in each split
	worst  int32 // the element whose term is most underestimated
}

// terms returns α, β and a constant with a·x·y ≥ α·x + β·y + constant.
func (b *brancher) terms(e int32, split int64) (alpha, beta, constant exact.Number) {
	a := b.diagonal.Values.At(int(e))
	switch part := a.Mul(exact.Fraction(split, splitSteps)); {
	case b.state[e] == family.Out:
	case b.state[e] == family.In:
		beta = a
	case a.Sign() < 0:
		alpha, beta = part, a.Sub(part)
	default:
		alpha, beta, constant = part, part, part.Neg()
	}
	return alpha, beta, constant
}

func (b *brancher) relax(splits []int64) (r relaxation, err error) {
	n := len(b.state)
	alpha, beta, constant := make([]exact.Number, n), make([]exact.Number, n), make([]exact.Number, n)
	for k, e := range b.rare {
		alpha[e], beta[e], constant[e] = b.terms(e, splits[k])
	}
	forces := [...]exact.Number{family.In: b.force.Neg(), family.Out: b.force}
	solved, err := solveOneSign(b.ctx, b.oracles(), [2]exact.Vector{
		family.Tabulate(n, func(e int) exact.Number { return b.in.C.At(e).Add(alpha[e]).Add(forces[b.state[e]]) }),
		family.Tabulate(n, func(e int) exact.Number { return b.in.D.At(e).Add(beta[e]) }),
	}, b.diagonal, b.negative)
	if b.crowded = solved.crowded; err != nil || b.crowded != nil {
		return r, err
	}
	b.offer(solved.sets)
	b.report()
	r.bound, r.slopes = b.in.Cost(&problem.Solution{First: solved.sets[0], Second: solved.sets[1]}), make([]int, len(b.rare))
	r.prices = problem.PriceNode{Alpha: sum(solved.prices[0], exact.VectorOf(alpha...)), Beta: sum(solved.prices[1], exact.VectorOf(beta...))}
	x, y := matroid.Members(n, solved.sets[0]), matroid.Members(n, solved.sets[1])
	var widest exact.Number
	for k, e := range b.rare {
		gap, first, second := constant[e].Neg(), 0, 0
		if x[e] {
			gap, first = gap.Sub(alpha[e]), 1
		}
		if y[e] {
			gap, second = gap.Sub(beta[e]), 1
		}
		if x[e] && y[e] {
			gap = gap.Add(b.diagonal.Values.At(int(e)))
		}
		if r.bound = r.bound.Sub(gap); b.state[e] != family.Free {
			if x[e] != (b.state[e] == family.In) {
				r.bound = r.bound.Add(b.force)
			}
			continue
		}
		if widest.Less(gap) {
			widest, r.worst = gap, e
		}
		if r.slopes[k] = second - first; b.negative {
			r.slopes[k] = first + second - 1
		}
	}
	return r, nil
}

func (b *brancher) explore(splits []int64, depth int) error {
	rounds, pace := 8, 1.0
	if depth == 0 {
		rounds = 200
	}
	var best relaxation
	trial, idle := slices.Clone(splits), 0
	for round := range rounds {
		r, err := b.relax(trial)
		if err != nil || b.crowded != nil {
			return err
		}
		if idle++; round == 0 || best.bound.Less(r.bound) {
			best, splits, idle = r, slices.Clone(trial), 0
		} else if idle%5 == 0 || depth > 0 {
			pace /= 2
		}
		if depth == 0 {
			b.raise(best.bound)
		}
		if b.closes(best.bound) {
			b.record(best.prices)
			return nil
		} else if !b.climb(trial, r, pace) {
			break
		}
	}
	b.record(problem.PriceNode{Branch: &best.worst})
	for _, choice := range []family.Choice{family.Out, family.In} {
		b.state[best.worst] = choice
		if err := b.explore(splits, depth+1); err != nil {
			return err
		}
	}
	b.state[best.worst] = family.Free
	return nil
}

// climb takes Polyak's step, and reports whether any split moved.
func (b *brancher) climb(splits []int64, r relaxation, pace float64) (moved bool) {
	active := int64(0)
	for k, slope := range r.slopes {
		if slope > 0 && splits[k] < splitSteps || slope < 0 && splits[k] > 0 {
			active++
		}
	}
	stride := b.cost().Sub(r.bound).Mul(exact.Fraction(splitSteps, max(1, active)))
	for k, slope := range r.slopes {
		if slope != 0 {
			steps := min(splitSteps, pace*stride.Quo(b.diagonal.Values.At(int(b.rare[k])).Abs()).Float64())
			next := max(0, min(splitSteps, splits[k]+int64(slope)*int64(math.Round(steps))))
			splits[k], moved = next, moved || next != splits[k]
		}
	}
	return moved
}

func (b *brancher) record(node problem.PriceNode) {
	if b.size += node.Alpha.Len() + node.Beta.Len(); b.size <= mostTreePrices || len(b.tree) < 2 {
		b.tree = append(b.tree, node)
	}
}
