package pipeline

import (
	"bytes"
	"context"
	"maps"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
)

// BestClaim returns the result of the run that first reached the best known
// one, or of the run that proved it, or nil if there is none.
func BestClaim(ctx context.Context, db *repo.DB, ref repo.Ref) (*protocol.Claim, error) {
	listed, err := db.Instances(ctx, repo.InstanceFilter{Ref: &ref})
	if err != nil || len(listed) == 0 || listed[0].Run == 0 {
		return nil, err
	}
	run, err := db.Run(ctx, listed[0].Run)
	if err != nil {
		return nil, err
	}
	claim := ClaimOf(run)
	if best := listed[0]; best.Proved && best.Status == string(sdk.Optimal) && run.Verified != string(sdk.VerifiedProof) {
		// The proof came later, from another run; a checker takes it with that run's solution.
		if prover, err := db.Run(ctx, best.ProofRun); err == nil && prover.Verified == string(sdk.VerifiedProof) {
			return ClaimOf(prover), nil
		}
	}
	return claim, nil
}

// ResultJSON writes a claim as a result file.
func ResultJSON(instance string, claim *protocol.Claim) ([]byte, error) {
	data, err := json.Marshal(struct {
		Instance    string         `json:"instance"`
		Status      string         `json:"status"`
		Objective   string         `json:"objective,omitempty"`
		Bound       string         `json:"bound,omitempty"`
		Solution    jsontext.Value `json:"solution,omitzero"`
		Certificate jsontext.Value `json:"certificate,omitzero"`
	}{instance, claim.GetStatus(), claim.GetObjective(), claim.GetBound(), claim.GetSolution(), claim.GetCertificate()})
	return append(data, '\n'), err
}

// RunObject is a run as JSON: a result that `optarium check` accepts, with its circumstances.
type RunObject struct {
	repo.Summary
	Choice      string            `json:"choice"`
	Notes       []string          `json:"notes,omitempty"`
	Provenance  repo.Provenance   `json:"provenance"`
	Solutions   []repo.Found      `json:"solutions"`
	Bounds      []repo.TimedBound `json:"bounds"`
	Artifacts   []string          `json:"artifacts,omitempty"`
	Log         string            `json:"log,omitempty"`
	Solution    jsontext.Value    `json:"solution,omitzero"`
	Certificate jsontext.Value    `json:"certificate,omitzero"`
}

// ObjectOf returns a run's JSON form.
func ObjectOf(run *repo.Run) RunObject {
	object := RunObject{
		Summary: run.Summary, Choice: run.Choice, Notes: run.Notes, Provenance: run.Provenance, Bounds: run.Bounds,
		Artifacts: slices.Sorted(maps.Keys(run.Artifacts)), Log: string(run.Log), Solution: run.Solution, Certificate: ClaimOf(run).GetCertificate(),
	}
	for _, found := range run.Found {
		found.Solution, found.Hash = nil, ""
		object.Solutions = append(object.Solutions, found)
	}
	return object
}

// RunJSON writes a run's JSON form, as one line.
func RunJSON(run *repo.Run) ([]byte, error) {
	// With room to spare, the library does not copy a large result to make more.
	out := bytes.NewBuffer(make([]byte, 0, 2*(len(run.Solution)+len(run.Certificate))))
	err := json.MarshalWrite(out, ObjectOf(run), json.Deterministic(true), jsontext.AllowInvalidUTF8(true))
	return append(out.Bytes(), '\n'), err
}
