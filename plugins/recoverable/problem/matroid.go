package problem

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// MatroidInstance asks for a base of each of two matroids on the same elements.
type MatroidInstance struct {
	First   matroid.Spec `json:"first" sdk:"required" help:"the matroid of the first choice"`
	Second  matroid.Spec `json:"second" sdk:"required" help:"the matroid of the second choice"`
	C1      exact.Vector `json:"c1" sdk:"required" help:"each element's cost in the first choice"`
	C2      exact.Vector `json:"c2" sdk:"required" help:"each element's cost in the second choice"`
	Overlap Overlap      `json:"overlap" sdk:"required" help:"how many elements the bases share"`
	ItemNames
	graph.Names
}

// Prices prove a lower bound. An empty vector stands for zeros.
type Prices struct {
	Lambda exact.Number `json:"lambda,omitzero" help:"the price of a unit of overlap: not negative for at_least, not positive for at_most"`
	Alpha  exact.Vector `json:"alpha,omitzero" help:"each element's rebate in the first choice (default: 0)"`
	Beta   exact.Vector `json:"beta,omitzero" help:"each element's rebate in the second choice (default: 0)"`
}

// MatroidCertificate proves a bound by Prices, or infeasibility by a barrier.
type MatroidCertificate struct {
	Prices
	Barrier []int32 `json:"barrier,omitzero" help:"for infeasible: a set whose ranks put the overlap out of reach"`
}

type (
	// MatroidSolver solves Matroid.
	MatroidSolver = sdk.Solver[MatroidInstance, Solution, MatroidCertificate]
	// MatroidRun is a solver's link to the host for Matroid.
	MatroidRun = sdk.Run[Solution, MatroidCertificate]
	// MatroidResult is a claim about Matroid.
	MatroidResult = sdk.Result[Solution, MatroidCertificate]
)

// Matroid is the definition of recoverable-matroid.
var Matroid = &sdk.Problem[MatroidInstance, Solution, MatroidCertificate]{
	Name:    "recoverable-matroid",
	Summary: "the cheapest two matroid bases, such as spanning trees, that share at least, at most or exactly k elements",
	Sense:   sdk.Minimise,
	Example: `{"problem": "recoverable-matroid", "first": {"kind": "graphic", "graph": {"vertices": 3, "edges": [[0,1],[1,2],[0,2]]}}, ` +
		`"second": {"kind": "uniform", "size": 3, "rank": 2}, "c1": [1,5,3], "c2": [4,1,3], "overlap": {"at_least": 2}}`,
	Normalize: (*MatroidInstance).normalize,
	Read:      readMatroid,
	Settings:  matroidSettings,
	Check: func(_ context.Context, in *MatroidInstance, claim MatroidResult) (sdk.Finding, error) {
		return in.Pair().Check(claim)
	},
	Features: func(in *MatroidInstance) map[string]any { return matroidFeatures(&in.First, &in.Second, in.Overlap) },
	Explain: func(w io.Writer, in *MatroidInstance, result MatroidResult, items int) {
		in.view(result).explain(w, items)
	},
	Exports:     exports((*MatroidInstance).view),
	Generators:  matroidGenerators,
	Sample:      sampleMatroid,
	Collections: collection(matroidMembers),
	Source:      source("Matroid"),
}

func (in *MatroidInstance) normalize() error {
	if err := normalizeSpecs(sides, &in.First, &in.Second, in.ItemNames, &in.Names); err != nil {
		return err
	}
	return checkCosts(in.First.Elements(), in.C1, in.C2, in.Overlap)
}

func normalizeSpecs(paths [2]string, first, second *matroid.Spec, items ItemNames, names *graph.Names) error {
	if err := cmp.Or(first.Normalize(paths[0]), second.Normalize(paths[1])); err != nil {
		return err
	}
	vertices := 0
	if g := graphOf(first, second); g != nil {
		vertices = g.Vertices
	}
	return cmp.Or(checkSameSize(paths, first.Elements(), second.Elements()), items.validate(first.Elements()), names.Validate(vertices))
}

func checkSameSize(paths [2]string, first, second int) error {
	if first != second {
		return fmt.Errorf("%s: has %d elements, but %s has %d", paths[1], second, paths[0], first)
	}
	return nil
}

func checkCosts(size int, c1, c2 exact.Vector, overlap Overlap) error {
	return cmp.Or(checkLength("c1", c1.Len(), size), checkLength("c2", c2.Len(), size), overlap.validate())
}

// graphOf returns the first graph in these matroids, if any. Vertex labels refer to it.
func graphOf(specs ...*matroid.Spec) *graph.Graph {
	for _, s := range specs {
		for ; s != nil; s = s.Of {
			if s.Graph != nil {
				return s.Graph
			}
		}
	}
	return nil
}

// Pair returns the instance with its matroids at hand.
func (in *MatroidInstance) Pair() *Pair {
	return &Pair{First: in.First.Matroid(), Second: in.Second.Matroid(), C1: in.C1, C2: in.C2, Overlap: in.Overlap}
}

func matroidFeatures(first, second *matroid.Spec, overlap Overlap) map[string]any {
	features := overlapFeatures(first.Elements(), first.Kind, second.Kind, overlap)
	features["rank"] = matroid.Rank(first.Matroid())
	if g := graphOf(first, second); g != nil {
		features["vertices"] = g.Vertices
	}
	return features
}

func overlapFeatures(size int, first, second string, overlap Overlap) map[string]any {
	relation, k := overlap.relation()
	return map[string]any{"elements": size, "first": first, "second": second, "overlap": relation, "k": feature(k)}
}

func feature(x exact.Number) float64 {
	const largestFeature = 1e300 // JSON has no infinity
	return min(x.Float64(), largestFeature)
}
