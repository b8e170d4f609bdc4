package repo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/jackc/pgx/v5"
)

const insertRun = `
INSERT INTO runs (key, instance, sign, name, name_version, solver, checker, host_version, choice, params, seed, threads,
	time_limit_seconds, memory_limit_bytes, machine, os_user, started_at, ended_at,
	wall_seconds, cpu_seconds, solve_seconds, check_seconds, peak_memory_bytes,
	origin, outcome, reason, status, verified, objective, bound, proved_bound, solution, certificate, notes, log)
VALUES (@key, @instance::text, (SELECT sign FROM instances WHERE hash = @instance::text), @name, @name_version,
	(SELECT id FROM builds WHERE (name, version, sha256, revision) = (@solver, @solver_version, @solver_sha256::text, @solver_revision)),
	(SELECT id FROM builds WHERE (name, version, sha256, revision) = (@checker, @checker_version, @checker_sha256::text, @checker_revision)),
	@host_version, @choice, coalesce(@params::jsonb, '{}'), @seed, @threads, nullif(@time_limit::float8, 0), nullif(@memory_limit::bigint, 0),
	(SELECT id FROM machines WHERE (hostname, platform, cpu, cores, memory_bytes) = (@hostname, @platform, @cpu, @cores, @memory)),
	@user, @started, @ended, @wall, @cpu_seconds, @solve, @check, nullif(@peak_memory::bigint, 0),
	@origin, @outcome, @reason, @status, @verified, nullif(@objective, ''), nullif(@bound, ''), nullif(@proved_bound, ''),
	@solution::text, @certificate::text, coalesce(@notes::text[], '{}'), @log::text)
ON CONFLICT (key) DO NOTHING RETURNING id, author`

// SaveRun stores a finished run with its instance and solutions, all or nothing,
// and fills in the numbers that the database gave them. A run that is already
// stored only gets its ID.
func (db *DB) SaveRun(ctx context.Context, in *Instance, run *Run) error {
	stored := *run
	stored.Found = append([]Found(nil), run.Found...)
	if run.Origin == Imported { // two databases can each have made a run for the same job
		err := db.pool.QueryRow(ctx, "SELECT coalesce((SELECT key || '/' || $3 FROM runs WHERE key = $1 AND started_at <> $2), $1)",
			run.Key, run.Started, strconv.FormatInt(run.Started.UnixMicro(), 10)).Scan(&stored.Key)
		if err != nil {
			return err
		}
	}
	err := pgx.BeginFunc(ctx, db.pool, func(tx pgx.Tx) error { return saveRun(ctx, tx, in, &stored) })
	if errors.Is(err, pgx.ErrNoRows) { // from the conflict on its key
		err = db.pool.QueryRow(ctx, "SELECT id, name_version FROM runs WHERE key = $1", stored.Key).Scan(&stored.ID, &stored.NameVersion)
	}
	if err == nil {
		*run = stored
	}
	return err
}

func saveRun(ctx context.Context, tx pgx.Tx, in *Instance, run *Run) error {
	payloads, p := payloadSet{}, &run.Provenance
	args := pgx.NamedArgs{
		"key": run.Key, "instance": in.Hash, "name": in.Name, "choice": run.Choice, "host_version": p.HostVersion,
		"solver": run.Solver, "solver_version": p.SolverVersion, "solver_sha256": p.SolverSHA256, "solver_revision": p.SolverRevision,
		"checker": p.Checker, "checker_version": p.CheckerVersion, "checker_sha256": p.CheckerSHA256, "checker_revision": p.CheckerRevision,
		"params": p.Params, "seed": p.Seed, "threads": p.Threads, "time_limit": p.TimeLimit, "memory_limit": p.MemoryLimit,
		"hostname": p.Machine.Hostname, "platform": p.Machine.Platform, "cpu": p.Machine.CPU, "cores": p.Machine.Cores, "memory": p.Machine.Memory,
		"user": p.User, "started": run.Started, "ended": p.Ended, "peak_memory": p.PeakMemory,
		"wall": run.Seconds.Wall, "cpu_seconds": run.Seconds.CPU, "solve": run.Seconds.Solve, "check": run.Seconds.Check,
		"origin": cmp.Or(run.Origin, Solved), "outcome": run.Outcome, "reason": run.Reason, "status": run.Status, "verified": run.Verified,
		"objective": run.Objective, "bound": run.Bound, "proved_bound": run.ProvedBound, "notes": run.Notes,
		"solution": payloads.add(run.Solution), "certificate": payloads.add(run.Certificate), "log": payloads.add(run.Log),
	}
	details := detailBatch(in.Hash, run, payloads)
	saved, err := saveInstance(ctx, tx, in, payloads)
	if err != nil {
		return err
	}
	args["name_version"], run.NameVersion = saved.Version, saved.Version
	batch := &pgx.Batch{}
	const insertBuild = "INSERT INTO builds (name, version, sha256, revision) VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING"
	batch.Queue(insertBuild, p.Checker, p.CheckerVersion, p.CheckerSHA256, p.CheckerRevision)
	batch.Queue(insertBuild, run.Solver, p.SolverVersion, p.SolverSHA256, p.SolverRevision)
	batch.Queue(`INSERT INTO machines (hostname, platform, cpu, cores, memory_bytes)
		VALUES (@hostname, @platform, @cpu, @cores, @memory) ON CONFLICT DO NOTHING`, args)
	batch.Queue(insertRun, args).QueryRow(func(row pgx.Row) error { return row.Scan(&run.ID, &p.Author) })
	if err := tx.SendBatch(ctx, batch).Close(); err != nil {
		return err
	}
	return tx.SendBatch(ctx, details).Close()
}

// detailBatch inserts the rows that refer to the run, whose ID is read when the batch is sent.
func detailBatch(instance string, run *Run, payloads payloadSet) *pgx.Batch {
	batch := &pgx.Batch{}
	for i := range run.Found {
		found := &run.Found[i]
		batch.Queue(`INSERT INTO solutions (instance, run, sign, objective, payload, found_seconds)
			SELECT hash, $2, sign, nullif($3, ''), $4, $5 FROM instances WHERE hash = $1 RETURNING version`,
			instance, &run.ID, found.Objective, payloads.add(found.Solution), found.Seconds).
			QueryRow(func(row pgx.Row) error { return row.Scan(&found.Version) })
	}
	for step, bound := range run.Bounds {
		batch.Queue("INSERT INTO bounds VALUES ($1, $2, $3, $4)", &run.ID, step, bound.Value, bound.Seconds)
	}
	for name, data := range run.Artifacts {
		batch.Queue("INSERT INTO artifacts VALUES ($1, $2, $3)", &run.ID, name, payloads.add(data))
	}
	if run.Retracted != "" {
		batch.Queue("INSERT INTO retractions (run, reason) VALUES ($1, $2)", &run.ID, run.Retracted)
	}
	return batch
}

// Retract withdraws a run, so that its solutions and bounds no longer count. It stays in the history.
func (db *DB) Retract(ctx context.Context, id int64, reason string) error {
	var retracted int64
	err := db.pool.QueryRow(ctx, "INSERT INTO retractions (run, reason) SELECT id, $2 FROM runs WHERE id = $1 ON CONFLICT DO NOTHING RETURNING run",
		id, reason).Scan(&retracted)
	if errors.Is(err, pgx.ErrNoRows) {
		return fmt.Errorf("run %d is retracted already, or %w", id, ErrNotFound)
	}
	return err
}
