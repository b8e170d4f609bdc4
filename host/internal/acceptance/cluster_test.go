package acceptance

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

func (u *user) killPostmaster(home string) {
	pidFile, err := os.ReadFile(filepath.Join(home, "postgres", "data", "postmaster.pid"))
	u.must(err)
	pid, err := strconv.Atoi(strings.Fields(string(pidFile))[0])
	u.must(err)
	u.must(syscall.Kill(pid, syscall.SIGKILL))
}

func TestPrivateClusterLooksAfterItself(t *testing.T) {
	u := newLoner(t)
	home := filepath.Join(u.dir, strings.Repeat("a long way, ", 9)) // too long for a socket
	u.set("OPTARIUM_HOME", home)
	var racers []*call
	for range 3 {
		racers = append(racers, u.start("solve", "picnic.json"))
	}
	for _, racer := range racers {
		racer.wait().expect(0)
	}
	expectRuns := func(want int) {
		t.Helper()
		if runs := decode[[]result](u.run("runs", "--json").expect(0)); len(runs) != want {
			t.Fatalf("%d runs are stored, want %d", len(runs), want)
		}
	}
	u.killPostmaster(home)
	expectRuns(3)

	u.python("ready()\nwhile not os.path.exists('go'): time.sleep(0.02)\nreport([0])")
	solve := u.start("solve", "picnic", "--solver", "script")
	u.awaitReady()
	u.killPostmaster(home)
	u.write("plugins/go", "")
	solve.wait().expect(0)
	u.run("db", "stop").expect(0)
	expectRuns(4)

	u.run("db", "stop").expect(0)
	version := filepath.Join(home, "postgres", "data", "PG_VERSION")
	u.must(os.WriteFile(version, []byte("9\n"), 0o600))
	if message := u.run("runs").expect(1).stderr.String(); !strings.Contains(message, "made by PostgreSQL 9") {
		t.Error(message)
	}
	if kept, err := os.ReadFile(version); string(kept) != "9\n" {
		t.Errorf("the data was touched: %q, %v", kept, err)
	}
}

func TestResultSurvivesADatabaseFailure(t *testing.T) {
	u := newUser(t)
	url := strings.TrimSpace(u.run("db", "url").expect(0).stdout.String())
	database := regexp.MustCompile(`test_\w+`).FindString(url)
	administer := func(statement string) {
		_, err := query(strings.Replace(url, database, "postgres", 1), strings.ReplaceAll(statement, "DB", database))
		u.must(err)
	}
	u.python("ready()\nwhile not os.path.exists('go'): time.sleep(0.02)\nreport([0]); report([0, 1])")
	solve := u.start("solve", "picnic.json", "--solver", "script", "--json")
	u.awaitReady()
	administer("ALTER DATABASE DB ALLOW_CONNECTIONS false")
	administer("SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = 'DB'")
	u.write("plugins/go", "")
	advice := regexp.MustCompile(`optarium db add '(.*)'`).FindStringSubmatch(solve.wait().expect(1).stderr.String())
	if advice == nil || decode[result](solve).Objective != "13" {
		t.Fatalf("got %s\n%s", &solve.stdout, &solve.stderr)
	}
	administer("ALTER DATABASE DB ALLOW_CONNECTIONS true")

	saved, err := os.ReadFile(advice[1])
	u.must(err)
	u.write("forged.json", strings.ReplaceAll(string(saved), `"objective":"13"`, `"objective":"14"`))
	u.run("db", "add", "forged.json").expect(1)
	u.run("db", "add", advice[1], advice[1]).expect(0)
	if history := decode[[]result](u.run("history", "picnic", "--json").expect(0)); len(history) != 2 || history[1].Objective != "13" {
		t.Errorf("got %+v", history)
	}
}
