package repo

import (
	"context"
	"crypto/rand"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"
	"time"
)

// server is a throw-away cluster, in which each test has a database of its own.
var server struct {
	Location
	admin *DB
}

func TestMain(m *testing.M) {
	home, err := os.MkdirTemp("", "optarium-test-")
	if err != nil {
		log.Fatal(err)
	}
	server.Home = home
	if server.admin, err = Open(context.Background(), server.Location); err != nil {
		log.Fatal(err)
	}
	status := m.Run()
	server.admin.Close()
	if _, err := server.Stop(context.Background()); err != nil || os.RemoveAll(home) != nil {
		log.Fatal("cleaning up: ", err)
	}
	os.Exit(status)
}

func emptyDatabase(t testing.TB) Location {
	name := "test_" + strings.ToLower(rand.Text())
	if _, err := server.admin.pool.Exec(t.Context(), "CREATE DATABASE "+name); err != nil {
		t.Fatal(err)
	}
	return Location{URL: strings.Replace(server.connectionString(), "/optarium?", "/"+name+"?", 1)}
}

func newDB(t testing.TB) *DB {
	at := emptyDatabase(t)
	must(Migrate(t.Context(), at))(t)
	db := must(Open(t.Context(), at))(t)
	t.Cleanup(db.Close)
	return db
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func instanceOf(name, content string) *Instance {
	canonical := fmt.Appendf(nil, `{"content":%q}`, content)
	return &Instance{Problem: "toy", Sense: "maximise", Hash: hashOf(canonical), Canonical: canonical, Features: []byte(`{"size": 3}`), Name: name}
}

// runOf returns a run with a checked solution, or with none for the objective "".
func runOf(in *Instance, objective, bound string) *Run {
	now, build := time.Now().Truncate(time.Microsecond), hashOf([]byte("build"))
	run := &Run{
		Key:        rand.Text(),
		Summary:    Summary{Instance: in.Hash, Name: in.Name, Problem: in.Problem, Solver: "toy/solver", Origin: Solved, Outcome: Answered, Status: "unknown", Verified: "none", Bound: bound, Started: now},
		Provenance: Provenance{SolverSHA256: build, Checker: "toy", CheckerSHA256: build, Threads: 1, Ended: now},
	}
	if objective != "" {
		run.Status, run.Verified, run.Objective, run.Solution = "feasible", "solution", objective, fmt.Appendf(nil, `{"value":%q}`, objective)
		run.Found = []Found{{Objective: objective, Solution: run.Solution}}
	}
	if objective != "" && objective == bound {
		run.Status = "optimal"
	}
	return run
}

func save(t testing.TB, db *DB, in *Instance, run *Run) *Run {
	t.Helper()
	if err := db.SaveRun(t.Context(), in, run); err != nil {
		t.Fatal(err)
	}
	return run
}
