package sdktest

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/examples/knapsack/problem"
)

type knapsackSolver = sdk.Solver[problem.Instance, problem.Solution, problem.Certificate]

func solverOf(solve func(context.Context, *problem.Instance) (sdk.Status, []int)) *knapsackSolver {
	return &knapsackSolver{Problem: problem.Knapsack, Name: "test",
		Solve: func(ctx context.Context, in *problem.Instance, _ *sdk.Run[problem.Solution, problem.Certificate]) (problem.Result, error) {
			status, items := solve(ctx, in)
			return problem.Result{Status: status, Solution: &problem.Solution{Items: items}}, nil
		}}
}

func firstUseful(in *problem.Instance) []int {
	for i := range in.Weights.Len() {
		if !in.Capacity.Less(in.Weights.At(i)) && in.Values.At(i).Sign() > 0 {
			return []int{i}
		}
	}
	return nil
}

func TestEachFaultFailsItsCheck(t *testing.T) {
	honest := solverOf(func(_ context.Context, in *problem.Instance) (sdk.Status, []int) {
		return sdk.Feasible, firstUseful(in)
	})
	var calls atomic.Int64
	for name, c := range map[string]struct {
		solve func(context.Context, *problem.Instance) (sdk.Status, []int)
		fails []string
	}{
		"patient": {func(ctx context.Context, in *problem.Instance) (sdk.Status, []int) {
			if in.Weights.Len() > 20 {
				<-ctx.Done()
			}
			return sdk.Feasible, nil
		}, nil},
		"boastful": {func(context.Context, *problem.Instance) (sdk.Status, []int) { return sdk.Optimal, nil }, []string{Agreement}},
		"panicking": {func(_ context.Context, in *problem.Instance) (sdk.Status, []int) {
			in.Weights.At(0)
			return sdk.Feasible, nil
		}, []string{ValidAnswers}},
		"fickle": {func(_ context.Context, in *problem.Instance) (sdk.Status, []int) {
			if calls.Add(1)%2 == 0 {
				return sdk.Feasible, nil
			}
			return sdk.Feasible, firstUseful(in)
		}, []string{SameSeed}},
		"deaf": {func(_ context.Context, in *problem.Instance) (sdk.Status, []int) {
			if in.Weights.Len() > 20 {
				time.Sleep(2 * grace)
			}
			return sdk.Feasible, nil
		}, []string{TimeLimit, Cancellation}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			findings, err := Examine(t.Context(), InProcess(solverOf(c.solve), honest), Plan{})
			if err != nil {
				t.Fatal(err)
			}
			for _, finding := range findings {
				if finding.Failed != slices.Contains(c.fails, finding.Check) || finding.Failed && finding.Instance == nil {
					t.Errorf("%s: failed is %v (%s)", finding.Check, finding.Failed, finding.Detail)
				}
			}
		})
	}
}

func TestTheSmallestFailureIsKept(t *testing.T) {
	careless := solverOf(func(_ context.Context, in *problem.Instance) (sdk.Status, []int) {
		if exact.Int(9).Less(in.Capacity) {
			return sdk.Feasible, []int{-1}
		}
		return sdk.Feasible, nil
	})
	findings, err := Examine(t.Context(), InProcess(careless), Plan{})
	if err != nil {
		t.Fatal(err)
	}
	// Samples of fewer than two items cannot have such a capacity.
	if in, err := problem.Knapsack.Decode(findings[0].Instance); err != nil || in.Weights.Len() > 3 {
		t.Errorf("kept %s (%v)", findings[0].Instance, err)
	}
}
