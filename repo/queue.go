package repo

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
)

const (
	// riverSchema is the version of River's tables that ours go with. Raising it needs a migration of ours too.
	riverSchema = 8
	heartbeat   = 2 * time.Second
	lease       = 12 * time.Second
	// mostAttempts stops a job that kills its workers from going round all of them.
	mostAttempts = 5
)

var leaseSQL = fmt.Sprintf("interval '%d seconds'", int(lease.Seconds()))

// ticket is what River carries: a job's number, and the queue of all workers that have its build.
type ticket struct {
	Job   int64  `json:"job"`
	Queue string `json:"queue"`
	// Own marks a job that only one worker's plan has asked for, and that ends with that worker.
	Own bool `json:"own,omitempty"`
}

func (ticket) Kind() string { return "optarium_run" }

func buildQueue(build string) string    { return fmt.Sprintf("build-%.40s", build) }
func privateQueue(worker string) string { return "worker-" + worker }

// issueTickets queues those of the jobs that are unfinished and not queued.
func issueTickets(ctx context.Context, tx pgx.Tx, ids []int64, worker string) error {
	if _, err := tx.Exec(ctx, `UPDATE river_job t SET args = t.args - 'own' FROM jobs j
		WHERE j.id = ANY ($1) AND t.id = j.ticket AND t.finalized_at IS NULL AND t.args ? 'own'`, ids); err != nil {
		return err
	}
	rows, _ := tx.Query(ctx, `SELECT j.id, j.spec ->> 'build' FROM jobs j WHERE j.id = ANY ($1) AND j.ending IS NULL
		AND NOT EXISTS (SELECT FROM runs WHERE key = j.key) AND NOT EXISTS (SELECT FROM river_job WHERE id = j.ticket AND finalized_at IS NULL)
		ORDER BY j.id`, ids)
	params, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (river.InsertManyParams, error) {
		var t ticket
		var build string
		err := row.Scan(&t.Job, &build)
		t.Queue = buildQueue(build)
		options := &river.InsertOpts{Queue: t.Queue, MaxAttempts: 2 * mostAttempts} // so that River never gives up first
		if worker != "" {
			options.Queue, t.Own = privateQueue(worker), true
		}
		return river.InsertManyParams{Args: t, InsertOpts: options}, err
	})
	if err != nil || len(params) == 0 {
		return err
	}
	client, err := river.NewClient(riverpgxv5.New(nil), &river.Config{})
	if err != nil {
		return err
	}
	inserted, err := client.InsertManyTx(ctx, tx, params)
	if err != nil {
		return err
	}
	tickets := make([]int64, len(inserted))
	for i, result := range inserted {
		tickets[i] = result.Job.ID
	}
	_, err = tx.Exec(ctx, "UPDATE jobs SET ticket = t.id FROM river_job t WHERE t.id = ANY ($1) AND jobs.id = (t.args ->> 'job')::bigint", tickets)
	return err
}

// sweep queues again what dead workers held. After a restart of the database it
// waits for one lease, in which the living can report.
var sweep = `WITH lapsed AS (
		SELECT t.id, t.state FROM river_job t
		WHERE now() - pg_postmaster_start_time() > ` + leaseSQL + ` AND (
			t.state = 'running' AND t.attempted_at < now() - ` + leaseSQL + `
				AND NOT EXISTS (SELECT FROM workers w WHERE t.id = ANY (w.tickets) AND w.seen_at > now() - ` + leaseSQL + `)
			OR t.state = 'available' AND t.queue = ANY (array(SELECT 'worker-' || id FROM workers WHERE seen_at < now() - ` + leaseSQL + `))
		) FOR UPDATE OF t SKIP LOCKED
	), forgotten AS (DELETE FROM workers WHERE seen_at < now() - interval '1 day')
	UPDATE river_job t SET state = 'available', queue = t.args ->> 'queue' FROM lapsed WHERE t.id = lapsed.id`

// reserve moves the waiting tickets of these jobs from the shared queues to a worker's own.
const reserve = `UPDATE river_job t SET queue = $2 FROM jobs j
	WHERE j.id = ANY ($1) AND t.id = j.ticket AND t.state = 'available' AND t.queue = t.args ->> 'queue'`

// release moves the tickets in a worker's own queue that others wait for to the shared queues.
const release = `UPDATE river_job SET queue = args ->> 'queue' WHERE queue = $1 AND finalized_at IS NULL AND NOT args ? 'own'`
