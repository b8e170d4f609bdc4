package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/repo"
)

func (a *app) dbCommand() *cobra.Command {
	located := func(use, short string, do func(context.Context, repo.Location) error) *cobra.Command {
		return &cobra.Command{Use: use, Short: short, Args: cobra.NoArgs, RunE: a.run(func(ctx context.Context, _ []string) error {
			at, err := a.location()
			if err != nil {
				return err
			}
			return do(ctx, at)
		})}
	}
	return group("db", "Look after the database",
		located("url", "Print the database's URL, without a password, starting the private cluster if need be", a.printURL),
		located("status", "Show which database is in use, and its schema version", a.printStatus),
		located("migrate", "Create or upgrade the schema of a team's database", a.migrate),
		located("stop", "Stop the private cluster", a.stopCluster),
		a.rolesCommand(), a.grantCommand(), a.backupCommand(), a.restoreCommand(),
		&cobra.Command{
			Use: "add FILE…", Short: "Check and store runs that were saved to files when the database failed", Args: cobra.MinimumNArgs(1),
			RunE: a.run(func(ctx context.Context, paths []string) (err error) {
				for _, path := range paths {
					err = errors.Join(err, a.addRescued(ctx, path))
				}
				return err
			}),
		},
	)
}

func (a *app) printURL(ctx context.Context, at repo.Location) error {
	url, err := at.PublicURL()
	if err == nil && at.IsPrivate() {
		_, err = a.db(ctx)
	}
	if err == nil {
		a.printf("%s\n", url)
	}
	return err
}

func (a *app) printStatus(ctx context.Context, at repo.Location) error {
	url, err := at.PublicURL()
	if err != nil {
		return err
	}
	kind := "a team's, from OPTARIUM_DATABASE_URL"
	if at.IsPrivate() {
		kind = "private, under " + at.Home
		if _, err := a.db(ctx); err != nil {
			return err
		}
	}
	schema, err := repo.Inspect(ctx, at)
	if err != nil {
		return err
	}
	a.printTable("", [][]string{{"database", kind}, {"url", url}, {"schema", fmt.Sprintf("version %d", schema.Version)}})
	if !schema.Current() {
		return &repo.SchemaError{Schema: schema}
	}
	return nil
}

func (a *app) migrate(ctx context.Context, at repo.Location) error {
	switch before, err := repo.Migrate(ctx, at); {
	case err != nil:
		return err
	case before.Current():
		a.printf("The schema is up to date, at version %d.\n", before.Want)
	default:
		a.printf("The schema went from version %d to %d.\n", before.Version, before.Want)
	}
	return nil
}

func (a *app) stopCluster(ctx context.Context, at repo.Location) error {
	switch wasRunning, err := at.Stop(ctx); {
	case err != nil:
		return err
	case wasRunning:
		a.printf("The private database has stopped. The next command that needs it starts it again.\n")
	default:
		a.printf("The private database is not running.\n")
	}
	return nil
}
