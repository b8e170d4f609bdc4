package cli

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/batch"
	"github.com/optarium/optarium/host/internal/wording"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

const mostSlots = 4096

func (a *app) workerCommand() *cobra.Command {
	var slots int
	var drain bool
	patience := timeLimit(10 * time.Second)
	command := &cobra.Command{
		Use:   "worker",
		Short: "Do the queued jobs for which this machine has the solver builds",
		Long: `Do the queued jobs for which this machine has the solver builds. Any number of
workers may share a database. On SIGTERM or Ctrl-C it takes no more jobs, and those
that do not finish in time return to the queue.`,
		Args: cobra.NoArgs,
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, _ []string) error {
			if slots < 1 || slots > mostSlots {
				return usagef("--jobs must be between 1 and %d", mostSlots)
			}
			crew, err := a.startCrew(ctx, db, slots, true, func(run *repo.Run) {
				a.noticef("run %d: %s on %s: %s, %s %s", run.ID, run.Solver, run.Name, run.Outcome, wording.Run(&run.Summary).Short, run.Objective)
			})
			if err != nil {
				return err
			}
			a.noticef("working on up to %s at once", text.Count(slots, "job"))
			err = crew.await(ctx, func() (bool, error) {
				drained, err := crew.worker.Drained(ctx)
				return drain && drained, err
			})
			a.printf("%s made.\n", text.Count(crew.stop(time.Duration(patience)), "run"))
			if drain && ctx.Err() == nil && err == nil {
				err = a.noticeForeignJobs(ctx, db)
			}
			return err
		}),
	}
	command.Flags().IntVar(&slots, "jobs", runtime.GOMAXPROCS(0), "how many runs at once")
	command.Flags().BoolVar(&drain, "drain", false, "exit when no job is left that this worker could do")
	command.Flags().Var(&patience, "finish-within", "how long running jobs may go on after SIGTERM")
	return command
}

func (a *app) noticeForeignJobs(ctx context.Context, db *repo.DB) error {
	waiting, err := db.WaitingJobs(ctx)
	if waiting > 0 {
		a.noticef("%s left in the queue for solver builds that are not on this machine", text.Count(waiting, "job"))
	}
	return err
}

// crew is a started worker with its runner.
type crew struct {
	app      *app
	worker   *repo.Worker
	runner   *batch.Runner
	made     atomic.Int64
	broken   chan error
	finished chan struct{}
}

func (a *app) startCrew(ctx context.Context, db *repo.DB, slots int, shared bool, finished func(*repo.Run)) (*crew, error) {
	plugins, err := a.catalog(ctx)
	if err != nil {
		return nil, err
	}
	c := &crew{app: a, broken: make(chan error, 1), finished: make(chan struct{}, 1)}
	c.runner = &batch.Runner{
		DB: db, Plugins: plugins, HostVersion: version(),
		Finished: func(run *repo.Run) {
			c.made.Add(1)
			finished(run)
			offer(c.finished, struct{}{})
		},
		Unstored:  func(in *repo.Instance, run *repo.Run, cause error) { a.noticef("%v", rescued(in, run, cause)) },
		Broken:    func(err error) { offer(c.broken, err) },
		Signalled: func() bool { return ctx.Err() != nil },
	}
	c.worker = c.runner.Worker(slots, shared)
	return c, c.worker.Start(ctx, db)
}

// offer sends a value unless one is waiting already.
func offer[T any](channel chan T, value T) {
	select {
	case channel <- value:
	default:
	}
}

// await asks whether the work is done until it is, or ctx ends. It rides out a database that is down.
func (c *crew) await(ctx context.Context, done func() (bool, error)) error {
	for down := false; ; {
		began := time.Now()
		isDone, err := done()
		switch {
		case ctx.Err() != nil || isDone && err == nil:
			return nil
		case repo.IsRefusal(err):
			return err
		case err != nil && !down:
			c.app.noticef("waiting for the database: %v", err)
		case err == nil && down:
			c.app.noticef("the database is back")
		}
		if down = err != nil; down {
			c.app.revivePrivateCluster(ctx)
		}
		// Asking must stay a small part of the work, however large the batch.
		time.Sleep(min(max(200*time.Millisecond, 20*time.Since(began)), 2*time.Second))
		select {
		case err := <-c.broken:
			return err
		case <-c.finished:
		case <-ctx.Done():
		case <-time.After(300 * time.Millisecond):
		}
	}
}

func (a *app) revivePrivateCluster(ctx context.Context) {
	if at, err := a.location(); err == nil && at.IsPrivate() {
		_, _ = repo.Inspect(ctx, at) // connecting starts it; the caller reports whether that helped
	}
}

// stop returns the number of runs made.
func (c *crew) stop(patience time.Duration) int {
	c.worker.Stop(patience)
	c.runner.Close()
	return int(c.made.Load())
}
