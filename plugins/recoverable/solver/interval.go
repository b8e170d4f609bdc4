package solver

import (
	"context"

	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/sdk"
)

// interval is a game whose adversary has no budget, and so raises every cost in full.
type interval struct {
	game *problem.Game
	pair *problem.Pair
}

func newInterval(in *problem.RobustInstance) (interval, error) {
	if in.Uncertainty.Kind != problem.KindInterval {
		return interval{}, sdk.Decline("the adversary has a budget")
	}
	game := in.Game()
	return interval{game, game.Scenario(in.Deviation.Numbers())}, nil
}

func (i interval) result(pair problem.MatroidResult) problem.RobustResult {
	result := problem.RobustResult{Status: pair.Status, Objective: pair.Objective, Bound: pair.Bound}
	if result.Certificate = (&problem.RobustCertificate{Barrier: pair.Certificate.Barrier}); pair.Status != sdk.Infeasible {
		result.Certificate.Tree = []problem.ScenarioNode{{Rises: i.game.Deviation, Prices: pair.Certificate.Prices}}
	}
	if s := pair.Solution; s != nil {
		only := problem.MixedRecovery{Recovery: i.game.Difference(s.First, s.Second), Weight: count(1)}
		result.Solution = &problem.RobustSolution{First: s.First, Mixture: []problem.MixedRecovery{only}}
	}
	return result
}

func solveInterval(ctx context.Context, in *problem.RobustInstance, run *problem.RobustRun) (problem.RobustResult, error) {
	i, err := newInterval(in)
	if err != nil {
		return problem.RobustResult{}, err
	}
	return solvePair(ctx, i.pair, run, i.result)
}

func solveIntervalAsSelection(ctx context.Context, in *problem.RobustInstance, _ *problem.RobustRun) (problem.RobustResult, error) {
	i, err := newInterval(in)
	if err != nil {
		return problem.RobustResult{}, err
	}
	result, err := solveAsSelection(ctx, i.pair)
	if err != nil {
		return problem.RobustResult{}, err
	}
	return i.result(result), nil
}
