package repo

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"time"

	"github.com/jackc/pgx/v5"
)

// JobSpec is one run to make. Two specs that differ only in Name, NameVersion
// or SolverVersion are the same job.
type JobSpec struct {
	Instance    string `json:"instance"`
	Name        string `json:"name"`
	NameVersion int    `json:"name_version"`
	Problem     string `json:"problem"`
	// Solver is "" for the host's own choice; Build then stands for all that it chooses from.
	Solver        string            `json:"solver"`
	SolverVersion string            `json:"solver_version"`
	Build         string            `json:"build"`
	Params        map[string]string `json:"params"`
	Seed          int64             `json:"seed"`
	Threads       int               `json:"threads"`
	TimeLimit     time.Duration     `json:"time_limit_ns"`
	MemoryLimit   int64             `json:"memory_limit_bytes"`
	Repeat        int               `json:"repeat"`
}

// identity is stored, so its form must never change.
func (s JobSpec) identity() string {
	params := map[string]string{}
	maps.Copy(params, s.Params)
	encoded, _ := json.Marshal([]any{s.Instance, s.Solver, s.Build, params, s.Seed, s.Threads, s.TimeLimit, s.MemoryLimit, s.Repeat}) // plain data
	return hashOf(encoded)
}

// Job is a spec that a worker has been given.
type Job struct {
	ID   int64
	Key  string // for its run
	Spec JobSpec
}

// Plan is a batch to start.
type Plan struct {
	Experiment string
	Jobs       []JobSpec
	// Again asks for new runs of the jobs that are done already.
	Again bool
	// Worker, if set, reserves the jobs for the worker with this ID. Otherwise they go to any that has the build.
	Worker string
}

// Enqueue adds a plan's jobs to its experiment, and queues those that are
// neither done nor on their way. It returns the IDs of all of them.
func (db *DB) Enqueue(ctx context.Context, plan Plan) (ids []int64, err error) {
	var identities []string
	var specs []JobSpec
	seen := map[string]bool{}
	for _, spec := range plan.Jobs {
		if identity := spec.identity(); !seen[identity] {
			seen[identity], identities, specs = true, append(identities, identity), append(specs, spec)
		}
	}
	const latest = "LATERAL (SELECT * FROM jobs WHERE identity = p.identity ORDER BY generation DESC LIMIT 1) j"
	err = pgx.BeginFunc(ctx, db.pool, func(tx pgx.Tx) error {
		batch := &pgx.Batch{}
		batch.Queue("SELECT pg_advisory_xact_lock($1, 0)", planLock)
		batch.Queue("INSERT INTO experiments (name) VALUES ($1) ON CONFLICT DO NOTHING", plan.Experiment)
		batch.Queue(`INSERT INTO jobs (identity, generation, spec)
			SELECT p.identity, coalesce(j.generation + 1, 0), p.spec
			FROM unnest($1::text[], $2::jsonb[]) WITH ORDINALITY p (identity, spec, position) LEFT JOIN `+latest+` ON true
			WHERE j.id IS NULL OR EXISTS (SELECT FROM runs r WHERE r.key = j.key AND ($3 OR EXISTS (SELECT FROM retractions WHERE run = r.id)))
			ORDER BY p.position`, identities, specs, plan.Again)
		batch.Queue(`INSERT INTO experiment_jobs SELECT $1, j.identity, j.id FROM unnest($2::text[]) p (identity), `+latest+`
			ON CONFLICT (experiment, identity) DO UPDATE SET job = excluded.job RETURNING job`, plan.Experiment, identities).
			Query(func(rows pgx.Rows) (err error) {
				ids, err = pgx.CollectRows(rows, pgx.RowTo[int64])
				return err
			})
		if err := tx.SendBatch(ctx, batch).Close(); err != nil {
			return err
		}
		if _, err := tx.Exec(ctx, "UPDATE jobs SET ending = NULL, reason = '' WHERE id = ANY ($1) AND (ending <> 'declined' OR ending IS NOT NULL AND $2)", ids, plan.Again); err != nil {
			return err
		}
		return issueTickets(ctx, tx, ids, plan.Worker)
	})
	return ids, err
}

// JobCounts tells how far a set of jobs is.
type JobCounts struct {
	Total     int `json:"jobs"`
	Done      int `json:"done"`     // with a run, whatever its outcome
	Faulty    int `json:"faulty"`   // of those, crashed or rejected
	Declined  int `json:"declined"` // the solver does not apply
	Failed    int `json:"failed"`   // no run could be made
	Cancelled int `json:"cancelled"`
	Running   int `json:"running"`
	Queued    int `json:"queued"`
}

// Left returns the number of jobs that are still to finish.
func (c JobCounts) Left() int { return c.Running + c.Queued }

// A job that a dead worker holds counts as queued, which it is about to be again.
var jobStates = `SELECT j.id, r.outcome, CASE
		WHEN r.id IS NOT NULL THEN 'done'
		WHEN j.ending IS NOT NULL THEN j.ending
		WHEN t.state = 'running' AND (t.attempted_at > now() - ` + leaseSQL + ` OR EXISTS (SELECT FROM workers w WHERE t.id = ANY (w.tickets) AND w.seen_at > now() - ` + leaseSQL + `)) THEN 'running'
		WHEN t.finalized_at IS NULL AND t.id IS NOT NULL THEN 'queued'
		ELSE 'failed'
	END AS state FROM jobs j LEFT JOIN runs r ON r.key = j.key LEFT JOIN river_job t ON t.id = j.ticket`

const countStates = `count(s.id), count(*) FILTER (WHERE state = 'done'), count(*) FILTER (WHERE outcome IN ('crashed', 'rejected')),
	count(*) FILTER (WHERE state = 'declined'), count(*) FILTER (WHERE state = 'failed'), count(*) FILTER (WHERE state = 'cancelled'),
	count(*) FILTER (WHERE state = 'running'), count(*) FILTER (WHERE state = 'queued')`

// CountJobs returns the state of the jobs that Enqueue returned.
func (db *DB) CountJobs(ctx context.Context, ids []int64) (JobCounts, error) {
	rows, _ := db.pool.Query(ctx, "SELECT "+countStates+" FROM ("+jobStates+" WHERE j.id = ANY ($1)) s", ids)
	return pgx.CollectOneRow(rows, pgx.RowToStructByPos[JobCounts])
}

// WaitingJobs returns how many jobs wait in the queues that workers share.
func (db *DB) WaitingJobs(ctx context.Context) (waiting int, err error) {
	err = db.pool.QueryRow(ctx, "SELECT count(*) FROM river_job WHERE state = 'available' AND queue = args ->> 'queue'").Scan(&waiting)
	return waiting, err
}

// Experiment is a named set of jobs.
type Experiment struct {
	Name    string    `json:"name"`
	Author  string    `json:"author"`
	Created time.Time `json:"created"`
	JobCounts
}

// Experiments lists the experiment with this name, or for "" the newest so many, oldest first. A limit of 0 is none.
func (db *DB) Experiments(ctx context.Context, name string, limit int) ([]Experiment, error) {
	rows, _ := db.pool.Query(ctx, `SELECT e.name, e.author, e.created_at, c.*
		FROM (SELECT * FROM experiments WHERE $1 IN ('', name) ORDER BY created_at DESC LIMIT nullif($2::bigint, 0)) e,
		LATERAL (SELECT `+countStates+` FROM experiment_jobs m JOIN (`+jobStates+`) s ON s.id = m.job WHERE m.experiment = e.name) c
		ORDER BY e.created_at`, name, limit)
	experiments, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Experiment])
	if err == nil && name != "" && len(experiments) == 0 {
		err = fmt.Errorf("the experiment %q is %w", name, ErrNotFound)
	}
	return experiments, err
}

// Setback is a job that gave no usable run.
type Setback struct {
	Spec   JobSpec `json:"job"`
	Run    int64   `json:"run,omitzero"`
	What   string  `json:"what"` // "declined", "failed", "crashed" or "rejected"
	Reason string  `json:"reason"`
}

// Setbacks lists the first of an experiment's jobs that gave no usable run, declined ones last.
func (db *DB) Setbacks(ctx context.Context, experiment string, limit int) ([]Setback, error) {
	rows, _ := db.pool.Query(ctx, `SELECT j.spec, coalesce(r.id, 0), coalesce(r.outcome, j.ending), coalesce(r.reason, j.reason)
		FROM experiment_jobs m JOIN jobs j ON j.id = m.job LEFT JOIN runs r ON r.key = j.key
		WHERE m.experiment = $1 AND coalesce(r.outcome, j.ending) IN ('declined', 'failed', 'crashed', 'rejected')
		ORDER BY j.ending IS NOT DISTINCT FROM 'declined', j.id LIMIT $2`, experiment, limit)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Setback])
}

// Cancel ends an experiment's unfinished jobs, and returns how many. Running
// ones stop within seconds. Enqueueing the plan again resumes it.
func (db *DB) Cancel(ctx context.Context, experiment string) (int, error) {
	return db.cancel(ctx, "j.id IN (SELECT job FROM experiment_jobs WHERE experiment = $1)", experiment)
}

func (db *DB) cancel(ctx context.Context, condition string, arg any) (cancelled int, err error) {
	err = db.pool.QueryRow(ctx, `WITH ended AS (
			UPDATE jobs j SET ending = 'cancelled' WHERE `+condition+` AND ending IS NULL AND NOT EXISTS (SELECT FROM runs WHERE key = j.key) RETURNING ticket
		), dropped AS (DELETE FROM river_job WHERE id IN (SELECT ticket FROM ended) AND state <> 'running')
		SELECT count(*) FROM ended`, arg).Scan(&cancelled)
	return cancelled, err
}

// EndJob records that a job ended without a run: its solver declined, or else it failed.
func (db *DB) EndJob(ctx context.Context, id int64, declined bool, reason string) error {
	_, err := db.pool.Exec(ctx, "UPDATE jobs SET ending = CASE WHEN $2 THEN 'declined' ELSE 'failed' END, reason = $3 WHERE id = $1", id, declined, reason)
	return err
}
