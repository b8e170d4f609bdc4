package acceptance

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestScripts(t *testing.T) {
	t.Parallel()
	goSettings, err := exec.Command("go", "env", "GOCACHE", "GOMODCACHE", "GOFLAGS", "CGO_ENABLED").Output()
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			variables, homeErr := newHome(env.WorkDir)
			url, databaseErr := newDatabase("optarium")
			values := strings.Split(string(goSettings), "\n")
			env.Vars = append(append(env.Vars, variables...), "OPTARIUM_DATABASE_URL="+url, "ROOT="+shared.root, "BIN="+shared.bin, "BAD="+shared.bad,
				"GOCACHE="+values[0], "GOMODCACHE="+values[1], "GOFLAGS="+values[2], "CGO_ENABLED="+values[3], "GOPROXY=off")
			return cmp.Or(homeErr, databaseErr, os.WriteFile(env.WorkDir+"/picnic.json", []byte(picnic), 0o600))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits STATUS ARGS… runs optarium and expects exactly that status.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				status := 0
				if failure, ok := errors.AsType[*exec.ExitError](ts.Exec("optarium", args[1:]...)); ok {
					status = failure.ExitCode()
				}
				if fmt.Sprint(status) != args[0] {
					ts.Fatalf("exit status %d, want %s", status, args[0])
				}
			},
			// sql STATEMENT prints the rows, with | between their cells.
			"sql": func(ts *testscript.TestScript, mustFail bool, args []string) {
				rows, err := query(ts.Getenv("OPTARIUM_DATABASE_URL"), args[0])
				if _, _ = fmt.Fprintln(ts.Stdout(), strings.Join(rows, "\n")); (err != nil) != mustFail {
					ts.Fatalf("got the error %v", err)
				}
				_, _ = fmt.Fprintln(ts.Stderr(), err)
			},
			// as USER connects as that database user from now on, who is created if need be.
			"as": func(ts *testscript.TestScript, _ bool, args []string) {
				if _, err := query(strings.Replace(shared.url, "/optarium?", "/postgres?", 1), "CREATE ROLE "+args[0]+" LOGIN"); err != nil && !strings.Contains(err.Error(), "already exists") {
					ts.Fatalf("%v", err)
				}
				_, address, _ := strings.Cut(ts.Getenv("OPTARIUM_DATABASE_URL"), "@")
				ts.Setenv("OPTARIUM_DATABASE_URL", "postgresql://"+args[0]+"@"+address)
			},
			// database VARIABLE sets it to the URL of a new, empty database.
			"database": func(ts *testscript.TestScript, _ bool, args []string) {
				url, err := newDatabase("template0")
				ts.Check(err)
				ts.Setenv(args[0], url)
			},
		},
	})
}
