package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
	"github.com/optarium/optarium/sdk/text"
)

// RobustInstance asks for the base that costs least if an adversary then raises the costs of recovering from it.
type RobustInstance struct {
	Family       matroid.Spec  `json:"family" sdk:"required" help:"the matroid of the first choice"`
	SecondFamily *matroid.Spec `json:"second_family" help:"the matroid of the recoveries (default: family)"`
	FirstStage   exact.Vector  `json:"first_stage" sdk:"required" help:"each element's cost in the first choice, 0 or more"`
	Nominal      exact.Vector  `json:"nominal" sdk:"required" help:"each element's least cost in a recovery, 0 or more"`
	Deviation    exact.Vector  `json:"deviation" sdk:"required" help:"the most by which that cost can rise"`
	Recovery     *exact.Number `json:"recovery" help:"the most elements that a recovery adds; or give overlap"`
	Overlap      *Overlap      `json:"overlap" help:"how many elements a recovery shares with the first choice"`
	Uncertainty  Uncertainty   `json:"uncertainty" sdk:"required" help:"the adversary's limit"`
	ItemNames
	graph.Names
}

// The kinds of Uncertainty.
const (
	KindInterval = "interval"
	KindCount    = "count"
	KindFraction = "fraction"
	KindAmount   = "amount"
)

var uncertaintyKinds = []string{KindInterval, KindCount, KindFraction, KindAmount}

// Uncertainty is the adversary's limit.
type Uncertainty struct {
	Kind   string        `json:"kind" sdk:"required" help:"interval (no limit), count (of rising elements), fraction (Σ rise/deviation) or amount (Σ rise)"`
	Budget *exact.Number `json:"budget" help:"the limit, 0 or more; interval has none"`
}

// RobustSolution is a base, and evidence for an upper bound on its worst total: a mixture or a tree.
type RobustSolution struct {
	First   []int32         `json:"first" help:"the elements that are taken now"`
	Mixture []MixedRecovery `json:"mixture,omitempty" help:"recoveries whose average no scenario makes dearer than the objective"`
	Tree    []TreeRecovery  `json:"tree,omitempty" help:"for count: a recovery for each case, in preorder"`
}

// Recovery is a second base, as its difference from the first.
type Recovery struct {
	Drop []int32 `json:"drop,omitempty" help:"elements of first that are given up"`
	Add  []int32 `json:"add,omitempty" help:"other elements that are taken"`
}

// MixedRecovery is a recovery's part in a mixture.
type MixedRecovery struct {
	Recovery
	Weight exact.Number `json:"weight" sdk:"required" help:"above 0; the weights add up to 1"`
}

// TreeRecovery answers the scenarios that reach it, except those that its children take.
type TreeRecovery struct {
	Recovery
	Raise []int32 `json:"raise,omitempty" help:"an element for each child, which takes the scenarios that raise it and none listed before it"`
}

// RobustCertificate proves a lower bound by a tree, or infeasibility by a barrier.
type RobustCertificate struct {
	Tree    []ScenarioNode `json:"tree,omitempty" help:"a search tree over the first choice, in preorder; one leaf is a tree"`
	Barrier []int32        `json:"barrier,omitzero" help:"for infeasible: a set whose ranks put the overlap out of reach"`
}

// ScenarioNode is a branching, or a leaf with a scenario and the prices for it.
type ScenarioNode struct {
	Branch *int32       `json:"branch,omitzero" help:"an element; the first subtree takes it, and the next does not"`
	Rises  exact.Vector `json:"rises,omitzero" help:"in a leaf, an allowed scenario (default: no rise)"`
	Prices
}

type (
	// RobustSolver solves Robust.
	RobustSolver = sdk.Solver[RobustInstance, RobustSolution, RobustCertificate]
	// RobustRun is a solver's link to the host for Robust.
	RobustRun = sdk.Run[RobustSolution, RobustCertificate]
	// RobustResult is a claim about Robust.
	RobustResult = sdk.Result[RobustSolution, RobustCertificate]
)

// Robust is the definition of recoverable-robust.
var Robust = &sdk.Problem[RobustInstance, RobustSolution, RobustCertificate]{
	Name:    "recoverable-robust",
	Summary: "the matroid base with the least worst-case cost, if it may be changed a little once uncertain costs are known",
	Sense:   sdk.Minimise,
	Example: `{"problem": "recoverable-robust", "family": {"kind": "uniform", "size": 4, "rank": 2}, "first_stage": [1,2,3,4], ` +
		`"nominal": [3,2,2,1], "deviation": [6,5,2,4], "recovery": 1, "uncertainty": {"kind": "count", "budget": 2}}`,
	Normalize: (*RobustInstance).normalize,
	Read:      readRobust,
	Settings:  robustSettings,
	Check: func(ctx context.Context, in *RobustInstance, claim RobustResult) (sdk.Finding, error) {
		return in.Game().Check(ctx, claim)
	},
	Features: func(in *RobustInstance) map[string]any {
		features := matroidFeatures(&in.Family, in.SecondFamily, in.Game().Overlap)
		if features["uncertainty"] = in.Uncertainty.Kind; in.Uncertainty.Budget != nil {
			features["budget"] = feature(*in.Uncertainty.Budget)
		}
		return features
	},
	Explain:     explainRobust,
	Exports:     exports((*RobustInstance).view),
	Generators:  robustGenerators,
	Sample:      sampleRobust,
	Collections: collection(robustMembers),
	Source:      source("Robust"),
}

func (in *RobustInstance) normalize() error {
	if in.SecondFamily == nil {
		in.SecondFamily = new(in.Family)
	}
	err := normalizeSpecs([2]string{"family", "second_family"}, &in.Family, in.SecondFamily, in.ItemNames, &in.Names)
	switch {
	case err != nil:
	case (in.Recovery == nil) == (in.Overlap == nil):
		err = errors.New("recovery: give either this or overlap")
	case in.Recovery != nil:
		err = checkWhole("recovery", *in.Recovery)
	default:
		err = in.Overlap.validate()
	}
	if err != nil {
		return err
	}
	return cmp.Or(checkRobustCosts(in.Family.Elements(), in.FirstStage, in.Nominal, in.Deviation), in.Uncertainty.validate())
}

var robustCosts = []string{"first_stage", "nominal", "deviation"}

func checkRobustCosts(size int, costs ...exact.Vector) error {
	for i, v := range costs {
		if err := checkLength(robustCosts[i], v.Len(), size); err != nil {
			return err
		}
		for e := range size {
			if v.At(e).Sign() < 0 {
				return fmt.Errorf("%s[%d]: must be 0 or more, not %s", robustCosts[i], e, text.Clip(v.At(e).Display()))
			}
		}
	}
	return nil
}

func (u Uncertainty) validate() error {
	switch {
	case !slices.Contains(uncertaintyKinds, u.Kind):
		return fmt.Errorf("uncertainty.kind: %w", text.Unknown("kind of uncertainty", u.Kind, uncertaintyKinds))
	case u.Kind == KindInterval && u.Budget != nil:
		return errors.New("uncertainty.budget: the kind interval has no budget")
	case u.Kind != KindInterval && u.Budget == nil:
		return fmt.Errorf("uncertainty: the kind %s needs a budget", u.Kind)
	case u.Budget != nil && u.Budget.Sign() < 0:
		return fmt.Errorf("uncertainty.budget: must be 0 or more, not %s", text.Clip(u.Budget.Display()))
	}
	return nil
}

// Game returns the instance with its matroids at hand, and the recovery as an overlap.
func (in *RobustInstance) Game() *Game {
	g := &Game{
		First: in.Family.Matroid(), Second: in.SecondFamily.Matroid(),
		FirstStage: in.FirstStage, Nominal: in.Nominal, Deviation: in.Deviation, Uncertainty: in.Uncertainty,
	}
	if in.Overlap != nil {
		g.Overlap = *in.Overlap
	} else {
		g.Overlap.AtLeast = new(exact.Max(zero, count(matroid.Rank(g.Second)).Sub(*in.Recovery)))
	}
	return g
}

// Apply returns the second base, in order.
func (r Recovery) Apply(first []int32) []int32 {
	dropped := slices.Sorted(slices.Values(r.Drop))
	second := slices.DeleteFunc(slices.Clone(first), func(e int32) bool {
		_, found := slices.BinarySearch(dropped, e)
		return found
	})
	second = append(second, r.Add...)
	slices.Sort(second)
	return second
}
