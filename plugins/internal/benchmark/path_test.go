package benchmark_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	completion "github.com/optarium/optarium/plugins/completion/problem"
	copic "github.com/optarium/optarium/plugins/copic/problem"
	dispersion "github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/plugins/internal/benchmark"
	recoverable "github.com/optarium/optarium/plugins/recoverable/problem"
	steiner "github.com/optarium/optarium/plugins/steiner/problem"
	"github.com/optarium/optarium/sdk"
)

// largeCase is a generator, whose last parameter takes a size and then one with ten times as many elements.
type largeCase struct {
	problem   string
	parse     func([]byte) error
	arguments string
	sizes     [2]int
}

func large[I, S, C any](p *sdk.Problem[I, S, C], arguments string, small, big int) largeCase {
	return largeCase{p.Name, func(data []byte) error { _, err := p.Decode(data); return err }, arguments, [2]int{small, big}}
}

// BenchmarkWholePath goes from a file to a stored result. Targets: all but the
// solver's own work within six times one parse of the JSON; and for linear
// problems, about ten times the time and memory for ten times the input.
func BenchmarkWholePath(b *testing.B) {
	for _, c := range []largeCase{
		large(dispersion.Dispersion, "road --param delta=2 --param lengths=unit --param vertices=", 100_000, 1_000_000),
		large(steiner.PathCover, "random --param intervals=", 200_000, 2_000_000),
		large(steiner.Cycle, "planted-yes --param intervals=", 200_000, 2_000_000),
		large(copic.COPIC, "diagonal --param first=subsets --param size=", 200_000, 2_000_000),
		large(copic.Linearization, "linearizable --param size=", 950, 3_000),
		large(completion.Completion, "planted --param class=ndrc --param columns=2000 --param rows=", 300, 3_000),
		large(recoverable.Selection, "items --param items=", 300_000, 3_000_000),
		large(recoverable.Matroid, "trees --param density=5 --param tightness=0.1 --param vertices=", 4_000, 40_000),
		large(recoverable.Polymatroid, "boxes --param elements=", 500, 5_000),
		large(recoverable.Robust, "items --param uncertainty=interval --param items=", 200_000, 2_000_000),
	} {
		b.Run(c.problem, func(b *testing.B) { benchmarkPath(b, c) })
	}
}

func benchmarkPath(b *testing.B, c largeCase) {
	must := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	optarium, path := benchmark.Optarium(b), filepath.Join(b.TempDir(), "large.json")
	var run struct {
		Seconds    struct{ Solve float64 }
		Provenance struct {
			Peak float64 `json:"peak_memory_bytes"`
		}
	}
	var totals, peaks [2]float64
	for i, size := range c.sizes {
		optarium(slices.Concat([]string{"generate", "--out", path, c.problem}, strings.Fields(fmt.Sprint(c.arguments, size)))...)
		var output []byte
		totals[i] = benchmark.Median(1, func() { output = optarium("solve", path, "--json") }).Seconds()
		must(json.Unmarshal(output, &run))
		peaks[i] = run.Provenance.Peak
	}
	data, err := os.ReadFile(path)
	must(err)
	overhead := time.Duration((totals[1] - run.Seconds.Solve) * float64(time.Second))
	benchmark.Ratio(b, overhead, benchmark.Median(3, func() { must(c.parse(data)) }), "parse")
	benchmark.Ratio(b, overhead, benchmark.Median(1, func() { must(json.Unmarshal(data, new(any))) }), "stdlib")
	b.ReportMetric(float64(len(data))/1e6, "MB")
	b.ReportMetric(totals[1]/totals[0], "x-time")
	b.ReportMetric(peaks[1]/peaks[0], "x-memory")
}
