package solver

import (
	"context"
	"math/bits"
	"testing"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// bruteWorst returns the worst total of x over the scenarios that raise at most so many costs in full, or nil without a recovery.
func bruteWorst(game *problem.Game, x uint, seconds []uint, most int) (worst *exact.Number) {
	for raised := range uint(1) << game.First.Size() {
		if bits.OnesCount(raised) > most {
			continue
		}
		var best *exact.Number
		for _, y := range seconds {
			if game.Overlap.Miss(count(bits.OnesCount(x&y))) == 0 {
				best = lesser(best, costOf(game.FirstStage, x).Add(costOf(game.Nominal, y)).Add(costOf(game.Deviation, y&raised)))
			}
		}
		if worst == nil || worst.Less(*best) {
			worst = best
		}
	}
	return worst
}

// bruteRobust tries every first choice. For the continuous budgets the checker
// gives each one's worst total, which it brackets from both sides on its own.
func bruteRobust(t *testing.T, in *problem.RobustInstance) (best *exact.Number) {
	game := in.Game()
	most, seconds := game.First.Size(), allBases(game.Second)
	if in.Uncertainty.Kind == problem.KindCount {
		most = int(in.Uncertainty.Budget.Float64())
	}
	for _, x := range allBases(game.First) {
		worst := bruteWorst(game, x, seconds, most)
		bare := problem.RobustResult{Status: sdk.Optimal, Solution: &problem.RobustSolution{First: elementsOf(x)}}
		verdict, err := problem.Robust.Verify(t.Context(), in, bare)
		discrete := in.Uncertainty.Kind == problem.KindCount || in.Uncertainty.Kind == problem.KindInterval
		if (err != nil) != (worst == nil) || err == nil && (verdict.Verified != sdk.VerifiedSolution || discrete && !same(worst, verdict.Objective)) {
			t.Fatalf("the choice %b has the worst total %v, but the checker says %+v, %v\n%s", x, worst, verdict, err, spell(problem.Robust, in))
		}
		if err == nil {
			best = lesser(best, *verdict.Objective)
		}
	}
	return best
}

func TestRobustSolversAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(1500) {
		in := sample(t, problem.Robust, seed, int(seed%7))
		want := bruteRobust(t, in)
		expect(t, robustLinear, in, want)
		expect(t, robustPrimalDual, in, want)
		expect(t, robustBranching, in, want)
		result, guarantee, err := Approximate(t.Context(), in.Game())
		verdict, rejection := problem.Robust.Verify(t.Context(), in, result)
		if err != nil || rejection != nil || (want == nil) != (verdict.Status == sdk.Infeasible) {
			t.Fatalf("seed %d: %s, %v, %v", seed, verdict.Status, err, rejection)
		}
		if want != nil && (want.Less(*result.Bound) || verdict.ProvedBound.Less(*result.Bound)) {
			t.Fatalf("seed %d: the bound %v is not proved, or above the optimum %v", seed, result.Bound, want)
		}
		for _, factor := range []*exact.Number{guarantee.Alpha, guarantee.Beta, guarantee.Gamma} {
			if factor != nil && factor.Mul(*want).Less(*verdict.Objective) {
				t.Fatalf("seed %d: %v against the optimum %v, although %v", seed, verdict.Objective, want, guarantee)
			}
		}
	}
}

func TestRobustSearchIsProvedBeyondBruteForce(t *testing.T) {
	for _, kind := range []string{problem.KindCount, problem.KindFraction, problem.KindAmount} {
		for _, costs := range []string{"4", "1000"} {
			proved(t, robustBranching, generate(t, problem.Robust, "items", "items", "14", "uncertainty", kind, "range", costs))
			proved(t, robustBranching, generate(t, problem.Robust, "trees", "vertices", "8", "density", "2", "uncertainty", kind, "range", costs))
		}
	}
}

func TestCheckerAndSearchAgreeOnBareChoices(t *testing.T) {
	for _, kind := range []string{problem.KindCount, problem.KindFraction, problem.KindAmount} {
		for _, in := range []*problem.RobustInstance{
			generate(t, problem.Robust, "items", "items", "24", "uncertainty", kind, "range", "4"),
			generate(t, problem.Robust, "items", "items", "24", "uncertainty", kind),
			generate(t, problem.Robust, "trees", "vertices", "10", "uncertainty", kind),
		} {
			game := in.Game()
			first, _ := matroid.Cheapest(game.First, in.Nominal)
			searched, err := assessChoice(t.Context(), game, first, attention{Recoveries: mostRecoveries})
			if err != nil {
				t.Fatal(err)
			}
			bare := problem.RobustResult{Status: sdk.Optimal, Solution: &problem.RobustSolution{First: first}}
			verdict, err := problem.Robust.Verify(t.Context(), in, bare)
			if err != nil || verdict.Verified != sdk.VerifiedSolution || !verdict.Objective.Equal(searched.Upper) {
				t.Errorf("%s: the search finds %v, but the checker says %+v, %v", kind, searched.Upper, verdict, err)
			}
		}
	}
}

func TestRoughAssessmentsStillLeadToAProof(t *testing.T) {
	for _, kind := range []string{problem.KindFraction, problem.KindAmount} {
		proved(t, robustBranching, generate(t, problem.Robust, "items", "items", "44", "uncertainty", kind))
	}
}

func TestRobustCostsBeyondFloats(t *testing.T) {
	for seed := range uint64(60) {
		in := sample(t, problem.Robust, seed, 6)
		in.Deviation, in.Nominal = stretched(in.Deviation, "1e400", "1"), stretched(in.Nominal, "1e400", "0")
		proved(t, robustBranching, in)
	}
}

// countdown is a context that is done after so many looks at it.
type countdown struct {
	context.Context
	looks int
}

func (c *countdown) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestRobustSearchCanStopAnywhere(t *testing.T) {
	for _, kind := range []string{problem.KindCount, problem.KindFraction} {
		in := generate(t, problem.Robust, "items", "items", "12", "uncertainty", kind)
		for looks := 0; looks < 3000; looks += 1 + looks/20 {
			result, _ := Robust(&countdown{t.Context(), looks}, in.Game(), nil)
			verdict, err := problem.Robust.Verify(t.Context(), in, result)
			if err != nil || result.Bound != nil && verdict.ProvedBound.Less(*result.Bound) {
				t.Fatalf("%s, %d looks: claimed %v, proved %v; %v", kind, looks, result.Bound, verdict.ProvedBound, err)
			}
		}
	}
}

func TestRobustSearchStoppedInItsFirstScenarioGivesASolution(t *testing.T) {
	in := generate(t, problem.Robust, "trees", "vertices", "200", "uncertainty", problem.KindFraction)
	result, _ := Robust(&countdown{t.Context(), 20}, in.Game(), nil)
	verdict, err := problem.Robust.Verify(t.Context(), in, result)
	if err != nil || verdict.Status != sdk.Feasible || verdict.ProvedBound.Less(*result.Bound) {
		t.Errorf("claimed %v, but the verdict is %+v, %v", result.Bound, verdict, err)
	}
}
