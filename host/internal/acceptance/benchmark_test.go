package acceptance

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

func (u *user) medianTime(times int, args ...string) time.Duration {
	return median(times, func() { u.run(args...).expect(0) })
}

func median(times int, work func()) time.Duration {
	durations := make([]time.Duration, times)
	for i := range durations {
		began := time.Now()
		work()
		durations[i] = time.Since(began)
	}
	slices.Sort(durations)
	return durations[times/2]
}

// report gives a time beside that of starting the host and doing nothing.
func report(b *testing.B, u *user, took time.Duration) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(took.Seconds(), "s")
	b.ReportMetric(took.Seconds()/u.medianTime(11, "version").Seconds(), "x-start")
}

func (u *user) writeTinyFiles(count int) {
	for i := range count {
		u.write(fmt.Sprintf("tiny/%d.json", i), fmt.Sprintf(`{"problem": "dispersion", "delta": 2, "graph": {"vertices": 3, "edges": [[0,1],[1,2]]}, "lengths": [1, %d]}`, i+1))
	}
}

// Target: about 5 s.
func BenchmarkImport1000(b *testing.B) {
	u := newUser(b)
	u.writeTinyFiles(1000)
	u.run("solvers").expect(0)
	report(b, u, u.medianTime(1, "import", "tiny", "--collection", "tiny"))
}

// Target: 40 runs a second on two cores.
func BenchmarkTinyRuns(b *testing.B) {
	const runs = 400
	u := newUser(b)
	u.writeTinyFiles(runs)
	u.run("import", "tiny", "--collection", "tiny").expect(0)
	took := u.medianTime(1, "run", "tiny", "--solver", "dispersion/matching", "--jobs", "2")
	report(b, u, took/runs)
	b.ReportMetric(runs/took.Seconds(), "runs/s")
}

//go:embed testdata/million_runs.sql
var millionRuns string

// Targets: about 0.2 s for each command.
func BenchmarkMillionRuns(b *testing.B) {
	u := newUser(b)
	u.writeTinyFiles(1000)
	u.run("import", "tiny", "--collection", "tiny").expect(0)
	u.run("solve", "1").expect(0)
	url := strings.TrimSpace(u.run("db", "url").stdout.String())
	for _, statement := range []string{millionRuns, "VACUUM ANALYZE"} {
		_, err := query(url, statement)
		u.must(err)
	}
	for _, command := range [][]string{{"best", "tiny"}, {"runs"}, {"runs", "500"}, {"runs", "--solver", "solver3"}} {
		b.Run(strings.Join(command, "-"), func(b *testing.B) { report(b, u, u.medianTime(5, command...)) })
	}
	benchmarkPages(b, u)
}

// benchmarkPages has the target of about 0.3 s for each.
func benchmarkPages(b *testing.B, u *user) {
	site := u.serve()
	for _, path := range []string{"", "instances", "instances?sort=-objective&state=open", "instances/500", "collections/tiny", "collections/tiny/leaderboard", "runs", "runs/500000"} {
		b.Run("page-"+strings.ReplaceAll(path, "/", "-"), func(b *testing.B) {
			report(b, u, median(5, func() {
				if status, body := u.request("GET", site+"/"+path, nil); status != 200 {
					b.Fatal(body)
				}
			}))
		})
	}
}
