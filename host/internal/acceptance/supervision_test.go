package acceptance

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// The limit leaves a busy machine time to start the solver; the faulty ones then run into it.
var withTimeLimit, withMemoryLimit = []string{"--time-limit", "3s"}, []string{"--memory-limit", "150MiB"}

func TestEachFaultIsRecordedAndCostsNoResult(t *testing.T) {
	t.Parallel()
	const deaf = "signal.signal(signal.SIGTERM, signal.SIG_IGN); report([0]); "
	for name, c := range map[string]struct {
		python                     string // else the name is a solver of the bad plugin
		flags                      []string
		status                     int
		outcome, objective, reason string
	}{
		"panic":    {"", nil, 1, "crashed", "6", "the widget broke"},
		"exit":     {"", nil, 1, "crashed", "6", "exited with status 7; its log ends:\n  last words"},
		"hang":     {"", withTimeLimit, 0, "time limit", "6", "killed"},
		"freeze":   {"", withTimeLimit, 0, "time limit", "6", "killed"},
		"polite":   {"", withTimeLimit, 0, "time limit", "7", ""},
		"flood":    {"", withTimeLimit, 0, "time limit", "6", "killed"},
		"hog":      {"", withMemoryLimit, 0, "memory limit", "6", "150 MiB"},
		"overfull": {"", nil, 1, "rejected", "6", "the items weigh 12"},
		"inflated": {"", nil, 1, "rejected", "6", "the objective is 7, not 99"},
		"forger":   {"", nil, 1, "rejected", "6", "the certificate proves the bound 21"},

		"script raises":         {"report([0]); raise ValueError('no luck')", nil, 1, "crashed", "6", "ValueError: no luck"},
		"script segfaults":      {"report([0]); os.kill(os.getpid(), signal.SIGSEGV)", nil, 1, "crashed", "6", "segmentation"},
		"script says nothing":   {"print('hello')", nil, 1, "crashed", "", "without reporting a result"},
		"script prints garbage": {"sys.stdout.buffer.write(b'\\x00\\xff{\\n{\"status\": \\n[1]\\n'); sys.stdout.flush(); report([0])", nil, 0, "answered", "6", ""},
		"script is slow":        {"time.sleep(60)", withTimeLimit, 3, "time limit", "", ""},
		"script is polite":      {"signal.signal(signal.SIGTERM, lambda *_: (report([1]), sys.exit())); report([0]); time.sleep(60)", withTimeLimit, 0, "time limit", "7", ""},
		"script hangs":          {deaf + "time.sleep(60)", withTimeLimit, 0, "time limit", "6", "killed"},
		"script freezes":        {deaf + "os.kill(os.getpid(), signal.SIGSTOP)", withTimeLimit, 0, "time limit", "6", "killed"},
		"script floods":         {"report([0])\nwhile True: sys.stderr.write('e' * 9999); report([0]); print('x' * 9999)", withTimeLimit, 0, "time limit", "6", ""},
		"script has no newline": {"report([0]); sys.stdout.write('{')\nwhile True: sys.stdout.write('x' * 99999)", withTimeLimit, 0, "time limit", "6", ""},
		"script's child hogs":   {"report([0]); subprocess.run([sys.executable, '-c', 'import time; x = b\"x\" * (400 << 20); time.sleep(60)'])", withMemoryLimit, 0, "memory limit", "6", "150 MiB"},
		"script lies":           {"report([0, 1, 2]); report([1]); report([0, 1], objective=14)", nil, 1, "rejected", "7", "the items weigh 12, but the capacity is 7 (and 1 more"},
		"script lies for ever":  {"n = 3\nwhile True: n += 1; report([n])", nil, 1, "rejected", "", "item 4 is repeated or does not exist"},
		"script refutes itself": {"report([0], bound=6); report([1])", nil, 1, "rejected", "7", "which its own solution with objective 7 contradicts"},
		"script misspells":      {"report([0], status='OPTIMAL')", nil, 1, "rejected", "", `did you mean "optimal"?`},
	} {
		t.Run(name, func(t *testing.T) {
			u, solver := newUser(t), "bad/"+name
			if c.python != "" {
				u.python(c.python)
				solver = "script"
			}
			solve := u.run(append([]string{"solve", "picnic.json", "--json", "--solver", solver}, c.flags...)...).expect(c.status)
			run := solve.stored()
			if run.Outcome != c.outcome || run.Objective != c.objective || !strings.Contains(run.Reason, c.reason) || run.Status == "optimal" {
				t.Errorf("got %s, %s %q, because %q", run.Outcome, run.Status, run.Objective, run.Reason)
			}
			if len(run.Log) > 140<<10 || len(run.Notes) > 25 {
				t.Errorf("the log has %d bytes, and there are %d notes", len(run.Log), len(run.Notes))
			}
			if peak := solve.ProcessState.SysUsage().(*syscall.Rusage).Maxrss; runtime.GOOS == "linux" && peak > 350<<10 && !slices.Equal(c.flags, withMemoryLimit) {
				t.Errorf("the host grew to %d KiB", peak)
			}
			if best := decode[[]result](u.run("instances", "--json").expect(0))[0]; best.Objective != c.objective || best.Status == "optimal" {
				t.Errorf("the best known result is %s %q", best.Status, best.Objective)
			}
		})
	}
}

func TestHangBeforeTheHandshakeIsARun(t *testing.T) {
	u := newUser(t)
	u.run("solvers").expect(0)
	u.set("BAD_START", "hang")
	if run := u.run("solve", "picnic.json", "--json", "--solver", "bad/polite", "--time-limit", "500ms").expect(3).stored(); run.Outcome != "time limit" {
		t.Errorf("got %+v", run)
	}
}

func TestCheckerThatDiedWhileIdleCostsNoResult(t *testing.T) {
	u := newUser(t)
	u.python(`processes = [line.split(None, 2) for line in subprocess.getoutput("ps -A -ww -o pid=,ppid=,args=").splitlines()]
[checker] = [int(pid) for pid, parent, command in processes if int(parent) == os.getppid() and "optarium-plugin-" in command]
os.kill(checker, signal.SIGKILL); time.sleep(0.3); report([0])`)
	if run := u.run("solve", "picnic.json", "--json", "--solver", "script").expect(0).stored(); run.Outcome != "answered" || run.Objective != "6" {
		t.Errorf("got %+v", run)
	}
}

func TestInterruptStoresTheBestSoFar(t *testing.T) {
	t.Parallel()
	for solver, objective := range map[string]string{"bad/polite": "7", "script": "6"} {
		t.Run(solver, func(t *testing.T) {
			u := newUser(t)
			u.python("report([0]); ready(); time.sleep(60)")
			solve := u.start("solve", "picnic.json", "--json", "--solver", solver)
			u.awaitReady()
			u.must(solve.Process.Signal(os.Interrupt))
			if run := solve.wait().expect(0).stored(); run.Outcome != "interrupted" || run.Objective != objective {
				t.Errorf("got %+v", run)
			}
		})
	}
}

func TestSolutionsKeepTheTimeAtWhichTheyWereFound(t *testing.T) {
	u := newUser(t)
	u.python("report([0]); time.sleep(1); report([1]); report([0]); report([0, 1])")
	run := u.run("solve", "picnic.json", "--json", "--solver", "script").expect(0).stored()
	if s := run.Solutions; len(s) != 3 || s[0].Objective != "6" || s[2].Objective != "13" || s[1].Seconds <= s[0].Seconds || s[1].Seconds < 1 {
		t.Errorf("got %+v", s)
	}
}

func TestUsageIncludesChildProcesses(t *testing.T) {
	u := newUser(t)
	// The child is never waited for, and is still there when its parent ends.
	u.python(`child = subprocess.Popen([sys.executable, "-c", """import time
x = b"x" * (120 << 20)
while time.process_time() < 0.6: pass
print(flush=True); time.sleep(60)"""], stdout=subprocess.PIPE)
child.stdout.readline(); report([0])`)
	if run := u.run("solve", "picnic.json", "--json", "--solver", "script").expect(0).stored(); run.Seconds["cpu"] < 0.5 || run.Provenance.PeakMemory < 120<<20 {
		t.Errorf("got %v s and %d bytes", run.Seconds["cpu"], run.Provenance.PeakMemory)
	}
}

// descendants returns the live processes below a process.
func descendants(u *user, root string) (pids []string) {
	listing, err := exec.Command("ps", "-A", "-o", "pid=,ppid=").Output()
	u.must(err)
	pids = []string{root}
	for i := 0; i < len(pids); i++ {
		for line := range strings.Lines(string(listing)) {
			if fields := strings.Fields(line); fields[1] == pids[i] {
				pids = append(pids, fields[0])
			}
		}
	}
	return pids[1:]
}

func isAlive(pid string) bool {
	state, _ := exec.Command("ps", "-o", "stat=", "-p", pid).Output()
	return len(state) > 0 && !strings.Contains(string(state), "Z")
}

func TestNothingOutlivesTheHost(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		solver string
		signal syscall.Signal
	}{
		"killed with a plugin": {"bad/parent", syscall.SIGKILL}, "killed with a frozen plugin": {"bad/freeze", syscall.SIGKILL},
		"killed with a script": {"script", syscall.SIGKILL}, "terminated with a script": {"script", syscall.SIGTERM},
	} {
		t.Run(name, func(t *testing.T) {
			u := newUser(t)
			u.python(`subprocess.Popen(["sleep", "100"]); subprocess.Popen(["sleep", "100"], start_new_session=True); time.sleep(1); ready(); time.sleep(100)`)
			sockets, err := os.MkdirTemp("/tmp", "sockets-") //nolint:usetesting // the test's own directory is too long for a socket
			u.must(err)
			u.set("TMPDIR", sockets)
			solve := u.start("solve", "picnic.json", "--no-store", "--solver", c.solver)
			u.awaitReady()
			family := descendants(u, strconv.Itoa(solve.Process.Pid))
			if open, _ := filepath.Glob(sockets + "/*/*"); len(family) < 4 || len(open) == 0 {
				t.Fatalf("expected processes and sockets, found %v and %v", family, open)
			}
			u.must(solve.Process.Signal(c.signal))
			solve.wait()
			u.eventually("all processes are gone", func() bool { return !slices.ContainsFunc(family, isAlive) })
			u.eventually("all sockets are gone", func() bool { return os.Remove(sockets) == nil })
		})
	}
}

func TestSolversNeverSeeCredentials(t *testing.T) {
	u := newUser(t)
	u.python("print(dict(os.environ)); report([0])")
	u.set("PGPASSWORD", "hunter2")
	u.set("MY_DATABASE", "postgres://me:hunter2@/db")
	u.set("LICENCE_FILE", "solver.lic")
	for _, solver := range []string{"bad/spy", "script"} {
		log := u.run("solve", "picnic.json", "--json", "--solver", solver).expect(0).stored().Log
		if strings.Contains(log, "hunter2") || strings.Contains(log, "DATABASE") || !strings.Contains(log, "solver.lic") {
			t.Errorf("%s saw %s", solver, log)
		}
	}
}
