// Command badplugin is a plugin whose knapsack solvers misbehave, each in one way.
// Most report the first item before they do, which must not be lost.
package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/examples/knapsack/problem"
)

type run = sdk.Run[problem.Solution, problem.Certificate]

func taking(status sdk.Status, items ...int) problem.Result {
	return problem.Result{Status: status, Solution: &problem.Solution{Items: items}}
}

func forever() { time.Sleep(time.Minute) }

var faults = map[string]func(context.Context, *run){
	"panic": func(context.Context, *run) { panic("the widget broke") },
	"exit":  func(context.Context, *run) { fmt.Println("last words"); os.Exit(7) },
	"hang":  func(context.Context, *run) { forever() },
	"freeze": func(context.Context, *run) {
		_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP)
		forever() // the signal may take a moment
	},
	"polite": func(ctx context.Context, r *run) {
		<-ctx.Done()
		r.Report(taking(sdk.Feasible, 1))
	},
	"flood": func(_ context.Context, r *run) {
		for line, end := strings.Repeat("x", 4000), time.Now().Add(time.Minute); time.Now().Before(end); {
			fmt.Println(line)
			r.Logf("%s", line)
			r.Notef("%v", time.Now())
		}
	},
	"hog": func(context.Context, *run) {
		var kept []string
		for range 100 {
			kept = append(kept, strings.Repeat("x", 10<<20))
		}
		forever()
		fmt.Println(len(kept))
	},
	"parent": func(context.Context, *run) {
		_ = exec.Command("sleep", "60").Start()
		forever()
	},
	"overfull": func(_ context.Context, r *run) { r.Report(taking(sdk.Optimal, 0, 1, 2)) },
	"inflated": func(_ context.Context, r *run) {
		claim := taking(sdk.Feasible, 1)
		claim.Objective = new(exact.Int(99))
		r.Report(claim)
	},
	"forger": func(_ context.Context, r *run) {
		claim := taking(sdk.Optimal, 1)
		claim.Certificate = &problem.Certificate{}
		r.Report(claim)
	},
	"boaster": func(_ context.Context, r *run) { r.Report(taking(sdk.Optimal, 0)) },
	"artifact": func(_ context.Context, r *run) {
		r.Artifact("large.txt", []byte(strings.Repeat("0123456789", 1<<20)))
		r.Artifact("../escape", []byte("x"))
	},
	"spy": func(_ context.Context, r *run) { r.Logf("%s", os.Environ()) },
}

func main() {
	if os.Getenv("BAD_START") == "hang" {
		forever()
	}
	// Its own idea of knapsack accepts anything, and must never be the one that checks.
	lenient := *problem.Knapsack
	lenient.Check = func(context.Context, *problem.Instance, problem.Result) (sdk.Finding, error) {
		return sdk.Finding{Objective: new(exact.Int(1000))}, nil
	}
	plugin := sdk.Plugin{Name: "bad", Version: "1", Problems: []sdk.AnyProblem{&lenient}}
	for name, fault := range faults {
		plugin.Solvers = append(plugin.Solvers, &sdk.Solver[problem.Instance, problem.Solution, problem.Certificate]{
			Problem: problem.Knapsack, Name: name, Priority: -1,
			Solve: func(ctx context.Context, _ *problem.Instance, r *run) (problem.Result, error) {
				r.Report(taking(sdk.Feasible, 0))
				time.Sleep(200 * time.Millisecond) // for the report to leave the process
				if path := os.Getenv("READY_FILE"); path != "" {
					_ = os.WriteFile(path, nil, 0o600)
				}
				fault(ctx, r)
				return problem.Result{}, nil
			},
		})
	}
	sdk.Serve(plugin)
}
