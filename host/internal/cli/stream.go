package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"syscall"

	"github.com/optarium/optarium/host/internal/wording"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/process"
	"github.com/optarium/optarium/sdk/protocol"
)

func (a *app) streamCommand() *cobra.Command {
	var problem string
	var params keyValues
	command := &cobra.Command{
		Use:   "stream SOLVER",
		Short: "Run a solver as a filter from stdin to stdout, unchecked and unstored",
		Args:  cobra.ExactArgs(1), ValidArgsFunction: a.completeWith(a.solverNames, cobra.ShellCompDirectiveNoFileComp),
		RunE: a.run(func(ctx context.Context, args []string) error { return a.stream(ctx, args[0], problem, params) }),
	}
	command.Flags().StringVar(&problem, "problem", "", "the problem's `NAME`, if the solver streams several")
	command.Flags().Var(&params, "param", "a parameter of the solver")
	a.completeFlag(command, "problem", a.problemNames)
	return command
}

func (a *app) stream(ctx context.Context, name, problem string, params keyValues) error {
	plugins, err := a.catalog(ctx)
	if err != nil {
		return err
	}
	entries, err := solversNamed(plugins, name, problem)
	if err != nil {
		return err
	}
	solver := entries[0]
	var streamed []string
	for _, s := range entries {
		if s.GetFilter() {
			solver, streamed = s, append(streamed, s.GetProblem())
		}
	}
	if len(streamed) == 0 {
		return usagef("%s cannot work on a stream; use `optarium solve`", solver.GetName())
	} else if len(streamed) > 1 {
		return usagef("%s streams %s; choose with --problem", solver.GetName(), strings.Join(streamed, " and "))
	}
	if _, err := solver.Resolve(params); err != nil {
		return usage(err)
	}
	a.noticef("the output of a stream is neither checked nor stored")
	// The plugin takes the host's place, so the data is never copied and nothing can be left behind.
	args := slices.Concat([]string{solver.Plugin.Path, protocol.FilterCommand, solver.GetName(), solver.GetProblem()}, wording.Assignments(params))
	return fmt.Errorf("starting %s: %w", solver.Plugin.Path, syscall.Exec(solver.Plugin.Path, args, process.Environment()))
}
