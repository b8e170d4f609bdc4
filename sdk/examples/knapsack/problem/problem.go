// Package problem defines the 0/1 knapsack problem. It is all that the host
// needs in order to read, check, store and list a new kind of instance.
package problem

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// Instance is a knapsack and the items for it.
type Instance struct {
	Capacity exact.Number `json:"capacity" sdk:"required" help:"the most weight that fits"`
	Weights  exact.Vector `json:"weights" sdk:"required" help:"each item's weight, above 0"`
	Values   exact.Vector `json:"values" sdk:"required" help:"each item's value"`
	Labels   []string     `json:"labels" sdk:"annotation" help:"a name for each item"`
}

// Solution is a choice of items.
type Solution struct {
	Items []int `json:"items" help:"the indices of the items taken"`
}

// Certificate is a solution of the dual of the linear relaxation.
type Certificate struct {
	Price exact.Number `json:"price" sdk:"required" help:"the value of one unit of capacity, at least 0"`
}

// Result is a claim about a knapsack.
type Result = sdk.Result[Solution, Certificate]

// Knapsack is the problem's definition.
var Knapsack = &sdk.Problem[Instance, Solution, Certificate]{
	Name:      "knapsack",
	Summary:   "the most valuable set of items within a capacity",
	Sense:     sdk.Maximise,
	Example:   `{"problem": "knapsack", "capacity": 7, "weights": [3, 4, 5], "values": [6, 7, 8], "labels": ["tent", "stove", "piano"]}`,
	Normalize: normalize,
	Check:     check,
	Features:  func(in *Instance) map[string]any { return map[string]any{"items": in.Weights.Len()} },
	Explain:   explain,
	Sample:    sample,
}

func normalize(in *Instance) error {
	switch n := in.Weights.Len(); {
	case in.Capacity.Sign() < 0:
		return errors.New("capacity: must not be negative")
	case in.Values.Len() != n:
		return fmt.Errorf("values: %d given for %d weights", in.Values.Len(), n)
	case len(in.Labels) != 0 && len(in.Labels) != n:
		return fmt.Errorf("labels: %d given for %d weights", len(in.Labels), n)
	}
	for i := range in.Weights.Len() {
		if in.Weights.At(i).Sign() <= 0 {
			return fmt.Errorf("weights[%d]: must be above 0", i)
		}
	}
	return nil
}

func check(_ context.Context, in *Instance, claim Result) (found sdk.Finding, err error) {
	if claim.Status == sdk.Infeasible {
		return found, errors.New("the empty knapsack is always a solution")
	}
	if claim.Solution != nil {
		var weight, value exact.Number
		taken := make([]bool, in.Weights.Len())
		for _, i := range claim.Solution.Items {
			if i < 0 || i >= len(taken) || taken[i] {
				return found, fmt.Errorf("item %d is repeated or does not exist", i)
			}
			taken[i], weight, value = true, weight.Add(in.Weights.At(i)), value.Add(in.Values.At(i))
		}
		if in.Capacity.Less(weight) {
			return found, fmt.Errorf("the items weigh %v, but the capacity is %v", weight, in.Capacity)
		}
		found.Objective = &value
	}
	if claim.Certificate != nil {
		if claim.Certificate.Price.Sign() < 0 {
			return found, errors.New("the price is negative")
		}
		found.Bound = new(PriceBound(in, claim.Certificate.Price))
	}
	return found, nil
}

// PriceBound returns the bound that a price proves: the worth of the capacity,
// plus what each item is worth beyond the price of its weight, rounded down to
// a multiple of the values' gcd.
func PriceBound(in *Instance, price exact.Number) exact.Number {
	bound, step := price.Mul(in.Capacity), exact.Number{}
	for i := range in.Values.Len() {
		bound = bound.Add(exact.Max(exact.Number{}, in.Values.At(i).Sub(price.Mul(in.Weights.At(i)))))
		step = exact.GCD(step, in.Values.At(i))
	}
	if step.IsZero() {
		return step
	}
	return bound.Quo(step).Floor().Mul(step)
}

func explain(w io.Writer, in *Instance, result Result, items int) {
	if result.Solution == nil {
		return
	}
	taken := result.Solution.Items
	fmt.Fprintf(w, "take %d of %d items\n", len(taken), in.Weights.Len())
	for _, i := range taken[:min(items, len(taken))] {
		if len(in.Labels) > 0 {
			fmt.Fprintln(w, in.Labels[i])
		} else {
			fmt.Fprintln(w, "item", i)
		}
	}
	if len(taken) > items {
		fmt.Fprintf(w, "and %d more\n", len(taken)-items)
	}
}

func sample(random *rand.Rand, size int) *Instance {
	in := &Instance{Capacity: exact.Int(random.Int64N(5*int64(size) + 1))}
	for range size {
		in.Weights.Append(exact.Int(1 + random.Int64N(9)))
		in.Values.Append(exact.Int(random.Int64N(12) - 2))
	}
	return in
}
