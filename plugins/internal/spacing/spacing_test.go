package spacing

import (
	"fmt"
	"testing"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/plugins/internal/highs"
	"github.com/optarium/optarium/plugins/internal/packing"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

func TestFractionAboveIsTheLeast(t *testing.T) {
	random := sdk.NewRandom(1)
	for range 3000 {
		x, limit := exact.Fraction(1+random.Int64N(500), 1+random.Int64N(500)), 1+random.Int64N(40)
		if exact.Int(limit).Less(x) {
			continue
		}
		want := exact.Int(limit)
		for a := range limit {
			if b := exact.Int(a + 1).Quo(x).Floor(); b.Sign() > 0 {
				want = exact.Min(want, exact.Int(a+1).Quo(b))
			}
		}
		if got := fractionAbove(x, exact.Int(limit)); !got.Equal(want) {
			t.Fatalf("above %v with numerators to %d: %v, want %v", x, limit, got, want)
		}
	}
}

func reducedRoad(t *testing.T, seed uint64, params map[string]string) (*problem.Instance, *Core) {
	in, err := problem.Dispersion.Generate("road", params, seed)
	if err != nil {
		t.Fatal(err)
	}
	core := Cores(in, problem.NormalForm(in), func(*problem.Component) bool { return true })[0]
	core.Reduce()
	return in, core
}

// Solutions that are far from optimal put points where no optimum would, close to the roots of trees.
func TestEverySolutionOfTheCoreLifts(t *testing.T) {
	for seed := range uint64(400) {
		in, core := reducedRoad(t, seed, map[string]string{"vertices": "40", "delta": fmt.Sprint(90 + 3*seed)})
		g, _ := core.Grids()
		ranges, points, err := Restriction(t.Context(), g, g.Delta/7, 1e6)
		if err != nil {
			t.Fatal(err)
		}
		var order []int32
		for _, column := range sdk.NewRandom(seed).Perm(len(points)) {
			order = append(order, int32(column))
		}
		var chosen []Point
		for _, column := range packing.FromColumns(ranges.Lists(), ranges.Width).Greedy(order) {
			chosen = append(chosen, points[column])
		}
		lifted, want := &problem.Solution{}, core.Base.Add(exact.Int(int64(len(chosen))))
		core.Lift(g.Solution(chosen), lifted)
		if _, err := problem.Dispersion.Verify(t.Context(), in, problem.Result{Status: sdk.Feasible, Solution: lifted, Objective: &want}); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestSampledModelsBracketTheExactOne(t *testing.T) {
	optimum := func(kernel packing.Block, err error) float64 {
		m := &highs.Model{Maximise: true}
		var result highs.Result
		if err == nil {
			kernel.AddTo(m, func(int32) string { return "" })
			result, err = highs.Solve(t.Context(), m, highs.Options{})
		}
		if err != nil {
			t.Fatal(err)
		}
		return m.WholeBound(result.Bound)
	}
	for seed := range uint64(20) {
		_, core := reducedRoad(t, seed, map[string]string{"vertices": "9", "delta": fmt.Sprint(150 + 15*seed)})
		g := core.Rounded(int64(4+seed%9), exact.Number.Ceil)
		restricted := func(spacing int64) float64 {
			kernel, _, err := RestrictedKernel(t.Context(), g, spacing, 1e6)
			return optimum(kernel, err)
		}
		relaxed := func(spacing int64) float64 { return optimum(RelaxedKernel(t.Context(), g, spacing, 1e6)) }
		if balls, _ := Cover(g, func(int) bool { return true }); float64(balls) < restricted(1) {
			t.Fatalf("seed %d: %d balls are too few", seed, balls)
		}
		if low, want, same, high := restricted(g.Delta/4), restricted(1), relaxed(1), relaxed(g.Delta/4); low > want || same != want || high < want {
			t.Fatalf("seed %d: want %v ≤ %v = %v ≤ %v", seed, low, want, same, high)
		}
	}
}
