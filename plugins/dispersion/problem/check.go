package problem

import (
	"context"
	"errors"
	"fmt"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

func check(_ context.Context, in *Instance, claim Result) (sdk.Finding, error) {
	var found sdk.Finding
	if claim.Status == sdk.Infeasible {
		return found, errors.New("no instance is infeasible: the empty set is a solution")
	}
	if claim.Solution != nil {
		if err := checkDispersed(in, claim.Solution); err != nil {
			return found, err
		}
		found.Objective = new(claim.Solution.Size())
	}
	bound, complete, err := upperBound(in, claim.Certificate)
	if err != nil {
		return found, fmt.Errorf("certificate: %w", err)
	}
	if complete {
		found.Bound = &bound
	}
	// Without a certificate the bound is complete only for D = 1, where it is the optimum.
	if complete && claim.Certificate == nil {
		if claim.Status == sdk.Optimal && found.Objective.Less(bound) {
			return found, fmt.Errorf("%v points are not optimal: %v fit", found.Objective, bound)
		}
		if claim.Bound != nil && claim.Bound.Less(bound) {
			return found, fmt.Errorf("the bound %v is false: %v points fit", claim.Bound, bound)
		}
	}
	return found, nil
}

// componentBounds holds an upper bound for each component, or 0 for none: every component holds a point.
type componentBounds []exact.Number

// upperBound adds up the best bound of each component, and reports whether all have one.
func upperBound(in *Instance, certificate *Certificate) (total exact.Number, complete bool, err error) {
	form := NormalForm(in)
	methods := []componentBounds{countingBounds(in, form)}
	if certificate != nil && certificate.Matching != nil {
		bounds, err := matchingBounds(in, form, certificate.Matching)
		if err != nil {
			return total, false, err
		}
		methods = append(methods, bounds)
	}
	if certificate != nil && certificate.Centres != nil {
		bounds, err := coverBounds(in, form, certificate.Centres)
		if err != nil {
			return total, false, fmt.Errorf("centres: %w", err)
		}
		methods = append(methods, bounds)
	}
	for i, c := range form.Components {
		var best exact.Number
		for _, bounds := range methods {
			if best.IsZero() || !bounds[i].IsZero() && bounds[i].Less(best) {
				best = bounds[i]
			}
		}
		if best.IsZero() && certificate != nil {
			return total, false, fmt.Errorf("nothing bounds the component of vertex %d, which has D = %v", c.Root, c.D)
		} else if best.IsZero() {
			return total, false, nil
		}
		total = total.Add(best)
	}
	return total, true, nil
}

// countingBounds gives the optimum of each component with D = 1: a point for
// each unit of length, and one more in a tree (Lemmas 2.15 and 2.17).
func countingBounds(in *Instance, form *Form) componentBounds {
	bounds := make(componentBounds, len(form.Components))
	if !form.HasD(1) {
		return bounds
	}
	for e, ends := range in.Graph.Edges {
		if i := form.ComponentOf[ends[0]]; form.Components[i].HasD(1) {
			bounds[i] = bounds[i].Add(in.Lengths.At(e).Quo(in.Delta))
		}
	}
	for i := range bounds {
		if c := &form.Components[i]; c.HasD(1) && c.IsTree() {
			bounds[i] = bounds[i].Add(one)
		}
	}
	return bounds
}
