package cli

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/wording"
	"github.com/optarium/optarium/repo"
)

func (a *app) runsCommand() *cobra.Command {
	var filter repo.RunFilter
	var asJSON bool
	const lastForPeople = 50
	command := &cobra.Command{
		Use: "runs [INSTANCE]", Short: "List stored runs, oldest first",
		Args: cobra.MaximumNArgs(1), ValidArgsFunction: a.completeWith(a.instanceNames, cobra.ShellCompDirectiveNoFileComp),
	}
	command.RunE = a.run(func(ctx context.Context, args []string) error {
		db, err := a.db(ctx)
		if err == nil && len(args) > 0 {
			var ref repo.Ref
			ref, err = db.Resolve(ctx, args[0])
			filter.Instance = ref.Hash
		}
		if err != nil {
			return err
		}
		shortened := !asJSON && !command.Flags().Changed("last")
		if shortened {
			filter.Last = lastForPeople + 1
		}
		runs, err := db.Runs(ctx, filter)
		if err != nil {
			return err
		}
		if shortened && len(runs) > lastForPeople {
			runs = runs[1:]
			a.noticef("these are the last %d runs; --last 0 shows all", lastForPeople)
		}
		if asJSON {
			return a.printJSON(runListing(runs))
		}
		none := "No runs. `optarium solve FILE` makes one."
		if filter != (repo.RunFilter{Last: filter.Last}) {
			none = "No run matches."
		}
		return list(a, false, runs, none,
			[]string{"RUN", "INSTANCE", "SOLVER", "OUTCOME", "RESULT", "OBJECTIVE", "TIME", "STARTED"}, runRow)
	})
	command.Flags().StringVar(&filter.Solver, "solver", "", "only runs of the solver with this `NAME`")
	command.Flags().StringVar(&filter.Problem, "problem", "", "only runs on the problem with this `NAME`")
	command.Flags().StringVar(&filter.Collection, "collection", "", "only runs on members of the collection with this `NAME`")
	command.Flags().StringVar(&filter.Experiment, "experiment", "", "only runs of the experiment with this `NAME`")
	command.Flags().Int64Var(&filter.Before, "before", 0, "only runs older than `RUN`, for paging")
	command.Flags().IntVar(&filter.Last, "last", 0, fmt.Sprintf("only the newest `N`, or all for 0 (default: %d, with --json all)", lastForPeople))
	jsonFlag(command, &asJSON)
	a.completeFlag(command, "solver", a.solverNames)
	a.completeFlag(command, "problem", a.problemNames)
	return command
}

// listedRun has "objective" even where there is none, so that a table of runs has the same keys in each row.
type listedRun struct {
	repo.Summary
	Objective *string `json:"objective"`
}

func runListing(runs []repo.Summary) []listedRun {
	listing := make([]listedRun, len(runs))
	for i := range runs {
		if listing[i].Summary = runs[i]; runs[i].Objective != "" {
			listing[i].Objective = &runs[i].Objective
		}
	}
	return listing
}

func runRow(s repo.Summary) []string {
	took := wording.Seconds(s.Seconds.Solve)
	if s.Origin == repo.Submitted {
		took = "submitted"
	}
	return []string{
		fmt.Sprint(s.ID), s.Ref().String(), s.Solver, string(s.Outcome), wording.Run(&s).Short,
		wording.Number(s.Objective), took, wording.LocalTime(s.Started),
	}
}

func (a *app) showCommand() *cobra.Command {
	var output outputFlags
	var logOnly bool
	command := &cobra.Command{
		Use: "show RUN", Short: "Show a stored run with its provenance", Args: cobra.ExactArgs(1), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: a.run(func(ctx context.Context, args []string) error { return a.show(ctx, args[0], &output, logOnly) }),
	}
	addOutputFlags(command, &output)
	command.Flags().BoolVar(&logOnly, "log", false, "print only the solver's log")
	return command
}

func runNumber(argument string) (int64, error) {
	id, err := strconv.ParseInt(argument, 10, 64)
	if err != nil {
		return 0, usagef("%q is not a run's number; `optarium runs` lists them", argument)
	}
	return id, nil
}

func (a *app) loadRun(ctx context.Context, argument string) (*repo.Run, error) {
	id, err := runNumber(argument)
	if err != nil {
		return nil, err
	}
	db, err := a.db(ctx)
	if err != nil {
		return nil, err
	}
	return db.Run(ctx, id)
}

func (a *app) show(ctx context.Context, argument string, output *outputFlags, logOnly bool) error {
	run, err := a.loadRun(ctx, argument)
	if err != nil {
		return err
	} else if logOnly {
		a.printf("%s", run.Log)
		return nil
	}
	var in instance
	if !output.asJSON || len(output.out) > 0 {
		switch in, err = a.loadStored(ctx, run.Ref().String()); {
		case err == nil:
			err = output.checkTargets(in.checker.Problem)
		case exitStatus(err) == exitUsage: // the record outlives its plugin
			a.noticef("the answer cannot be put into words: %v", err)
			err = nil
		}
		if err != nil {
			return err
		}
	}
	return a.present(ctx, in, run, output, true)
}

func (a *app) historyCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "history INSTANCE", Short: "List an instance's checked solutions, oldest first",
		Args: cobra.ExactArgs(1), ValidArgsFunction: a.completeWith(a.instanceNames, cobra.ShellCompDirectiveNoFileComp),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			ref, err := db.Resolve(ctx, args[0])
			if err != nil {
				return err
			}
			versions, err := db.History(ctx, ref.Hash, 0)
			if err != nil {
				return err
			}
			return list(a, asJSON, versions, "No solution of this instance is stored.",
				[]string{"VERSION", "OBJECTIVE", "RUN", "SOLVER", "USER", "FOUND", "AFTER", ""}, func(v repo.SolutionVersion) []string {
					remark := ""
					if v.Retracted != "" {
						remark = "retracted: " + v.Retracted
					}
					return []string{fmt.Sprint(v.Version), wording.Number(v.Objective), fmt.Sprint(v.Run), v.Solver, v.User, wording.LocalTime(v.FoundAt), wording.Seconds(v.Seconds), remark}
				})
		}),
	}
	jsonFlag(command, &asJSON)
	return command
}
