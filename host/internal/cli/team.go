package cli

import (
	"context"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

func (a *app) rolesCommand() *cobra.Command {
	return &cobra.Command{
		Use: "roles", Short: "Set up the reader, contributor and admin roles of a team's database, and list their members", Args: cobra.NoArgs,
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, _ []string) error {
			if err := db.SetUpRoles(ctx); err != nil {
				return err
			}
			return a.listTeam(ctx, db)
		}),
	}
}

func (a *app) listTeam(ctx context.Context, db *repo.DB) error {
	team, err := db.Team(ctx)
	if err != nil {
		return err
	}
	return list(a, false, team, "The roles are set up, and have no members. `optarium db grant USER LEVEL` adds one.",
		[]string{"USER", "LEVEL"}, func(m repo.Membership) []string { return []string{m.User, m.Level} })
}

func (a *app) grantCommand() *cobra.Command {
	return &cobra.Command{
		Use: "grant USER reader|contributor|admin|none", Short: "Set a PostgreSQL user's level", Args: cobra.ExactArgs(2),
		RunE: a.withDB(func(ctx context.Context, db *repo.DB, args []string) error {
			user, level := args[0], args[1]
			if level == "none" {
				level = ""
			} else if !slices.Contains(repo.Levels(), level) {
				return usage(text.Unknown("level", level, append(repo.Levels(), "none")))
			}
			if err := db.Grant(ctx, user, level); err != nil {
				return err
			}
			return a.listTeam(ctx, db)
		}),
	}
}

func (a *app) backupCommand() *cobra.Command {
	return &cobra.Command{
		Use: "backup FILE", Short: "Write the whole database to a file", Args: cobra.ExactArgs(1),
		RunE: a.run(func(ctx context.Context, args []string) error {
			at, err := a.location()
			if a.progress.showf("writing %s", args[0]); err == nil {
				err = writeWhole(args[0], func(w io.Writer) error { return repo.Backup(ctx, at, w) })
			}
			if err == nil {
				a.printf("The database is saved in %s.\n", args[0])
			}
			return err
		}),
	}
}

func (a *app) restoreCommand() *cobra.Command {
	return &cobra.Command{
		Use: "restore FILE", Short: "Load a backup into an empty database", Args: cobra.ExactArgs(1),
		RunE: a.run(func(ctx context.Context, args []string) error {
			file, err := os.Open(args[0])
			if err != nil {
				return usage(err)
			}
			defer func() { _ = file.Close() }()
			at, err := a.location()
			if a.progress.showf("restoring %s", args[0]); err == nil {
				err = repo.Restore(ctx, at, file)
			}
			if err == nil {
				a.printf("%s is restored. In a team's database, `optarium db roles` now sets up the rights.\n", args[0])
			}
			return err
		}),
	}
}
