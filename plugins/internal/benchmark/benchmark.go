// Package benchmark measures a target as a ratio to a baseline in the same run.
// `make bench` runs each benchmark once; the repetition is here.
package benchmark

import (
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"testing"
	"time"
)

// Median runs work several times, each after a garbage collection, and returns the median time.
func Median(times int, work func()) time.Duration {
	durations := make([]time.Duration, times)
	for i := range durations {
		runtime.GC()
		began := time.Now()
		work()
		durations[i] = time.Since(began)
	}
	slices.Sort(durations)
	return durations[times/2]
}

// Ratio reports both times and ours over the baseline's, as the metric "x-NAME".
func Ratio(b *testing.B, ours, baseline time.Duration, name string) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ours.Seconds(), "s")
	b.ReportMetric(baseline.Seconds(), "s-"+name)
	b.ReportMetric(ours.Seconds()/baseline.Seconds(), "x-"+name)
}

// PeakHeap returns the most heap that is in use while work runs, garbage and
// what the caller holds included, from samples a millisecond apart.
func PeakHeap(work func()) int64 {
	debug.FreeOSMemory()
	done, peak := make(chan struct{}), make(chan uint64)
	go func() {
		sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		most := uint64(0)
		for last := false; !last; {
			select {
			case <-done:
				last = true
			case <-time.After(time.Millisecond):
			}
			metrics.Read(sample)
			most = max(most, sample[0].Value.Uint64())
		}
		peak <- most
	}()
	work()
	close(done)
	return int64(<-peak)
}

// DataFile returns the path of a public data file in the directory that
// OPTARIUM_BENCH_DATA names. Without the file, the benchmark is reported as not run.
func DataFile(b *testing.B, name string) string {
	path := filepath.Join(os.Getenv("OPTARIUM_BENCH_DATA"), name)
	if _, err := os.Stat(path); err != nil {
		b.Skipf("not run: set OPTARIUM_BENCH_DATA to a directory that holds %s", name)
	}
	return path
}
