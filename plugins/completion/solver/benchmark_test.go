package solver

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/optarium/optarium/plugins/completion/problem"
	"github.com/optarium/optarium/plugins/internal/benchmark"
	"github.com/optarium/optarium/plugins/internal/highs"
	"github.com/optarium/optarium/sdk"
)

func solveAndCheck(b *testing.B, in *problem.Instance) {
	result := solve(b, in)
	if _, err := problem.Completion.Check(b.Context(), in, result); err != nil || result.Status != sdk.Feasible {
		b.Fatal(result.Status, err)
	}
}

var sink int64

// Targets: at most 30 times one pass that sums the matrix, and 40 bytes a cell.
func BenchmarkCompletionLinear(b *testing.B) {
	for _, c := range [][2]string{
		{"large", "class=large"}, {"ndrc", "class=ndrc"}, {"bottleneck", "class=bottleneck-monge"}, {"binary-monge", "binary=true"},
		{"permuted-binary-ndrc", "class=ndrc binary=true permute=independent"}, {"permuted-binary-monge", "binary=true permute=independent"},
	} {
		b.Run(c[0], func(b *testing.B) {
			in := generate(b, "planted", 1, c[1]+" rows=3000 given=3/10")
			values, _, _ := in.Matrix.Values.Scaled()
			peak := benchmark.PeakHeap(func() { solveAndCheck(b, in) })
			pass := benchmark.Median(9, func() {
				var sum int64
				for _, x := range values {
					sum += x
				}
				sink = sum
			})
			benchmark.Ratio(b, benchmark.Median(5, func() { solve(b, in) }), pass, "sum")
			b.ReportMetric(benchmark.Median(5, func() { solveAndCheck(b, in) }).Seconds()/pass.Seconds(), "x-sum-checked")
			b.ReportMetric(float64(peak)/float64(len(values)), "B/cell")
		})
	}
}

// bareLP solves the textbook programme in floats: a free variable for each gap, and a row for each adjacent rectangle.
func bareLP(b *testing.B, a *problem.Matrix) {
	var model highs.Model
	column := make([]int32, len(a.Gaps))
	for at, isGap := range a.Gaps {
		if isGap {
			column[at] = model.AddColumn(highs.Column{Lower: -highs.Infinity, Upper: highs.Infinity})
		}
	}
	for at := range len(column) - a.Columns {
		if at%a.Columns == a.Columns-1 {
			continue
		}
		var columns []int32
		var factors []float64
		room := 0.0
		for corner, cell := range [4]int{at, at + 1, at + a.Columns, at + a.Columns + 1} {
			if sign := float64(cornerSigns[corner]); a.Gaps[cell] {
				columns, factors = append(columns, column[cell]), append(factors, sign)
			} else {
				room -= sign * a.Values.At(cell).Float64()
			}
		}
		model.AddRow(-highs.Infinity, room, columns, factors)
	}
	if result, err := highs.Solve(b.Context(), &model, highs.Options{}); err != nil || result.Status != highs.Optimal {
		b.Fatal(result.Status, err)
	}
}

// Target: exact and checked in at most twice the time of the bare programme.
func BenchmarkCompletionMonge(b *testing.B) {
	for _, ties := range []string{"0", "0.5", "0.9"} {
		b.Run("ties="+ties, func(b *testing.B) {
			bareLP(b, &generate(b, "planted", 1, "").Matrix) // starts HiGHS
			var ours, bare time.Duration
			for seed := range 3 {
				in := generate(b, "planted", seed, "rows=100 given=3/10 ties="+ties)
				bare += benchmark.Median(1, func() { bareLP(b, &in.Matrix) })
				ours += benchmark.Median(1, func() { solveAndCheck(b, in) })
			}
			benchmark.Ratio(b, ours/3, bare/3, "lp")
		})
	}
}

// Targets: about a second for NDRC and bottleneck Monge, and about five for Monge.
func BenchmarkCompletionPermuted(b *testing.B) {
	for _, class := range []string{problem.NDRC, problem.BottleneckMonge, problem.Monge} {
		for _, permute := range []string{problem.Independent, problem.Same} {
			b.Run(class+"/"+permute, func(b *testing.B) {
				var times []time.Duration
				for seed := range 5 {
					in := generate(b, "planted", seed, fmt.Sprintf("class=%s permute=%s rows=40 given=3/10", class, permute))
					times = append(times, benchmark.Median(1, func() { solveAndCheck(b, in) }))
				}
				slices.Sort(times)
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(times[2].Seconds(), "s")
				b.ReportMetric(times[4].Seconds(), "s-worst")
			})
		}
	}
}
