// Command knapsack is a worked example: a plugin that adds a whole new problem,
// with its checker and a solver. The host and its schema need no change.
//
//	go build -o optarium-plugin-knapsack ./sdk/examples/knapsack
//	optarium plugin install optarium-plugin-knapsack
//	optarium generate knapsack sample --name picnic
//	optarium solve picnic
package main

import (
	"time"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/examples/knapsack/problem"
)

var solver = &sdk.Solver[problem.Instance, problem.Solution, problem.Certificate]{
	Problem:          problem.Knapsack,
	Name:             "branch",
	Summary:          "depth-first branch and bound",
	Priority:         10,
	DefaultTimeLimit: time.Minute,
	Solve:            branchAndBound,
}

func main() {
	sdk.Serve(sdk.Plugin{Name: "knapsack", Version: "1.0", Problems: []sdk.AnyProblem{problem.Knapsack}, Solvers: []sdk.AnySolver{solver}})
}
