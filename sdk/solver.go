package sdk

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/optarium/optarium/sdk/exact"
)

// Solver makes claims about instances of one problem. To serve several problems
// under one name, list one Solver for each. Problem, Name and Solve are required.
type Solver[I, S, C any] struct {
	Problem *Problem[I, S, C]
	Name    string // the host shows it as plugin/name
	Version string // the plugin's if empty
	// Summary says what the solver does and when it applies.
	Summary string
	// Priority orders the solvers that the host tries when the user names none,
	// highest first. With a negative one, the solver runs only when named.
	Priority int
	Params   []Param
	// DefaultTimeLimit holds when the user gives no limit.
	DefaultTimeLimit time.Duration

	// Solve returns its final claim, or the zero Result if it has reported
	// everything already. If it does not apply, it returns a Decline before it
	// reports anything or changes the instance.
	//
	// When ctx is done it has two seconds to return its best, or ctx's error.
	Solve func(ctx context.Context, in *I, run *Run[S, C]) (Result[S, C], error)

	// Filter, if set, serves `optarium stream`. Bad input is a *text.Error.
	Filter func(ctx context.Context, in io.Reader, out io.Writer, params Params) error
}

// Declined is the error of a solver that does not apply to an instance.
type Declined struct {
	Reason string
}

func (d *Declined) Error() string { return "does not apply: " + d.Reason }

// Decline returns a *Declined with the formatted reason.
func Decline(format string, args ...any) error {
	return &Declined{Reason: fmt.Sprintf(format, args...)}
}

// Run is a solver's link to the host. Its methods may be called from any goroutine.
type Run[S, C any] struct {
	Params      Params
	Seed        uint64
	Threads     int   // at least 1
	MemoryLimit int64 // in bytes; 0 for none

	mu       sync.Mutex
	observer Observer[S, C]
}

// Observer receives what a solver reports, one call at a time. Any field may be nil.
type Observer[S, C any] struct {
	Result   func(Result[S, C])
	Log      func(line string)
	Note     func(line string)
	Artifact func(name string, data []byte)
}

// Random returns a new random source for the run's seed.
func (r *Run[S, C]) Random() *rand.Rand { return NewRandom(r.Seed) }

// Report sends a claim that improves on the earlier ones. It is kept even if
// the solver is killed later. The solver may change it once Report returns.
func (r *Run[S, C]) Report(result Result[S, C]) { notify(&r.mu, r.observer.Result, result) }

// ReportBound sends a bound on the optimum.
func (r *Run[S, C]) ReportBound(bound exact.Number) {
	r.Report(Result[S, C]{Status: Unknown, Bound: &bound})
}

// Logf adds a line to the run's log.
func (r *Run[S, C]) Logf(format string, args ...any) {
	notify(&r.mu, r.observer.Log, fmt.Sprintf(format, args...))
}

// Notef adds a line that the user sees with the result, such as the structure
// that was recognised or a guarantee that holds.
func (r *Run[S, C]) Notef(format string, args ...any) {
	notify(&r.mu, r.observer.Note, fmt.Sprintf(format, args...))
}

// Artifact stores a file with the run, such as "model.lp" or "curve.csv".
func (r *Run[S, C]) Artifact(name string, data []byte) {
	if r.observer.Artifact != nil {
		notify(&r.mu, func(data []byte) { r.observer.Artifact(name, data) }, data)
	}
}

func notify[T any](mu *sync.Mutex, observe func(T), value T) {
	if observe != nil {
		mu.Lock()
		defer mu.Unlock()
		observe(value)
	}
}

// Options are the conditions of a direct Call. The zero value means one thread, seed 0 and default parameters.
type Options[S, C any] struct {
	Params      map[string]string
	Seed        uint64
	Threads     int
	MemoryLimit int64
	Observer    Observer[S, C]
}

// Call runs the solver in this process, on a normalised instance, and returns
// what Solve returns. Nothing is checked: pass the result to Problem.Verify.
func (s *Solver[I, S, C]) Call(ctx context.Context, in *I, options Options[S, C]) (Result[S, C], error) {
	params, err := ResolveParams(s.Params, options.Params)
	if err != nil {
		return Result[S, C]{}, err
	}
	result, err := s.Solve(ctx, in, &Run[S, C]{
		Params: params, Seed: options.Seed, Threads: max(1, options.Threads),
		MemoryLimit: options.MemoryLimit, observer: options.Observer,
	})
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return Result[S, C]{}, nil
	}
	return result, err
}
