// Package problem defines continuous dispersion: the most points on a graph's
// vertices and edges that are pairwise at least δ apart (Lendl's thesis,
// chapter 2). It holds the instance, its readers and its checker.
package problem

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// Instance is a network and a distance.
type Instance struct {
	Delta   exact.Number `json:"delta" sdk:"required" help:"the least distance between two points, above 0"`
	Graph   graph.Graph  `json:"graph" sdk:"required" help:"an undirected graph"`
	Lengths exact.Vector `json:"lengths" help:"each edge's length, above 0 (default: 1)"`
	Note    string       `json:"note" sdk:"annotation" help:"a remark that is shown with each answer, such as a known optimum"`
	graph.Names
}

// Solution is a set of points.
type Solution struct {
	Vertices []int32    `json:"vertices" help:"the points on vertices"`
	Runs     []PointRun `json:"runs" help:"the points along edges"`
}

// PointRun is a row of points on one edge, each δ after the last.
type PointRun struct {
	Edge   int          `json:"edge" sdk:"required" help:"the edge's index"`
	Offset exact.Number `json:"offset" sdk:"required" help:"the first point's distance from the edge's first endpoint"`
	Count  exact.Number `json:"count" sdk:"required,plain" help:"how many points, at least 1"`
}

// Certificate bounds the optimum, component by component. One with D = 1 needs nothing here.
type Certificate struct {
	Matching *MatchingBound `json:"matching,omitzero" help:"bounds the components with D = 2"`
	Centres  *Solution      `json:"centres,omitzero" help:"the centres of balls that cover a component and hold one point each"`
}

// MatchingBound is a Tutte–Berge bound on the UnitGraph.
type MatchingBound struct {
	Sigma   []int32 `json:"sigma" help:"for each vertex of the unit graph, a neighbour or -1; no neighbour twice"`
	Barrier []int32 `json:"barrier" help:"a set of vertices of the unit graph"`
}

// Solver is the SDK's type for this problem.
type Solver = sdk.Solver[Instance, Solution, Certificate]

// Run is the SDK's type for this problem.
type Run = sdk.Run[Solution, Certificate]

// Result is the SDK's type for this problem.
type Result = sdk.Result[Solution, Certificate]

//go:embed *.go
var source embed.FS

// Dispersion is the problem's definition.
var Dispersion = &sdk.Problem[Instance, Solution, Certificate]{
	Name:        "dispersion",
	Summary:     "the most points on a network, at vertices or along edges, that are pairwise at least delta apart",
	Sense:       sdk.Maximise,
	Example:     `{"problem": "dispersion", "delta": "3/2", "graph": {"vertices": 3, "edges": [[0,1],[1,2]]}, "lengths": [1, 4]}`,
	Normalize:   normalize,
	Read:        read,
	Settings:    settings,
	Check:       check,
	Features:    features,
	Explain:     explain,
	Exports:     map[string]func(io.Writer, *Instance, Result) error{"svg": draw, "csv": writeCSV},
	Generators:  generators,
	Collections: collections,
	Sample:      sample,
	Source: sdk.Source{Variable: "Dispersion", Starters: starters, Packages: map[string]fs.FS{
		"github.com/optarium/optarium/plugins/dispersion/problem": source,
		figure.ImportPath: figure.Source,
	}},
}

func normalize(in *Instance) error {
	if in.Delta.Sign() <= 0 {
		return fmt.Errorf("delta: must be above 0, not %s", in.Delta.Display())
	}
	if err := in.Graph.Validate("graph"); err != nil {
		return err
	}
	if in.Graph.Directed {
		return errors.New("graph.directed: dispersion needs an undirected graph")
	}
	if in.Lengths.IsZero() {
		in.Lengths = exact.Repeat(exact.Int(1), len(in.Graph.Edges))
	}
	if in.Lengths.Len() != len(in.Graph.Edges) {
		return fmt.Errorf("lengths: %d given for %d edges", in.Lengths.Len(), len(in.Graph.Edges))
	}
	for e := range in.Lengths.Len() {
		if length := in.Lengths.At(e); length.Sign() <= 0 {
			return fmt.Errorf("lengths[%d]: must be above 0, not %s", e, length.Display())
		}
	}
	return in.Names.Validate(in.Graph.Vertices)
}

// Size returns the number of points.
func (s *Solution) Size() exact.Number {
	size := exact.Int(int64(len(s.Vertices)))
	for _, run := range s.Runs {
		size = size.Add(run.Count)
	}
	return size
}

// Last returns the offset of the run's last point.
func (r PointRun) Last(delta exact.Number) exact.Number {
	return r.Offset.Add(r.Count.Sub(one).Mul(delta))
}

var (
	one = exact.Int(1)
	two = exact.Int(2)
)
