package main

import (
	"context"
	"testing"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/examples/knapsack/problem"
	"github.com/optarium/optarium/sdk/sdktest"
)

func TestProblem(t *testing.T) { sdktest.CheckProblem(t, problem.Knapsack) }

func TestBranchAndBound(t *testing.T) {
	bruteForce := *solver
	bruteForce.Solve = tryEverySet
	sdktest.Run(t, solver, sdktest.Plan{Instances: 200, MaxSize: 10}, &bruteForce)
}

func tryEverySet(_ context.Context, in *problem.Instance, _ *run) (problem.Result, error) {
	var best problem.Solution
	var bestValue exact.Number
	for set := range 1 << in.Weights.Len() {
		var items []int
		var weight, value exact.Number
		for i := range in.Weights.Len() {
			if set>>i&1 == 1 {
				items, weight, value = append(items, i), weight.Add(in.Weights.At(i)), value.Add(in.Values.At(i))
			}
		}
		if !in.Capacity.Less(weight) && bestValue.Less(value) {
			best.Items, bestValue = items, value
		}
	}
	return problem.Result{Status: sdk.Optimal, Solution: &best}, nil
}
