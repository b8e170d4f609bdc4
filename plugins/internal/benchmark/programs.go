package benchmark

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// CompileLEMON builds a C++ baseline with full optimisation, and returns the
// program's path. Without LEMON, the benchmark is reported as not run.
func CompileLEMON(b *testing.B, source string) string {
	program := filepath.Join(b.TempDir(), "baseline")
	if output, err := exec.Command("c++", "-O3", "-DNDEBUG", "-o", program, source, "-llemon").CombinedOutput(); err != nil {
		b.Skipf("not run: LEMON is not installed (%v)\n%s", err, output)
	}
	return program
}

// Optarium returns a function that runs the built product, in a home of its own
// with a running database, and returns what it prints. `make bench` builds it first.
func Optarium(b *testing.B) func(args ...string) []byte {
	module, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}").Output()
	if err != nil {
		b.Fatal(err)
	}
	binary, home := filepath.Join(string(module[:len(module)-1]), "bin", "optarium"), b.TempDir()
	run := func(args ...string) []byte {
		command := exec.Command(binary, args...)
		command.Env = append(os.Environ(), "OPTARIUM_HOME="+home, "OPTARIUM_DATABASE_URL=")
		output, err := command.Output()
		if err != nil {
			b.Fatalf("optarium %v: %v", args, err)
		}
		return output
	}
	run("db", "url")
	run("solvers")
	b.Cleanup(func() { run("db", "stop") })
	return run
}
