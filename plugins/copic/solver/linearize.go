package solver

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// Linearize solves copic-linearization.
var Linearize = &problem.LinearizationSolver{
	Problem: problem.Linearization, Name: "linearize", Priority: 10, DefaultTimeLimit: defaultTimeLimit,
	Summary: "tests Q on the differences between feasible sets: the vectors for yes, four sets for no",
	Solve: func(ctx context.Context, in *problem.Instance, run *problem.LinearizationRun) (problem.LinearizationResult, error) {
		vectors, obstacle, err := linearize(ctx, in, in.Oracles(), run.Random(), 8)
		switch {
		case errors.Is(err, family.ErrTooHard):
			run.Notef("sampled sets show no obstacle, and the families are too large to find all differences between their sets")
			return problem.LinearizationResult{Status: sdk.Unknown}, nil
		case err != nil:
			return problem.LinearizationResult{}, err
		case obstacle != nil:
			return problem.LinearizationResult{Status: sdk.Infeasible, Certificate: obstacle}, nil
		}
		return problem.LinearizationResult{Status: sdk.Feasible, Solution: vectors}, nil
	},
}

// linearize returns the vectors or an obstacle. Q is linearizable iff uᵀQv = 0
// for all differences u and v of feasible sets, which covers Theorems 4.19 to
// 4.22. A few samples settle most cases of no before any span is built.
func linearize(ctx context.Context, in *problem.Instance, oracles problem.Oracles, random *rand.Rand, samples int) (*problem.Vectors, *problem.Obstacle, error) {
	some, ok := oracles.Some()
	if !ok {
		return &problem.Vectors{A: exact.Repeat(exact.Number{}, in.Size(0)), B: exact.Repeat(exact.Number{}, in.Size(1))}, nil, nil
	}
	for range samples {
		var sets [2][2][]int32
		for k := range 4 {
			var err error
			if sets[k/2][k%2], err = randomSet(ctx, oracles[k/2], random); err != nil {
				return nil, nil, err
			}
		}
		if obstacle := (&problem.Obstacle{First: sets[0], Second: sets[1]}); !obstacle.Value(in).IsZero() {
			return nil, obstacle, nil
		}
	}
	u, err := problem.LooseCoupling(ctx, in, oracles)
	if u != nil { // it usually leads to an obstacle, which saves the search for the true directions
		if obstacle, _ := obstacleAlong(ctx, in, oracles, u); obstacle != nil && !obstacle.Value(in).IsZero() {
			return nil, obstacle, nil
		}
		u, err = problem.Coupling(ctx, in, oracles)
	}
	if err != nil {
		return nil, nil, err
	} else if u == nil {
		return vectorsAt(in, oracles, some), nil, nil
	}
	obstacle, err := obstacleAlong(ctx, in, oracles, u)
	return nil, obstacle, err
}

// obstacleAlong uses that if the weights Qᵀu vary on the second family, Q(y − y′) does on the first.
func obstacleAlong(ctx context.Context, in *problem.Instance, oracles problem.Oracles, u family.Direction) (_ *problem.Obstacle, err error) {
	var sets [2][2][]int32
	for _, side := range []int{1, 0} {
		weights := exact.VectorOf(in.Apply(1-side, u.Dense(in.Size(1-side)))...)
		if sets[side][0], sets[side][1], err = oracles[side].Vary(ctx, weights); err != nil {
			return nil, err
		}
		u = family.Difference(sets[side][0], sets[side][1])
	}
	return &problem.Obstacle{First: sets[0], Second: sets[1]}, nil
}

// randomSet draws costs for which the oracle is fast.
func randomSet(ctx context.Context, oracle *family.Oracle, random *rand.Rand) ([]int32, error) {
	return oracle.Cheapest(ctx, family.Tabulate(oracle.Size, func(int) exact.Number {
		if cost := random.Int64N(1 << 10); !oracle.Signed {
			return exact.Int(cost * cost * cost)
		}
		return exact.Int(random.Int64N(1<<20) - 1<<19)
	}))
}

// vectorsAt uses xᵀQy = xᵀQy₀ + x₀ᵀQy − x₀ᵀQy₀, and spreads the constant over
// weights that add up to 1 on a family. If neither has such weights, it is 0.
func vectorsAt(in *problem.Instance, oracles problem.Oracles, some pair) *problem.Vectors {
	loads := [2][]exact.Number{in.Load(1, some[1]), in.Load(0, some[0])}
	constant := in.Interaction(some[0], some[1])
	for side, oracle := range oracles {
		if normal := oracle.Normal(); normal != nil {
			for e, weight := range normal {
				loads[side][e] = loads[side][e].Sub(constant.Mul(weight))
			}
			break
		}
	}
	return &problem.Vectors{A: exact.VectorOf(loads[0]...), B: exact.VectorOf(loads[1]...)}
}

// solveLinear gives up early on families whose differences need a long search.
func solveLinear(t *task) error {
	if t.in.Forbids() {
		return errInfinite
	}
	vectors, _, err := linearize(t.ctx, t.in, t.oracles().Within(problem.SearchBudget/200), t.run.Random(), 2)
	switch {
	case errors.Is(err, family.ErrTooHard):
		return sdk.Decline("whether Q is linearizable is too hard to tell")
	case err != nil:
		return err
	case vectors == nil:
		return sdk.Decline("Q is not linearizable")
	}
	if err := t.start(); err != nil {
		return err
	}
	t.found("Q is linearizable, so the two sides are independent")
	sets := t.best.Solution.Sets()
	for side, extra := range []exact.Vector{vectors.A, vectors.B} {
		set, err := t.oracles()[side].Cheapest(t.ctx, sum(t.in.Costs(side), extra))
		if set != nil {
			sets[side] = set
			t.offer(sets)
		}
		if err != nil {
			return err
		}
	}
	t.finish(&problem.Certificate{Linearization: vectors})
	return nil
}
