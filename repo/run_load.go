package repo

import (
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"
)

const (
	summaryColumns = `r.id, r.instance, r.name, r.name_version, i.problem, s.name, r.outcome, r.reason, r.status, r.verified,
		coalesce(r.objective::text, ''), coalesce(r.bound::text, ''), coalesce(r.proved_bound::text, ''), r.started_at,
		r.solve_seconds, r.check_seconds, r.wall_seconds, r.cpu_seconds,
		coalesce((SELECT reason FROM retractions WHERE run = r.id), ''),
		coalesce((SELECT refuting_run FROM contradictions WHERE run = r.id), 0)`
	summaryTables = "runs r JOIN instances i ON i.hash = r.instance JOIN builds s ON s.id = r.solver"
)

func (s *Summary) targets() []any {
	return []any{
		&s.ID, &s.Instance, &s.Name, &s.NameVersion, &s.Problem, &s.Solver, &s.Outcome, &s.Reason, &s.Status, &s.Verified,
		&s.Objective, &s.Bound, &s.ProvedBound, &s.Started,
		&s.Seconds.Solve, &s.Seconds.Check, &s.Seconds.Wall, &s.Seconds.CPU, &s.Retracted, &s.ContradictedBy,
	}
}

// RunFilter selects runs. The zero value selects all.
type RunFilter struct {
	Instance string // a hash
	Solver   string
	Problem  string
	Last     int // if positive, only the newest so many
}

// Runs lists runs, oldest first.
func (db *DB) Runs(ctx context.Context, filter RunFilter) ([]Summary, error) {
	// Planned afresh each time, since the best plan depends on which filters are set.
	rows, _ := db.pool.Query(ctx, "SELECT "+summaryColumns+" FROM "+summaryTables+`
		WHERE ($1 = '' OR r.instance = $1) AND ($2 = '' OR s.name = $2) AND ($3 = '' OR i.problem = $3)
		ORDER BY r.id DESC LIMIT nullif($4::bigint, 0)`, pgx.QueryExecModeExec, filter.Instance, filter.Solver, filter.Problem, max(0, filter.Last))
	runs, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (s Summary, err error) {
		err = row.Scan(s.targets()...)
		return s, err
	})
	slices.Reverse(runs)
	return runs, err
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
			(SELECT json_agg(json_build_object('version', version, 'objective', objective, 'seconds', found_seconds) ORDER BY version)
				FROM solutions WHERE run = r.id),
			(SELECT json_agg(json_build_object('bound', value, 'seconds', found_seconds) ORDER BY step) FROM bounds WHERE run = r.id),
			(SELECT json_object_agg(name, payload) FROM artifacts WHERE run = r.id)
		FROM `+summaryTables+" JOIN builds c ON c.id = r.checker JOIN machines m ON m.id = r.machine WHERE r.id = $1", id).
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
