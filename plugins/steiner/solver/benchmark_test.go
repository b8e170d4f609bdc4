package solver

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/optarium/optarium/plugins/internal/benchmark"
	"github.com/optarium/optarium/plugins/steiner/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

const benchmarkSize = 10_000_000

func timeSlicesSort() time.Duration {
	random, numbers := sdk.NewRandom(1), make([]int64, benchmarkSize)
	durations := make([]time.Duration, 3)
	for i := range durations {
		for j := range numbers {
			numbers[j] = random.Int64()
		}
		durations[i] = benchmark.Median(1, func() { slices.Sort(numbers) })
	}
	slices.Sort(durations)
	return durations[1]
}

func measure[S any](b *testing.B, s *sdk.Solver[problem.Instance, S, problem.Certificate], in *problem.Instance, baseline time.Duration) {
	peak := benchmark.PeakHeap(func() { mustSolve(b, s, in) })
	solving := benchmark.Median(3, func() { mustSolve(b, s, in) })
	result := mustProve(b, s, in)
	checking := benchmark.Median(3, func() {
		if _, err := s.Problem.Check(b.Context(), in, result); err != nil {
			b.Fatal(err)
		}
	})
	benchmark.Ratio(b, solving, baseline, "sort")
	b.ReportMetric(float64(peak)/benchmarkSize, "B/interval")
	b.ReportMetric(checking.Seconds()/solving.Seconds(), "check/solve")
}

// pointsAndSpans is hard on the caches: half are points, and half have random 62-bit ends.
func pointsAndSpans() *problem.Instance {
	random := sdk.NewRandom(1)
	in := &problem.Instance{Intervals: exact.Pairs{Flat: exact.MakeVector(2 * benchmarkSize)}, Terminals: make([]int32, benchmarkSize)}
	for i := range in.Terminals {
		x, y := random.Int64N(1<<62), random.Int64N(1<<62)
		if in.Terminals[i] = int32(i); i%2 == 0 {
			y = x
		}
		in.Intervals.Append(exact.Int(min(x, y)), exact.Int(max(x, y)))
	}
	return in
}

// Targets: at most twice the time of slices.Sort, 100 bytes an interval with the
// instance, and checking no slower than solving.
func BenchmarkUnsorted(b *testing.B) {
	baseline, size := timeSlicesSort(), strconv.Itoa(benchmarkSize)
	for name, params := range map[string]map[string]string{
		"cover-random":   {"intervals": size},
		"cover-disjoint": {"intervals": size, "density": "0", "terminals": "1"},
	} {
		b.Run(name, func(b *testing.B) {
			measure(b, PathCover, generate(b, problem.PathCover, "random", 1, params), baseline)
		})
	}
	b.Run("cover-points-and-spans", func(b *testing.B) { measure(b, PathCover, pointsAndSpans(), baseline) })
	for _, name := range []string{"planted-yes", "planted-no"} {
		b.Run("cycle-"+name, func(b *testing.B) {
			measure(b, Cycle, generate(b, problem.Cycle, name, 1, map[string]string{"intervals": size}), baseline)
		})
	}
}

// writeStream writes blocks of 1000 points and 1002 long intervals. Each long one contains
// the points of its block and nothing else, so κ is 1000, and a cycle exists.
func writeStream(w io.Writer, count int64) error {
	const points, block, width = 1000, 2002, 10_000
	out := bufio.NewWriterSize(w, 64<<10)
	for i := range count {
		origin, j := i/block*width, i%block
		left, right := origin+3000+j, origin+3000+j
		if j >= points {
			left, right = origin+j-points, origin+width+j
		}
		if j < points && i-j+block > count { // an unfinished block has no points
			left, right = origin+j, origin+3000+j
		}
		line := append(strconv.AppendInt(out.AvailableBuffer(), left, 10), ',')
		_, _ = out.Write(append(strconv.AppendInt(line, right, 10), '\n'))
	}
	return out.Flush()
}

// lastBytes keeps the end of what is written to it.
type lastBytes []byte

func (l *lastBytes) Write(data []byte) (int, error) {
	*l = append((*l)[max(0, len(*l)-100):], data[max(0, len(data)-100):]...)
	return len(data), nil
}

// Target: under 50 MB for 10^8 intervals with κ = 1000, as the peak resident
// memory of the built product. `make bench` builds it first.
func BenchmarkStream(b *testing.B) {
	const count = 100_000_000
	for name, verdict := range map[string]string{"path-cover": "# optimal: 1 path\n", "cycle": "# yes"} {
		b.Run(name, func(b *testing.B) {
			command := exec.Command(filepath.Join("..", "..", "..", "bin", "optarium"), "stream", "steiner/"+name, "--param", "kappa=1000")
			var output, notices lastBytes
			command.Env, command.Stdout, command.Stderr = append(os.Environ(), "OPTARIUM_HOME="+b.TempDir()), &output, &notices
			feed, err := command.StdinPipe()
			if err == nil {
				err = command.Start()
			}
			if err != nil {
				b.Fatal(err)
			}
			writeErr := writeStream(feed, count)
			// The rusage of a child counts its parent's memory too.
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", command.Process.Pid))
			_ = feed.Close()
			if err := command.Wait(); err != nil || writeErr != nil || !bytes.Contains(output, []byte(verdict)) {
				b.Fatalf("%v, %v\n%s\n%s", err, writeErr, output, notices)
			}
			b.ReportMetric(count/b.Elapsed().Seconds(), "intervals/s")
			if peak := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status); peak != nil {
				kibibytes, _ := strconv.Atoi(string(peak[1]))
				b.ReportMetric(float64(kibibytes)*1024/1e6, "MB")
			}
		})
	}
}
