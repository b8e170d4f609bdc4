package solver

import (
	"context"
	"os"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/benchmark"
	"github.com/optarium/optarium/plugins/mip"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// timeToOptimum includes the solvers that decline first, but not the check.
func timeToOptimum(b *testing.B, in *problem.Instance, times int) (took time.Duration, result problem.Result) {
	var err error
	took = benchmark.Median(times, func() { _, result, err = solveFirst(b.Context(), in, options{}) })
	if err != nil || result.Status != sdk.Optimal {
		b.Fatal(result.Status, err)
	}
	return took, result
}

func within(b *testing.B, limit time.Duration) context.Context {
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	b.Cleanup(cancel)
	return ctx
}

func BenchmarkCOPICAgainstHiGHS(b *testing.B) {
	if _, err := mip.COPIC.Call(b.Context(), generate(b, "dense size=3", 1), options{}); err != nil { // starts the engine
		b.Fatal(err)
	}
	for _, c := range [][2]string{
		{"dense-20", "dense size=20"}, {"rank-1-50", "low-rank size=50 rank=1"}, {"rank-2-50", "low-rank size=50 rank=2"},
		{"diagonal-uniform-10000", "diagonal size=10000"},
	} {
		b.Run(c[0], func(b *testing.B) {
			var ours, theirs time.Duration
			for seed := range uint64(3) {
				in := generate(b, c[1], seed+1)
				took, result := timeToOptimum(b, in, 5)
				ours, theirs = ours+took, theirs+benchmark.Median(1, func() {
					ctx := within(b, 15*time.Second)
					baseline, err := mip.COPIC.Call(ctx, in, options{})
					if err != nil || baseline.Status == sdk.Optimal && !baseline.Objective.Equal(*result.Objective) {
						b.Fatal(baseline.Objective, err)
					} else if ctx.Err() != nil {
						b.Logf("seed %d: HiGHS was stopped, so the true ratio is better", seed+1)
					}
				})
			}
			benchmark.Ratio(b, ours/3, theirs/3, "highs")
		})
	}
}

func BenchmarkCOPICToOptimality(b *testing.B) {
	for _, c := range [][2]string{
		{"dense-40", "dense size=40"},
		{"rank-2-5000-subsets", "low-rank size=5000 rank=2"}, {"rank-2-5000-uniform", "low-rank size=5000 rank=2 first=uniform"},
		{"rank-3-200-subsets", "low-rank size=200 rank=3"}, {"rank-3-200-trees", "low-rank size=200 rank=3 first=trees"},
	} {
		b.Run(c[0], func(b *testing.B) {
			var times []time.Duration
			for seed := range uint64(5) {
				took, _ := timeToOptimum(b, generate(b, c[1], seed+1), 1)
				times = append(times, took)
			}
			slices.Sort(times)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(times[2].Seconds(), "s")
			b.ReportMetric(times[4].Seconds(), "s-worst")
		})
	}
}

func BenchmarkCOPICUniformAgainstSort(b *testing.B) {
	const n = 1_000_000
	ours, _ := timeToOptimum(b, generate(b, "diagonal size=1000000 largest=1000000", 1), 3)
	random, values := sdk.NewRandom(1), make([]int64, n)
	for i := range values {
		values[i] = random.Int64()
	}
	scratch := slices.Clone(values)
	benchmark.Ratio(b, ours, benchmark.Median(3, func() {
		copy(scratch, values)
		slices.Sort(scratch)
	}), "sort")
}

func BenchmarkCOPICDense1000(b *testing.B) {
	in := generate(b, "dense size=1000", 1)
	_, ours, err := solveFirst(within(b, time.Second), in, options{Threads: 1})
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ours.Objective.Float64(), "cost-1s")
	if theirs, err := mip.COPIC.Call(within(b, time.Minute), in, options{}); theirs.Objective == nil {
		b.Logf("HiGHS has no solution: %v", err)
	} else {
		b.ReportMetric(theirs.Objective.Float64(), "cost-highs-60s")
	}
}

// BenchmarkCOPICBQP reports when the published optimum is first sent, which happens four times a second.
func BenchmarkCOPICBQP(b *testing.B) {
	for name, optimum := range map[string]int64{"bqp50-1.sparse": -2098, "bqp250-1.sparse": -45607} {
		b.Run(name, func(b *testing.B) {
			data, err := os.ReadFile(benchmark.DataFile(b, name))
			if err != nil {
				b.Fatal(err)
			}
			in, _, err := problem.COPIC.Load(name, data, nil)
			if err != nil {
				b.Fatal(err)
			}
			ctx, stop := context.WithCancel(within(b, 10*time.Second))
			defer stop()
			o, began := options{Threads: runtime.NumCPU()}, time.Now()
			o.Observer.Result = func(r problem.Result) {
				if r.Objective != nil && r.Objective.Equal(exact.Int(optimum)) {
					stop()
				}
			}
			_, result, err := solveFirst(ctx, in, o)
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(time.Since(began).Seconds(), "s")
			b.ReportMetric(result.Objective.Float64(), "cost")
		})
	}
}
