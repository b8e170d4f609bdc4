// Package sdktest tries a solver on a problem's sample instances. [Run] does so
// from a Go test. [Examine] is the kit itself, which `optarium plugin test`
// points at real processes.
package sdktest

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// Subject is a solver with the problem that it solves. Instances are JSON.
type Subject struct {
	Sense  sdk.Sense
	Sample func(ctx context.Context, size int, seed uint64) ([]byte, error)
	// Solve runs the solver on one thread and has its claims checked. Its error is the kit's, not the solver's.
	Solve func(context.Context, Trial) (Outcome, error)
	// Reference, if set, does the same with other solvers.
	Reference func(context.Context, Trial) (Outcome, error)
}

// Trial is one run to make.
type Trial struct {
	Instance    []byte
	Seed        uint64
	TimeLimit   time.Duration
	CancelAfter time.Duration // 0 for never
}

// Outcome is a run after checking.
type Outcome struct {
	Declined bool
	Fault    string // why the run crashed or was rejected
	Stopped  bool   // it was still running when the limit or the cancellation came
	Overran  bool   // and did not end within the grace period

	Status           sdk.Status
	Verified         sdk.Verified
	Objective, Bound *exact.Number
	Solution         []byte
}

// Plan says how much to try. The zero value gives the defaults.
type Plan struct {
	Instances int           // 40
	MaxSize   int           // of the samples: 12
	TimeLimit time.Duration // for each: 1 s
	Seed      uint64
}

// Finding is the result of one of the kit's checks.
type Finding struct {
	Check  string
	Failed bool
	Detail string
	// Instance is the smallest on which the check was seen to fail, with the solver's seed.
	Instance []byte
	Seed     uint64
}

// The checks.
const (
	ValidAnswers  = "valid answers"
	Agreement     = "agreement"
	SameSeed      = "same seed"
	TimeLimit     = "time limit"
	Cancellation  = "cancellation"
	smallerTrials = 30 // more seeds, on no larger samples, once a check has failed
)

// Examine runs all checks, and returns one finding for each.
func Examine(ctx context.Context, subject Subject, plan Plan) ([]Finding, error) {
	plan.Instances, plan.MaxSize, plan.TimeLimit = cmp.Or(plan.Instances, 40), cmp.Or(plan.MaxSize, 12), cmp.Or(plan.TimeLimit, time.Second)
	e := examination{Subject: subject, plan: plan, failures: map[string]Finding{}}
	failedAt := -1
	for i := 0; i < plan.Instances && failedAt < 0; i++ {
		size := i * (plan.MaxSize + 1) / plan.Instances
		if err := e.trySample(ctx, size, plan.Seed+uint64(i)); err != nil {
			return nil, err
		} else if len(e.failures) > 0 {
			failedAt = size
		}
	}
	for i := 0; failedAt > 0 && i < smallerTrials; i++ {
		if err := e.trySample(ctx, i*(failedAt+1)/smallerTrials, plan.Seed+uint64(plan.Instances+i)); err != nil {
			return nil, err
		}
	}
	findings := e.findings()
	for _, check := range []string{TimeLimit, Cancellation} {
		finding, err := e.tryStopping(ctx, check)
		if err != nil {
			return nil, err
		}
		findings = append(findings, finding)
	}
	return findings, nil
}

type examination struct {
	Subject
	plan     Plan
	failures map[string]Finding

	tried, applied, answered, withOptimum, reached, repeated int
}

func (e *examination) fail(check string, trial Trial, detail string) {
	if earlier, ok := e.failures[check]; !ok || len(trial.Instance) < len(earlier.Instance) {
		e.failures[check] = Finding{Check: check, Failed: true, Detail: detail, Instance: trial.Instance, Seed: trial.Seed}
	}
}

func (e *examination) trySample(ctx context.Context, size int, seed uint64) error {
	instance, err := e.Sample(ctx, size, seed)
	if err != nil {
		return err
	}
	trial := Trial{Instance: instance, Seed: seed, TimeLimit: e.plan.TimeLimit}
	got, err := e.Solve(ctx, trial)
	if e.tried++; err != nil || got.Declined {
		return err
	}
	if e.applied++; got.Fault != "" {
		e.fail(ValidAnswers, trial, got.Fault)
		return nil
	} else if got.Overran {
		e.fail(TimeLimit, trial, "it did not stop within the grace period")
		return nil
	} else if got.Status != sdk.Unknown {
		e.answered++
	}
	if err := e.compare(ctx, trial, got); err != nil || got.Stopped {
		return err
	}
	again, err := e.Solve(ctx, trial)
	if err == nil && !again.Stopped {
		if e.repeated++; again.Status != got.Status || !bytes.Equal(again.Solution, got.Solution) {
			e.fail(SameSeed, trial, "two runs with one seed and one thread gave different answers")
		}
	}
	return err
}

// compare holds the solver's claims against a checked solution of the reference, and counts the optima that it reaches.
func (e *examination) compare(ctx context.Context, trial Trial, got Outcome) (err error) {
	var known Outcome
	if e.Reference != nil {
		if known, err = e.Reference(ctx, trial); err != nil {
			return err
		}
	}
	solved := known.Status.HasSolution() && known.Verified != sdk.VerifiedNone
	switch {
	case solved && got.Status == sdk.Infeasible:
		e.fail(Agreement, trial, "it claims that there is no solution, but another solver's passed the checker")
	case solved && known.Objective != nil && got.Bound != nil && e.Sense.Better(*known.Objective, *got.Bound):
		e.fail(Agreement, trial, fmt.Sprintf("it claims that nothing beats %v, but another solver's checked solution has %v", got.Bound, known.Objective))
	case known.Verified == sdk.VerifiedProof || got.Verified == sdk.VerifiedProof:
		e.withOptimum++
		sameObjective := known.Objective != nil && got.Objective != nil && known.Objective.Equal(*got.Objective)
		if got.Verified == sdk.VerifiedProof || sameObjective || got.Status == sdk.Infeasible {
			e.reached++
		}
	}
	return nil
}

func (e *examination) findings() []Finding {
	valid := Finding{Check: ValidAnswers, Detail: fmt.Sprintf("it took on %d of %d instances and answered %d", e.applied, e.tried, e.answered)}
	valid.Failed = e.answered == 0
	findings := []Finding{
		valid,
		{Check: Agreement, Detail: fmt.Sprintf("no claim was contradicted; it reached %d of %d proved optima", e.reached, e.withOptimum)},
		{Check: SameSeed, Detail: fmt.Sprintf("%d finished runs were repeated with the same answer", e.repeated)},
	}
	for i, finding := range findings {
		if failure, failed := e.failures[finding.Check]; failed {
			findings[i] = failure
		}
	}
	return findings
}

// tryStopping looks for a sample large enough to keep the solver busy, and stops it there.
func (e *examination) tryStopping(ctx context.Context, check string) (Finding, error) {
	if failure, failed := e.failures[check]; failed {
		return failure, nil
	}
	const moment = 300 * time.Millisecond
	for i, size := range []int{30, 100, 300, 1000, 1000, 1000} {
		trial := Trial{Seed: e.plan.Seed + uint64(i), TimeLimit: moment}
		if check == Cancellation {
			trial.TimeLimit, trial.CancelAfter = time.Minute, moment
		}
		var err error
		if trial.Instance, err = e.Sample(ctx, size, trial.Seed); err != nil {
			return Finding{}, err
		}
		switch got, err := e.Solve(ctx, trial); {
		case err != nil:
			return Finding{}, err
		case got.Overran:
			return Finding{check, true, "it did not stop within the grace period", trial.Instance, trial.Seed}, nil
		case got.Fault != "" && e.failures[ValidAnswers].Failed:
			return Finding{Check: check, Detail: "not tried, since it fails on smaller instances"}, nil
		case got.Fault != "":
			return Finding{check, true, got.Fault, trial.Instance, trial.Seed}, nil
		case got.Stopped:
			return Finding{Check: check, Detail: "it stopped when asked"}, nil
		}
	}
	return Finding{Check: check, Detail: fmt.Sprintf("not tried, since no sample keeps it busy for %v", moment)}, nil
}
