package problem

import (
	"context"
	"errors"
	"fmt"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

func checkLinearization(ctx context.Context, in *Instance, claim LinearizationResult) (found sdk.Finding, err error) {
	c := checker{ctx, in, in.Oracles().Within(SearchBudget)}
	switch {
	case claim.Status.HasSolution() && claim.Certificate != nil:
		err = errors.New("a yes takes no certificate")
	case claim.Status.HasSolution():
		err = c.identity(claim.Solution)
	case claim.Certificate != nil:
		found.Infeasible, err = true, c.obstacle(claim.Certificate)
	case claim.Status == sdk.Infeasible:
		var u family.Direction
		if _, ok := c.oracles.Some(); ok {
			u, err = Coupling(ctx, in, c.oracles)
		}
		if found.Infeasible = u != nil; u == nil && err == nil {
			err = errors.New("the answer is yes: Q can be linearized")
		}
	}
	if errors.Is(err, family.ErrTooHard) {
		return sdk.Finding{Unchecked: "the differences between the sets cannot be found: " + err.Error()}, nil
	}
	return found, err
}

func (c checker) obstacle(o *Obstacle) error {
	for side, sets := range [2][2][]int32{o.First, o.Second} {
		for i, set := range sets {
			if err := c.oracles[side].Check(fmt.Sprintf("certificate.%s[%d]", sideNames[side], i), set); err != nil {
				return err
			}
		}
	}
	if o.Value(c.in).IsZero() {
		return errors.New("certificate: (x − x′)ᵀQ(y − y′) is 0 for these four sets")
	}
	return nil
}

// Value returns (x − x′)ᵀQ(y − y′), which linear costs would make 0.
func (o *Obstacle) Value(in *Instance) exact.Number {
	sum := func(i, j int) exact.Number { return in.Interaction(o.First[i], o.Second[j]) }
	return sum(0, 0).Add(sum(1, 1)).Sub(sum(0, 1)).Sub(sum(1, 0))
}

// identity confirms xᵀQy = a·x + b·y on all pairs. The difference is affine in
// each set, so it is enough that it vanishes at one pair and along all directions.
func (c checker) identity(v *Vectors) error {
	vectors := [2]exact.Vector{v.A, v.B}
	some, hasPairs := c.oracles.Some()
	for side, vector := range vectors {
		if vector.Len() != c.in.Size(side) {
			return fmt.Errorf("%c: %d costs given for the %d elements of %s", "ab"[side], vector.Len(), c.in.Size(side), sideNames[side])
		}
	}
	if !hasPairs {
		return nil
	}
	if q, linear := c.in.Interaction(some[0], some[1]), family.Sum(v.A, some[0]).Add(family.Sum(v.B, some[1])); !q.Equal(linear) {
		return fmt.Errorf("on some feasible pair Q adds up to %v, but a and b to %v", q, linear)
	}
	holds, err := onSpans(c.ctx, c.oracles, func(spans [2][]family.Direction) (bool, error) {
		for side, span := range spans {
			load := c.in.Load(1-side, some[1-side])
			for _, u := range span {
				if !u.Dot(func(e int) exact.Number { return load[e].Sub(vectors[side].At(e)) }).IsZero() {
					return false, nil
				}
			}
		}
		u, err := c.in.couple(c.ctx, spans)
		return u == nil, err
	})
	if err == nil && !holds {
		return errors.New("a and b differ from Q on some feasible pair")
	}
	return err
}

// onSpans reports whether a linear condition holds on the directions of both
// families. If it fails on more than the true ones, those are searched for.
func onSpans(ctx context.Context, oracles Oracles, test func([2][]family.Direction) (bool, error)) (bool, error) {
	for search := false; ; search = true {
		var spans [2][]family.Direction
		var tight [2]bool
		var err error
		for side, oracle := range oracles {
			if spans[side], tight[side], err = oracle.Span(ctx, search); err != nil {
				return false, err
			}
		}
		if holds, err := test(spans); holds || err != nil || tight[0] && tight[1] {
			return holds, err
		}
	}
}

// Coupling returns a direction u between sets of the first family with uᵀQv ≠ 0
// for a direction v of the second. There is none iff Q is linearizable. Both families must have sets.
func Coupling(ctx context.Context, in *Instance, oracles Oracles) (u family.Direction, err error) {
	_, err = onSpans(ctx, oracles, func(spans [2][]family.Direction) (bool, error) {
		u, err = in.couple(ctx, spans)
		return u == nil, err
	})
	return u, err
}

// LooseCoupling is Coupling without a search. If it finds no u there is none, but its u may be no true direction.
func LooseCoupling(ctx context.Context, in *Instance, oracles Oracles) (u family.Direction, err error) {
	_, err = onSpans(ctx, oracles, func(spans [2][]family.Direction) (bool, error) {
		u, err = in.couple(ctx, spans)
		return true, err
	})
	return u, err
}

func (in *Instance) couple(ctx context.Context, spans [2][]family.Direction) (family.Direction, error) {
	if in.Q.Factors != nil {
		return in.Q.Factors.couple(ctx, spans)
	}
	uses := make([][]family.Term, in.Size(1)) // the directions that hold a column
	for k, v := range spans[1] {
		for _, term := range v {
			uses[term.Element] = append(uses[term.Element], family.Term{Element: int32(k), Weight: term.Weight})
		}
	}
	columns, products := sparseSum{values: make([]exact.Number, in.Size(1))}, sparseSum{values: make([]exact.Number, len(spans[1]))}
	for _, u := range spans[0] {
		for _, term := range u {
			for j, x := range in.Row(int(term.Element)) {
				columns.add(int32(j), x, term.Weight)
			}
		}
		columns.drain(func(j int32, x exact.Number) {
			for _, use := range uses[j] {
				products.add(use.Element, x, use.Weight)
			}
		})
		coupled := false
		if products.drain(func(int32, exact.Number) { coupled = true }); coupled {
			return u, nil
		} else if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// couple finds Σ_v (uᵀQv)² for each u from the Gram matrix of the images of the v.
func (f *Factors) couple(ctx context.Context, spans [2][]family.Direction) (family.Direction, error) {
	r := len(f.A)
	if r > 4096 {
		return nil, family.ErrTooHard
	}
	gram, image := make([]exact.Number, r*r), make([]exact.Number, r)
	for _, side := range []int{1, 0} {
		for _, direction := range spans[side] {
			for p, factor := range f.Side(side) {
				image[p] = direction.Dot(factor.At)
			}
			var squares exact.Number
			for k := range gram {
				if product := image[k/r].Mul(image[k%r]); side == 1 {
					gram[k] = gram[k].Add(product)
				} else {
					squares = squares.Add(gram[k].Mul(product))
				}
			}
			if !squares.IsZero() {
				return direction, nil
			} else if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
	}
	return nil, nil
}

// sparseSum is a vector that can be emptied in the time it took to fill.
type sparseSum struct {
	values  []exact.Number
	touched []int32
}

func (s *sparseSum) add(i int32, x exact.Number, weight int32) {
	if s.values[i].IsZero() {
		s.touched = append(s.touched, i)
	}
	s.values[i] = s.values[i].Add(x.Mul(exact.Int(int64(weight))))
}

// drain visits the entries that are not 0.
func (s *sparseSum) drain(visit func(i int32, x exact.Number)) {
	for _, i := range s.touched {
		if !s.values[i].IsZero() {
			visit(i, s.values[i])
			s.values[i] = exact.Number{}
		}
	}
	s.touched = s.touched[:0]
}
