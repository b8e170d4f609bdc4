package highs

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"strconv"
	"time"
)

// patience is how long a worker gets to stop by itself.
const patience = 400 * time.Millisecond

// Session solves one model repeatedly. Between solves the caller may add columns
// and rows and change costs and limits, and an LP then starts from its last
// basis. A Session is for one goroutine; several run in parallel.
type Session struct {
	model  *Model
	worker *worker
	// How much of the model the worker has.
	columns, rows, edits int
}

// Open returns a session on a model. The caller must Close it.
func Open(m *Model) *Session { return &Session{model: m} }

// Close frees what HiGHS holds for the model.
func (s *Session) Close() {
	if s.worker != nil {
		s.worker.release()
	}
	*s = Session{model: s.model}
}

// Solve solves the model as it is now, to a gap of zero. When ctx is done it
// returns within half a second, with the status Stopped and no error. Even with
// an error, the result holds the best solution and bound that were reached.
func (s *Session) Solve(ctx context.Context, options Options) (Result, error) {
	best := Result{Bound: s.model.noBound()}
	if s.model.Columns() == 0 {
		return s.model.solveWithoutColumns(), nil
	}
	if options.Start != nil && len(options.Start) != s.model.Columns() {
		return best, fmt.Errorf("HiGHS: a start of %d values for %d columns", len(options.Start), s.model.Columns())
	}
	if ctx.Err() != nil {
		return best, nil
	}
	fresh := s.worker == nil
	if fresh {
		var err error
		if s.worker, err = acquireWorker(); err != nil {
			return best, err
		}
	}
	w, job := s.worker, s.request(fresh, options)
	finished, done := make(chan struct{}), make(chan struct{})
	killed := false
	go func() {
		defer close(done)
		killed = w.supervise(ctx, job, finished)
	}()
	last, err := s.follow(&best, options)
	close(finished)
	<-done
	if killed || err != nil || last.Error != "" {
		reason := w.end()
		s.worker = nil
		s.Close()
		switch {
		case last.OutOfMemory:
			return best, ErrOutOfMemory
		case last.Error != "":
			return best, errors.New("HiGHS: " + last.Error)
		case !killed:
			return best, fmt.Errorf("HiGHS's worker process failed: %s", reason)
		case err != nil:
			return best, nil
		}
	}
	w.memory = last.Memory
	if last.Result.Status == Stopped {
		s.improve(&best, last.Result, Options{})
		return best, nil
	}
	return last.Result, nil
}

// follow passes on the worker's steps, and returns its final event.
func (s *Session) follow(best *Result, options Options) (event, error) {
	for {
		var e event
		if err := s.worker.events.Decode(&e); err != nil {
			return event{}, err
		}
		switch {
		case e.Final:
			return e, nil
		case e.Log != "":
			options.OnLog(e.Log)
		default:
			s.improve(best, e.Result, options)
		}
	}
}

func (s *Session) improve(best *Result, step Result, options Options) {
	sign := 1.0
	if s.model.Maximise {
		sign = -1
	}
	if step.Values != nil && (best.Values == nil || sign*step.Objective < sign*best.Objective) {
		if best.Values, best.Objective = step.Values, step.Objective; options.OnSolution != nil {
			options.OnSolution(step.Values, step.Objective)
		}
	}
	if !math.IsInf(step.Bound, 0) && sign*step.Bound > sign*best.Bound {
		if best.Bound = step.Bound; options.OnBound != nil {
			options.OnBound(step.Bound)
		}
	}
}

// request holds what the worker lacks of the model.
func (s *Session) request(fresh bool, options Options) *request {
	m, c, r := s.model, s.columns, s.rows
	first := m.rowStart(r)
	job := &request{
		Fresh: fresh, Maximise: m.Maximise, Offset: m.Offset, MIP: m.isMIP(),
		Columns: columns{Cost: m.cost[c:], Lower: m.lower[c:], Upper: m.upper[c:], Integer: m.integer[c:]},
		Rows:    rows{Lower: m.rowLower[r:], Upper: m.rowUpper[r:], Index: m.index[first:], Value: m.value[first:]},
		Start:   options.Start, MemoryLimit: options.MemoryLimit,
		WantRay: options.WantRay, WantLog: options.OnLog != nil,
		Settings: map[string]string{"mip_rel_gap": "0", "random_seed": strconv.FormatUint(options.Seed%math.MaxInt32, 10)},
	}
	maps.Copy(job.Settings, options.Settings)
	for row := r; row < m.Rows(); row++ {
		job.Rows.Start = append(job.Rows.Start, m.rowStart(row)-first)
	}
	if !fresh && s.edits != m.edits {
		job.Edited = &edited{columns{Cost: m.cost, Lower: m.lower, Upper: m.upper}, rows{Lower: m.rowLower, Upper: m.rowUpper}}
	}
	s.columns, s.rows, s.edits = m.Columns(), m.Rows(), m.edits
	return job
}

// solveWithoutColumns does what HiGHS declines to do.
func (m *Model) solveWithoutColumns() Result {
	weights := make([]float64, m.Rows())
	for row := range weights {
		if m.rowLower[row] > 0 {
			weights[row] = 1
		} else if m.rowUpper[row] < 0 {
			weights[row] = -1
		} else {
			continue
		}
		return Result{Status: Infeasible, Bound: m.noBound(), Ray: weights}
	}
	return Result{Status: Optimal, Values: []float64{}, Objective: m.Offset, Bound: m.Offset, RowDuals: weights}
}
