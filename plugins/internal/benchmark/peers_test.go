package benchmark_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/optarium/optarium/plugins/internal/benchmark"
)

// BenchmarkPeers sets our solvers beside others with the product's own `run`
// and `compare`, one run at a time on one thread. cpsat and mip/highs are WebAssembly builds.
func BenchmarkPeers(b *testing.B) {
	absent := layOutPeers(b)
	for _, contest := range []struct {
		name      string
		solvers   []string
		instances []string
	}{
		{"matching", []string{"dispersion/matching", "lemon", "networkx"}, []string{
			"dispersion road --param delta=2 --param lengths=unit --param vertices=1000",
			"dispersion road --param delta=2 --param lengths=unit --param vertices=3000",
			"dispersion cubic --param delta=2 --param vertices=1000",
		}},
		{"hard-dispersion", []string{"dispersion/auto", "mip/highs", "cpsat"}, []string{
			"dispersion road --param delta=3 --param lengths=unit --param vertices=1000",
			"dispersion grid --param rows=8 --param columns=8",
			"dispersion cubic --param vertices=60",
		}},
		{"dense-copic", []string{"copic/search", "mip/highs", "cpsat"}, []string{
			"copic dense --param size=15",
			"copic dense --param size=25",
			"copic dense --param size=100",
		}},
	} {
		b.Run(contest.name, func(b *testing.B) {
			optarium := benchmark.Optarium(b)
			for _, instance := range contest.instances {
				optarium(append([]string{"generate", "--collection", "contest"}, strings.Fields(instance)...)...)
			}
			solvers := slices.DeleteFunc(slices.Clone(contest.solvers), func(solver string) bool {
				if absent[solver] != nil {
					fmt.Printf("%s: not run: %v\n", solver, absent[solver])
				}
				return absent[solver] != nil
			})
			selection := []string{"contest", "--solver", strings.Join(solvers, ",")}
			optarium(slices.Concat([]string{"run", "--jobs", "1", "--time-limit", "10s"}, selection)...)
			fmt.Printf("\n%s\n", optarium("runs"))
			// A bare matching claims no optimum, so `compare` would charge it the whole time limit.
			if contest.name != "matching" {
				fmt.Printf("%s\n", optarium(append([]string{"compare"}, selection...)...))
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}

// layOutPeers puts the manifests on the plugin path, and returns why some cannot run.
func layOutPeers(b *testing.B) map[string]error {
	dir := b.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/peers")); err != nil {
		b.Fatal(err)
	}
	b.Setenv("OPTARIUM_PLUGIN_PATH", dir)
	_, packageErr := os.Stat(filepath.Join(os.Getenv("OPTARIUM_BENCH_PEERS"), "node_modules", "or-tools-wasm"))
	_, nodeErr := exec.LookPath("node")
	return map[string]error{
		"lemon":    exec.Command("c++", "-O3", "-DNDEBUG", "-o", filepath.Join(dir, "midpoints"), filepath.Join(dir, "midpoints.cc"), "-llemon").Run(),
		"networkx": exec.Command("/usr/bin/python3", "-c", "import networkx").Run(),
		"cpsat":    errors.Join(packageErr, nodeErr),
	}
}
