package mip

import (
	"context"
	"fmt"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/highs"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// COPIC solves McCormick's model: a binary for each element, and a variable for each product with a cost.
var COPIC = newSolver(problem.COPIC, formulateCOPIC)

const mostProducts = 4_000_000

func formulateCOPIC(ctx context.Context, in *problem.Instance, _ *problem.Run) (*formulation[problem.Solution], error) {
	if in.Q.Entries == nil && in.Q.Diagonal == nil && in.Size(0)*in.Size(1) > mostProducts || len(in.Q.Entries) > mostProducts {
		return nil, sdk.Decline("the model would have more than %d products", mostProducts)
	}
	f, oracles := &formulation[problem.Solution]{model: &highs.Model{}, unit: in.Unit()}, in.Oracles()
	var total float64
	cost := func(x exact.Number) float64 {
		if f.unit.IsZero() {
			return 0
		}
		scaled := x.Quo(f.unit).Float64()
		total += max(scaled, -scaled)
		return scaled
	}
	var chosen [2][]int32
	for side := range chosen {
		for e := range in.Size(side) {
			chosen[side] = append(chosen[side], f.model.AddBinary(cost(in.Costs(side).At(e)), fmt.Sprintf("%c%d", "xy"[side], e)))
		}
		if err := restrictToFamily(ctx, f.model, in.Family(side), oracles[side], chosen[side]); err != nil {
			return nil, err
		}
	}
	for entry := range in.NonZeros() {
		x, y := chosen[0][entry.Row], chosen[1][entry.Column]
		z := f.model.AddColumn(highs.Column{Cost: cost(entry.Value), Upper: 1, Name: fmt.Sprintf("z%d_%d", entry.Row, entry.Column)})
		if entry.Value.Sign() > 0 { // only the side that the cost pushes against is needed
			f.model.AddRow(-highs.Infinity, 1, []int32{x, y, z}, []float64{1, 1, -1})
		} else {
			f.model.AddRow(0, highs.Infinity, []int32{x, z}, []float64{1, -1})
			f.model.AddRow(0, highs.Infinity, []int32{y, z}, []float64{1, -1})
		}
	}
	for e := 0; in.Q.Diagonal != nil && e < in.Size(0); e++ {
		if in.Q.Diagonal.Forbids(e) {
			f.model.AddRow(-highs.Infinity, 1, []int32{chosen[0][e], chosen[1][e]}, nil)
		}
	}
	if f.unit.IsZero() || total > 1e14 {
		return nil, sdk.Decline("the costs have too many digits for floating point")
	}
	f.decode = func(values []float64) (*problem.Solution, exact.Number) {
		sets := [2][]int32{{}, {}}
		for side, columns := range chosen {
			for e, column := range columns {
				if values[column] > 0.5 {
					sets[side] = append(sets[side], int32(e))
				}
			}
		}
		s := &problem.Solution{First: sets[0], Second: sets[1]}
		if oracles[0].Check("", s.First) != nil || oracles[1].Check("", s.Second) != nil || in.Clash(s) >= 0 {
			return nil, exact.Number{}
		}
		return s, in.Cost(s)
	}
	return f, nil
}
