package solver

import (
	"bytes"
	"cmp"
	"fmt"
	"os/exec"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/optarium/optarium/plugins/internal/benchmark"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/graph"
)

// timed returns a solver's median time, certificate included, and its objective, which the checker must prove optimal.
func timed[I, S, C any](b *testing.B, times int, s *sdk.Solver[I, S, C], in *I) (time.Duration, string) {
	var result sdk.Result[S, C]
	var err error
	elapsed := benchmark.Median(times, func() { result, err = s.Call(b.Context(), in, sdk.Options[S, C]{}) })
	return elapsed, confirmed(b, s.Problem, in, result, err).String()
}

func randomItems(b *testing.B, items, costs string) *problem.SelectionInstance {
	return generate(b, problem.Selection, "items", "items", items, "costs", costs, "range", "1000000000")
}

func BenchmarkSelectionAgainstSort(b *testing.B) {
	const n = 10_000_000
	random, values := sdk.NewRandom(1), make([]int64, n)
	var sorts []time.Duration
	for range 3 {
		for i := range values {
			values[i] = random.Int64()
		}
		sorts = append(sorts, benchmark.Median(1, func() { slices.Sort(values) }))
	}
	slices.Sort(sorts)
	values = nil
	for _, costs := range []string{"independent", "opposed"} {
		b.Run(costs, func(b *testing.B) {
			in := randomItems(b, fmt.Sprint(n), costs)
			runtime.GC()
			peak := benchmark.PeakHeap(func() {
				_, _ = selectionLinear.Call(b.Context(), in, sdk.Options[problem.Solution, problem.SelectionCertificate]{}) // judged below
			})
			ours, _ := timed(b, 3, selectionLinear, in)
			benchmark.Ratio(b, ours, sorts[1], "sort")
			b.ReportMetric(float64(peak)/n, "B/item")
		})
	}
}

func BenchmarkSelectionAgainstLEMON(b *testing.B) {
	program, in := benchmark.CompileLEMON(b, "testdata/selection_flow.cc"), randomItems(b, "10000", "independent")
	input := fmt.Appendln(nil, in.C1.Len(), in.P, in.Q)
	for i := range in.C1.Len() {
		input = fmt.Appendln(input, in.C1.At(i), in.C2.At(i))
	}
	ours, objective := timed(b, 51, selectionLinear, in)
	var theirs []time.Duration
	for range 5 {
		command := exec.Command(program)
		command.Stdin = bytes.NewReader(input)
		output, err := command.Output()
		var optimum string
		var elapsed time.Duration
		if _, unread := fmt.Sscan(string(output), &optimum, &elapsed); err != nil || unread != nil || optimum != objective {
			b.Fatalf("LEMON prints %q, but the optimum is %s; %v", output, objective, err)
		}
		theirs = append(theirs, elapsed)
	}
	slices.Sort(theirs)
	benchmark.Ratio(b, ours, theirs[2], "lemon")
	b.ReportMetric(float64(theirs[2])/float64(ours), "times-faster")
}

func kruskal(g *graph.Graph, costs []int64) (total int64) {
	type edge struct {
		cost int64
		ends [2]int32
	}
	edges := make([]edge, len(costs))
	for e, cost := range costs {
		edges[e] = edge{cost, g.Edges[e]}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.cost, b.cost) })
	trees := graph.NewUnionFind(g.Vertices)
	for _, e := range edges {
		if trees.Union(e.ends[0], e.ends[1]) {
			total += e.cost
		}
	}
	return total
}

func BenchmarkTreesAgainstKruskal(b *testing.B) {
	for _, c := range []struct {
		name   string
		params []string
	}{
		{"independent", nil},
		{"opposed", []string{"costs", "opposed"}},
		{"ties", []string{"range", "100"}},
		{"at-most", []string{"costs", "correlated", "relation", "at_most"}},
		{"grid", []string{"shape", "grid", "vertices", "50176"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			in := generate(b, problem.Matroid, "trees", append([]string{"vertices", "20000", "density", "5", "range", "1000000000"}, c.params...)...)
			costs, _, _ := in.C1.Scaled()
			baseline := benchmark.Median(11, func() { kruskal(in.First.Graph, costs) })
			ours, _ := timed(b, 3, matroidPrimalDual, in)
			benchmark.Ratio(b, ours, baseline, "kruskal")
		})
	}
}
