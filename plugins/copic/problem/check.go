package problem

import (
	"context"
	"errors"
	"fmt"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// SearchBudget is how many steps a checker spends on the NP-hard linear problems in one certificate: a few seconds.
const SearchBudget family.Budget = 200_000_000

// Within returns the oracles with one budget for both.
func (o Oracles) Within(budget family.Budget) Oracles {
	return Oracles{o[0].Within(&budget), o[1].Within(&budget)}
}

// Some returns a set of each family, or false if one has none.
func (o Oracles) Some() (sets [2][]int32, ok bool) {
	if sets[0], ok = o[0].Any(); ok {
		sets[1], ok = o[1].Any()
	}
	return sets, ok
}

// checker examines one claim.
type checker struct {
	ctx     context.Context
	in      *Instance
	oracles Oracles
}

func check(ctx context.Context, in *Instance, claim Result) (found sdk.Finding, err error) {
	c := checker{ctx, in, in.Oracles().Within(SearchBudget)}
	if claim.Status.HasSolution() {
		if found.Objective, err = c.solution(claim.Solution); err != nil {
			return found, err
		}
	} else if some, ok := c.oracles.Some(); !ok {
		return sdk.Finding{Infeasible: true}, nil
	} else if claim.Status == sdk.Infeasible && in.Clash(&Solution{some[0], some[1]}) < 0 {
		return found, errors.New("the instance is feasible: both families have sets that can be chosen together")
	}
	switch {
	case claim.Certificate != nil:
		found.Bound, found.Infeasible, err = c.certificate(claim.Certificate)
		if errors.Is(err, family.ErrTooHard) {
			return sdk.Finding{Objective: found.Objective, Unchecked: "the certificate cannot be checked: " + family.ErrTooHard.Error()}, nil
		} else if err != nil {
			return found, fmt.Errorf("certificate.%w", err)
		}
		if found.Bound != nil && (found.Objective == nil || found.Bound.Less(*found.Objective)) {
			found.Bound = new(RoundUp(*found.Bound, in.Unit()))
		}
	case claim.Status == sdk.Optimal || claim.Status == sdk.Infeasible:
		err = c.ownProof(claim, &found)
	}
	return found, err
}

func (c checker) solution(s *Solution) (*exact.Number, error) {
	for side, set := range s.Sets() {
		if err := c.oracles[side].Check(sideNames[side], set); err != nil {
			return nil, err
		}
	}
	if e := c.in.Clash(s); e >= 0 {
		return nil, fmt.Errorf(`both sets hold element %d, which "inf" forbids`, e)
	}
	return new(c.in.Cost(s)), nil
}

func (c checker) certificate(proof *Certificate) (_ *exact.Number, infeasible bool, err error) {
	var bound exact.Number
	kinds := []struct {
		name  string
		given bool
		check func()
	}{
		{"linearization", proof.Linearization != nil, func() { bound, err = c.linearized(proof.Linearization) }},
		{"prices", proof.Prices != nil, func() { bound, err = c.priceTree(proof.Prices) }},
		{"crowded", proof.Crowded != nil, func() { infeasible, err = true, c.crowded(proof.Crowded) }},
		{"matching", proof.Matching != nil, func() { bound, err = c.matching(proof.Matching) }},
		{"cuts", proof.Cuts != nil, func() { bound, err = c.cuts(proof.Cuts) }},
		{"flow", proof.Flow != nil, func() { bound, err = c.flow(*proof.Flow) }},
	}
	chosen := -1
	for i, kind := range kinds {
		if kind.given && chosen >= 0 {
			return nil, false, fmt.Errorf("%s: cannot be given together with %s", kind.name, kinds[chosen].name)
		} else if kind.given {
			chosen = i
		}
	}
	if chosen < 0 {
		return nil, false, nil
	}
	if kinds[chosen].check(); err != nil {
		return nil, false, fmt.Errorf("%s: %w", kinds[chosen].name, err)
	} else if infeasible {
		return nil, true, nil
	}
	return &bound, false, nil
}

// least returns the optimum of a side for its own linear costs plus the extra ones.
func (c checker) least(side int, extra func(e int) exact.Number) (exact.Number, error) {
	linear := c.in.Costs(side)
	costs := family.Tabulate(linear.Len(), func(e int) exact.Number { return linear.At(e).Add(extra(e)) })
	set, err := c.oracles[side].Cheapest(c.ctx, costs)
	return family.Sum(costs, set), err
}

func (c checker) leastOfBoth(first, second func(e int) exact.Number) (exact.Number, error) {
	x, err := c.least(0, first)
	if err != nil {
		return x, err
	}
	y, err := c.least(1, second)
	return x.Add(y), err
}

func (c checker) linearized(v *Vectors) (exact.Number, error) {
	if err := c.identity(v); err != nil {
		return exact.Number{}, err
	}
	return c.leastOfBoth(v.A.At, v.B.At)
}

// flow uses q·x·y ≥ −f·x − (|q| − f)·y for q < 0, and q·x·y ≥ f·(x + y − 1) for q > 0.
func (c checker) flow(flow exact.Vector) (constant exact.Number, err error) {
	if !c.in.Listable() {
		return constant, family.ErrTooHard
	}
	rows, columns, k := make([]exact.Number, c.in.Size(0)), make([]exact.Number, c.in.Size(1)), 0
	for entry := range c.in.NonZeros() {
		if k++; k > flow.Len() {
			continue
		}
		f, row, column := flow.At(k-1), &rows[entry.Row], &columns[entry.Column]
		switch {
		case f.Sign() < 0 || entry.Value.Abs().Less(f):
			return constant, fmt.Errorf("entry %d is not between 0 and the magnitude of Q's cell (%d, %d)", k-1, entry.Row, entry.Column)
		case entry.Value.Sign() < 0:
			*row, *column = row.Sub(f), column.Add(entry.Value).Add(f)
		default:
			*row, *column, constant = row.Add(f), column.Add(f), constant.Sub(f)
		}
	}
	if k != flow.Len() {
		return constant, fmt.Errorf("%d numbers given for the %d entries of Q that are not 0", flow.Len(), k)
	}
	bound, err := c.leastOfBoth(func(i int) exact.Number { return rows[i] }, func(j int) exact.Number { return columns[j] })
	return bound.Add(constant), err
}

// ownProof settles a claim that needs no certificate: by the local test for
// uniform matroids, or by trying every set of a small family.
func (c checker) ownProof(claim Result, found *sdk.Finding) error {
	if parts, diagonal := UniformParts(c.in, c.oracles); diagonal != nil {
		if claim.Status == sdk.Infeasible {
			if found.Infeasible = Overcrowded(parts, diagonal) != nil; !found.Infeasible {
				return errors.New("the instance is feasible: there is room for both sets")
			}
			return nil
		}
		found.Bound = found.Objective
		return c.localTest(parts, diagonal, claim.Solution)
	}
	best, err := c.enumerate()
	switch {
	case errors.Is(err, family.ErrTooHard):
		return nil
	case err != nil:
		return err
	case best != nil && (found.Objective == nil || best.Less(*found.Objective)):
		return fmt.Errorf("the claim %s is false: there is a solution of cost %v", claim.Status, best)
	}
	found.Bound, found.Infeasible = best, best == nil
	return nil
}

// enumerate returns the optimum, or nil if there is no solution.
func (c checker) enumerate() (best *exact.Number, err error) {
	side, sets, err := SmallSide(c.ctx, c.in, c.oracles, SmallFamily)
	if err != nil {
		return nil, err
	}
	for _, set := range sets {
		var pair [2][]int32
		pair[side] = set
		if pair[1-side], err = c.oracles[1-side].Cheapest(c.ctx, c.in.Response(side, set)); err != nil {
			return nil, err
		}
		if s := (&Solution{pair[0], pair[1]}); c.in.Clash(s) < 0 {
			if cost := c.in.Cost(s); best == nil || cost.Less(*best) {
				best = &cost
			}
		}
	}
	return best, nil
}

// SmallFamily is the most sets that the checker tries one by one.
const SmallFamily = 4096

// SmallSide lists a family with at most limit sets, or fails with
// family.ErrTooHard. The limit falls where a best response is costly.
func SmallSide(ctx context.Context, in *Instance, oracles Oracles, limit int) (side int, sets [][]int32, err error) {
	const effortForASet = 20_000
	effort := 10*(in.Size(0)+in.Size(1)) + len(in.Q.Entries) + len(in.Q.Dense)*in.Size(1)/2
	budget, most := family.Budget(limit)*effortForASet/10, max(2, min(limit, limit*effortForASet/(effort+1)))
	first, _ := oracles[0].LogCount()
	second, _ := oracles[1].LogCount()
	if second < first {
		side = 1
	}
	for range 2 {
		if sets, err = oracles[side].Within(new(budget)).List(ctx, most); !errors.Is(err, family.ErrTooHard) {
			break
		}
		side = 1 - side
	}
	return side, sets, err
}
