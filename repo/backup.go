package repo

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/optarium/optarium/repo/internal/cluster"
)

// Backup writes the whole database to w, in pg_dump's custom format. Roles are not part of it.
func Backup(ctx context.Context, at Location, w io.Writer) error {
	_, err := withPool(ctx, at, func(ctx context.Context, _ *pgxpool.Pool) (Schema, error) {
		return Schema{}, runTool(ctx, at, nil, w, "pg_dump", "--format=custom", "--no-owner", "--no-privileges")
	})
	return err
}

// Restore loads a backup, all or nothing, into a database that holds no instances, and then migrates it.
func Restore(ctx context.Context, at Location, r io.Reader) error {
	_, err := withPool(ctx, at, func(ctx context.Context, pool *pgxpool.Pool) (Schema, error) {
		schema, err := readSchema(ctx, pool)
		inUse := false
		if err == nil && schema.Version > 0 {
			err = pool.QueryRow(ctx, "SELECT EXISTS (SELECT FROM payloads) OR EXISTS (SELECT FROM collections)").Scan(&inUse)
		}
		switch {
		case err != nil:
			return schema, err
		case inUse:
			return schema, errors.New("this database is not empty, and a restore would replace its history; " +
				"restore into a new database, or merge with `optarium collections export --results` and `import`")
		}
		if err := runTool(ctx, at, r, nil, "pg_restore", "--single-transaction", "--no-owner", "--no-privileges", "--clean", "--if-exists"); err != nil {
			return schema, err
		}
		return migrateUp(ctx, pool)
	})
	return err
}

// runTool passes the password in the environment, since other users can read a command line.
func runTool(ctx context.Context, at Location, stdin io.Reader, stdout io.Writer, tool string, args ...string) error {
	url, err := at.PublicURL()
	if err != nil {
		return err
	}
	command := exec.CommandContext(ctx, cluster.Tool(tool), append(args, "--no-password", "--dbname", url)...)
	var messages bytes.Buffer
	command.Stdin, command.Stdout, command.Stderr, command.Env = stdin, stdout, &messages, os.Environ()
	if config, err := pgconn.ParseConfig(at.connectionString()); err == nil && config.Password != "" {
		command.Env = append(command.Env, "PGPASSWORD="+config.Password)
	}
	if err := command.Run(); err != nil {
		return fmt.Errorf("%s: %w\n%s", tool, err, bytes.TrimSpace(messages.Bytes()))
	}
	return nil
}
