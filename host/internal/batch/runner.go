package batch

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
)

// Runner does jobs with the plugins of this machine. Set the exported fields, then call Worker.
type Runner struct {
	DB          *repo.DB
	Plugins     *catalog.Catalog
	HostVersion string
	// Finished hears of each run that is stored.
	Finished func(*repo.Run)
	// Unstored is given a run that the database did not take in the end, and the reason.
	Unstored func(*repo.Instance, *repo.Run, error)
	// Broken hears that this machine can no longer do its jobs.
	Broken func(error)
	// Signalled reports whether this process has been told to stop.
	Signalled func() bool

	offers map[offer][]*catalog.Solver
	slots  []slot
}

// offer is what a job asks for.
type offer struct{ problem, solver, build string }

// slot is what one job at a time uses. Each job gets a fresh solver process, but the checkers stay.
type slot struct {
	checkers map[string]*pipeline.Checker
	instance *repo.Instance
}

// Worker returns a worker that runs so many jobs at once. If shared, it takes
// any job whose solver build and problem are here; otherwise only those reserved for it.
func (r *Runner) Worker(slots int, shared bool) *repo.Worker {
	r.offers, r.slots = map[offer][]*catalog.Solver{}, make([]slot, slots)
	builds := map[string]bool{}
	for _, solver := range r.Plugins.Solvers("") {
		problem := solver.GetProblem()
		build, err := solver.Plugin.Hash()
		if _, problemErr := r.Plugins.Problem(problem); err != nil || problemErr != nil {
			continue
		}
		r.offers[offer{problem, solver.GetName(), build}], builds[build] = []*catalog.Solver{solver}, true
		if ranked := r.Plugins.Ranked(problem); len(ranked) > 0 && ranked[0].Plugin == solver.Plugin {
			if build, err = choiceBuild(ranked); err == nil {
				r.offers[offer{problem, "", build}], builds[build] = ranked, true
			}
		}
	}
	worker := &repo.Worker{Slots: slots, Do: r.do}
	if shared {
		worker.Builds = slices.Collect(maps.Keys(builds))
	}
	return worker
}

// Close ends the checkers, once the worker has stopped.
func (r *Runner) Close() {
	var closing sync.WaitGroup
	for _, s := range r.slots {
		for _, checker := range s.checkers {
			closing.Go(checker.Close)
		}
	}
	closing.Wait()
}

func (r *Runner) do(ctx context.Context, slotNumber int, job repo.Job) error {
	s, spec := &r.slots[slotNumber], job.Spec
	solvers, checker, err := r.equip(s, spec)
	if err != nil {
		r.Broken(err)
		return err
	}
	if in := s.instance; in == nil || in.Name != spec.Name || in.Version != spec.NameVersion {
		if s.instance, err = r.DB.Instance(ctx, repo.Ref{Name: spec.Name, Version: spec.NameVersion}); err != nil {
			s.instance = nil
			return r.giveUp(ctx, job, err)
		}
	}
	run, err := pipeline.Solve(ctx, checker, &pipeline.Job{
		Instance: pipeline.Wire(s.instance), Solvers: solvers, Named: spec.Solver != "", Params: spec.Params, Seed: spec.Seed,
		Threads: spec.Threads, TimeLimit: spec.TimeLimit, MemoryLimit: spec.MemoryLimit, HostVersion: r.HostVersion,
	})
	if err != nil {
		_, declined := errors.AsType[*pipeline.NoSolverError](err)
		return r.DB.EndJob(ctx, job.ID, declined, err.Error())
	}
	run.Name, run.Key = spec.Name, job.Key
	if run.Outcome == repo.Crashed && r.Signalled() {
		// Slurm and systemd signal every process of a job, and that is no fault of the solver's.
		run.Outcome = repo.Interrupted
	}
	if run.Outcome != repo.Interrupted {
		return r.giveUp(ctx, job, r.store(ctx, s.instance, run))
	}
	// The job is still to be done, but what it found is kept.
	if run.Key = rand.Text(); len(run.Found) > 0 {
		_ = r.store(ctx, s.instance, run) // Unstored has heard of a failure
	}
	return context.Canceled
}

// equip returns what a job needs, having made sure that it is still the build that the job asks for.
func (r *Runner) equip(s *slot, spec repo.JobSpec) ([]*catalog.Solver, *pipeline.Checker, error) {
	problem, err := r.Plugins.Problem(spec.Problem)
	if err != nil {
		return nil, nil, err
	}
	solvers := r.offers[offer{spec.Problem, spec.Solver, spec.Build}]
	build, err := choiceBuild(solvers)
	if spec.Solver != "" && len(solvers) > 0 {
		build, err = solvers[0].Plugin.Hash()
	}
	for _, solver := range solvers {
		err = cmp.Or(err, solver.Plugin.Unchanged())
	}
	if err = cmp.Or(err, problem.Checker.Unchanged()); err != nil || build != spec.Build {
		return nil, nil, fmt.Errorf("the files of %s or its checker have changed; start again to run the new build", cmp.Or(spec.Solver, "a solver for "+spec.Problem))
	}
	if s.checkers == nil {
		s.checkers = map[string]*pipeline.Checker{}
	}
	if s.checkers[spec.Problem] == nil {
		s.checkers[spec.Problem] = &pipeline.Checker{Problem: problem}
	}
	return solvers, s.checkers[spec.Problem], nil
}

// giveUp ends a job whose error will not go away. With any other error it is tried again.
func (r *Runner) giveUp(ctx context.Context, job repo.Job, err error) error {
	if repo.IsRefusal(err) {
		return r.DB.EndJob(ctx, job.ID, false, err.Error())
	}
	return err
}

// store waits out a database that is down, for as long as the worker lives.
func (r *Runner) store(ctx context.Context, in *repo.Instance, run *repo.Run) error {
	for {
		patience := 10 * time.Minute
		if ctx.Err() != nil {
			patience = 20 * time.Second
		}
		try, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
		err := r.DB.SaveRun(try, in, run)
		if cancel(); err == nil {
			r.Finished(run)
			return nil
		} else if repo.IsRefusal(err) || ctx.Err() != nil {
			r.Unstored(in, run, err)
			return err
		}
		select {
		case <-ctx.Done():
		case <-time.After(time.Second):
		}
	}
}
