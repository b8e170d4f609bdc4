package repo

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"

	"github.com/golang-migrate/migrate/v4"
	"github.com/golang-migrate/migrate/v4/database"
	migratepgx "github.com/golang-migrate/migrate/v4/database/pgx/v5"
	"github.com/golang-migrate/migrate/v4/source/iofs"
	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/optarium/optarium/migrations"
)

const (
	migrationsTable = "optarium_migrations"
	// The first key of each kind of advisory lock. The schema's triggers use 1 and 2.
	migrationLock, nameLock, planLock = 0, 1, 3
	oldestServer                      = 14
)

// Schema compares a database's schema version with this program's.
type Schema struct {
	Version int // 0 for an empty database
	Want    int
}

// Current reports whether the two agree.
func (s Schema) Current() bool { return s.Version == s.Want }

// SchemaError is the error for a database that is older or newer than this program.
type SchemaError struct {
	Schema
}

func (e *SchemaError) Error() string {
	switch {
	case e.Version == 0:
		return "the database has no Optarium schema yet; its owner creates one with `optarium db migrate`"
	case e.Version < e.Want:
		return fmt.Sprintf("the database's schema (version %d) is older than this optarium needs (%d); its owner upgrades it with `optarium db migrate`", e.Version, e.Want)
	}
	return fmt.Sprintf("the database's schema (version %d) is newer than this optarium knows (%d); upgrade optarium", e.Version, e.Want)
}

// SchemaVersion returns the version that this program needs.
func SchemaVersion() int {
	files, _ := fs.Glob(migrations.Files, "*.up.sql") // the pattern is valid
	return len(files)
}

// Inspect returns the database's schema version, and changes nothing in it.
func Inspect(ctx context.Context, at Location) (Schema, error) {
	return withPool(ctx, at, readSchema)
}

// Migrate brings the schema up to date, and returns it as it was before.
func Migrate(ctx context.Context, at Location) (Schema, error) {
	return withPool(ctx, at, migrateUp)
}

func withPool(ctx context.Context, at Location, use func(context.Context, *pgxpool.Pool) (Schema, error)) (Schema, error) {
	pool, err := connect(ctx, at)
	if err != nil {
		return Schema{}, err
	}
	defer pool.Close()
	return use(ctx, pool)
}

func readSchema(ctx context.Context, pool *pgxpool.Pool) (Schema, error) {
	schema := Schema{Want: SchemaVersion()}
	// A dirty version was not applied: see package migrations.
	err := pool.QueryRow(ctx, "SELECT version - dirty::int FROM "+migrationsTable).Scan(&schema.Version)
	if failure, ok := errors.AsType[*pgconn.PgError](err); errors.Is(err, pgx.ErrNoRows) || ok && failure.Code == pgerrcode.UndefinedTable {
		err = nil
	}
	return schema, err
}

func migrateUp(ctx context.Context, pool *pgxpool.Pool) (before Schema, err error) {
	lock, err := pgx.ConnectConfig(ctx, pool.Config().ConnConfig)
	if err != nil {
		return before, err
	}
	defer func() { _ = lock.Close(context.WithoutCancel(ctx)) }() // which releases the lock
	var server int
	err = lock.QueryRow(ctx, "SELECT current_setting('server_version_num')::int / 10000 FROM pg_advisory_lock($1, 0)", migrationLock).Scan(&server)
	if err == nil {
		before, err = readSchema(ctx, pool)
	}
	switch {
	case err != nil || before.Current():
		return before, err
	case before.Version > before.Want:
		return before, &SchemaError{before}
	case server < oldestServer:
		return before, fmt.Errorf("the server runs PostgreSQL %d, but Optarium needs %d or later", server, oldestServer)
	}
	if err := migrateRiver(ctx, pool); err != nil {
		return before, fmt.Errorf("creating the tables of the job queue: %w", err)
	}
	if err := applyMigrations(pool.Config().ConnConfig, before.Version); err != nil {
		if failure, ok := errors.AsType[database.Error](err); ok {
			err = failure.OrigErr // without the whole SQL file
		}
		return before, fmt.Errorf("migrating the schema failed, and the failed step changed nothing: %w", err)
	}
	return before, renewRights(ctx, pool)
}

func migrateRiver(ctx context.Context, pool *pgxpool.Pool) error {
	migrator, err := rivermigrate.New(riverpgxv5.New(pool), &rivermigrate.Config{Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	if applied, err := migrator.ExistingVersions(ctx); err != nil || len(applied) >= riverSchema {
		return err
	}
	_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, &rivermigrate.MigrateOpts{TargetVersion: riverSchema})
	return err
}

func applyMigrations(config *pgx.ConnConfig, applied int) error {
	source, err := iofs.New(migrations.Files, ".")
	if err != nil {
		return err
	}
	sqlDB := stdlib.OpenDB(*config)
	defer func() { _ = sqlDB.Close() }()
	driver, err := migratepgx.WithInstance(sqlDB, &migratepgx.Config{MigrationsTable: migrationsTable})
	if err != nil {
		return err
	}
	defer func() { _ = driver.Close() }()
	migrator, err := migrate.NewWithInstance("iofs", source, "pgx5", driver)
	if err != nil {
		return err
	}
	if applied == 0 {
		applied = database.NilVersion
	}
	if err := migrator.Force(applied); err != nil { // forgets a step that failed
		return err
	}
	return migrator.Up()
}
