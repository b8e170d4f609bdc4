package pipeline

import (
	"context"
	"errors"
	"time"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/host/internal/link"
	"github.com/optarium/optarium/host/internal/process"
	"github.com/optarium/optarium/sdk/protocol"
)

var errKilled = errors.New("it was killed")

// session is the solver process of one plugin. A binary's is kept while its
// solvers decline, so that the instance is sent and decoded once.
type session struct {
	plugin *catalog.Plugin
	ahead  *link.Pending // from the start of a binary's process
	link   *link.Link
	script *process.Process
	log    *process.Log
}

// Standby is a solver's process that starts while its instance is still being read. It serves one job.
type Standby struct{ session }

// NewStandby starts the process, under the job's memory limit. A manifest's
// command cannot start without its instance, and gives nil. The caller must Close the result.
func NewStandby(ctx context.Context, solver *catalog.Solver, memoryLimit int64) *Standby {
	if solver.Plugin.Manifest != nil {
		return nil
	}
	return &Standby{session{plugin: solver.Plugin, ahead: link.StartAhead(ctx, solver.Plugin.Path, memoryLimit)}}
}

// Close ends the process, unless a job has done so. It may be called on nil.
func (s *Standby) Close() {
	if s != nil {
		s.close()
	}
}

// solve returns when the solver is done or killed, with the reason if it failed.
func (s *session) solve(a *attempt, o orders) error {
	var err error
	if s.plugin.Manifest != nil {
		err = s.runScript(a, o)
	} else {
		err = s.callPlugin(a, o)
	}
	if err != nil && o.kill.Err() != nil {
		return errKilled
	}
	return err
}

func (s *session) callPlugin(a *attempt, o orders) (err error) {
	if s.link == nil {
		if s.ahead == nil {
			s.ahead = link.StartAhead(o.kill, s.plugin.Path, a.job.MemoryLimit)
		}
		s.link, err = s.ahead.Wait(o.kill)
		if s.log = s.link.Log; err == nil {
			err = s.plugin.Unchanged()
		}
		if err != nil {
			return err
		}
	}
	p := &a.run.Provenance
	request := &protocol.SolveRequest{
		Instance: a.job.Instance, Solver: a.solver.GetName(), Params: p.Params,
		Seed: uint64(p.Seed), Threads: int32(p.Threads), MemoryLimitBytes: p.MemoryLimit,
	}
	if p.TimeLimit > 0 {
		request.TimeLimitSeconds = max(a.timeLeft(), time.Nanosecond).Seconds()
	}
	return s.link.Failure(s.link.Solve(o.kill, request, o.stop, a.observe))
}

// close ends the process. It may be called again, and on nil.
func (s *session) close() (usage process.Usage) {
	switch {
	case s == nil:
	case s.link != nil:
		return s.link.Close()
	case s.script != nil:
		return s.script.Close()
	case s.ahead != nil:
		s.ahead.Close()
	}
	return usage
}
