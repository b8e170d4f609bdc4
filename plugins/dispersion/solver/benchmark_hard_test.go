package solver

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/optarium/optarium/plugins/internal/benchmark"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// benchmarkGap runs the default solver and then mip/highs through the product, which enforces the memory limit and checks both.
func benchmarkGap(b *testing.B, file, delta, limit string) {
	path, optarium := benchmark.DataFile(b, file), benchmark.Optarium(b)
	solve := func(solver, suffix string) (points float64) {
		var result struct {
			Objective, Bound exact.Number
			Provenance       struct {
				PeakMemory float64 `json:"peak_memory_bytes"`
			}
		}
		output := optarium("solve", path, "--problem", "dispersion", "--set", "delta="+delta, "--solver", solver,
			"--time-limit", limit, "--memory-limit", "2GB", "--no-store", "--json")
		if err := json.Unmarshal(output, &result); err != nil {
			b.Fatal(err)
		}
		points = result.Objective.Float64()
		b.ReportMetric(points, "points"+suffix)
		b.ReportMetric(result.Provenance.PeakMemory/1e6, "MB"+suffix)
		if bound := result.Bound.Float64(); bound > 0 {
			b.ReportMetric(bound, "bound"+suffix)
			b.ReportMetric(100*(bound-points)/points, "%gap"+suffix)
		}
		return points
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(solve("dispersion/auto", "")/solve("mip/highs", "-mip"), "x-mip")
}

// Target: at least 205 points, and a bound within 4%.
func BenchmarkHardLondon(b *testing.B) { benchmarkGap(b, "london.gr", "2000", "10s") }

// Target: a gap of at most 10%, and better than mip/highs.
func BenchmarkHardRome(b *testing.B) { benchmarkGap(b, "rome99.gr", "500", "60s") }

// Target: a gap of at most 10%, and better than mip/highs.
func BenchmarkHardNewYork(b *testing.B) { benchmarkGap(b, "NY.gr.gz", "3", "60s") }

// Target: ten times the edges take about ten times as long.
func BenchmarkTreewidth(b *testing.B) {
	for _, name := range []string{"auto", "treewidth"} {
		b.Run(name, func(b *testing.B) {
			measure := func(edges string) time.Duration {
				in := generated(b, "treewidth", map[string]string{"edges": edges, "width": "4", "delta": "3"})
				return benchmark.Median(5, func() {
					if result := mustSolve(b, name, in); result.Status != sdk.Optimal {
						b.Fatalf("%s edges: %s", edges, result.Status)
					}
				})
			}
			benchmark.Ratio(b, measure("100000"), measure("10000"), "tenth")
		})
	}
}
