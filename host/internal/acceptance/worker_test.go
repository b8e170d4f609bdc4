package acceptance

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// gated is a solver that waits for the test, and leaves a line for each of its starts.
const gated = `open("starts", "a").write("x\n"); ready()
while not os.path.exists("go"): time.sleep(0.02)
report([0])`

type progress struct {
	Done      int `json:"done"`
	Running   int `json:"running"`
	Queued    int `json:"queued"`
	Cancelled int `json:"cancelled"`
}

func (u *user) enqueue(solver, seeds string) {
	u.python(solver)
	u.run("import", "picnic.json", "--collection", "set").expect(0)
	u.run("run", "set", "--solver", "script", "--seed", seeds, "--time-limit", "1h", "--enqueue").expect(0)
}

func (u *user) progress() progress {
	u.Helper()
	return decode[[]progress](u.run("experiments", "set", "--json").expect(0))[0]
}

// expectDone checks that each job has exactly one run.
func (u *user) expectDone(jobs int) {
	u.Helper()
	runs := decode[[]result](u.run("runs", "--json").expect(0))
	if got := u.progress(); got != (progress{Done: jobs}) || len(runs) != jobs {
		u.Errorf("got %+v and %d runs, want %d done", got, len(runs), jobs)
	}
}

func (u *user) starts() int {
	lines, _ := os.ReadFile(filepath.Join(u.dir, "plugins", "starts"))
	return strings.Count(string(lines), "\n")
}

func TestKilledWorkersJobIsTakenUp(t *testing.T) {
	u := newUser(t)
	u.enqueue(gated, "1-3")
	doomed := u.start("worker", "--jobs", "1")
	u.awaitReady()
	u.must(doomed.Process.Kill())
	doomed.wait()
	u.write("plugins/go", "")
	u.run("worker", "--drain").expect(0)
	u.expectDone(3)
}

func TestKilledBatchResumes(t *testing.T) {
	u := newUser(t)
	u.python(gated)
	u.run("import", "picnic.json", "--collection", "set").expect(0)
	command := []string{"run", "set", "--solver", "script", "--seed", "1-5", "--jobs", "1"}
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		batch := u.start(command...)
		u.awaitReady()
		u.must(batch.Process.Signal(signal))
		batch.wait()
	}
	u.write("plugins/go", "")
	u.run(command...).expect(0)
	u.expectDone(5)
}

func TestInterruptedBatchCancelsOnlyItsOwnJobs(t *testing.T) {
	u := newUser(t)
	u.enqueue(gated, "1-3")
	batch := u.start("run", "set", "--solver", "script", "--seed", "1-5", "--time-limit", "1h", "--jobs", "1")
	u.awaitReady()
	u.must(batch.Process.Signal(os.Interrupt))
	if batch.wait().expect(1); u.progress() != (progress{Queued: 3, Cancelled: 2}) {
		t.Fatalf("got %+v", u.progress())
	}
	u.write("plugins/go", "")
	if u.run("worker", "--drain").expect(0); u.progress() != (progress{Done: 3, Cancelled: 2}) {
		t.Errorf("got %+v", u.progress())
	}
}

// The frozen worker's lease lapses, so two workers finish the same job.
func TestJobDoneTwiceIsRecordedOnce(t *testing.T) {
	u := newUser(t)
	u.enqueue(gated, "1")
	frozen := u.start("worker", "--drain")
	u.awaitReady()
	u.must(frozen.Process.Signal(syscall.SIGSTOP))
	u.write("plugins/go", "")
	u.run("worker", "--drain").expect(0)
	u.must(frozen.Process.Signal(syscall.SIGCONT))
	frozen.wait().expect(0)
	if u.expectDone(1); u.starts() != 2 {
		t.Errorf("the solver started %d times", u.starts())
	}
}

func TestWorkerFinishesCleanlyOnSIGTERM(t *testing.T) {
	u := newUser(t)
	u.enqueue(gated, "1-3")
	hasty := u.start("worker", "--jobs", "2", "--finish-within", "10ms")
	u.eventually("two jobs run", func() bool { return u.starts() == 2 })
	u.must(hasty.Process.Signal(syscall.SIGTERM))
	if hasty.wait().expect(0); u.progress() != (progress{Queued: 3}) {
		t.Fatalf("got %+v", u.progress())
	}
	patient := u.start("worker", "--jobs", "1", "--finish-within", "1m")
	u.eventually("a job runs", func() bool { return u.starts() == 3 })
	u.must(patient.Process.Signal(syscall.SIGTERM))
	u.progress() // by now it has heard
	u.write("plugins/go", "")
	if patient.wait().expect(0); u.progress().Done == 0 || u.progress().Running != 0 {
		t.Fatalf("got %+v", u.progress())
	}
	u.run("worker", "--drain").expect(0)
	u.expectDone(3)
}

// The solver passes the signal on, as Slurm and systemd send it to every process.
func TestSolverThatDiesOfTheWorkersSignalHasNotCrashed(t *testing.T) {
	u := newUser(t)
	u.enqueue("os.kill(os.getppid(), signal.SIGTERM); time.sleep(0.2); os.kill(os.getpid(), signal.SIGTERM)", "1")
	if u.run("worker", "--drain").expect(0); u.progress() != (progress{Queued: 1}) {
		t.Errorf("got %+v", u.progress())
	}
}

func TestCancelStopsARunningJobAndKeepsItsSolution(t *testing.T) {
	u := newUser(t)
	u.enqueue("report([0]); ready(); time.sleep(100)", "1-2")
	worker := u.start("worker", "--jobs", "1", "--drain")
	u.awaitReady()
	u.run("experiments", "cancel", "set").expect(0)
	worker.wait().expect(0)
	runs := decode[[]result](u.run("runs", "--json").expect(0))
	if u.progress() != (progress{Cancelled: 2}) || len(runs) != 1 || runs[0].Outcome != "interrupted" || runs[0].Objective != "6" {
		t.Errorf("got %+v and %+v", u.progress(), runs)
	}
}

func TestWorkersRideOutADatabaseRestart(t *testing.T) {
	u := newLoner(t)
	server := *u
	u.env = append(slices.Clone(u.env), "OPTARIUM_DATABASE_URL="+strings.TrimSpace(server.run("db", "url").expect(0).stdout.String()))
	u.enqueue(gated+"\nopen('ends', 'a').write('x')", "1-6")
	workers := []*call{u.start("worker", "--jobs", "1", "--drain"), u.start("worker", "--jobs", "1", "--drain")}
	u.eventually("both work", func() bool { return u.starts() == 2 })
	server.run("db", "stop").expect(0)
	u.write("plugins/go", "")
	u.eventually("both have a result and nowhere to put it", func() bool {
		ends, _ := os.ReadFile(filepath.Join(u.dir, "plugins", "ends"))
		return len(ends) == 2
	})
	server.run("db", "url").expect(0)
	for _, worker := range workers {
		worker.wait().expect(0)
	}
	if u.expectDone(6); u.starts() != 6 {
		t.Errorf("the solver started %d times, so a result was lost", u.starts())
	}
}
