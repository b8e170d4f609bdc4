package pipeline

import (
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
	link   *link.Link
	script *process.Process
	log    *process.Log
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
		s.link, err = link.Start(o.kill, s.plugin.Path, a.job.MemoryLimit)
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
	}
	return usage
}
