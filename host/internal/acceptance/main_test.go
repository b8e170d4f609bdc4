package acceptance

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/jackc/pgx/v5"
)

// shared is what all tests use: the programs, and a cluster in which each has a database of its own.
var shared struct {
	root, bin, bad, home, url, path string
}

func TestMain(m *testing.M) {
	// Most of these tests wait for a limit, and use little CPU.
	if err := flag.Set("test.parallel", "4"); err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "optarium-test-")
	if err == nil {
		err = setUp(dir)
	}
	status := 1
	if err == nil {
		status = m.Run()
	}
	_, stopErr := runShared("db", "stop")
	if err = errors.Join(err, stopErr, os.RemoveAll(dir)); err != nil {
		log.Fatal(err)
	}
	os.Exit(status)
}

func setUp(dir string) (err error) {
	if shared.root, err = filepath.Abs("../../.."); err != nil {
		return err
	}
	shared.bin, shared.bad, shared.home = filepath.Join(dir, "bin"), filepath.Join(dir, "bad"), filepath.Join(dir, "home")
	for _, build := range [][2]string{
		{shared.bin + "/", "./cmd/..."},
		{shared.bin + "/optarium-plugin-knapsack", "./sdk/examples/knapsack"},
		{shared.bad + "/optarium-plugin-bad", "./host/internal/acceptance/badplugin"},
	} {
		if output, err := exec.Command("go", "build", "-C", shared.root, "-ldflags=-s -w", "-o", build[0], build[1]).CombinedOutput(); err != nil {
			return fmt.Errorf("%w\n%s", err, output)
		}
	}
	// A version manager's shim for Python can take longer to start than the tests take to run.
	python, err := exec.Command("python3", "-c", "import os, sys; print(os.path.dirname(sys.executable))").Output()
	if err != nil {
		return err
	}
	shared.path = strings.Join([]string{shared.bin, strings.TrimSpace(string(python)), os.Getenv("PATH")}, ":")
	if shared.url, err = runShared("db", "url"); err == nil {
		_, err = runShared("solvers")
	}
	return err
}

func runShared(args ...string) (string, error) {
	command := exec.Command(filepath.Join(shared.bin, "optarium"), args...)
	command.Env = []string{"OPTARIUM_HOME=" + shared.home, "PATH=" + shared.path}
	output, err := command.Output()
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("optarium %v: %s", args, failure.Stderr)
	}
	return strings.TrimSpace(string(output)), err
}

func query(url, statement string) (rows []string, err error) {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, conn.Close(ctx)) }()
	results, err := conn.PgConn().Exec(ctx, statement).ReadAll()
	for _, result := range results {
		for _, row := range result.Rows {
			rows = append(rows, string(bytes.Join(row, []byte("|"))))
		}
	}
	return rows, err
}

// newDatabase returns the URL of a new database, a copy of the template: "optarium" has the schema, "template0" has not.
func newDatabase(template string) (string, error) {
	name := "test_" + strings.ToLower(rand.Text())
	named := func(database string) string { return strings.Replace(shared.url, "/optarium?", "/"+database+"?", 1) }
	_, err := query(named("postgres"), "CREATE DATABASE "+name+" TEMPLATE "+template)
	return named(name), err
}

// newHome returns the environment of a user with a home under dir, who has described the plugins before.
func newHome(dir string) ([]string, error) {
	home := filepath.Join(dir, ".optarium")
	cache := cmp.Or(os.Getenv("XDG_CACHE_HOME"), filepath.Join(os.Getenv("HOME"), ".cache")) // where make puts HiGHS
	return []string{"OPTARIUM_HOME=" + home, "PATH=" + shared.path, "XDG_CACHE_HOME=" + cache}, os.CopyFS(filepath.Join(home, "cache"), os.DirFS(filepath.Join(shared.home, "cache")))
}

// user runs commands in a directory, a home and a database of one test.
type user struct {
	testing.TB
	dir string
	env []string
}

// The best is the first two items, worth 13; the first alone is worth 6.
const picnic = `{"problem": "knapsack", "capacity": 7, "weights": [3, 4, 5], "values": [6, 7, 8]}`

// newLoner returns a user whose database is a private cluster, not yet created.
func newLoner(t testing.TB) *user {
	if test, ok := t.(*testing.T); ok {
		test.Parallel()
	}
	u := &user{TB: t, dir: t.TempDir()}
	var err error
	u.env, err = newHome(u.dir)
	u.must(err)
	u.write("picnic.json", picnic)
	u.set("OPTARIUM_PLUGIN_PATH", filepath.Join(u.dir, "plugins")+":"+shared.bad)
	u.set("READY_FILE", filepath.Join(u.dir, "ready"))
	t.Cleanup(func() { u.run("db", "stop") })
	return u
}

func newUser(t testing.TB) *user {
	u := newLoner(t)
	url, err := newDatabase("optarium")
	u.must(err)
	u.set("OPTARIUM_DATABASE_URL", url)
	return u
}

func (u *user) must(err error) {
	u.Helper()
	if err != nil {
		u.Fatal(err)
	}
}

func (u *user) set(name, value string) { u.env = append(u.env, name+"="+value) }

func (u *user) write(name, content string) {
	path := filepath.Join(u.dir, name)
	u.must(errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o644)))
}

// python adds a manifest solver "script" for knapsack. Its code can call report(items), and ready() to wake the test.
func (u *user) python(code string) {
	u.write("plugins/script.optarium.json", `{"name": "script", "version": "1", "problems": ["knapsack"], "command": ["python3", "solve.py"], "priority": -1}`)
	u.write("plugins/solve.py", `import json, os, signal, subprocess, sys, time
def report(items, **more): print(json.dumps({"status": "feasible", "solution": {"items": items}, **more}))
def ready(): open(os.environ["READY_FILE"], "w").close()
`+code+"\n")
}

// call is a command that has been started.
type call struct {
	*exec.Cmd
	u              *user
	stdout, stderr bytes.Buffer
	status         int
}

func (u *user) start(args ...string) *call {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute) // a hang fails the test, and no more
	u.Cleanup(cancel)
	c := &call{Cmd: exec.CommandContext(ctx, filepath.Join(shared.bin, "optarium"), args...), u: u}
	c.Dir, c.Env, c.Stdout, c.Stderr = u.dir, u.env, &c.stdout, &c.stderr
	u.must(c.Start())
	return c
}

func (c *call) wait() *call {
	_ = c.Wait()
	c.status = c.ProcessState.ExitCode()
	return c
}

func (u *user) run(args ...string) *call { return u.start(args...).wait() }

func (c *call) expect(status int) *call {
	c.u.Helper()
	if c.status != status {
		c.u.Fatalf("%v: exit status %d, want %d\n%.2000s\n%.2000s", c.Args[1:], c.status, status, &c.stdout, &c.stderr)
	}
	return c
}

func decode[T any](c *call) (value T) {
	c.u.Helper()
	if err := json.Unmarshal(c.stdout.Bytes(), &value); err != nil {
		c.u.Fatalf("%v: %v\n%.2000s\n%.2000s", c.Args[1:], err, &c.stdout, &c.stderr)
	}
	return value
}

// result is the part of a run's JSON that the tests look at.
type result struct {
	Run       int64    `json:"run"`
	Outcome   string   `json:"outcome"`
	Reason    string   `json:"reason"`
	Status    string   `json:"status"`
	Verified  string   `json:"verified"`
	Objective string   `json:"objective"`
	Log       string   `json:"log"`
	Notes     []string `json:"notes"`
	Solutions []struct {
		Objective string  `json:"objective"`
		Seconds   float64 `json:"seconds"`
	} `json:"solutions"`
	Seconds    map[string]float64 `json:"seconds"`
	Provenance struct {
		PeakMemory int64 `json:"peak_memory_bytes"`
	} `json:"provenance"`
}

// stored returns the run that a solve --json printed, as the database has it.
func (c *call) stored() result {
	c.u.Helper()
	return decode[result](c.u.run("show", fmt.Sprint(decode[result](c).Run), "--json").expect(0))
}

func (u *user) eventually(what string, happened func() bool) {
	u.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			u.Fatalf("gave up waiting until %s", what)
		}
	}
}

func (u *user) awaitReady() {
	u.Helper()
	u.eventually("the solver is ready", func() bool { return os.Remove(filepath.Join(u.dir, "ready")) == nil })
}
