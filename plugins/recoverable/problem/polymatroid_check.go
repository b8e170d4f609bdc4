package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// polymatroidPair is an instance with its greedy scans at hand.
type polymatroidPair struct {
	*PolymatroidInstance
	greedy [2]func(order []int32) []exact.Number
}

func checkPolymatroid(ctx context.Context, in *PolymatroidInstance, claim PolymatroidResult) (found sdk.Finding, err error) {
	p := polymatroidPair{in, [2]func([]int32) []exact.Number{in.First.Greedy(), in.Second.Greedy()}}
	certificate := cmp.Or(claim.Certificate, &PolymatroidCertificate{})
	found.Infeasible, err = checkBarrier(claim.Status, certificate.Barrier, in.C1.Len(), in.Overlap,
		func(set []int32) exact.Number { return sum(p.greedy[0](set)) }, func(set []int32) exact.Number { return sum(p.greedy[1](set)) })
	if err != nil {
		return found, err
	}
	if s := claim.Solution; s != nil {
		for _, err := range []error{in.First.checkBase(ctx, "first", s.First, s.FirstBases), in.Second.checkBase(ctx, "second", s.Second, s.SecondBases)} {
			if errors.Is(err, errNoWitness) {
				found.Unchecked = err.Error()
			} else if err != nil {
				return found, err
			}
		}
		if err := in.Overlap.check(s.Shared()); err != nil {
			return found, err
		}
		if found.Objective = new(s.Cost(in.C1, in.C2)); claim.Objective != nil && !claim.Objective.Equal(*found.Objective) {
			return found, fmt.Errorf("the objective is %v, not %v as claimed", found.Objective, claim.Objective)
		}
	}
	bound, err := p.priceBound(certificate.Prices)
	if err != nil {
		return found, fmt.Errorf("certificate: %w", err)
	}
	if len(certificate.Tree) > 0 {
		byTree, err := p.treeBound(ctx, certificate.Tree)
		if err != nil {
			return found, fmt.Errorf("certificate: %w", err)
		}
		found.Infeasible, bound = found.Infeasible || byTree == nil, *largest(&bound, byTree)
	}
	if claim.Status != sdk.Infeasible {
		found.Bound = &bound
	}
	return found, nil
}

func (p polymatroidPair) cheapest(side int, costs exact.Vector) exact.Number {
	return dot(costs, p.greedy[side](matroid.Ascending(costs)))
}

// priceBound returns min (c1 − α) + min (c2 − β) + λk. It holds because α·x + β·y ≥ λ·min(x, y).
func (p polymatroidPair) priceBound(prices Prices) (exact.Number, error) {
	alpha, beta, err := prices.vectors(p.C1.Len(), p.Overlap)
	if err != nil {
		return zero, err
	}
	for e := range alpha.Len() {
		if bestUse(alpha.At(e), beta.At(e), prices.Lambda).Sign() < 0 {
			return zero, fmt.Errorf("alpha[%d] and beta[%[1]d] must be 0 or more, and add up to at least lambda", e)
		}
	}
	return p.cheapest(0, subtract(p.C1, alpha)).Add(p.cheapest(1, subtract(p.C2, beta))).Add(prices.Lambda.Mul(p.Overlap.K())), nil
}

// treeBound returns the least bound of a leaf, or nil if no leaf holds a solution.
// Every solution reaches a leaf whose counted amounts add up to at most k.
func (p polymatroidPair) treeBound(ctx context.Context, tree []OverlapNode) (extreme, error) {
	if p.Overlap.AtLeast != nil {
		return nil, errors.New("tree: says nothing about an overlap of at least k")
	}
	size, k := p.C1.Len(), p.Overlap.K()
	branch := func(i int) *int32 { return tree[i].Branch }
	return walkTree(ctx, len(tree), size, branch, func(i int, counted []decision) (extreme, error) {
		mu, costs := tree[i].Mu, [2]exact.Vector{p.C1, p.C2}
		if mu == nil {
			mu, costs = &one, [2]exact.Vector{exact.Repeat(zero, size), exact.Repeat(zero, size)}
		} else if mu.Sign() < 0 {
			return nil, errors.New("mu: must be 0 or more")
		}
		bound := mu.Mul(k).Neg()
		for side, charged := range []decision{firstChild, secondChild} {
			tilted := exact.MakeVector(size)
			for e := range size {
				if counted[e] == charged {
					tilted.Append(costs[side].At(e).Add(*mu))
				} else {
					tilted.Append(costs[side].At(e))
				}
			}
			bound = bound.Add(p.cheapest(side, tilted))
		}
		if tree[i].Mu != nil {
			return &bound, nil
		} else if bound.Sign() <= 0 {
			return nil, errors.New("needs a mu, because the counted amounts can stay within the overlap")
		}
		return nil, nil
	})
}
