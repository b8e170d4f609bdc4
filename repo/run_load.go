package repo

import (
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"
)

const (
	summaryColumns = `r.id, r.instance, r.name, r.name_version, i.problem, s.name, r.origin, r.outcome, r.reason, r.status, r.verified,
		coalesce(r.objective::text, ''), coalesce(r.bound::text, ''), coalesce(r.proved_bound::text, ''), r.started_at,
		r.solve_seconds, r.check_seconds, r.wall_seconds, r.cpu_seconds,
		coalesce((SELECT reason FROM retractions WHERE run = r.id), ''),
		coalesce((SELECT refuting_run FROM contradictions WHERE run = r.id), 0)`
	summaryJoins = " JOIN instances i ON i.hash = r.instance JOIN builds s ON s.id = r.solver"
)

func (s *Summary) targets() []any {
	return []any{
		&s.ID, &s.Instance, &s.Name, &s.NameVersion, &s.Problem, &s.Solver, &s.Origin, &s.Outcome, &s.Reason, &s.Status, &s.Verified,
		&s.Objective, &s.Bound, &s.ProvedBound, &s.Started,
		&s.Seconds.Solve, &s.Seconds.Check, &s.Seconds.Wall, &s.Seconds.CPU, &s.Retracted, &s.ContradictedBy,
	}
}

// RunFilter selects runs. The zero value selects all.
type RunFilter struct {
	Instance   string // a hash
	Solver     string
	Problem    string
	Collection string // NAME or NAME@VERSION
	Experiment string
	Before     int64 // if positive, only runs with a lower ID
	Last       int   // if positive, only the newest so many
}

// where returns the filter as a condition on the runs r.
func (f RunFilter) where(ctx context.Context, db *DB) (condition string, args pgx.NamedArgs, err error) {
	// Given as lists, these two let the planner see how many runs they select.
	var members []string
	var builds []int64
	if f.Collection != "" {
		var c Collection
		if c, err = db.Collection(ctx, f.Collection); err == nil {
			err = db.pool.QueryRow(ctx, "SELECT array(SELECT instance::text FROM collection_instances WHERE collection = $1 AND collection_version = $2)", c.Name, c.Version).Scan(&members)
		}
	}
	if f.Solver != "" && err == nil {
		err = db.pool.QueryRow(ctx, "SELECT array(SELECT id FROM builds WHERE name = $1)", f.Solver).Scan(&builds)
	}
	if f.Experiment != "" && err == nil {
		err = notFound(db.pool.QueryRow(ctx, "SELECT FROM experiments WHERE name = $1", f.Experiment).Scan(), fmt.Sprintf("the experiment %q", f.Experiment))
	}
	condition = "true"
	for _, part := range []struct {
		applies bool
		sql     string
	}{
		{f.Instance != "", "r.instance = @instance::text"},
		{f.Solver != "", "r.solver = ANY (@builds::bigint[])"},
		{f.Problem != "", "r.instance IN (SELECT hash FROM instances WHERE problem = @problem)"},
		{f.Collection != "", "r.instance = ANY (@members::text[])"},
		{f.Experiment != "", "r.id IN (SELECT run FROM experiment_runs WHERE experiment = @experiment)"},
		{f.Before > 0, "r.id < @before"},
	} {
		if part.applies {
			condition += " AND " + part.sql
		}
	}
	return condition, pgx.NamedArgs{
		"instance": f.Instance, "builds": builds, "problem": f.Problem, "members": members,
		"experiment": f.Experiment, "before": f.Before, "last": max(0, f.Last),
	}, err
}

// newestRuns chooses the rows before anything is joined to them.
func newestRuns(where string) string {
	return "(SELECT * FROM runs r WHERE " + where + " ORDER BY r.id DESC LIMIT nullif(@last::bigint, 0)) r"
}

// Runs lists runs, oldest first. It loads no payload.
func (db *DB) Runs(ctx context.Context, filter RunFilter) ([]Summary, error) {
	where, args, err := filter.where(ctx, db)
	if err != nil {
		return nil, err
	}
	// Planned afresh each time, since the best plan depends on the values.
	rows, _ := db.pool.Query(ctx, "SELECT "+summaryColumns+" FROM "+newestRuns(where)+summaryJoins+" ORDER BY r.id DESC", pgx.QueryExecModeExec, args)
	runs, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (s Summary, err error) {
		err = row.Scan(s.targets()...)
		return s, err
	})
	slices.Reverse(runs)
	return runs, err
}

// WholeRun is Run with the payloads of all its solutions.
func (db *DB) WholeRun(ctx context.Context, id int64) (*Run, error) {
	run, err := db.Run(ctx, id)
	for i := 0; err == nil && i < len(run.Found); i++ {
		run.Found[i].Solution, err = db.Payload(ctx, run.Found[i].Hash)
	}
	return run, err
}

// Run loads a run with its result, log and artifacts.
func (db *DB) Run(ctx context.Context, id int64) (*Run, error) {
	run := &Run{Artifacts: map[string][]byte{}}
	p := &run.Provenance
	var solution, certificate, log string
	var artifacts map[string]string
	err := db.pool.QueryRow(ctx, "SELECT "+summaryColumns+`, r.key, r.choice, r.notes,
			s.version, s.sha256, s.revision, c.name, c.version, c.sha256, c.revision, r.host_version, r.params, r.seed, r.threads,
			coalesce(r.time_limit_seconds, 0), coalesce(r.memory_limit_bytes, 0), m.hostname, m.platform, m.cpu, m.cores, m.memory_bytes,
			r.os_user, r.author, r.ended_at, coalesce(r.peak_memory_bytes, 0),
			coalesce(r.solution::text, ''), coalesce(r.certificate::text, ''), coalesce(r.log::text, ''),
			(SELECT json_agg(json_build_object('version', version, 'objective', objective, 'seconds', found_seconds, 'solution_sha256', payload) ORDER BY version)
				FROM solutions WHERE run = r.id),
			(SELECT json_agg(json_build_object('bound', value, 'seconds', found_seconds) ORDER BY step) FROM bounds WHERE run = r.id),
			(SELECT json_object_agg(name, payload) FROM artifacts WHERE run = r.id)
		FROM runs r`+summaryJoins+" JOIN builds c ON c.id = r.checker JOIN machines m ON m.id = r.machine WHERE r.id = $1", id).
		Scan(append(run.targets(), &run.Key, &run.Choice, &run.Notes,
			&p.SolverVersion, &p.SolverSHA256, &p.SolverRevision, &p.Checker, &p.CheckerVersion, &p.CheckerSHA256, &p.CheckerRevision,
			&p.HostVersion, &p.Params, &p.Seed, &p.Threads, &p.TimeLimit, &p.MemoryLimit,
			&p.Machine.Hostname, &p.Machine.Platform, &p.Machine.CPU, &p.Machine.Cores, &p.Machine.Memory,
			&p.User, &p.Author, &p.Ended, &p.PeakMemory, &solution, &certificate, &log, &run.Found, &run.Bounds, &artifacts)...)
	if err != nil {
		return nil, notFound(err, fmt.Sprintf("run %d", id))
	}
	for target, hash := range map[*[]byte]string{&run.Solution: solution, &run.Certificate: certificate, &run.Log: log} {
		if *target, err = db.Payload(ctx, hash); err != nil {
			return nil, err
		}
	}
	for name, hash := range artifacts {
		if run.Artifacts[name], err = db.Payload(ctx, hash); err != nil {
			return nil, err
		}
	}
	return run, nil
}
