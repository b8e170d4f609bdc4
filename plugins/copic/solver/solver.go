// Package solver holds the solvers for COPIC. Each recognises one structure and
// declines the rest, so that the order of their priorities is the diagnosis.
package solver

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
)

var (
	rankParam = sdk.Param{
		Name: "rank", Type: sdk.IntParam, Default: "5", Min: "0", Max: fmt.Sprint(problem.MostFactors), Help: "the largest rank of Q to accept",
	}
	limitParam = sdk.Param{
		Name: "sets", Type: sdk.IntParam, Default: fmt.Sprint(problem.SmallFamily), Min: "1", Max: "10000000",
		Help: "the most sets to try; fewer where a best response is costly",
	}
)

func epsilonParam(value, least string) sdk.Param {
	return sdk.Param{Name: "epsilon", Type: sdk.NumberParam, Default: value, Min: least, Help: "accept a cost of up to 1 + epsilon times the optimum"}
}

// All lists the solvers of COPIC by falling priority.
var All = []*problem.Solver{
	define("diagonal-subsets", 140, solveDiagonalSubsets, "diagonal Q and one side unconstrained: one linear problem"),
	define("diagonal-uniform", 130, solveDiagonalUniform, "diagonal Q and two uniform matroids, or partition matroids with equal blocks: heaps, O(n log n)"),
	define("diagonal-same", 120, solveDiagonalSame, "diagonal Q <= 0, one family twice and c = d: both take the same set"),
	define("two-paths", 110, solveTwoPaths, "diagonal Q >= 0, the same s-t paths twice and c = d >= 0: minimum-cost flow"),
	define("diagonal-matroids", 100, solveDiagonalMatroids, "diagonal Q and two matroids, with one sign in Q or without linear costs: primal-dual"),
	define("diagonal-partitions", 90, solveDiagonalPartitions, "diagonal Q of any signs and two generalized partition matroids: weighted matching"),
	define("diagonal-branch", 80, solveDiagonalBranch, "diagonal Q of any signs and two matroids: branch and bound on prices"),
	define("linear", 70, solveLinear, "linearizable Q: two linear problems"),
	define("min-cut", 60, solveMinCut, "both sides unconstrained, and Q <= 0 after complementing some rows and columns: a minimum cut"),
	define("enumerate", 50, solveEnumerate, "one family is small: each of its sets with the best response", limitParam),
	define("low-rank", 40, solveLowRank, "Q of low rank, any families: outer approximation", rankParam, epsilonParam("0", "0")),
	define("band", 30, solveBand, "both sides unconstrained, and Q on a few adjacent diagonals: a dynamic programme"),
	define("rounded-rank", 20, solveRoundedRank, "Q of low rank but for rounding errors: solves the low-rank part, with a rigorous bound", rankParam),
	define("search", 10, solveSearch, "any instance: parallel tabu search, and branch and bound"),
	define("bases", -1, solveBases, "Q of low rank and one side unconstrained: basis enumeration, polynomial for fixed rank", rankParam),
	define("fptas", -1, solveFPTAS, "Q of low rank and no negative data: a grid of linear problems, polynomial in 1/epsilon", rankParam, epsilonParam("1/10", "1/1000000")),
}

const defaultTimeLimit = 30 * time.Second

func define(name string, priority int, solve func(*task) error, summary string, params ...sdk.Param) *problem.Solver {
	return &problem.Solver{
		Problem: problem.COPIC, Name: name, Priority: priority, Summary: summary, Params: params, DefaultTimeLimit: defaultTimeLimit,
		Solve: func(ctx context.Context, in *problem.Instance, run *problem.Run) (problem.Result, error) {
			t := newTask(ctx, in, run)
			err := solve(t)
			if err != nil && errors.Is(err, ctx.Err()) && t.cost() == nil { // stopped while it looked for structure
				err = t.start()
			}
			switch {
			case errors.Is(err, family.ErrEmpty):
				return problem.Result{Status: sdk.Infeasible}, nil
			case err != nil && !errors.Is(err, ctx.Err()):
				return problem.Result{}, err
			}
			return t.conclude(), nil
		},
	}
}
