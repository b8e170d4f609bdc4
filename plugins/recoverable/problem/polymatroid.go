package problem

import (
	"cmp"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// PolymatroidInstance asks for an integer base of each of two polymatroids. Their overlap is Σ min(x, y).
type PolymatroidInstance struct {
	First   PolymatroidSpec `json:"first" sdk:"required" help:"the polymatroid of the first choice"`
	Second  PolymatroidSpec `json:"second" sdk:"required" help:"the polymatroid of the second choice"`
	C1      exact.Vector    `json:"c1" sdk:"required" help:"the cost of a unit of each element in the first choice"`
	C2      exact.Vector    `json:"c2" sdk:"required" help:"the cost of a unit of each element in the second choice"`
	Overlap Overlap         `json:"overlap" sdk:"required" help:"how many units the bases share"`
	ItemNames
}

// PolymatroidSolution is two base vectors.
type PolymatroidSolution struct {
	First       exact.Vector   `json:"first" sdk:"plain" help:"the amount of each element now"`
	Second      exact.Vector   `json:"second" sdk:"plain" help:"the amount of each element later"`
	FirstBases  []WeightedBase `json:"first_bases,omitempty" help:"for the kind scaled: matroid bases that add up to first"`
	SecondBases []WeightedBase `json:"second_bases,omitempty" help:"for the kind scaled: matroid bases that add up to second"`
}

// WeightedBase is a matroid base that is taken several times.
type WeightedBase struct {
	Weight   exact.Number `json:"weight" sdk:"required,plain" help:"above 0; the weights add up to the factor"`
	Elements []int32      `json:"elements" help:"a base of the matroid"`
}

// PolymatroidCertificate proves a bound or infeasibility. Prices and a barrier
// speak of too little overlap, and a tree of too much.
type PolymatroidCertificate struct {
	MatroidCertificate
	Tree []OverlapNode `json:"tree,omitempty" help:"for at_most and exactly: a search tree, in preorder"`
}

// OverlapNode is a branching or a leaf. A leaf with no field says that it holds no solution.
type OverlapNode struct {
	Branch *int32        `json:"branch,omitzero" help:"an element; the first subtree counts its amount in first, the next its amount in second"`
	Mu     *exact.Number `json:"mu,omitzero" help:"in a leaf, the surcharge on the counted amounts, 0 or more"`
}

type (
	// PolymatroidSolver solves Polymatroid.
	PolymatroidSolver = sdk.Solver[PolymatroidInstance, PolymatroidSolution, PolymatroidCertificate]
	// PolymatroidRun is a solver's link to the host for Polymatroid.
	PolymatroidRun = sdk.Run[PolymatroidSolution, PolymatroidCertificate]
	// PolymatroidResult is a claim about Polymatroid.
	PolymatroidResult = sdk.Result[PolymatroidSolution, PolymatroidCertificate]
)

// Polymatroid is the definition of recoverable-polymatroid.
var Polymatroid = &sdk.Problem[PolymatroidInstance, PolymatroidSolution, PolymatroidCertificate]{
	Name:    "recoverable-polymatroid",
	Summary: "the cheapest two polymatroid bases, such as allocations under caps, that share at least, at most or exactly k units",
	Sense:   sdk.Minimise,
	Example: `{"problem": "recoverable-polymatroid", "first": {"kind": "box", "caps": [3,2,4], "total": 5}, ` +
		`"second": {"kind": "box", "caps": [3,2,4], "total": 5}, "c1": [1,5,3], "c2": [4,1,3], "overlap": {"at_least": 4}}`,
	Normalize: (*PolymatroidInstance).normalize,
	Read:      readPolymatroid,
	Settings:  polymatroidSettings,
	Check:     checkPolymatroid,
	Features: func(in *PolymatroidInstance) map[string]any {
		return overlapFeatures(in.C1.Len(), in.First.Kind, in.Second.Kind, in.Overlap)
	},
	Explain:     explainPolymatroid,
	Exports:     polymatroidExports,
	Generators:  polymatroidGenerators,
	Sample:      samplePolymatroid,
	Collections: collection(polymatroidMembers),
	Source:      source("Polymatroid"),
}

func (in *PolymatroidInstance) normalize() error {
	if err := cmp.Or(in.First.normalize("first"), in.Second.normalize("second")); err != nil {
		return err
	}
	size := in.First.Elements()
	return cmp.Or(checkSameSize(sides, size, in.Second.Elements()), checkCosts(size, in.C1, in.C2, in.Overlap), in.validate(size))
}

// Cost returns c1·First + c2·Second.
func (s *PolymatroidSolution) Cost(c1, c2 exact.Vector) exact.Number {
	return dot(c1, s.First.Numbers()).Add(dot(c2, s.Second.Numbers()))
}

// Shared returns Σ min(First, Second).
func (s *PolymatroidSolution) Shared() (shared exact.Number) {
	for e := range s.First.Len() {
		shared = shared.Add(exact.Min(s.First.At(e), s.Second.At(e)))
	}
	return shared
}

func dot(costs exact.Vector, amounts []exact.Number) (total exact.Number) {
	for e, amount := range amounts {
		total = total.Add(amount.Mul(costs.At(e)))
	}
	return total
}
