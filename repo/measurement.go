package repo

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
)

// Measurement is what a comparison needs of a run.
type Measurement struct {
	Run      int64
	Instance string
	// Solver is "" for a run of an experiment that left the choice to the host.
	Solver, Version, Build string
	Params                 map[string]string
	Threads                int
	TimeLimit              float64
	MemoryLimit            int64
	Machine                string
	Outcome                Outcome
	Status, Verified       string
	Objective, Bound       string
	Seconds, Wall          float64
	// The objectives of its solutions in turn, and when each was found.
	Objectives []string
	Times      []float64
}

// Measurements returns the timed runs that are not retracted, oldest first.
func (db *DB) Measurements(ctx context.Context, filter RunFilter) ([]Measurement, error) {
	where, args, err := filter.where(ctx, db)
	if err != nil {
		return nil, err
	}
	where += " AND r.origin <> 'submitted' AND r.id NOT IN (SELECT run FROM retractions)"
	entrant, job := "s.name, s.version, s.sha256, r.params", ""
	if filter.Experiment != "" {
		entrant, job = "j.spec ->> 'solver', j.spec ->> 'solver_version', j.spec ->> 'build', j.spec -> 'params'", " JOIN jobs j ON j.key = r.key"
	}
	rows, _ := db.pool.Query(ctx, `
		SELECT r.id, r.instance, `+entrant+`, r.threads, coalesce(r.time_limit_seconds, 0), coalesce(r.memory_limit_bytes, 0),
			m.hostname || ' (' || m.cpu || ')', r.outcome, r.status, r.verified, coalesce(r.objective::text, ''), coalesce(r.bound::text, ''),
			r.solve_seconds, r.wall_seconds, f.objectives, f.times
		FROM `+newestRuns(where)+` JOIN builds s ON s.id = r.solver JOIN machines m ON m.id = r.machine`+job+`, LATERAL (
			SELECT array_agg(coalesce(objective::text, '') ORDER BY version) AS objectives, array_agg(found_seconds ORDER BY version) AS times
			FROM solutions WHERE run = r.id
		) f ORDER BY r.id`, pgx.QueryExecModeExec, args)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Measurement])
}

// Target is an instance of a comparison, with the best that anyone has found.
type Target struct {
	Name, Instance, Sense string
	Best                  string // the objective
	HasSolution           bool
}

// Targets returns a collection's distinct instances, or with no collection those of an experiment's jobs.
func (db *DB) Targets(ctx context.Context, collection Collection, experiments []string) ([]Target, error) {
	rows, _ := db.pool.Query(ctx, `
		SELECT m.name, m.instance, p.sense, coalesce(b.objective::text, ''), b.solution_run IS NOT NULL
		FROM (
			SELECT min(name) AS name, instance FROM (
				SELECT name, instance::text FROM collection_instances WHERE collection = $1 AND collection_version = $2
				UNION ALL
				SELECT j.spec ->> 'name', j.spec ->> 'instance' FROM experiment_jobs e JOIN jobs j ON j.id = e.job WHERE $1 = '' AND e.experiment = ANY ($3)
			) m GROUP BY instance
		) m JOIN best_known b ON b.instance = m.instance JOIN problems p ON p.name = b.problem
		ORDER BY m.name`, collection.Name, collection.Version, experiments)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Target])
}

// Improvement is a run that found a better solution than any before it.
type Improvement struct {
	Run       int64     `json:"run"`
	Name      string    `json:"name"`
	Version   int       `json:"name_version"`
	Objective string    `json:"objective,omitempty"`
	Previous  string    `json:"previous,omitempty"`
	Status    string    `json:"status"`
	Verified  string    `json:"verified"`
	Solver    string    `json:"solver"`
	User      string    `json:"user"`
	Author    string    `json:"author"`
	At        time.Time `json:"at"`
}

// Overview is the size of the database, and its news.
type Overview struct {
	Instances    int           `json:"instances"`
	Collections  int           `json:"collections"`
	Runs         int64         `json:"runs"`
	Estimated    bool          `json:"runs_estimated"` // counting very many would take too long
	Improvements []Improvement `json:"improvements"`   // the newest first
}

// Overview looks for improvements among the newest few thousand runs.
func (db *DB) Overview(ctx context.Context, improvements int) (o Overview, err error) {
	err = db.pool.QueryRow(ctx, `SELECT (SELECT count(*) FROM instances), (SELECT count(*) FROM collections),
		CASE WHEN reltuples > 2e5 THEN reltuples::bigint ELSE (SELECT count(*) FROM runs) END, reltuples > 2e5
		FROM pg_class WHERE oid = 'runs'::regclass`).Scan(&o.Instances, &o.Collections, &o.Runs, &o.Estimated)
	if err != nil {
		return o, err
	}
	const earlier = `FROM solutions e WHERE e.instance = s.instance AND e.run < r.id AND NOT EXISTS (SELECT FROM retractions WHERE run = e.run)`
	rows, _ := db.pool.Query(ctx, `
		SELECT r.id, r.name, r.name_version, coalesce(s.objective::text, ''), coalesce(e.objective::text, ''), r.status, r.verified,
			(SELECT name FROM builds WHERE id = r.solver), r.os_user, r.author, r.ended_at
		FROM (SELECT * FROM runs ORDER BY id DESC LIMIT 2000) r,
		LATERAL (SELECT * FROM solutions WHERE run = r.id ORDER BY version DESC LIMIT 1) s
		LEFT JOIN LATERAL (SELECT e.* `+earlier+` ORDER BY e.score LIMIT 1) e ON true
		WHERE coalesce(s.score < e.score, true) AND NOT EXISTS (SELECT FROM retractions WHERE run = r.id)
		ORDER BY r.id DESC LIMIT $1`, improvements)
	o.Improvements, err = pgx.CollectRows(rows, pgx.RowToStructByPos[Improvement])
	return o, err
}
