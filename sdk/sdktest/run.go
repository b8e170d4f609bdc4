package sdktest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/internal/codec"
)

const grace = 2 * time.Second

// Run examines a solver in this process, and fails the test for each check that
// fails. The smallest failing instance is saved under testdata/failures. Its
// claims are compared with the first of the references that applies.
func Run[I, S, C any](t testing.TB, solver *sdk.Solver[I, S, C], plan Plan, references ...*sdk.Solver[I, S, C]) {
	t.Helper()
	if _, err := (sdk.Plugin{Name: "test", Solvers: []sdk.AnySolver{solver}}).Server(); err != nil {
		t.Fatalf("handshake: %v", err)
	}
	findings, err := Examine(t.Context(), InProcess(solver, references...), plan)
	if err != nil {
		t.Fatal(err)
	}
	for _, finding := range findings {
		if !finding.Failed {
			t.Logf("%s: %s", finding.Check, finding.Detail)
			continue
		}
		t.Errorf("%s: %s", finding.Check, finding.Detail)
		if path, err := finding.Save(filepath.Join("testdata", "failures"), solver.Name); err != nil {
			t.Error(err)
		} else if path != "" {
			t.Logf("the instance is in %s; the seed was %d", path, finding.Seed)
		}
	}
}

// Save writes the finding's instance into dir, and returns its path, or "" if it has none.
func (f Finding) Save(dir, solver string) (string, error) {
	if f.Instance == nil {
		return "", nil
	}
	path := filepath.Join(dir, strings.NewReplacer("/", "-", " ", "-").Replace(solver+" "+f.Check)+".json")
	return path, errors.Join(os.MkdirAll(dir, 0o755), os.WriteFile(path, fmt.Appendf(nil, "%s\n", f.Instance), 0o644))
}

// InProcess returns the Subject that Run examines.
func InProcess[I, S, C any](solver *sdk.Solver[I, S, C], references ...*sdk.Solver[I, S, C]) Subject {
	problem := solver.Problem
	return Subject{
		Sense: problem.Sense,
		Sample: func(_ context.Context, size int, seed uint64) ([]byte, error) {
			in, err := problem.Generate(sdk.SampleGenerator, map[string]string{"size": strconv.Itoa(size)}, seed)
			if err != nil {
				return nil, err
			}
			canonical, _, err := problem.Encode(in)
			return canonical, err
		},
		Solve: func(ctx context.Context, trial Trial) (Outcome, error) { return call(ctx, solver, trial) },
		Reference: func(ctx context.Context, trial Trial) (outcome Outcome, err error) {
			for _, reference := range references {
				if outcome, err = call(ctx, reference, trial); err != nil || !outcome.Declined {
					break
				}
			}
			return outcome, err
		},
	}
}

// recorder checks each claim as it is made, and keeps the best.
type recorder[I, S, C any] struct {
	problem *sdk.Problem[I, S, C]
	in      *I

	mu      sync.Mutex
	outcome Outcome
	claims  int
}

func call[I, S, C any](ctx context.Context, solver *sdk.Solver[I, S, C], trial Trial) (Outcome, error) {
	// The solver may change its instance, so the checker has its own.
	solverCopy, solverErr := solver.Problem.Decode(trial.Instance)
	checkerCopy, checkerErr := solver.Problem.Decode(trial.Instance)
	if err := errors.Join(solverErr, checkerErr); err != nil {
		return Outcome{}, err
	}
	r := &recorder[I, S, C]{problem: solver.Problem, in: checkerCopy, outcome: Outcome{Status: sdk.Unknown, Verified: sdk.VerifiedNone}}
	limited, cancel := context.WithTimeout(ctx, trial.TimeLimit)
	defer cancel()
	if trial.CancelAfter > 0 {
		defer time.AfterFunc(trial.CancelAfter, cancel).Stop()
	}
	var last sdk.Result[S, C]
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if panicked := recover(); panicked != nil {
				err = fmt.Errorf("panic: %v", panicked)
			}
			done <- err
		}()
		last, err = solver.Call(limited, solverCopy, sdk.Options[S, C]{
			Seed: trial.Seed, Observer: sdk.Observer[S, C]{Result: func(result sdk.Result[S, C]) { r.enter(ctx, result) }},
		})
	}()
	var err error
	select {
	case err = <-done:
	case <-limited.Done():
		select {
		case err = <-done:
		case <-time.After(grace):
			return Outcome{Stopped: true, Overran: true}, ctx.Err()
		}
	}
	stopped := limited.Err() != nil
	if _, declined := errors.AsType[*sdk.Declined](err); declined {
		return Outcome{Declined: true}, nil
	} else if err != nil {
		return Outcome{Fault: "the solver failed: " + err.Error()}, ctx.Err()
	} else if last != (sdk.Result[S, C]{}) {
		r.enter(ctx, last)
	}
	return r.finish(stopped), ctx.Err()
}

func (r *recorder[I, S, C]) enter(ctx context.Context, result sdk.Result[S, C]) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.claims++
	o, sense := &r.outcome, r.problem.Sense
	verdict, err := r.problem.Verify(ctx, r.in, result)
	if err != nil {
		o.Fault = err.Error()
		return
	}
	bound := result.Bound
	if verdict.Status == sdk.Optimal {
		bound = verdict.Objective
	}
	if bound != nil && (o.Bound == nil || sense.Better(*o.Bound, *bound)) {
		o.Bound = bound
	}
	worse := o.Objective != nil && verdict.Objective != nil && sense.Better(*o.Objective, *verdict.Objective)
	if verdict.Status != sdk.Unknown && !worse {
		o.Status, o.Verified, o.Objective = verdict.Status, verdict.Verified, verdict.Objective
		o.Solution, _ = codec.Marshal(result.Solution) // Verify has encoded it before
	}
}

func (r *recorder[I, S, C]) finish(stopped bool) Outcome {
	r.mu.Lock()
	defer r.mu.Unlock()
	o := r.outcome
	switch o.Stopped = stopped; {
	case r.claims == 0 && !stopped:
		o.Fault = "the solver ended without reporting a result"
	case o.Objective != nil && o.Bound != nil && r.problem.Sense.Better(*o.Objective, *o.Bound):
		o.Fault = fmt.Sprintf("it claimed the bound %v, which its own solution with objective %v contradicts", o.Bound, o.Objective)
	}
	return o
}
