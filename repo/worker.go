package repo

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
)

// Worker takes jobs from the queue and keeps its lease on them. Set the exported fields, then call Start.
type Worker struct {
	// Builds are the solver builds whose jobs it takes from the shared queues.
	Builds []string
	// Slots is how many jobs it runs at once.
	Slots int
	// Do runs a job in a slot, numbered from 0, and stores its run or ends it.
	// With an error, the job goes back into the queue. When ctx ends, it is to return soon.
	Do func(ctx context.Context, slot int, job Job) error

	db     *DB
	id     string
	queues []string
	client *river.Client[pgx.Tx]
	slots  chan int
	quit   context.CancelFunc
	beats  sync.WaitGroup

	mu       sync.Mutex
	active   map[int64]context.CancelFunc // by ticket
	stopping bool
}

// Start begins to take jobs. The caller must Stop the worker.
func (w *Worker) Start(ctx context.Context, db *DB) (err error) {
	w.db, w.id, w.active, w.slots = db, strings.ToLower(rand.Text()), map[int64]context.CancelFunc{}, make(chan int, w.Slots)
	for slot := range w.Slots {
		w.slots <- slot
	}
	queues := map[string]river.QueueConfig{}
	for _, build := range w.Builds {
		queues[buildQueue(build)] = river.QueueConfig{MaxWorkers: w.Slots}
	}
	// One more than the slots, so that the next job is at hand when one is free.
	queues[privateQueue(w.id)] = river.QueueConfig{MaxWorkers: w.Slots + 1}
	w.queues = slices.Collect(maps.Keys(queues))
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(w.work))
	w.client, err = river.NewClient(riverpgxv5.New(db.pool), &river.Config{
		ID: w.id, Queues: queues, Workers: workers, Logger: slog.New(slog.DiscardHandler),
		JobTimeout: -1, RescueStuckJobsAfter: 10 * 365 * 24 * time.Hour, // the lease does both
		FetchCooldown: river.FetchCooldownMin, FetchPollInterval: time.Second,
		ReindexerSchedule: river.NeverSchedule(), // only the owner could
	})
	if err == nil {
		err = w.beat(ctx)
	}
	if err == nil {
		err = w.client.Start(context.WithoutCancel(ctx))
	}
	if err != nil {
		return err
	}
	ctx, w.quit = context.WithCancel(context.WithoutCancel(ctx))
	w.beats.Go(func() {
		for tick := time.Tick(heartbeat); ctx.Err() == nil; {
			select {
			case <-tick:
				_ = w.beat(ctx) // the database may be restarting
			case <-ctx.Done():
			}
		}
	})
	return nil
}

// ID names the worker in a Plan.
func (w *Worker) ID() string { return w.id }

// beat renews the lease, stops the jobs that were cancelled, and sweeps.
func (w *Worker) beat(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, lease/2)
	defer cancel()
	w.mu.Lock()
	active := maps.Clone(w.active)
	w.mu.Unlock()
	tickets := append([]int64{}, slices.Collect(maps.Keys(active))...)
	hostname, _ := os.Hostname()
	rows, _ := w.db.pool.Query(ctx, `WITH renewed AS (
			INSERT INTO workers VALUES ($1, $2, $3, now()) ON CONFLICT (id) DO UPDATE SET tickets = excluded.tickets, seen_at = now()
		) SELECT ticket FROM jobs WHERE ticket = ANY ($3) AND ending = 'cancelled'`, w.id, hostname, tickets)
	cancelled, err := pgx.CollectRows(rows, pgx.RowTo[int64])
	for _, ticket := range cancelled {
		active[ticket]()
	}
	if err == nil {
		_, err = w.db.pool.Exec(ctx, sweep)
	}
	return err
}

func (w *Worker) work(ctx context.Context, t *river.Job[ticket]) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	w.mu.Lock()
	w.active[t.ID] = cancel
	w.mu.Unlock()
	defer func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		delete(w.active, t.ID)
	}()
	// River limits each queue, not their sum. A job that finds no slot soon is left to other workers.
	var slot int
	select {
	case slot = <-w.slots:
		defer func() { w.slots <- slot }()
	case <-time.After(heartbeat):
		return river.JobSnooze(0)
	case <-ctx.Done():
		return river.JobSnooze(0)
	}
	if w.isStopping() {
		return river.JobSnooze(0)
	}
	job := Job{ID: t.Args.Job}
	err := w.db.pool.QueryRow(ctx, "SELECT key, spec FROM jobs j WHERE id = $1 AND ending IS NULL AND NOT EXISTS (SELECT FROM runs WHERE key = j.key)", job.ID).
		Scan(&job.Key, &job.Spec)
	switch {
	case errors.Is(err, pgx.ErrNoRows):
		return nil
	case err == nil && t.Attempt > mostAttempts:
		err = w.db.EndJob(ctx, job.ID, false, fmt.Sprintf("%d workers in turn died while they had it", mostAttempts))
	case err == nil:
		err = w.Do(ctx, slot, job)
	}
	if err != nil {
		select { // or a job that cannot be done here would spin
		case <-ctx.Done():
		case <-time.After(time.Second):
		}
		return river.JobSnooze(0) // which does not count as an attempt
	}
	return nil
}

func (w *Worker) isStopping() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.stopping
}

// Reserve takes over those of the jobs that wait in the shared queues.
func (w *Worker) Reserve(ctx context.Context, ids []int64) error {
	_, err := w.db.pool.Exec(ctx, reserve, ids, privateQueue(w.id))
	return err
}

// Drained reports whether no job is left that this worker could take, now or when another worker dies.
func (w *Worker) Drained(ctx context.Context) (drained bool, err error) {
	err = w.db.pool.QueryRow(ctx, `SELECT NOT EXISTS (SELECT FROM river_job t JOIN jobs j ON j.ticket = t.id
		WHERE t.state IN ('available', 'running', 'retryable', 'scheduled') AND t.queue = ANY ($1)
			AND j.ending IS NULL AND NOT EXISTS (SELECT FROM runs WHERE key = j.key))`, w.queues).Scan(&drained)
	return drained, err
}

// Stop takes no more jobs, lets the running ones go on for the given time, and
// then ends them. Those return to the queue; jobs that only this worker's plan asked for are cancelled.
func (w *Worker) Stop(patience time.Duration) {
	w.mu.Lock()
	w.stopping = true
	w.mu.Unlock()
	const lastWords = 30 * time.Second // after that, the lease takes care of everything
	polite, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	firm, cancel := context.WithTimeout(context.Background(), patience+lastWords)
	defer cancel()
	if w.client.Stop(polite) != nil {
		_ = w.client.StopAndCancel(firm)
	}
	w.quit()
	w.beats.Wait()
	if _, err := w.db.pool.Exec(firm, release, privateQueue(w.id)); err != nil {
		return
	}
	if _, err := w.db.cancel(firm, "j.ticket IN (SELECT id FROM river_job WHERE queue = $1 AND finalized_at IS NULL)", privateQueue(w.id)); err == nil {
		_, _ = w.db.pool.Exec(firm, "DELETE FROM workers WHERE id = $1", w.id)
	}
}
