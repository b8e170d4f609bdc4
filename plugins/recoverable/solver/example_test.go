package solver_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/plugins/recoverable/solver"
	"github.com/optarium/optarium/sdk/exact"
)

// Jobs of one day each can all meet their deadlines if, for every d, at most d are due by day d.
func ExamplePrimalDual() {
	deadline := []int{1, 1, 2, 3, 3}
	onTime := matroid.Oracle{Elements: len(deadline), Independent: func(jobs []int32) bool {
		byDeadline := slices.SortedFunc(slices.Values(jobs), func(a, b int32) int { return deadline[a] - deadline[b] })
		for done, job := range byDeadline {
			if done >= deadline[job] {
				return false
			}
		}
		return true
	}}
	pair := &problem.Pair{
		First: onTime, Second: onTime,
		C1: exact.Ints(1, 6, 2, 3, 9), C2: exact.Ints(8, 1, 7, 6, 2), Overlap: problem.AtLeast(2),
	}
	result, err := solver.PrimalDual(context.Background(), pair)
	if err != nil {
		log.Fatal(err)
	}
	found, err := pair.Check(result)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Solution.First, result.Solution.Second, "cost", found.Objective, "proved bound", found.Bound)
	// Output: [1 2 3] [1 3 4] cost 20 proved bound 20
}
