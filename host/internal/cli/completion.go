package cli

import (
	"context"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/repo"
)

// nameSource lists words for the shell to offer. On any trouble it offers none.
type nameSource func(context.Context) []string

// completeWith completes a command's first argument.
func (a *app) completeWith(source nameSource, directive cobra.ShellCompDirective) cobra.CompletionFunc {
	return func(command *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, directive
		}
		return a.matching(command.Context(), source, typed), directive
	}
}

func (a *app) completeFlag(command *cobra.Command, flag string, source nameSource) {
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, func(command *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		return a.matching(command.Context(), source, typed), cobra.ShellCompDirectiveNoFileComp
	}))
}

func (a *app) matching(ctx context.Context, source nameSource, typed string) []string {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	a.progress = newProgress(io.Discard)
	names := slices.DeleteFunc(source(ctx), func(name string) bool { return !strings.HasPrefix(name, typed) })
	slices.Sort(names)
	return slices.Compact(names)
}

func (a *app) problemNames(ctx context.Context) (names []string) {
	if plugins, err := a.catalog(ctx); err == nil {
		for _, problem := range plugins.Problems() {
			names = append(names, problem.GetName())
		}
	}
	return names
}

func (a *app) solverNames(ctx context.Context) (names []string) {
	if plugins, err := a.catalog(ctx); err == nil {
		for _, solver := range plugins.Solvers("") {
			names = append(names, solver.GetName())
		}
	}
	return names
}

func (a *app) instanceNames(ctx context.Context) (names []string) {
	if db := a.existingDB(ctx); db != nil {
		instances, _ := db.Instances(ctx, repo.InstanceFilter{})
		for _, in := range instances {
			names = append(names, in.Name)
		}
	}
	return names
}

func (a *app) collectionNames(ctx context.Context) (names []string) {
	if db := a.existingDB(ctx); db != nil {
		collections, _ := db.Collections(ctx)
		for _, c := range collections {
			names = append(names, c.Reference())
		}
	}
	return names
}

// existingDB returns nil rather than create a database for the Tab key.
func (a *app) existingDB(ctx context.Context) *repo.DB {
	if at, err := a.location(); err != nil || !at.Exists() {
		return nil
	}
	db, _ := a.db(ctx)
	return db
}
