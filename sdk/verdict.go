package sdk

import (
	"context"
	"errors"
	"fmt"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

// Verdict is the judgement on an accepted claim.
type Verdict struct {
	// Status is the claim's, raised to Optimal if its own bound or certificate meets the objective.
	Status      Status
	Verified    Verified
	Objective   *exact.Number
	ProvedBound *exact.Number
	Remark      string
}

// Rejection is the error for a claim that is false.
type Rejection struct {
	Reason string
}

func (r *Rejection) Error() string { return "rejected: " + r.Reason }

func rejectf(format string, args ...any) error {
	return &Rejection{Reason: fmt.Sprintf(format, args...)}
}

// Verify judges a result as the host would have it judged, JSON round trip
// included. A false claim gives a *Rejection; any other error is no verdict.
func (p *Problem[I, S, C]) Verify(ctx context.Context, in *I, result Result[S, C]) (Verdict, error) {
	claim, err := result.encode()
	if err != nil {
		return Verdict{}, err
	}
	return p.judge(ctx, in, claim)
}

func (p *Problem[I, S, C]) judge(ctx context.Context, in *I, encoded *protocol.Claim) (Verdict, error) {
	claim, err := decodeResult[S, C](encoded)
	if err == nil {
		err = p.wellFormed(claim)
	}
	var found Finding
	if err == nil {
		found, err = p.Check(ctx, in, claim)
	}
	switch {
	case ctx.Err() != nil:
		return Verdict{}, ctx.Err()
	case err != nil:
		return Verdict{}, &Rejection{Reason: err.Error()}
	case found.Unchecked != "":
		return Verdict{Status: claim.Status, Verified: VerifiedNone, Objective: found.Objective, Remark: found.Unchecked}, nil
	case !claim.Status.HasSolution():
		return judgeWithoutSolution(claim, found)
	case found.Infeasible:
		return Verdict{}, errors.New("the checker contradicts itself: it accepts a solution of an instance that it calls infeasible")
	case p.Sense == Decide:
		return Verdict{Status: Feasible, Verified: VerifiedProof}, nil
	}
	return p.judgeSolution(claim, found)
}

func (p *Problem[I, S, C]) wellFormed(claim Result[S, C]) error {
	switch claim.Status {
	case Optimal, Feasible, Infeasible, Unknown:
	default:
		return text.Unknown("status", string(claim.Status), []string{"optimal", "feasible", "infeasible", "unknown"})
	}
	switch {
	case claim.Status.HasSolution() && claim.Solution == nil:
		return fmt.Errorf("the status is %s, but there is no solution", claim.Status)
	case !claim.Status.HasSolution() && (claim.Solution != nil || claim.Objective != nil):
		return fmt.Errorf("a result with the status %s has no solution and no objective", claim.Status)
	case p.Sense == Decide && (claim.Status == Optimal || claim.Objective != nil || claim.Bound != nil):
		return fmt.Errorf("%s is a yes/no problem: yes is feasible, without objective or bound", p.Name)
	}
	return nil
}

func judgeWithoutSolution[S, C any](claim Result[S, C], found Finding) (Verdict, error) {
	verdict := Verdict{Status: claim.Status, Verified: VerifiedNone, ProvedBound: found.Bound}
	switch {
	case claim.Status == Infeasible && found.Infeasible:
		verdict.Verified = VerifiedProof
	case claim.Status == Infeasible && claim.Certificate != nil:
		return Verdict{}, rejectf("the certificate does not prove infeasibility")
	}
	return verdict, nil
}

func (p *Problem[I, S, C]) judgeSolution(claim Result[S, C], found Finding) (Verdict, error) {
	if found.Objective == nil {
		return Verdict{}, errors.New("the checker accepted a solution without giving its objective")
	}
	objective := *found.Objective
	meets := func(bound *exact.Number) bool { return bound != nil && bound.Equal(objective) }
	switch {
	case found.Bound != nil && p.Sense.Better(objective, *found.Bound):
		return Verdict{}, fmt.Errorf("the checker contradicts itself: objective %v, bound %v", objective, found.Bound)
	case claim.Objective != nil && !found.Estimate && !claim.Objective.Equal(objective):
		return Verdict{}, rejectf("the objective is %v, not %v as claimed", objective, claim.Objective)
	case claim.Bound != nil && p.Sense.Better(objective, *claim.Bound):
		return Verdict{}, rejectf("the solution's objective %v contradicts the claimed bound %v", objective, claim.Bound)
	case claim.Status == Optimal && claim.Certificate != nil && found.Bound == nil:
		return Verdict{}, rejectf("the certificate proves no bound")
	case claim.Status == Optimal && claim.Certificate != nil && !meets(found.Bound):
		return Verdict{}, rejectf("the certificate proves the bound %v, but the objective is %v", found.Bound, objective)
	}
	verdict := Verdict{Status: claim.Status, Verified: VerifiedSolution, Objective: &objective, ProvedBound: found.Bound}
	if meets(claim.Bound) || (claim.Certificate != nil && meets(found.Bound)) {
		verdict.Status = Optimal
	}
	switch {
	case !meets(found.Bound):
	case verdict.Status == Optimal:
		verdict.Verified = VerifiedProof
	default:
		verdict.Remark = "optimality was not claimed, but the checker's own bound shows it"
	}
	return verdict, nil
}
