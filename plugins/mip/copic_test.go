package mip

import (
	"testing"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/sdk"
)

// The checker enumerates these small families itself, so a proof shows the true optimum.
func TestCOPICIsOptimalForEveryPairOfKinds(t *testing.T) {
	for i, first := range problem.Kinds() {
		for j, second := range problem.Kinds() {
			in := problem.SampleOf(sdk.NewRandom(uint64(10*i+j)), first, second, 6)
			result, err := COPIC.Call(t.Context(), in, sdk.Options[problem.Solution, problem.Certificate]{})
			var verdict sdk.Verdict
			if err == nil {
				verdict, err = problem.COPIC.Verify(t.Context(), in, result)
			}
			if err != nil || verdict.Verified != sdk.VerifiedProof {
				canonical, _, _ := problem.COPIC.Encode(in)
				t.Errorf("%+v, %v\n%s", verdict, err, canonical)
			}
		}
	}
}
