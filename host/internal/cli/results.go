package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/optarium/optarium/host/internal/wording"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/text"
)

func (a *app) submitCommand() *cobra.Command {
	var input inputFlags
	var output outputFlags
	var solver, note string
	command := &cobra.Command{
		Use: "submit INSTANCE RESULT", Short: "Check a result that was produced elsewhere, and record it",
		Args: cobra.ExactArgs(2), ValidArgsFunction: a.completeWith(a.instanceNames, cobra.ShellCompDirectiveDefault),
		RunE: a.run(func(ctx context.Context, args []string) error {
			object, claim, in, err := a.readPair(ctx, args[0], args[1], input)
			if err == nil {
				err = a.prepareToStore(ctx, in)
			}
			if err != nil {
				return err
			}
			name, solverVersion, _ := strings.Cut(printableLine(cmp.Or(solver, object.Text("solver"))), "@")
			run, err := pipeline.Submission(ctx, in.checker, in.wire(), claim, cmp.Or(name, "submitted"), solverVersion, version())
			if err != nil {
				return fmt.Errorf("%s: %w", displayPath(args[1]), err)
			}
			if run.Name = in.Name; note != "" {
				run.Notes = append(run.Notes, printable(note))
			}
			return a.storeAndPresent(ctx, in, run, &output)
		}),
	}
	a.addInputFlags(command, &input)
	jsonFlag(command, &output.asJSON)
	command.Flags().StringVar(&solver, "solver", "", "what produced it, as `NAME[@VERSION]` (default: the result's \"solver\")")
	command.Flags().StringVar(&note, "note", "", "where it comes from, such as a paper")
	return command
}

func (a *app) retractCommand() *cobra.Command {
	var reason string
	command := &cobra.Command{
		Use: "retract RUN… --reason TEXT", Short: "Withdraw runs: they stay in the history, but no longer count",
		Args: cobra.MinimumNArgs(1), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			if strings.TrimSpace(reason) == "" {
				return usagef("say why, with --reason TEXT")
			}
			for _, argument := range args {
				id, err := runNumber(argument)
				if err == nil {
					err = db.Retract(ctx, id, printable(reason))
				}
				if err != nil {
					return err
				}
				a.printf("Run %d is retracted.\n", id)
			}
			return nil
		}),
	}
	command.Flags().StringVar(&reason, "reason", "", "why")
	return command
}

// verification is what `verify` found.
type verification struct {
	Confirmed int           `json:"confirmed"`
	False     []verifyFault `json:"false"`
	Unchecked []verifyFault `json:"unchecked"` // no checker is at hand, or it failed
}

type verifyFault struct {
	Run    int64  `json:"run"`
	Reason string `json:"reason"`
}

func (a *app) verifyCommand() *cobra.Command {
	var filter repo.RunFilter
	var retract, asJSON bool
	command := &cobra.Command{
		Use: "verify [COLLECTION|INSTANCE]", Short: "Check stored results again, with today's checker",
		Args: cobra.MaximumNArgs(1), ValidArgsFunction: a.completeWith(a.collectionNames, cobra.ShellCompDirectiveNoFileComp),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) (err error) {
			if len(args) > 0 {
				var ref *repo.Ref
				if filter.Collection, ref, err = collectionOrInstance(ctx, db, args[0]); err != nil {
					return err
				} else if ref != nil {
					filter.Instance = ref.Hash
				}
			}
			found, err := a.verify(ctx, db, filter)
			for _, fault := range found.False {
				if retract && err == nil {
					err = db.Retract(ctx, fault.Run, "found false by optarium verify: "+fault.Reason)
				}
			}
			return cmp.Or(err, a.reportVerification(found, asJSON))
		}),
	}
	command.Flags().StringVar(&filter.Solver, "solver", "", "only runs of the solver with this `NAME`")
	command.Flags().StringVar(&filter.Problem, "problem", "", "only runs on the problem with this `NAME`")
	command.Flags().BoolVar(&retract, "retract", false, "retract the runs that turn out false")
	jsonFlag(command, &asJSON)
	return command
}

func (a *app) verify(ctx context.Context, db *repo.DB, filter repo.RunFilter) (found verification, err error) {
	runs, err := db.Runs(ctx, filter)
	runs = slices.DeleteFunc(runs, func(s repo.Summary) bool { return s.Retracted != "" })
	slices.SortStableFunc(runs, func(a, b repo.Summary) int { return strings.Compare(a.Instance, b.Instance) })
	var in instance
	var instanceErr error
	for i, summary := range runs {
		a.progress.showf("verifying run %d of %d", i+1, len(runs))
		if i == 0 || runs[i-1].Instance != summary.Instance {
			in, instanceErr = a.loadStored(ctx, summary.Ref().String())
		}
		run, err := db.WholeRun(ctx, summary.ID)
		if err = cmp.Or(instanceErr, err); err == nil {
			err = pipeline.Recheck(ctx, in.checker, in.wire(), run)
		}
		switch _, rejected := errors.AsType[*sdk.Rejection](err); {
		case ctx.Err() != nil:
			return found, ctx.Err()
		case err == nil:
			found.Confirmed++
		case rejected || errors.Is(err, repo.ErrDamaged):
			found.False = append(found.False, verifyFault{summary.ID, err.Error()})
		default:
			found.Unchecked = append(found.Unchecked, verifyFault{summary.ID, err.Error()})
		}
	}
	return found, err
}

func (a *app) reportVerification(found verification, asJSON bool) (err error) {
	if asJSON {
		err = a.printJSON(found)
	} else {
		var f wording.Facts
		for _, fault := range slices.Concat(found.False, found.Unchecked) {
			f.Add(fmt.Sprint("run ", fault.Run), fault.Reason)
		}
		a.printTable("", f)
		a.printf("%s confirmed, %d false, %d could not be checked.\n", text.Count(found.Confirmed, "run"), len(found.False), len(found.Unchecked))
	}
	if err == nil && len(found.False)+len(found.Unchecked) > 0 {
		return &exitError{status: exitFailure}
	}
	return err
}
