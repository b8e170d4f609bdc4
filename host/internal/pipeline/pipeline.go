// Package pipeline runs a solver in one process, has its claims checked in
// another, and decides what happened. It knows no problem and no database.
package pipeline

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"strings"
	"time"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/host/internal/machine"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
)

// Grace is how long a solver may take to finish after it is asked to stop.
const Grace = 2 * time.Second

// Overran is the reason recorded for a solver that outstays it.
const Overran = "the solver did not stop when asked, and was killed after the grace period"

// Job is an instance to solve, and the conditions.
type Job struct {
	Instance *protocol.Instance
	// Solvers are tried in order until one applies.
	Solvers []*catalog.Solver
	// Named says that the user chose the solver.
	Named       bool
	Params      map[string]string
	Seed        int64
	Threads     int
	TimeLimit   time.Duration // 0 for the solver's default
	MemoryLimit int64         // 0 for none
	HostVersion string
	Progress    func(Progress) // may be nil
	Standby     *Standby       // may be nil
}

// Progress is news from a run: its solver's name at first, then the best checked objective and the best bound.
type Progress struct {
	Solver, Objective, Bound string
}

// NoSolverError is the error for a job that no solver took on. No run took place.
type NoSolverError struct {
	Problem string
	Reasons []string
}

func (e *NoSolverError) Error() string {
	switch len(e.Reasons) {
	case 0:
		return "no solver for " + e.Problem + " is installed, or none that runs without being named"
	case 1:
		return e.Reasons[0]
	}
	return "no solver applies to this instance:\n  " + strings.Join(e.Reasons, "\n  ")
}

// Accepting returns the solvers that take the parameters, or the reasons why none does.
func Accepting(problem string, solvers []*catalog.Solver, params map[string]string) ([]*catalog.Solver, error) {
	var accepting []*catalog.Solver
	refusal := &NoSolverError{Problem: problem}
	for _, solver := range solvers {
		// Parameters are no reason to fall to a solver that takes anything.
		if solver.TakesAnyParam() && len(params) > 0 && len(solvers) > 1 {
			continue
		}
		if _, err := solver.Resolve(params); err != nil {
			refusal.Reasons = append(refusal.Reasons, err.Error())
		} else {
			accepting = append(accepting, solver)
		}
	}
	if len(accepting) == 0 {
		return nil, refusal
	}
	return accepting, nil
}

// Solve runs the first solver that applies. Whatever that solver does, the
// outcome is in the run, not in the error. When ctx ends, the solver is asked to
// stop and the run is returned as interrupted, with what it had found.
func Solve(ctx context.Context, checker *Checker, job *Job) (*repo.Run, error) {
	refusal := &NoSolverError{Problem: job.Instance.GetProblem()}
	var current *session
	if job.Standby != nil {
		current = &job.Standby.session
	}
	checker.startAhead(ctx)
	defer func() { current.close() }()
	for _, solver := range job.Solvers {
		if current == nil || current.plugin != solver.Plugin {
			current.close()
			current = &session{plugin: solver.Plugin}
		}
		run, err := newRun(checker.Problem, job, solver)
		if err != nil {
			return nil, err
		}
		a := &attempt{job: job, solver: solver, session: current, run: run}
		if a.execute(ctx, checker); a.declined == "" {
			run.Choice = choice(job, solver, refusal.Reasons)
			return run, nil
		}
		refusal.Reasons = append(refusal.Reasons, solver.GetName()+" does not apply: "+a.declined)
	}
	return nil, refusal
}

func choice(job *Job, solver *catalog.Solver, declined []string) string {
	if job.Named {
		return "chosen by the user"
	}
	why := "the highest-ranked solver that applies"
	if solver.GetSummary() != "" {
		why += ": " + solver.GetSummary()
	}
	return clean(strings.Join(append([]string{why}, declined...), "\n"))
}

func newRun(problem *catalog.Problem, job *Job, solver *catalog.Solver) (*repo.Run, error) {
	params, paramsErr := solver.Resolve(job.Params)
	solverHash, solverErr := solver.Plugin.Hash()
	checkerHash, checkerErr := problem.Checker.Hash()
	if err := cmp.Or(paramsErr, solverErr, checkerErr); err != nil {
		return nil, fmt.Errorf("preparing %s: %w", solver.GetName(), err)
	}
	checker := problem.Checker.Description
	return &repo.Run{
		Key: rand.Text(),
		Summary: repo.Summary{
			Instance: job.Instance.GetHash(), Problem: problem.GetName(), Solver: solver.GetName(), Origin: repo.Solved, Started: time.Now(),
			Status: string(sdk.Unknown), Verified: string(sdk.VerifiedNone),
		},
		Provenance: repo.Provenance{
			SolverVersion: solver.GetVersion(), SolverSHA256: solverHash, SolverRevision: clean(solver.Plugin.Description.GetRevision()),
			Checker: checker.GetName(), CheckerVersion: checker.GetVersion(), CheckerSHA256: checkerHash, CheckerRevision: clean(checker.GetRevision()),
			HostVersion: job.HostVersion, Params: params, Seed: job.Seed, Threads: max(1, job.Threads),
			TimeLimit: cmp.Or(job.TimeLimit.Seconds(), max(0, solver.GetDefaultTimeLimitSeconds())), MemoryLimit: job.MemoryLimit,
			Machine: machine.This(), User: machine.User(),
		},
	}, nil
}

// clean makes a plugin's words fit for a database column.
func clean(s string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(s, "\ufffd"), "\x00", "\ufffd")
}
