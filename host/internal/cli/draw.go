package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/protocol"
)

func (a *app) drawCommand() *cobra.Command {
	var input inputFlags
	var out, solution string
	command := &cobra.Command{
		Use:   "draw INSTANCE [RESULT]",
		Short: "Draw an instance with its solution, as SVG",
		Long:  "Draw an instance as SVG: with the result in a file, which is checked first, or a stored\ninstance with its best known result.",
		Args:  cobra.RangeArgs(1, 2), ValidArgsFunction: a.completeWith(a.instanceNames, cobra.ShellCompDirectiveDefault),
		RunE: a.run(func(ctx context.Context, args []string) error {
			in, claim, err := a.toDraw(ctx, args, input, solution)
			if err != nil {
				return err
			}
			path := cmp.Or(out, in.Name+".svg")
			if extension(path) != "svg" {
				return usagef("--out %s: a drawing is an .svg file", path)
			}
			return a.wrote(path, a.writeOut(ctx, in, claim, path))
		}),
	}
	a.addInputFlags(command, &input)
	command.Flags().StringVar(&out, "out", "", "the `FILE` (default: the instance's name with .svg)")
	command.Flags().StringVar(&solution, "solution", "", "a stored solution's `VERSION`, in place of the best")
	return command
}

func (a *app) toDraw(ctx context.Context, args []string, input inputFlags, solution string) (instance, *protocol.Claim, error) {
	if len(args) == 2 {
		_, claim, in, err := a.readPair(ctx, args[0], args[1], input)
		if err != nil {
			return in, nil, err
		}
		verdict, err := in.checker.Check(ctx, in.wire(), claim)
		if verdict.GetRejection() != "" {
			err = fmt.Errorf("%s is rejected: %s", displayPath(args[1]), verdict.GetRejection())
		}
		claim.Status, claim.Objective = verdict.GetStatus(), verdict.GetObjective()
		return in, claim, err
	}
	in, err := a.loadInstance(ctx, args[0], input)
	switch {
	case err != nil:
		return in, nil, err
	case in.Version == 0 && solution != "":
		return in, nil, usagef("--solution needs a stored instance")
	case in.Version == 0:
		return in, nil, nil
	}
	claim, err := storedClaim(ctx, a.database, in, cmp.Or(solution, "best"))
	if solution == "" && errors.Is(err, repo.ErrNotFound) {
		err = nil
	}
	return in, claim, err
}
