package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/host/internal/wording"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
)

const mostThreads = 1 << 16

type solveFlags struct {
	inputFlags
	outputFlags
	name, solver string
	params       keyValues
	seed         int64
	threads      int
	timeLimit    timeLimit
	memoryLimit  byteSize
	noStore      bool
}

func (a *app) solveCommand() *cobra.Command {
	var f solveFlags
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Read, solve, check and store an instance",
		Long:  "Read, solve, check and store an instance. FILE may be - for stdin, or a stored\ninstance: NAME, NAME@VERSION or the start of its hash.",
		Example: `  optarium solve instance.json
  optarium solve roads.csv --problem dispersion --set delta=2 --set lengths=km
  optarium solve roads --solver dispersion/forest --time-limit 10s --out answer.json`,
		Args: cobra.ExactArgs(1), ValidArgsFunction: a.completeWith(a.instanceNames, cobra.ShellCompDirectiveDefault),
		RunE: a.run(func(ctx context.Context, args []string) error { return a.solve(ctx, args[0], &f) }),
	}
	a.addInputFlags(command, &f.inputFlags)
	addOutputFlags(command, &f.outputFlags)
	flags := command.Flags()
	flags.StringVar(&f.name, "name", "", "store the instance under this `NAME` (default: the file's)")
	flags.StringVar(&f.solver, "solver", "", "the solver's `NAME`, or NAME@VERSION (default: the best that applies)")
	flags.Var(&f.params, "param", "a parameter of the solver (see 'optarium solvers NAME')")
	flags.Int64Var(&f.seed, "seed", 0, "the solver's random seed")
	flags.IntVar(&f.threads, "threads", runtime.GOMAXPROCS(0), "the threads that the solver may use")
	flags.Var(&f.timeLimit, "time-limit", "stop the solver after this long, such as 10s, and keep its best")
	flags.Var(&f.memoryLimit, "memory-limit", "kill the solver above this much memory, such as 2GiB, and keep its best")
	flags.BoolVar(&f.noStore, "no-store", false, "store nothing, and use no database")
	a.completeFlag(command, "solver", a.solverNames)
	return command
}

func (a *app) solve(ctx context.Context, argument string, f *solveFlags) error {
	if f.threads < 1 || f.threads > mostThreads {
		return usagef("--threads must be between 1 and %d", mostThreads)
	}
	if err := cmp.Or(checkSeed(f.seed), checkName("name", f.name)); err != nil {
		return err
	}
	if !f.noStore {
		a.openEarly(ctx)
	}
	var standby *pipeline.Standby
	defer func() { standby.Close() }()
	f.announce = func(problem string) {
		if solvers, _ := a.candidates(ctx, problem, f.solver, f.params); len(solvers) > 0 { // an error comes again below
			standby = pipeline.NewStandby(ctx, solvers[0], int64(f.memoryLimit))
		}
	}
	in, err := a.loadInstance(ctx, argument, f.inputFlags)
	if err != nil {
		return err
	}
	if f.name != "" && f.name != in.Name {
		in.Name, in.Version = f.name, 0
	}
	solvers, err := a.candidates(ctx, in.Problem, f.solver, f.params)
	if err == nil {
		err = f.checkTargets(in.checker.Problem)
	}
	if err == nil && !f.noStore {
		err = a.prepareToStore(ctx, in)
	}
	if err != nil {
		return err
	}
	if solvers[0].TakesAnyParam() && len(f.params) > 0 {
		a.noticef("%s declares no \"params\", so its parameters are passed on unchecked", solvers[0].GetName())
	}
	run, err := pipeline.Solve(ctx, in.checker, &pipeline.Job{
		Instance: in.wire(), Solvers: solvers, Named: f.solver != "", Params: f.params, Seed: f.seed, Threads: f.threads,
		TimeLimit: time.Duration(f.timeLimit), MemoryLimit: int64(f.memoryLimit), HostVersion: version(), Progress: a.solveProgress(), Standby: standby,
	})
	if err != nil {
		return err
	}
	run.Name = in.Name
	ctx = context.WithoutCancel(ctx) // an interrupted run is stored and shown like any other
	if f.noStore {
		err = a.present(ctx, in, run, &f.outputFlags, false)
	} else {
		err = a.storeAndPresent(ctx, in, run, &f.outputFlags)
	}
	return cmp.Or(err, exitFor(run))
}

// storeAndPresent shows the run even if it cannot be stored.
func (a *app) storeAndPresent(ctx context.Context, in instance, run *repo.Run, output *outputFlags) error {
	storeErr := a.store(ctx, in.Instance, run)
	if storeErr == nil {
		a.flagContradictions(ctx, run)
	}
	return errors.Join(storeErr, a.present(ctx, in, run, output, false))
}

// flagContradictions tells the user at once if a new run and an earlier one cannot both be right.
func (a *app) flagContradictions(ctx context.Context, run *repo.Run) {
	contradictions, _ := a.database.Contradictions(ctx, run.Instance) // the listings show them too
	for _, c := range contradictions {
		if c.Run == run.ID {
			run.ContradictedBy = c.RefutedBy
		} else if c.RefutedBy == run.ID {
			a.noticef("this solution contradicts what run %d claimed, which no longer counts", c.Run)
		}
	}
}

// candidates returns the solvers to try, having refused parameters that none of them takes.
func (a *app) candidates(ctx context.Context, problem, named string, params keyValues) ([]*catalog.Solver, error) {
	plugins, err := a.catalog(ctx)
	if err != nil {
		return nil, err
	}
	solvers := plugins.Ranked(problem)
	if named != "" {
		solver, err := plugins.Solver(named, problem)
		if err != nil {
			return nil, usage(err)
		}
		solvers = []*catalog.Solver{solver}
	}
	return pipeline.Accepting(problem, solvers, params)
}

// prepareToStore finds out before a long solve, not after it, whether there is a database to store it in.
func (a *app) prepareToStore(ctx context.Context, in instance) error {
	a.progress.showf("opening the database")
	if _, err := a.db(ctx); err != nil {
		return fmt.Errorf("%w\n(--no-store solves without a database)", err)
	}
	return in.describeFeatures(ctx)
}

func (a *app) solveProgress() func(pipeline.Progress) {
	var solver string
	return func(p pipeline.Progress) {
		solver = cmp.Or(p.Solver, solver)
		line := "solving with " + solver
		if p.Objective != "" {
			line += ", best " + wording.Number(p.Objective)
		}
		if p.Bound != "" {
			line += ", bound " + wording.Number(p.Bound)
		}
		a.progress.showf("%s", line)
	}
}

func exitFor(run *repo.Run) error {
	switch {
	case run.Outcome == repo.Rejected:
		return fmt.Errorf("%s was rejected: %s", run.Solver, run.Reason)
	case run.Outcome == repo.Crashed:
		return fmt.Errorf("%s: %s", run.Solver, run.Reason)
	case run.Status != string(sdk.Unknown):
		return nil
	case run.Outcome == repo.Interrupted:
		return errors.New("interrupted before any answer")
	case run.Outcome == repo.Answered:
		return &exitError{exitLimit, fmt.Errorf("%s gave up without an answer", run.Solver)}
	}
	return &exitError{exitLimit, fmt.Errorf("%s reached the %s before any answer", run.Solver, run.Outcome)}
}
