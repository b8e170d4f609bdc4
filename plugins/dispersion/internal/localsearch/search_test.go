package localsearch

import (
	"fmt"
	"testing"

	"github.com/optarium/optarium/plugins/dispersion/internal/treewidth"
	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/plugins/internal/spacing"
	"github.com/optarium/optarium/sdk"
)

// The searchers interrupt each other's rounds, so their changes often collide.
func TestSearchersShareAValidSolutionAndReachTheOptimum(t *testing.T) {
	for seed := range uint64(30) {
		in, err := problem.Dispersion.Generate("treewidth", map[string]string{"edges": "60", "width": "2", "longest": "9", "delta": fmt.Sprint(3 + seed%9)}, seed)
		if err != nil {
			t.Fatal(err)
		}
		core := spacing.Cores(in, problem.NormalForm(in), func(*problem.Component) bool { return true })[0]
		core.Reduce()
		g, _ := core.Grids()
		always := func(int) bool { return true }
		optimum := len(treewidth.Solve(g, treewidth.Decompose(t.Context(), &g.Graph), always))
		var shared Incumbent
		first, second := New(g, &shared, sdk.NewRandom(1)), New(g, &shared, sdk.NewRandom(2))
		first.Fill(t.Context())
		for round := 0; round < 2 || round < 200 && shared.Size() < optimum; round++ {
			before := shared.Size()
			first.Round(func(int) bool { second.Round(always); return true })
			_, err := problem.Dispersion.Verify(t.Context(), core.Instance, problem.Result{Status: sdk.Feasible, Solution: g.Solution(shared.Points())})
			if err != nil || shared.Size() < before {
				t.Fatalf("seed %d: from %d to %d points, %v", seed, before, shared.Size(), err)
			}
		}
		if shared.Size() != optimum {
			t.Errorf("seed %d: %d points, but the optimum is %d", seed, shared.Size(), optimum)
		}
	}
}
