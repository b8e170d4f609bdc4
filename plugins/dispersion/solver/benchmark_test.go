package solver

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/plugins/internal/benchmark"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// lemonMatching times LEMON's MaxMatching, which is only the first step of δ = 2.
func lemonMatching(b *testing.B, g graph.Graph, times int) time.Duration {
	input := fmt.Appendln(nil, g.Vertices, len(g.Edges))
	for _, ends := range g.Edges {
		input = fmt.Appendln(input, ends[0], ends[1])
	}
	command := exec.Command(benchmark.CompileLEMON(b, "testdata/lemon_matching.cc"), fmt.Sprint(times))
	command.Stdin = bytes.NewReader(input)
	output, err := command.Output()
	var size int
	var seconds float64
	if _, scanErr := fmt.Sscan(string(output), &size, &seconds); err != nil || scanErr != nil {
		b.Fatal(err, scanErr)
	}
	return time.Duration(seconds * float64(time.Second))
}

func loadNewYork(b *testing.B) (path string, in *problem.Instance) {
	path = benchmark.DataFile(b, "NY.gr.gz")
	data, err := os.ReadFile(path)
	if err == nil {
		in, _, err = problem.Dispersion.Load(path, data, map[string]string{"delta": "2"})
	}
	if err != nil {
		b.Fatal(err)
	}
	return path, in
}

func benchmarkMatching(b *testing.B, in *problem.Instance, times, lemonTimes int) {
	solve := func() { mustSolve(b, "matching", in) }
	peak := benchmark.PeakHeap(solve)
	benchmark.Ratio(b, benchmark.Median(times, solve), lemonMatching(b, in.Graph, lemonTimes), "lemon")
	b.ReportMetric(float64(peak)/float64(len(in.Graph.Edges)), "B/edge")
	requireProof(b, in, mustSolve(b, "matching", in))
}

// Target: at most LEMON's time.
func BenchmarkMatchingNewYork(b *testing.B) {
	_, in := loadNewYork(b)
	benchmarkMatching(b, in, 9, 9)
}

// Targets: at most a fifth of LEMON's time, and 200 bytes an edge.
func BenchmarkMatchingRandom(b *testing.B) {
	const vertices, edges = 1_000_000, 1_500_000
	random := sdk.NewRandom(1)
	in := &problem.Instance{Delta: two, Graph: graph.Graph{Vertices: vertices}, Lengths: exact.Repeat(one, edges)}
	for len(in.Graph.Edges) < edges {
		if u, v := random.Int32N(vertices), random.Int32N(vertices); u != v {
			in.Graph.Edges = append(in.Graph.Edges, [2]int32{u, v})
		}
	}
	benchmarkMatching(b, in, 3, 1)
}

// Target: at most 15 times LEMON's time, from the file to the stored proof in an empty database.
func BenchmarkStoredNewYork(b *testing.B) {
	path, in := loadNewYork(b)
	const times = 5
	var fresh []func(...string) []byte
	for range times {
		fresh = append(fresh, benchmark.Optarium(b))
	}
	ours := benchmark.Median(times, func() {
		fresh[0]("solve", path, "--problem", "dispersion", "--set", "delta=2")
		fresh = fresh[1:]
	})
	benchmark.Ratio(b, ours, lemonMatching(b, in.Graph, 9), "lemon")
}

// Target: about 0.1 s. The baseline is the host's start alone.
func BenchmarkStoredTiny(b *testing.B) {
	path := filepath.Join(b.TempDir(), "tiny.json")
	if err := os.WriteFile(path, []byte(problem.Dispersion.Example), 0o600); err != nil {
		b.Fatal(err)
	}
	optarium := benchmark.Optarium(b)
	benchmark.Ratio(b, benchmark.Median(21, func() { optarium("solve", path) }), benchmark.Median(21, func() { optarium("version") }), "start")
}
