package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"sync"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/host/internal/process"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

// Limits on what a run may leave besides its claims and its log.
const (
	mostNotes, longestNote       = 20, 1000
	longestArtifactName          = 100
	mostArtifacts, artifactBytes = 32, 512 << 20
)

// attempt is one solver's try at a job.
type attempt struct {
	job     *Job
	solver  *catalog.Solver
	session *session
	run     *repo.Run
	backlog *backlog

	// The solver's events set these, one at a time.
	declined           string
	claims             int
	started, finished  time.Time
	artifactBytesTaken int
}

// orders tell a solver's driver when to ask it to stop, and when to kill it.
type orders struct {
	stop chan struct{}
	kill context.Context
}

func (a *attempt) execute(ctx context.Context, checker *Checker) {
	if a.job.Progress != nil {
		a.job.Progress(Progress{Solver: a.solver.GetName()})
	}
	killCtx, kill := context.WithCancel(context.WithoutCancel(ctx))
	defer kill()
	a.backlog = newBacklog()
	audit := &audit{ledger: ledger{sense: sdk.Sense(checker.Problem.GetSense())}, job: a.job, checker: checker, backlog: a.backlog, giveUp: kill}
	var checking, timing sync.WaitGroup
	checking.Go(func() { audit.run(context.WithoutCancel(ctx)) }) // what was found is checked even after an interrupt
	o := orders{stop: make(chan struct{}), kill: killCtx}
	var stoppedFor repo.Outcome
	timing.Go(func() { stoppedFor = a.enforceLimit(ctx, o, kill) })

	failure := a.session.solve(a, o)
	ended := time.Now()
	kill()
	timing.Wait()
	var usage process.Usage
	if a.declined == "" || failure != nil {
		a.declined, usage = "", a.session.close()
	}
	a.backlog.close()
	checking.Wait()
	if a.declined != "" {
		return
	}
	run := a.run
	audit.settle(run)
	run.Log = a.session.log.Bytes()
	run.Provenance.Ended, run.Provenance.PeakMemory = run.Started.Add(time.Since(run.Started)), usage.PeakMemory
	run.Seconds = repo.Seconds{
		Solve: cmp.Or(a.finished, ended).Sub(cmp.Or(a.started, run.Started)).Seconds(), Check: audit.spent.Seconds(),
		Wall: ended.Sub(run.Started).Seconds(), CPU: usage.CPU.Seconds(),
	}
	if audit.skipped > 0 {
		run.Notes = append(run.Notes, text.Count(audit.skipped, "solution")+" came faster than the checker works, and gave way to better ones unchecked")
	}
	run.Outcome, run.Reason = a.outcome(audit, usage, stoppedFor, failure)
	run.Reason = clean(run.Reason)
}

// enforceLimit asks the solver to stop at the time limit or on an interrupt,
// and has it killed after the grace period. It returns which it was, or "".
func (a *attempt) enforceLimit(ctx context.Context, o orders, kill func()) (cause repo.Outcome) {
	var limit <-chan time.Time
	if a.run.Provenance.TimeLimit > 0 {
		limit = time.After(a.timeLeft())
	}
	select {
	case <-o.kill.Done():
		return ""
	case <-ctx.Done():
		cause = repo.Interrupted
	case <-limit:
		cause = repo.TimeLimit
	}
	close(o.stop)
	select {
	case <-o.kill.Done():
	case <-time.After(Grace):
		kill()
	}
	return cause
}

func (a *attempt) timeLeft() time.Duration {
	return time.Duration(a.run.Provenance.TimeLimit*float64(time.Second)) - time.Since(a.run.Started)
}

var outOfMemory = regexp.MustCompile(`(?i)out of memory|MemoryError|bad_alloc|cannot allocate memory|memory allocation of`)

func (a *attempt) outcome(audit *audit, usage process.Usage, stoppedFor repo.Outcome, failure error) (repo.Outcome, string) {
	log, memoryLimit := a.session.log, a.job.MemoryLimit
	switch {
	case audit.rejections > 1:
		return repo.Rejected, fmt.Sprintf("%s (and %s)", audit.reason, text.Count(audit.rejections-1, "more false claim"))
	case audit.rejections == 1:
		return repo.Rejected, audit.reason
	case audit.failure != nil:
		return repo.Crashed, "a claim could not be checked: " + audit.failure.Error()
	case usage.OverMemory || failure != nil && memoryLimit > 0 && outOfMemory.MatchString(log.End()): // the latter at the backstop
		return repo.MemoryLimit, "the solver needed more than " + humanize.IBytes(uint64(memoryLimit))
	case stoppedFor != "" && errors.Is(failure, errKilled):
		return stoppedFor, Overran
	case stoppedFor != "":
		return stoppedFor, ""
	case failure != nil:
		return repo.Crashed, log.Explain("the solver failed: " + failure.Error())
	case a.claims == 0:
		return repo.Crashed, log.Explain("the solver ended without reporting a result")
	}
	return repo.Answered, ""
}

var artifactName = regexp.MustCompile(`^[A-Za-z0-9_][A-Za-z0-9_.-]*$`)

func (a *attempt) observe(event *protocol.Event) {
	switch kind := event.GetKind().(type) {
	case *protocol.Event_Started:
		a.started = cmp.Or(a.started, time.Now())
	case *protocol.Event_Finished:
		a.finished = time.Now()
	case *protocol.Event_Declined:
		if a.claims == 0 {
			a.declined = cmp.Or(shortened(kind.Declined), "it gives no reason")
		}
	case *protocol.Event_Claim:
		a.submit(submission{Claim: kind.Claim})
	case *protocol.Event_Log:
		_, _ = fmt.Fprintln(a.session.log, kind.Log)
	case *protocol.Event_Note:
		if note := shortened(kind.Note); len(a.run.Notes) < mostNotes && !slices.Contains(a.run.Notes, note) {
			a.run.Notes = append(a.run.Notes, note)
		}
	case *protocol.Event_Artifact:
		a.keepArtifact(kind.Artifact.GetName(), kind.Artifact.GetData())
	}
}

func shortened(s string) string { return clean(fmt.Sprintf("%.*s", longestNote, s)) }

func (a *attempt) submit(s submission) {
	a.claims, a.declined = a.claims+1, ""
	s.seconds = time.Since(a.run.Started).Seconds()
	a.backlog.put(s)
}

func (a *attempt) keepArtifact(name string, data []byte) {
	taken := a.artifactBytesTaken + len(data) - len(a.run.Artifacts[name])
	if !artifactName.MatchString(name) || len(name) > longestArtifactName || len(data) == 0 || len(a.run.Artifacts) >= mostArtifacts || taken > artifactBytes {
		a.observe(&protocol.Event{Kind: &protocol.Event_Note{Note: fmt.Sprintf("the artifact %q was not kept: it is empty, badly named or over the limit", text.Clip(name))}})
		return
	}
	if a.run.Artifacts == nil {
		a.run.Artifacts = map[string][]byte{}
	}
	a.run.Artifacts[name], a.artifactBytesTaken = data, taken
}
