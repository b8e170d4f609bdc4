package cli

import (
	"context"
	"fmt"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
)

func (a *app) exportCommand() *cobra.Command {
	var out, solution string
	var original bool
	command := &cobra.Command{
		Use:   "export INSTANCE",
		Short: "Write a stored instance, or one of its solutions, as a file",
		Example: `  optarium export roads --out roads.json
  optarium export roads --solution best --out points.csv
  optarium export roads --solution 3`,
		Args: cobra.ExactArgs(1), ValidArgsFunction: a.completeWith(a.instanceNames, cobra.ShellCompDirectiveNoFileComp),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			if original {
				return a.exportOriginal(ctx, db, args[0], out)
			}
			in, err := a.loadStored(ctx, args[0])
			var claim *protocol.Claim
			if err == nil && solution != "" {
				claim, err = storedClaim(ctx, db, in, solution)
			}
			if err != nil {
				return err
			}
			return a.writeOut(ctx, in, claim, out)
		}),
	}
	command.Flags().StringVar(&out, "out", "-", "the `FILE`: JSON, or one of the problem's formats such as .csv or .svg")
	command.Flags().StringVar(&solution, "solution", "", "write the result with this solution: a `VERSION` from 'optarium history', or best")
	command.Flags().BoolVar(&original, "original", false, "write the file from which the instance was read")
	command.MarkFlagsMutuallyExclusive("solution", "original")
	return command
}

func (a *app) exportOriginal(ctx context.Context, db *repo.DB, reference, path string) error {
	ref, err := db.Resolve(ctx, reference)
	var data []byte
	if err == nil {
		data, err = db.Original(ctx, ref)
	}
	switch {
	case err != nil:
		return err
	case data == nil:
		return usagef("%s was not read from a file", ref)
	case path == "-":
		_, err = a.stdout.Write(data)
		return err
	}
	return usage(os.WriteFile(path, data, 0o644))
}

// storedClaim returns a solution version, or for "best" the result of the run that first reached the best known one.
func storedClaim(ctx context.Context, db *repo.DB, in instance, version string) (*protocol.Claim, error) {
	if version == "best" {
		claim, err := pipeline.BestClaim(ctx, db, repo.Ref{Name: in.Name, Version: in.Version})
		if err == nil && claim == nil {
			err = fmt.Errorf("a result for %s is %w", in.Name, repo.ErrNotFound)
		}
		return claim, err
	}
	number, _ := strconv.ParseInt(version, 10, 32) // there is no version 0
	found, err := db.Solution(ctx, in.Hash, int(number))
	return &protocol.Claim{Status: string(sdk.Feasible), Objective: found.Objective, Solution: found.Solution}, err
}

// writeOut writes an instance, or with a claim that result, to a file or to stdout.
func (a *app) writeOut(ctx context.Context, in instance, claim *protocol.Claim, path string) error {
	asJSON := func() ([]byte, error) {
		if claim == nil {
			return append(in.JSON(), '\n'), nil
		}
		return pipeline.ResultJSON(in.Hash, claim)
	}
	if path == "-" {
		data, err := asJSON()
		if a.progress.hide(); err == nil {
			_, err = a.stdout.Write(data)
		}
		return err
	}
	if err := (&outputFlags{out: []string{path}}).checkTargets(in.checker.Problem); err != nil {
		return err
	}
	return a.writeFile(ctx, path, in, claim, asJSON)
}
