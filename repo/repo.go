// Package repo stores instances, runs and solutions in PostgreSQL. [Open]
// connects to a team's database or to the user's private cluster.
//
// Its structs gain fields over time: use keyed literals.
package repo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

var (
	// ErrNotFound is wrapped by the error for a name, hash or run that the database does not hold.
	ErrNotFound = errors.New("not in the database")
	// ErrDamaged is wrapped by the error for stored bytes that do not have their hash.
	ErrDamaged = errors.New("damaged")
)

// IsRefusal reports whether the database understood a request and refused it, so that trying again will not help.
func IsRefusal(err error) bool {
	failure, ok := errors.AsType[*pgconn.PgError](err)
	return errors.Is(err, ErrNotFound) || errors.Is(err, ErrDamaged) || ok && (pgerrcode.IsIntegrityConstraintViolation(failure.Code) ||
		pgerrcode.IsDataException(failure.Code) || pgerrcode.IsSyntaxErrororAccessRuleViolation(failure.Code) || pgerrcode.IsProgramLimitExceeded(failure.Code))
}

// IsDenied reports whether the connected user lacks the right to a table.
func IsDenied(err error) bool {
	failure, ok := errors.AsType[*pgconn.PgError](err)
	return ok && failure.Code == pgerrcode.InsufficientPrivilege && failure.Routine == "aclcheck_error"
}

// DB is a connection pool to a database with the current schema. It is safe for concurrent use.
type DB struct {
	pool *pgxpool.Pool
}

// Open connects and checks the schema. It starts and migrates the private
// cluster as needed; a team database with another schema gives a *SchemaError.
func Open(ctx context.Context, at Location) (*DB, error) {
	pool, err := connect(ctx, at)
	if err != nil {
		return nil, err
	}
	schema, err := readSchema(ctx, pool)
	switch {
	case err != nil || schema.Current():
	case at.IsPrivate():
		_, err = migrateUp(ctx, pool)
	default:
		err = &SchemaError{schema}
	}
	if err != nil {
		pool.Close()
		return nil, err
	}
	return &DB{pool: pool}, nil
}

// Close releases the connections.
func (db *DB) Close() { db.pool.Close() }

func connect(ctx context.Context, at Location) (*pgxpool.Pool, error) {
	config, err := pgxpool.ParseConfig(at.connectionString())
	if err != nil || hasStrayAt(at.URL) {
		return nil, errUnparsable // the library's error quotes the string
	}
	config.ConnConfig.ConnectTimeout = cmp.Or(config.ConnConfig.ConnectTimeout, 10*time.Second)
	config.ConnConfig.RuntimeParams["application_name"] = "optarium"
	// Compiling a plan takes longer than any of our queries.
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, "SET jit = off")
		return err
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	if at.IsPrivate() {
		err = at.cluster().Ensure(ctx, pool.Ping)
	} else if err = pool.Ping(ctx); err != nil {
		err = fmt.Errorf("cannot reach the database: %s", withoutPassword(err, config.ConnConfig.Password))
	}
	if err != nil {
		pool.Close()
		return nil, err
	}
	return pool, nil
}
