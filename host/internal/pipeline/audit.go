package pipeline

import (
	"context"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/protocol"
)

const (
	// mostRejections is how many false claims a solver may make before it is stopped.
	mostRejections = 100
	// lag is how far the checker may fall behind before it skips to the newest solution.
	lag = time.Second
)

// audit checks a run's claims as they come.
type audit struct {
	ledger
	job     *Job
	checker *Checker
	backlog *backlog
	giveUp  func() // ends the solver

	spent   time.Duration
	slowest time.Duration
	skipped int
	failure error // the checker's own
}

// run returns when the backlog is closed and empty.
func (a *audit) run(ctx context.Context) {
	var previous submission
	for {
		s, jumped, ok := a.backlog.take(max(1, int(lag/max(a.slowest, time.Microsecond))))
		switch {
		case !ok:
			return
		case a.rejections >= mostRejections:
			a.giveUp()
			continue
		case s.malformed != "":
			a.reject("%s", s.malformed)
		case proto.Equal(s.Claim, previous.Claim):
			continue
		default:
			a.examine(ctx, s, jumped)
		}
		previous = s
		a.report()
	}
}

func (a *audit) examine(ctx context.Context, s submission, jumped bool) {
	onlyBound := proto.Equal(s.Claim, &protocol.Claim{Status: string(sdk.Unknown), Bound: s.GetBound()})
	if onlyBound && a.sense != sdk.Decide {
		a.enter(s, &protocol.Verdict{Status: s.GetStatus()})
		return
	}
	began := time.Now()
	verdict, err := a.checker.Check(ctx, a.job.Instance, s.Claim)
	took := time.Since(began)
	a.spent, a.slowest = a.spent+took, max(a.slowest/2, took)
	if err != nil {
		a.failure = err
		return
	}
	if objective := a.enter(s, verdict); jumped && objective != nil {
		a.skipped += a.backlog.drop(func(earlier submission) bool {
			return earlier.seconds <= s.seconds && a.outdone(earlier, *objective)
		})
	}
}

// outdone reports whether a claim is a plain solution that does not even say it beats the objective.
func (a *audit) outdone(s submission, objective exact.Number) bool {
	claimed, err := optionalNumber(s.GetObjective())
	plain := s.GetStatus() == string(sdk.Feasible) && !hasCertificate(s.Claim)
	if !plain || err != nil || claimed != nil && a.sense.Better(*claimed, objective) {
		return false
	}
	if bound, err := optionalNumber(s.GetBound()); err == nil {
		a.enterBound(bound, s.seconds)
	}
	return true
}

func (a *audit) report() {
	if a.job.Progress == nil {
		return
	}
	progress := Progress{Bound: numberText(a.bound)}
	if a.best != nil {
		progress.Objective = numberText(a.best.objective)
	}
	a.job.Progress(progress)
}
