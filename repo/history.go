package repo

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
)

// Contradiction is a run whose bound or status a checked solution of another refutes.
type Contradiction struct {
	Run, RefutedBy int64
}

// Contradictions lists those on an instance.
func (db *DB) Contradictions(ctx context.Context, instance string) ([]Contradiction, error) {
	rows, _ := db.pool.Query(ctx, "SELECT run, refuting_run FROM contradictions WHERE instance = $1 ORDER BY run", instance)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Contradiction])
}

// SolutionVersion is one entry in an instance's history.
type SolutionVersion struct {
	Version   int       `json:"version"`
	Run       int64     `json:"run"`
	Objective string    `json:"objective,omitempty"`
	Solver    string    `json:"solver"`
	User      string    `json:"user"`
	FoundAt   time.Time `json:"found_at"`
	Seconds   float64   `json:"found_seconds"` // after its run's start
	Payload   string    `json:"solution_sha256"`
	Retracted string    `json:"retracted,omitempty"`
}

// History lists an instance's checked solutions, oldest first: all, or if last is positive the newest so many.
func (db *DB) History(ctx context.Context, instance string, last int) ([]SolutionVersion, error) {
	rows, _ := db.pool.Query(ctx, `
		SELECT s.version, s.run, coalesce(s.objective::text, ''), b.name, r.os_user,
			r.started_at + make_interval(secs => s.found_seconds), s.found_seconds, s.payload, coalesce(x.reason, '')
		FROM solutions s JOIN runs r ON r.id = s.run JOIN builds b ON b.id = r.solver LEFT JOIN retractions x ON x.run = s.run
		WHERE s.instance = $1 AND ($2 <= 0 OR s.version > (SELECT max(version) FROM solutions WHERE instance = $1) - $2) ORDER BY s.version`, instance, last)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[SolutionVersion])
}

// Solution loads one version of an instance's solutions.
func (db *DB) Solution(ctx context.Context, instance string, version int) (found Found, err error) {
	err = db.pool.QueryRow(ctx, "SELECT version, coalesce(objective::text, ''), found_seconds, payload FROM solutions WHERE instance = $1 AND version = $2",
		instance, version).Scan(&found.Version, &found.Objective, &found.Seconds, &found.Hash)
	if err != nil {
		return found, notFound(err, "that version of the solution")
	}
	found.Solution, err = db.Payload(ctx, found.Hash)
	return found, err
}
