package sdk

import (
	"bytes"
	"fmt"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/internal/codec"
	"github.com/optarium/optarium/sdk/protocol"
)

// Status is what a result says about its instance.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible"   // a solution without a matching bound, or "yes"
	Infeasible Status = "infeasible" // also "no"
	Unknown    Status = "unknown"    // at most a bound
)

// HasSolution reports whether a result with this status carries a solution.
func (s Status) HasSolution() bool { return s == Optimal || s == Feasible }

// Verified is how much of a result the checker confirmed.
type Verified string

// The degrees of confirmation.
const (
	VerifiedProof    Verified = "proof"    // the whole status
	VerifiedSolution Verified = "solution" // feasibility and objective only
	VerifiedNone     Verified = "none"
)

// Sense is the direction of a problem's objective.
type Sense string

// The senses.
const (
	Minimise Sense = "minimise"
	Maximise Sense = "maximise"
	Decide   Sense = "decide" // a yes/no problem, without an objective
)

// Better reports whether objective a is strictly better than b.
func (s Sense) Better(a, b exact.Number) bool {
	return (s == Minimise && a.Less(b)) || (s == Maximise && b.Less(a))
}

// Result is a claim about an instance, with solution type S and certificate type C.
type Result[S, C any] struct {
	Status      Status
	Solution    *S            // for Optimal and Feasible
	Certificate *C            // optional: lets the checker confirm the status or a bound
	Objective   *exact.Number // optional: the checker recomputes it, and rejects a difference
	Bound       *exact.Number // optional: the best bound on the optimum that was established
}

func (r Result[S, C]) encode() (claim *protocol.Claim, err error) {
	claim = &protocol.Claim{Status: string(r.Status), Objective: numberText(r.Objective), Bound: numberText(r.Bound)}
	if r.Solution != nil {
		if claim.Solution, err = codec.Marshal(r.Solution); err != nil {
			return nil, fmt.Errorf("encoding the solution: %w", err)
		}
	}
	if r.Certificate != nil {
		if claim.Certificate, err = codec.Marshal(r.Certificate); err != nil {
			return nil, fmt.Errorf("encoding the certificate: %w", err)
		}
	}
	return claim, nil
}

func decodeResult[S, C any](claim *protocol.Claim) (r Result[S, C], err error) {
	r.Status = Status(claim.GetStatus())
	if r.Objective, err = parseNumber(claim.GetObjective()); err != nil {
		return r, fmt.Errorf("objective: %w", err)
	}
	if r.Bound, err = parseNumber(claim.GetBound()); err != nil {
		return r, fmt.Errorf("bound: %w", err)
	}
	// {} is a solution with all lists left out, but as a placeholder it means nothing.
	if solution := claim.GetSolution(); !isNull(solution) && (r.Status.HasSolution() || !isEmptyObject(solution)) {
		r.Solution = new(S)
		if err := codec.Unmarshal(solution, r.Solution); err != nil {
			return r, fmt.Errorf("solution: %s", withoutPlace(err))
		}
	}
	if certificate := claim.GetCertificate(); !isNull(certificate) && !isEmptyObject(certificate) {
		r.Certificate = new(C)
		if err := codec.Unmarshal(certificate, r.Certificate); err != nil {
			return r, fmt.Errorf("certificate: %s", withoutPlace(err))
		}
	}
	return r, nil
}

func isNull(value []byte) bool { return len(value) == 0 || string(value) == "null" }

func isEmptyObject(value []byte) bool {
	inside, ok := bytes.CutPrefix(value, []byte("{"))
	return ok && string(bytes.TrimSpace(inside)) == "}"
}

func numberText(x *exact.Number) string {
	if x == nil {
		return ""
	}
	return x.String()
}

func parseNumber(s string) (x *exact.Number, err error) {
	if s != "" {
		x = new(exact.Number)
		*x, err = exact.Parse(s)
	}
	return x, err
}
