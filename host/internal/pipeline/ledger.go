package pipeline

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/protocol"
)

// Past these, a run's trace of solutions or bounds is thinned.
const traceSteps, traceBytes = 1000, 256 << 20

// ledger combines the verdicts on one run's claims into its result.
type ledger struct {
	sense sdk.Sense

	best        *accepted // the best solution
	infeasible  *accepted
	bound       *exact.Number // the best, whether claimed or proved
	provedBound *exact.Number // the best that a certificate proves
	certificate []byte

	found      []repo.Found
	foundBytes int
	bounds     []repo.TimedBound
	rejections int
	reason     string // of the first rejection
}

type accepted struct {
	solution, certificate  []byte
	verified               sdk.Verified
	objective, provedBound *exact.Number
	optimal                bool
	remark                 string
}

func (l *ledger) reject(format string, args ...any) {
	const longest = 2000
	l.rejections++
	l.reason = cmp.Or(l.reason, fmt.Sprintf("%.*s", longest, fmt.Sprintf(format, args...)))
}

// enter records a verdict, and returns the solution's objective if it has a checked one.
func (l *ledger) enter(s submission, verdict *protocol.Verdict) *exact.Number {
	objective, objectiveErr := optionalNumber(verdict.GetObjective())
	proved, provedErr := optionalNumber(verdict.GetProvedBound())
	claimed, boundErr := optionalNumber(s.GetBound())
	if err := cmp.Or(objectiveErr, provedErr, boundErr); err != nil || verdict.GetRejection() != "" {
		l.reject("%s", cmp.Or(verdict.GetRejection(), fmt.Sprint(err)))
		return nil
	}
	status := sdk.Status(verdict.GetStatus())
	entry := &accepted{
		solution: s.GetSolution(), certificate: s.GetCertificate(), verified: sdk.Verified(verdict.GetVerified()),
		objective: objective, provedBound: proved, optimal: status == sdk.Optimal, remark: verdict.GetRemark(),
	}
	switch {
	case status == sdk.Infeasible && (l.infeasible == nil || entry.verified == sdk.VerifiedProof):
		l.infeasible = entry
	case status.HasSolution():
		l.enterSolution(entry, s.seconds)
	}
	if entry.optimal {
		claimed = objective
	}
	l.enterBound(claimed, s.seconds)
	// A bound that the checker found by itself is not the solver's, and may rest on this one solution.
	if hasCertificate(s.Claim) {
		l.enterProof(proved, s.GetCertificate())
		l.enterBound(proved, s.seconds)
	}
	return objective
}

func hasCertificate(claim *protocol.Claim) bool {
	content := string(bytes.Trim(claim.GetCertificate(), "{} \t\r\n"))
	return content != "" && content != "null"
}

func (l *ledger) enterProof(bound *exact.Number, certificate []byte) {
	if bound != nil && (l.provedBound == nil || l.tighter(*bound, *l.provedBound)) {
		l.provedBound, l.certificate = bound, certificate
	}
}

func (l *ledger) tighter(a, b exact.Number) bool { return l.sense.Better(b, a) }

func (l *ledger) enterBound(bound *exact.Number, seconds float64) {
	if bound == nil || l.bound != nil && !l.tighter(*bound, *l.bound) {
		return
	}
	l.bound = bound
	if l.bounds = append(l.bounds, repo.TimedBound{Value: bound.String(), Seconds: seconds}); len(l.bounds) > traceSteps {
		l.bounds = thinned(l.bounds)
	}
}

func (l *ledger) enterSolution(entry *accepted, seconds float64) {
	old := l.best
	if old != nil && !l.replaces(entry, old) {
		return
	}
	if l.best = entry; entry.verified == sdk.VerifiedNone || old != nil && bytes.Equal(old.solution, entry.solution) && old.verified != sdk.VerifiedNone {
		return
	}
	l.found = append(l.found, repo.Found{Objective: numberText(entry.objective), Seconds: seconds, Solution: entry.solution})
	if l.foundBytes += len(entry.solution); len(l.found) > traceSteps || l.foundBytes > traceBytes {
		l.found, l.foundBytes = thinned(l.found), 0
		for _, f := range l.found {
			l.foundBytes += len(f.Solution)
		}
	}
}

// replaces prefers a checked solution, then a better one, then one with more established about it.
func (l *ledger) replaces(entry, old *accepted) bool {
	switch {
	case entry.verified == sdk.VerifiedNone || old.verified == sdk.VerifiedNone:
		return old.verified == sdk.VerifiedNone
	case entry.objective != nil && old.objective != nil && !entry.objective.Equal(*old.objective):
		return l.sense.Better(*entry.objective, *old.objective)
	}
	return old.verified != sdk.VerifiedProof && (entry.verified == sdk.VerifiedProof || entry.optimal && !old.optimal)
}

// thinned keeps every second step, counted from the last.
func thinned[T any](steps []T) []T {
	var kept []T
	for i := (len(steps) - 1) % 2; i < len(steps); i += 2 {
		kept = append(kept, steps[i])
	}
	return kept
}

// settle writes the result into run. A run that contradicts itself counts as
// rejected, and of a rejected run only what the checker confirmed is kept.
func (l *ledger) settle(run *repo.Run) {
	checked := l.best != nil && l.best.verified != sdk.VerifiedNone
	if checked && l.infeasible != nil {
		l.reject("it claimed that there is no solution, and also gave one")
		l.infeasible = nil
	}
	if l.best != nil && l.best.objective != nil && l.bound != nil && l.sense.Better(*l.best.objective, *l.bound) {
		l.reject("it claimed the bound %v, which its own solution with objective %v contradicts", l.bound, l.best.objective)
	}
	if l.rejections > 0 {
		l.distrust(checked)
	}
	if l.best != nil {
		l.enterProof(l.best.provedBound, l.best.certificate)
	}
	run.Status, run.Verified = string(sdk.Unknown), string(sdk.VerifiedNone)
	run.Bound, run.ProvedBound, run.Certificate = numberText(l.bound), numberText(l.provedBound), l.certificate
	run.Found, run.Bounds = l.found, l.bounds
	final := cmp.Or(l.infeasible, l.best)
	if final == nil {
		return
	}
	run.Verified = string(final.verified)
	if final.remark != "" {
		run.Notes = append(run.Notes, final.remark)
	}
	if final == l.infeasible {
		run.Status, run.Certificate = string(sdk.Infeasible), final.certificate
		return
	}
	run.Status, run.Objective, run.Solution = string(sdk.Feasible), numberText(final.objective), final.solution
	if final.verified == sdk.VerifiedProof {
		run.Certificate, run.Bound = final.certificate, run.Objective
	}
	if run.Objective != "" && run.Objective == run.Bound || final.optimal && run.Objective == "" {
		if run.Status = string(sdk.Optimal); checked && run.ProvedBound == run.Objective {
			run.Verified = string(sdk.VerifiedProof)
		}
	}
}

func (l *ledger) distrust(solutionChecked bool) {
	l.bound, l.bounds = l.provedBound, nil
	if !solutionChecked {
		l.best = nil
	}
	if l.infeasible != nil && l.infeasible.verified != sdk.VerifiedProof {
		l.infeasible = nil
	}
}
