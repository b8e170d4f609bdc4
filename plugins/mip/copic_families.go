package mip

import (
	"context"
	"errors"
	"slices"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/internal/highs"
	"github.com/optarium/optarium/plugins/internal/structure"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/graph"
)

// linearSum collects a row.
type linearSum struct {
	columns      []int32
	coefficients []float64
}

func (s *linearSum) add(column int32, coefficient float64) {
	s.columns, s.coefficients = append(s.columns, column), append(s.coefficients, coefficient)
}

func (s *linearSum) within(model *highs.Model, lower, upper int) {
	model.AddRow(float64(lower), float64(upper), s.columns, s.coefficients)
}

// restrictToFamily adds the rows that make x the incidence vector of a set.
func restrictToFamily(ctx context.Context, model *highs.Model, f *problem.Family, oracle *family.Oracle, x []int32) error {
	some, exists := oracle.Any()
	if !exists {
		model.AddRow(1, 1, []int32{model.AddColumn(highs.Column{Integer: true})}, nil)
		return nil
	}
	switch f.Kind {
	case problem.KindSubsets:
	case problem.KindMatchings:
		g := family.Compact(*f.Graph)
		incidence := g.Incidence()
		for v := range int32(g.Vertices) {
			var degree linearSum
			for _, e := range incidence.At(v) {
				degree.add(x[e], 1) // twice for a loop
			}
			degree.within(model, 0, 1)
		}
		model.AddRow(float64(len(some)), float64(len(some)), x, nil)
	case problem.KindPaths:
		source, target := *f.Source, *f.Target
		g := family.Compact(*f.Graph, &source, &target)
		restrictToPaths(model, g, source, target, x)
	case problem.KindCuts:
		restrictToCuts(model, f, x)
	default:
		return restrictToBases(ctx, model, oracle.Matroid, x)
	}
	return nil
}

func restrictToBases(ctx context.Context, model *highs.Model, m matroid.Matroid, x []int32) error {
	rank := float64(matroid.Rank(m))
	model.AddRow(rank, rank, x, nil)
	switch m := m.(type) {
	case *structure.Blocks:
		blocks := make([]linearSum, len(m.Lower))
		for e, b := range m.Block {
			blocks[b].add(x[e], 1)
		}
		for b := 0; len(blocks) > 1 && b < len(blocks); b++ {
			blocks[b].within(model, m.Lower[b], m.Upper[b])
		}
	case *structure.Forests:
		connect(model, &m.Graph, x)
	case matroid.Dual:
		rest := make([]int32, len(x))
		for e := range x {
			rest[e] = model.AddBinary(0, "")
			model.AddRow(1, 1, []int32{x[e], rest[e]}, nil)
		}
		return restrictToBases(ctx, model, m.Of, rest)
	default:
		return selectBase(ctx, model, m, x)
	}
	return nil
}

// connect sends a unit from one vertex of each component to each other vertex, along chosen edges.
func connect(model *highs.Model, g *graph.Graph, x []int32) {
	n, balance := float64(g.Vertices), make([]linearSum, g.Vertices)
	for e, ends := range g.Edges {
		if ends[0] == ends[1] {
			continue
		}
		flow := model.AddColumn(highs.Column{Lower: -n, Upper: n})
		model.AddRow(0, highs.Infinity, []int32{x[e], flow}, []float64{n, 1})
		model.AddRow(0, highs.Infinity, []int32{x[e], flow}, []float64{n, -1})
		balance[ends[0]].add(flow, -1)
		balance[ends[1]].add(flow, 1)
	}
	component, count := g.Components()
	rooted := make([]bool, count)
	for v, c := range component {
		if rooted[c] {
			balance[v].within(model, 1, 1)
		}
		rooted[c] = true
	}
}

// selectBase has a binary for each base, since a linear matroid has no compact model.
func selectBase(ctx context.Context, model *highs.Model, m matroid.Matroid, x []int32) error {
	const mostBases = 20_000
	bases, err := family.Bases(m).Within(new(family.Budget(200*mostBases))).List(ctx, mostBases)
	if errors.Is(err, family.ErrTooHard) {
		return sdk.Decline("a linear matroid is modelled by listing its bases, and this one has too many")
	}
	var one linearSum
	holding := make([]linearSum, len(x))
	for _, base := range bases {
		selected := model.AddBinary(0, "")
		one.add(selected, 1)
		for _, e := range base {
			holding[e].add(selected, 1)
		}
	}
	one.within(model, 1, 1)
	for e := range holding {
		holding[e].add(x[e], -1)
		holding[e].within(model, 0, 0)
	}
	return err
}

// restrictToPaths is a unit flow, with the order variables of Miller, Tucker and Zemlin against cycles.
func restrictToPaths(model *highs.Model, g *graph.Graph, source, target int32, x []int32) {
	n, balance, position := float64(g.Vertices), make([]linearSum, g.Vertices), make([]int32, g.Vertices)
	for v := range position {
		position[v] = model.AddColumn(highs.Column{Upper: n - 1})
	}
	for e, ends := range g.Edges {
		used := linearSum{[]int32{x[e]}, []float64{-1}}
		for side, tail := range ends {
			if head := ends[1-side]; tail != head && (side == 0 || !g.Directed) {
				arc := model.AddBinary(0, "")
				used.add(arc, 1)
				balance[tail].add(arc, 1)
				balance[head].add(arc, -1)
				model.AddRow(-highs.Infinity, n-1, []int32{position[tail], position[head], arc}, []float64{1, -1, n})
			}
		}
		used.within(model, 0, 0)
	}
	for v := range balance {
		supply := map[int32]int{source: 1, target: -1}[int32(v)]
		balance[v].within(model, supply, supply)
	}
}

// restrictToCuts has a binary for each vertex, and makes each edge the exclusive or of its ends.
func restrictToCuts(model *highs.Model, f *problem.Family, x []int32) {
	var terminals []*int32
	if f.Source != nil {
		terminals = []*int32{new(*f.Source), new(*f.Target)}
	}
	g := family.Compact(*f.Graph, terminals...)
	inside := make([]int32, g.Vertices)
	for v := range inside {
		inside[v] = model.AddBinary(0, "")
	}
	model.AddRow(1, float64(g.Vertices-1), inside, nil)
	for k, v := range terminals {
		model.SetColumnLimits(inside[*v], float64(1-k), float64(1-k))
	}
	for e, ends := range g.Edges {
		triple := []int32{x[e], inside[ends[0]], inside[ends[1]]}
		model.AddRow(-highs.Infinity, 2, triple, nil)
		for k := range triple {
			signs := slices.Repeat([]float64{1}, len(triple))
			signs[k] = -1
			model.AddRow(0, highs.Infinity, triple, signs)
		}
	}
}
