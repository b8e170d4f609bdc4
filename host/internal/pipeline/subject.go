package pipeline

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/sdktest"
)

// Subject presents a solver to the test kit, with real processes under the usual supervision.
func Subject(checker *Checker, solver *catalog.Solver, params map[string]string, references []*catalog.Solver) sdktest.Subject {
	problem := checker.Problem.GetName()
	try := func(solvers []*catalog.Solver, params map[string]string) func(context.Context, sdktest.Trial) (sdktest.Outcome, error) {
		return func(ctx context.Context, trial sdktest.Trial) (sdktest.Outcome, error) {
			interruptible, interrupt := context.WithCancel(ctx)
			defer interrupt()
			if trial.CancelAfter > 0 {
				defer time.AfterFunc(trial.CancelAfter, interrupt).Stop()
			}
			run, err := Solve(interruptible, checker, &Job{
				Instance: &protocol.Instance{Problem: problem, Hash: protocol.Hash(trial.Instance), Canonical: trial.Instance},
				Solvers:  solvers, Params: params, Seed: int64(trial.Seed), Threads: 1, TimeLimit: trial.TimeLimit,
			})
			if _, declined := errors.AsType[*NoSolverError](err); declined {
				return sdktest.Outcome{Declined: true}, ctx.Err()
			} else if err != nil {
				return sdktest.Outcome{}, err
			}
			return outcomeOf(run), ctx.Err()
		}
	}
	references = slices.DeleteFunc(slices.Clone(references), func(s *catalog.Solver) bool { return s.GetName() == solver.GetName() })
	return sdktest.Subject{
		Sense: sdk.Sense(checker.Problem.GetSense()), Solve: try([]*catalog.Solver{solver}, params), Reference: try(references, nil),
		Sample: func(ctx context.Context, size int, seed uint64) ([]byte, error) {
			reply, err := Ask(ctx, checker, func(c *protocol.Client) (*protocol.InstanceReply, error) {
				return c.Generate(ctx, &protocol.GenerateRequest{
					Problem: problem, Generator: sdk.SampleGenerator, Params: map[string]string{"size": strconv.Itoa(size)}, Seed: seed,
				})
			})
			return reply.GetInstance().GetCanonical(), err
		},
	}
}

func outcomeOf(run *repo.Run) sdktest.Outcome {
	o := sdktest.Outcome{
		Stopped: run.Outcome == repo.TimeLimit || run.Outcome == repo.Interrupted, Overran: run.Reason == Overran,
		Status: sdk.Status(run.Status), Verified: sdk.Verified(run.Verified), Solution: run.Solution,
	}
	if !o.Stopped && run.Outcome != repo.Answered {
		o.Fault = string(run.Outcome) + ": " + run.Reason
	}
	// The ledger has read both numbers before.
	o.Objective, _ = optionalNumber(run.Objective)
	o.Bound, _ = optionalNumber(run.Bound)
	return o
}
