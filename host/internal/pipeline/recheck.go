package pipeline

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
)

// Wire returns a stored instance as plugins take it.
func Wire(in *repo.Instance) *protocol.Instance {
	return &protocol.Instance{Problem: in.Problem, Hash: in.Hash, Canonical: in.Canonical, Annotations: in.Annotations}
}

// ClaimOf returns a run's result as a claim that the checker accepts.
func ClaimOf(run *repo.Run) *protocol.Claim {
	claim := &protocol.Claim{Status: run.Status, Objective: run.Objective, Bound: run.Bound, Solution: run.Solution, Certificate: run.Certificate}
	if run.Status == string(sdk.Optimal) && run.Verified != string(sdk.VerifiedProof) {
		claim.Certificate = nil // it proves a weaker bound only
	}
	return claim
}

// Recheck confirms that today's checker stands behind all that a run records as
// checked, whose solutions must be loaded. Otherwise the error is a *sdk.Rejection.
func Recheck(ctx context.Context, checker *Checker, in *protocol.Instance, run *repo.Run) error {
	reject := func(format string, args ...any) error { return &sdk.Rejection{Reason: fmt.Sprintf(format, args...)} }
	check := func(claim *protocol.Claim, recorded sdk.Verified) (*protocol.Verdict, error) {
		verdict, err := checker.Check(ctx, in, claim)
		switch now := sdk.Verified(verdict.GetVerified()); {
		case err != nil:
			return nil, err
		case verdict.GetRejection() != "":
			return nil, reject("%s", verdict.GetRejection())
		case verdict.GetObjective() != claim.GetObjective():
			return nil, reject("the objective is %s, but %q is recorded", verdict.GetObjective(), claim.GetObjective())
		case recorded != sdk.VerifiedNone && now != recorded && now != sdk.VerifiedProof:
			return nil, reject("it is recorded as verified %q, but the checker says %q", recorded, now)
		}
		return verdict, nil
	}
	for _, found := range run.Found {
		if found.Objective == run.Objective && bytes.Equal(found.Solution, run.Solution) && run.Verified != string(sdk.VerifiedNone) {
			continue // checked below
		}
		if _, err := check(&protocol.Claim{Status: string(sdk.Feasible), Objective: found.Objective, Solution: found.Solution}, sdk.VerifiedSolution); err != nil {
			return err
		}
	}
	claim := ClaimOf(run)
	verdict, err := check(claim, sdk.Verified(run.Verified))
	if err == nil && len(claim.GetCertificate()) < len(run.Certificate) {
		claim.Status, claim.Bound, claim.Certificate = string(sdk.Feasible), "", run.Certificate
		verdict, err = check(claim, sdk.Verified(run.Verified))
	}
	if err != nil || run.ProvedBound == "" {
		return err
	}
	recorded, recordedErr := optionalNumber(run.ProvedBound)
	proved, _ := optionalNumber(verdict.GetProvedBound())
	if recordedErr != nil || proved == nil || sdk.Sense(checker.Problem.GetSense()).Better(*proved, *recorded) {
		return reject("the bound %s is recorded as proved, but the checker confirms %q", run.ProvedBound, verdict.GetProvedBound())
	}
	return nil
}

// UnknownBuild is the hash recorded for a solver that ran elsewhere.
var UnknownBuild = strings.Repeat("0", 64)

// Submission checks a result that was produced elsewhere, and returns it as a
// run of the named solver. A false result gives a *sdk.Rejection.
func Submission(ctx context.Context, checker *Checker, in *protocol.Instance, claim *protocol.Claim, solver, solverVersion, hostVersion string) (*repo.Run, error) {
	run, err := newRun(checker.Problem, &Job{Instance: in, HostVersion: hostVersion},
		&catalog.Solver{SolverInfo: &protocol.SolverInfo{Name: solver, Version: solverVersion}, Plugin: &catalog.Plugin{}})
	if err != nil {
		return nil, err
	}
	verdict, err := checker.Check(ctx, in, claim)
	if err != nil {
		return nil, err
	}
	l := ledger{sense: sdk.Sense(checker.Problem.GetSense())}
	l.enter(submission{Claim: claim}, verdict)
	if l.settle(run); l.rejections > 0 {
		return nil, &sdk.Rejection{Reason: l.reason}
	}
	run.Origin, run.Outcome, run.Choice, run.Seconds.Check = repo.Submitted, repo.Answered, "produced elsewhere, and submitted", time.Since(run.Started).Seconds()
	run.Provenance.SolverSHA256, run.Provenance.Ended = UnknownBuild, run.Started
	return run, nil
}
