package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/batch"
	"github.com/optarium/optarium/host/internal/wording"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

type runFlags struct {
	batch.Request
	experiment             string
	params                 valueLists
	seeds                  seedList
	timeLimit              timeLimit
	memoryLimit            byteSize
	jobs                   int
	enqueue, again, asJSON bool
}

func (a *app) runCommand() *cobra.Command {
	var f runFlags
	command := &cobra.Command{
		Use:   "run COLLECTION [--solver NAME…]",
		Short: "Run solvers on a collection, as a named experiment",
		Long: `Run every combination of instance, solver, parameter values, seed and repeat.
A job that is done is skipped, so the same command resumes an interrupted batch,
and a rebuilt solver runs anew. Without --solver, each instance gets the best that applies.`,
		Example: `  optarium run dispersion --solver dispersion/auto --solver mip/highs --time-limit 10s
  optarium run roads@2 --solver mine --param depth=2,4,8 --seed 1-5 --name sweep --enqueue`,
		Args: cobra.MinimumNArgs(1), ValidArgsFunction: a.completeWith(a.collectionNames, cobra.ShellCompDirectiveNoFileComp),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			if len(args) > 1 && len(f.Solvers) == 0 {
				return usagef("one collection at a time; solvers follow --solver")
			}
			f.Solvers = append(f.Solvers, args[1:]...)
			return a.runBatch(ctx, db, args[0], &f)
		}),
	}
	flags := command.Flags()
	flags.StringSliceVar(&f.Solvers, "solver", nil, "the solvers, each as `NAME` or NAME@VERSION")
	flags.StringVar(&f.experiment, "name", "", "the experiment's `NAME` (default: the collection's)")
	flags.Var(&f.params, "param", "values of a parameter, for the solvers that have it")
	flags.Var(&f.seeds, "seed", "seeds, such as 7 or 1-5,9 (default 0)")
	flags.IntVar(&f.Repeats, "repeats", 1, "how often to run each combination")
	flags.IntVar(&f.Threads, "threads", 1, "the threads of each run")
	flags.Var(&f.timeLimit, "time-limit", "the time limit of each run")
	flags.Var(&f.memoryLimit, "memory-limit", "the memory limit of each run")
	flags.IntVar(&f.jobs, "jobs", 0, "how many runs at once (default: as many as fill the cores)")
	flags.BoolVar(&f.again, "again", false, "also repeat the jobs that are done")
	flags.BoolVar(&f.enqueue, "enqueue", false, "leave the jobs to 'optarium worker', and return at once")
	jsonFlag(command, &f.asJSON)
	a.completeFlag(command, "solver", a.solverNames)
	return command
}

func (a *app) planBatch(ctx context.Context, db *repo.DB, collection string, f *runFlags) (plan repo.Plan, err error) {
	if f.Repeats < 1 || f.Repeats > batch.MostJobs || f.Threads < 1 || f.Threads > mostThreads || f.jobs < 0 || f.jobs > mostSlots {
		return plan, usagef("--repeats, --threads and --jobs must be positive, and within reason")
	}
	plugins, err := a.catalog(ctx)
	if err == nil {
		_, f.Members, err = loadCollection(ctx, db, collection)
	}
	if err != nil {
		return plan, err
	} else if len(f.Members) == 0 {
		return plan, usagef("%s has no members", collection)
	}
	f.Params, f.Seeds, f.TimeLimit, f.MemoryLimit = f.params, f.seeds, time.Duration(f.timeLimit), int64(f.memoryLimit)
	if len(f.Seeds) == 0 {
		f.Seeds = []int64{0}
	}
	jobs, unserved, err := f.Jobs(plugins)
	if unserved > 0 {
		a.noticef("%s of problems that these solvers are not for left out", text.Count(unserved, "instance"))
	}
	return repo.Plan{Experiment: printableLine(cmp.Or(f.experiment, collection)), Jobs: jobs, Again: f.again}, usage(err)
}

func (a *app) runBatch(ctx context.Context, db *repo.DB, collection string, f *runFlags) error {
	plan, err := a.planBatch(ctx, db, collection, f)
	if err != nil {
		return err
	}
	var ids []int64
	made := 0
	if f.enqueue {
		ids, err = db.Enqueue(ctx, plan)
	} else {
		ids, made, err = a.workOn(ctx, db, plan, cmp.Or(f.jobs, max(1, runtime.GOMAXPROCS(0)/f.Threads)))
	}
	if ids == nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), storeTimeout)
	defer cancel()
	counts, countErr := db.CountJobs(ctx, ids)
	switch {
	case countErr != nil:
		return errors.Join(err, countErr)
	case f.asJSON:
		err = errors.Join(err, a.printJSON(struct {
			Experiment string `json:"experiment"`
			repo.JobCounts
			Made int `json:"made"`
		}{plan.Experiment, counts, made}))
	case f.enqueue:
		a.printf("%s: %s.\nStart `optarium worker` on any machine that has these solvers; `optarium experiments` shows the progress.\n", plan.Experiment, wording.Jobs(counts))
	default:
		a.printf("%s: %s; %d made now.\n", plan.Experiment, wording.Jobs(counts), made)
		err = errors.Join(err, a.printSetbacks(ctx, db, plan.Experiment, 5))
	}
	if err == nil && !f.enqueue && counts.Faulty+counts.Failed+counts.Cancelled > 0 {
		return &exitError{status: exitFailure}
	}
	return err
}

// workOn does a plan's jobs in this process, and returns them with the number of runs that it made.
func (a *app) workOn(ctx context.Context, db *repo.DB, plan repo.Plan, slots int) (ids []int64, made int, err error) {
	crew, err := a.startCrew(ctx, db, slots, false, func(*repo.Run) {})
	if err != nil {
		return nil, 0, err
	}
	plan.Worker = crew.worker.ID()
	if ids, err = db.Enqueue(ctx, plan); err == nil {
		err = crew.await(ctx, func() (bool, error) {
			counts, err := db.CountJobs(ctx, ids)
			if err == nil && counts.Left() > 0 {
				a.progress.showf("%s %s", progressBar(counts.Total-counts.Left(), counts.Total), wording.Jobs(counts))
				err = crew.worker.Reserve(ctx, ids)
			}
			return counts.Left() == 0, err
		})
	}
	if made = crew.stop(0); ctx.Err() != nil {
		err = errors.New("interrupted; the same command resumes the batch")
	}
	return ids, made, err
}

func progressBar(done, total int) string {
	const width = 20
	filled := width * done / max(1, total)
	return "[" + strings.Repeat("#", filled) + strings.Repeat("-", width-filled) + "]"
}

func (a *app) printSetbacks(ctx context.Context, db *repo.DB, experiment string, limit int) error {
	setbacks, err := db.Setbacks(ctx, experiment, limit)
	var rows [][]string
	for _, s := range setbacks {
		if s.Run != 0 {
			s.What += fmt.Sprintf(" (run %d)", s.Run)
		}
		reason, _, _ := strings.Cut(s.Reason, "\n")
		rows = append(rows, []string{s.Spec.Name, s.Spec.Solver, s.What, strings.TrimPrefix(reason, s.Spec.Solver+" does not apply: ")})
	}
	a.printTable("  ", rows)
	return err
}

func (a *app) experimentsCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "experiments [NAME]", Short: "Show how far experiments are, or cancel one", Args: cobra.MaximumNArgs(1),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			name := strings.Join(args, "")
			experiments, err := db.Experiments(ctx, name, 0)
			if err == nil {
				err = list(a, asJSON, experiments, "No experiments. `optarium run COLLECTION` starts one.", []string{"NAME", "PROGRESS", "JOBS", "BY", "STARTED"},
					func(e repo.Experiment) []string {
						return []string{e.Name, progressBar(e.Total-e.Left(), e.Total), wording.Jobs(e.JobCounts), e.Author, wording.LocalTime(e.Created)}
					})
			}
			if err == nil && name != "" && !asJSON {
				err = a.printSetbacks(ctx, db, name, 100)
			}
			return err
		}),
	}
	jsonFlag(command, &asJSON)
	command.AddCommand(&cobra.Command{
		Use: "cancel NAME", Short: "End an experiment's unfinished jobs; running it again resumes it", Args: cobra.ExactArgs(1),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			if _, err := db.Experiments(ctx, args[0], 0); err != nil {
				return err
			}
			cancelled, err := db.Cancel(ctx, args[0])
			if err == nil {
				a.printf("%s cancelled.\n", text.Count(cancelled, "job"))
			}
			return err
		}),
	})
	return command
}
