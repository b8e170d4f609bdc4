package mip

import (
	"context"
	"fmt"
	"math"

	"github.com/optarium/optarium/plugins/internal/highs"
	"github.com/optarium/optarium/plugins/internal/structure"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// The recoverable problems have a binary for each element in each base, and a
// variable for their product. A spanning forest is a multi-commodity flow.
var (
	RecoverableSelection = newSolver(problem.Selection,
		func(_ context.Context, in *problem.SelectionInstance, _ *problem.SelectionRun) (*formulation[problem.Solution], error) {
			return formulatePair(in.Pair())
		})
	RecoverableMatroid = newSolver(problem.Matroid,
		func(_ context.Context, in *problem.MatroidInstance, _ *problem.MatroidRun) (*formulation[problem.Solution], error) {
			return formulatePair(in.Pair())
		})
)

func formulatePair(pair *problem.Pair) (*formulation[problem.Solution], error) {
	const mostElements = 2_000_000
	size := pair.C1.Len()
	if size > mostElements {
		return nil, sdk.Decline("there are more than %d elements", mostElements)
	}
	f := &formulation[problem.Solution]{model: &highs.Model{}}
	c1, firstConstant := aboveLeastCost(pair.C1, pair.First)
	c2, secondConstant := aboveLeastCost(pair.C2, pair.Second)
	f.constant = firstConstant.Add(secondConstant)
	f.unit, f.inexact = pairCostUnit(c1, c2)
	var chosen [2][]int32
	for side, costs := range []exact.Vector{c1, c2} {
		for e := range size {
			chosen[side] = append(chosen[side], f.model.AddBinary(math.Round(costs.At(e).Quo(f.unit).Float64()), fmt.Sprintf("%c%d", "xy"[side], e)))
		}
	}
	for side, m := range []matroid.Matroid{pair.First, pair.Second} {
		if err := requireBase(f.model, m, chosen[side]); err != nil {
			return nil, err
		}
	}
	requireOverlap(f.model, pair.Overlap, chosen)
	f.decode = func(values []float64) (*problem.Solution, exact.Number) {
		var sets [2][]int32
		for side, columns := range chosen {
			for e, column := range columns {
				if values[column] > 0.5 {
					sets[side] = append(sets[side], int32(e))
				}
			}
		}
		solution := &problem.Solution{First: sets[0], Second: sets[1]}
		found, err := pair.Check(problem.MatroidResult{Status: sdk.Feasible, Solution: solution})
		if err != nil {
			return nil, exact.Number{}
		}
		return solution, *found.Objective
	}
	return f, nil
}

// aboveLeastCost takes the least cost off every element, and returns what that takes off every base.
func aboveLeastCost(costs exact.Vector, m matroid.Matroid) (rest exact.Vector, constant exact.Number) {
	var least exact.Number
	for e := range costs.Len() {
		if e == 0 || costs.At(e).Less(least) {
			least = costs.At(e)
		}
	}
	for e := range costs.Len() {
		rest.Append(costs.At(e).Sub(least))
	}
	return rest, least.Mul(exact.Int(int64(matroid.Rank(m))))
}

// pairCostUnit returns a unit of which all costs are small multiples, or one to which they must be rounded.
func pairCostUnit(c1, c2 exact.Vector) (unit exact.Number, rounded bool) {
	const mostUnits = 1 << 40
	var total exact.Number
	for _, costs := range []exact.Vector{c1, c2} {
		for e := range costs.Len() {
			unit, total = exact.GCD(unit, costs.At(e)), total.Add(costs.At(e).Abs())
		}
	}
	if finest := total.Quo(exact.Int(mostUnits)); unit.Less(finest) {
		return finest, true
	} else if unit.IsZero() {
		return exact.Int(1), false
	}
	return unit, false
}

func requireOverlap(model *highs.Model, overlap problem.Overlap, chosen [2][]int32) {
	var shared []int32
	for e, x := range chosen[0] {
		y, z := chosen[1][e], model.AddColumn(highs.Column{Upper: 1, Name: fmt.Sprintf("z%d", e)})
		if shared = append(shared, z); overlap.AtMost == nil {
			model.AddRow(0, highs.Infinity, []int32{x, z}, []float64{1, -1})
			model.AddRow(0, highs.Infinity, []int32{y, z}, []float64{1, -1})
		}
		if overlap.AtLeast == nil {
			model.AddRow(-highs.Infinity, 1, []int32{x, y, z}, []float64{1, 1, -1})
		}
	}
	lower := float64(overlap.Within(len(shared)))
	upper := lower
	if overlap.AtLeast != nil {
		upper = highs.Infinity
	} else if overlap.AtMost != nil {
		lower = -highs.Infinity
	}
	model.AddRow(lower, upper, shared, nil)
}

func requireBase(model *highs.Model, m matroid.Matroid, chosen []int32) error {
	switch m := m.(type) {
	case *structure.Blocks:
		members := make([][]int32, len(m.Lower))
		for e, b := range m.Block {
			members[b] = append(members[b], chosen[e])
		}
		for b, columns := range members {
			model.AddRow(float64(m.Lower[b]), float64(min(m.Upper[b], len(columns))), columns, nil)
		}
		model.AddRow(float64(m.Rank), float64(m.Rank), chosen, nil)
		return nil
	case *structure.Forests:
		return requireForest(model, m, chosen)
	}
	return sdk.Decline("there is a model only for uniform, partition, generalized-partition and graphic matroids")
}

// requireForest orients the chosen edges away from the first vertex of each
// component, and sends one unit of its own from there to every other vertex.
// The relaxation of this is the spanning forest polytope.
func requireForest(model *highs.Model, g *structure.Forests, chosen []int32) error {
	const mostFlows = 2_000_000
	if 2*g.Vertices*len(g.Edges) > mostFlows {
		return sdk.Decline("the flow model would have more than %d variables", mostFlows)
	}
	arcs := make([][2]int32, len(g.Edges))
	for e := range g.Edges {
		arcs[e] = [2]int32{model.AddColumn(highs.Column{Upper: 1}), model.AddColumn(highs.Column{Upper: 1})}
		model.AddRow(0, 0, []int32{arcs[e][0], arcs[e][1], chosen[e]}, []float64{1, 1, -1})
	}
	component, components := g.Components()
	model.AddRow(float64(g.Vertices-components), float64(g.Vertices-components), chosen, nil)
	var roots []int
	for target, c := range component {
		if int(c) == len(roots) {
			roots = append(roots, target)
			continue
		}
		flows, signs := make([][]int32, g.Vertices), make([][]float64, g.Vertices)
		for e, ends := range g.Edges {
			for direction := 0; direction < 2 && component[ends[0]] == c && ends[0] != ends[1]; direction++ {
				flow, tail, head := model.AddColumn(highs.Column{Upper: 1}), ends[direction], ends[1-direction]
				model.AddRow(0, highs.Infinity, []int32{arcs[e][direction], flow}, []float64{1, -1})
				flows[head], signs[head] = append(flows[head], flow), append(signs[head], 1)
				flows[tail], signs[tail] = append(flows[tail], flow), append(signs[tail], -1)
			}
		}
		for v := range flows {
			if v == target {
				model.AddRow(1, 1, flows[v], signs[v])
			} else if v != roots[c] && flows[v] != nil {
				model.AddRow(0, 0, flows[v], signs[v])
			}
		}
	}
	return nil
}
