package sdk

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"sync"
	"time"

	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

// AnySolver is a *Solver of any types.
type AnySolver interface {
	describe(Plugin) (*protocol.SolverInfo, error)
	serveSolve(context.Context, *instanceCache, *protocol.SolveRequest, protocol.Stream) error
	filter(ctx context.Context, in io.Reader, out io.Writer, params map[string]string) error
}

func (s *Solver[I, S, C]) serveSolve(ctx context.Context, cache *instanceCache, request *protocol.SolveRequest, stream protocol.Stream) error {
	if seconds := request.GetTimeLimitSeconds(); seconds > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(seconds*float64(time.Second)))
		defer cancel()
	}
	if limit := request.GetMemoryLimitBytes(); limit > 0 {
		// Collect garbage before the host mistakes it for need.
		defer debug.SetMemoryLimit(debug.SetMemoryLimit(limit / 10 * 8))
	}
	in, err := s.Problem.instance(cache, request.GetInstance())
	if err != nil {
		return err
	}
	cache.put("", nil) // a solver that applies may change the instance
	events := &eventSender{stream: stream}
	defer func() { _ = events.close() }() // also after a panic
	report := func(result Result[S, C]) {
		claim, err := result.encode()
		events.send(&protocol.Event{Kind: &protocol.Event_Claim{Claim: claim}}, err)
	}
	events.send(&protocol.Event{Kind: &protocol.Event_Started{Started: &protocol.Started{}}}, nil)
	result, err := s.Call(ctx, in, Options[S, C]{
		Params: request.GetParams(), Seed: request.GetSeed(),
		Threads: int(request.GetThreads()), MemoryLimit: request.GetMemoryLimitBytes(),
		Observer: Observer[S, C]{Result: report, Log: events.log, Note: events.note, Artifact: events.artifact},
	})
	if declined, ok := errors.AsType[*Declined](err); ok {
		cache.put(request.GetInstance().GetHash(), in)
		events.send(&protocol.Event{Kind: &protocol.Event_Declined{Declined: validText(declined.Reason)}}, nil)
		return events.close()
	} else if err != nil {
		return errors.New(validText(err.Error()))
	}
	events.send(&protocol.Event{Kind: &protocol.Event_Finished{Finished: &protocol.Finished{}}}, nil)
	if result != (Result[S, C]{}) {
		report(result)
	}
	return events.close()
}

// eventSender serialises events. After its first error it drops the rest, and close reports it.
type eventSender struct {
	mu     sync.Mutex
	stream protocol.Stream // nil once closed: a solver's stray goroutine may report late
	err    error
}

func (e *eventSender) send(event *protocol.Event, encodingErr error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.err = cmp.Or(e.err, encodingErr); e.err == nil && e.stream != nil {
		e.err = protocol.Send(e.stream, event)
	}
}

func (e *eventSender) close() error {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.stream = nil
	return e.err
}

func (e *eventSender) log(line string) {
	e.send(&protocol.Event{Kind: &protocol.Event_Log{Log: validText(line)}}, nil)
}

func (e *eventSender) note(line string) {
	e.send(&protocol.Event{Kind: &protocol.Event_Note{Note: validText(line)}}, nil)
}

func (e *eventSender) artifact(name string, data []byte) {
	e.send(&protocol.Event{Kind: &protocol.Event_Artifact{Artifact: &protocol.File{Name: validText(name), Data: data}}}, nil)
}

func (s *Solver[I, S, C]) filter(ctx context.Context, in io.Reader, out io.Writer, given map[string]string) error {
	if s.Filter == nil {
		return fmt.Errorf("the solver %s is no filter", s.Name)
	}
	params, err := ResolveParams(s.Params, given)
	if err != nil {
		return &text.Error{Message: err.Error()}
	}
	return s.Filter(ctx, in, out, params)
}
