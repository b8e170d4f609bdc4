package problem

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// SelectionInstance asks for P items now and P items later, at least Q of them the same.
type SelectionInstance struct {
	C1 exact.Vector `json:"c1" sdk:"required" help:"each item's cost now"`
	C2 exact.Vector `json:"c2" sdk:"required" help:"each item's cost later"`
	P  int          `json:"p" sdk:"required" help:"how many items each choice has"`
	Q  int          `json:"q" sdk:"required" help:"the fewest items that both share"`
	ItemNames
}

// SelectionCertificate proves the bound p(u + v) + qλ + Σ min(0, c1 − u, c2 − v, c1 + c2 − u − v − λ).
type SelectionCertificate struct {
	U      exact.Number `json:"u" sdk:"required" help:"the price of a place in the first choice"`
	V      exact.Number `json:"v" sdk:"required" help:"the price of a place in the second choice"`
	Lambda exact.Number `json:"lambda" sdk:"required" help:"the price of a shared item, 0 or more"`
}

type (
	// SelectionSolver solves Selection.
	SelectionSolver = sdk.Solver[SelectionInstance, Solution, SelectionCertificate]
	// SelectionRun is a solver's link to the host for Selection.
	SelectionRun = sdk.Run[Solution, SelectionCertificate]
	// SelectionResult is a claim about Selection.
	SelectionResult = sdk.Result[Solution, SelectionCertificate]
)

// Selection is the definition of recoverable-selection.
var Selection = &sdk.Problem[SelectionInstance, Solution, SelectionCertificate]{
	Name:      "recoverable-selection",
	Summary:   "the cheapest p items now and p items later, at least q of them the same",
	Sense:     sdk.Minimise,
	Example:   `{"problem": "recoverable-selection", "c1": [1,5,3], "c2": [4,1,3], "p": 2, "q": 1}`,
	Normalize: (*SelectionInstance).normalize,
	Read:      readSelection,
	Settings:  selectionSettings,
	Check:     checkSelection,
	Features: func(in *SelectionInstance) map[string]any {
		return map[string]any{"elements": in.C1.Len(), "p": in.P, "q": in.Q}
	},
	Explain: func(w io.Writer, in *SelectionInstance, result SelectionResult, items int) {
		in.view(result).explain(w, items)
	},
	Exports:     exports((*SelectionInstance).view),
	Generators:  selectionGenerators,
	Sample:      sampleSelection,
	Collections: collection(selectionMembers),
	Source:      source("Selection"),
}

func (in *SelectionInstance) normalize() error {
	size := in.C1.Len()
	switch {
	case in.C2.Len() != size:
		return checkLength("c2", in.C2.Len(), size)
	case in.P < 0 || in.P > size:
		return fmt.Errorf("p: must be from 0 to the number of items, %d, not %d", size, in.P)
	case in.Q < 0:
		return fmt.Errorf("q: must be 0 or more, not %d", in.Q)
	}
	return in.validate(size)
}

// Pair returns the instance as a problem on two uniform matroids.
func (in *SelectionInstance) Pair() *Pair {
	spec := matroid.Uniform(in.C1.Len(), in.P)
	m := spec.Matroid()
	return &Pair{First: m, Second: m, C1: in.C1, C2: in.C2, Overlap: AtLeast(in.Q)}
}

func checkSelection(_ context.Context, in *SelectionInstance, claim SelectionResult) (found sdk.Finding, err error) {
	if claim.Status == sdk.Infeasible {
		if in.Q <= in.P {
			return found, errors.New("the instance is feasible: take the same p items twice")
		}
		return sdk.Finding{Infeasible: true}, nil
	}
	prices := claim.Certificate
	if s := claim.Solution; s != nil {
		if err := in.checkSolution(s); err != nil {
			return found, err
		}
		if found.Objective = new(s.Cost(in.C1, in.C2)); prices == nil {
			prices = in.Prices(s)
		}
	}
	if prices == nil {
		return found, nil
	}
	if prices.Lambda.Sign() < 0 {
		return found, fmt.Errorf("certificate: lambda must be 0 or more, not %v", prices.Lambda)
	}
	found.Bound = new(in.bound(prices))
	optimal := claim.Status == sdk.Optimal || claim.Solution != nil && claim.Bound != nil && claim.Bound.Equal(*found.Objective)
	if claim.Certificate == nil && optimal && found.Bound.Less(*found.Objective) {
		return found, fmt.Errorf("the solution, which costs %v, is not optimal: no prices support it", found.Objective)
	}
	return found, nil
}

func (in *SelectionInstance) checkSolution(s *Solution) error {
	for side, set := range [][]int32{s.First, s.Second} {
		if err := matroid.CheckSet(sides[side], in.C1.Len(), set); err != nil {
			return err
		}
		if len(set) != in.P {
			return fmt.Errorf("%s: has %d items, but p is %d", sides[side], len(set), in.P)
		}
	}
	return AtLeast(in.Q).check(count(s.Shared(in.C1.Len())))
}

var sides = [2]string{"first", "second"}

func (in *SelectionInstance) bound(c *SelectionCertificate) exact.Number {
	bound := count(in.P).Mul(c.U.Add(c.V)).Add(count(in.Q).Mul(c.Lambda))
	for i := range in.C1.Len() {
		bound = bound.Add(bestUse(in.C1.At(i).Sub(c.U), in.C2.At(i).Sub(c.V), c.Lambda))
	}
	return bound
}

// bestUse is the least that one element can cost: unused, in the first, in the second, or in both.
func bestUse(first, second, lambda exact.Number) exact.Number {
	return exact.Min(exact.Min(zero, first), exact.Min(second, first.Add(second).Sub(lambda)))
}
