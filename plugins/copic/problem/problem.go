// Package problem defines the combinatorial optimisation problem with interaction
// costs, COPIC, and its linearization (Lendl's thesis, chapter 4). It holds their
// common instance, its readers and generators, and the checkers.
//
// Wherever a side is asked for, 0 is the first family with Q's rows and the costs
// c, and 1 is the second with the columns and d.
package problem

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strconv"

	"github.com/optarium/optarium/plugins/internal/envelope"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/plugins/internal/matrixfile"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// Instance asks for a set of each family, at least cost.
type Instance struct {
	First        Family       `json:"first" sdk:"required" help:"the sets of rows: the bases of a matroid, or of the kind subsets, matchings, paths or cuts"`
	Second       Family       `json:"second" sdk:"required" help:"the sets of columns"`
	Q            Matrix       `json:"q" sdk:"required" help:"the cost of choosing both row i and column j, in one of four forms"`
	C            exact.Vector `json:"c" help:"the cost of each row (default: zeros)"`
	D            exact.Vector `json:"d" help:"the cost of each column (default: zeros)"`
	FirstLabels  []string     `json:"first_labels,omitzero" sdk:"annotation" help:"a name for each row"`
	SecondLabels []string     `json:"second_labels,omitzero" sdk:"annotation" help:"a name for each column"`
}

// Solution is a set of each family.
type Solution struct {
	First  []int32 `json:"first" help:"the chosen rows"`
	Second []int32 `json:"second" help:"the chosen columns"`
}

// Vectors is a solution of Linearization.
type Vectors struct {
	A exact.Vector `json:"a" help:"a cost for each row"`
	B exact.Vector `json:"b" help:"a cost for each column; with a, they give the sum of Q on every feasible pair"`
}

// Obstacle is the certificate that Q is not linearizable.
type Obstacle struct {
	First  [2][]int32 `json:"first" help:"two sets x and x' of the first family"`
	Second [2][]int32 `json:"second" help:"two sets y and y' of the second, with (x - x')Q(y - y') not 0"`
}

type (
	// Solver is a solver of COPIC.
	Solver = sdk.Solver[Instance, Solution, Certificate]
	// Run is its link to the host.
	Run = sdk.Run[Solution, Certificate]
	// Result is its claim.
	Result = sdk.Result[Solution, Certificate]

	// LinearizationSolver is a solver of Linearization.
	LinearizationSolver = sdk.Solver[Instance, Vectors, Obstacle]
	// LinearizationRun is its link to the host.
	LinearizationRun = sdk.Run[Vectors, Obstacle]
	// LinearizationResult is its claim.
	LinearizationResult = sdk.Result[Vectors, Obstacle]
)

//go:embed *.go
var source embed.FS

func packages() map[string]fs.FS {
	all := family.Source()
	all["github.com/optarium/optarium/plugins/copic/problem"] = source
	all[envelope.ImportPath], all[figure.ImportPath], all[matrixfile.ImportPath] = envelope.Source, figure.Source, matrixfile.Source
	return all
}

// COPIC is the definition of copic.
var COPIC = &sdk.Problem[Instance, Solution, Certificate]{
	Name:    "copic",
	Summary: "a set from each of two families, at least linear cost plus a cost for each pair of chosen elements",
	Sense:   sdk.Minimise,
	Example: `{"problem": "copic", "first": {"kind": "subsets", "size": 2}, "second": {"kind": "uniform", "size": 3, "rank": 2}, ` +
		`"q": {"dense": [[1,-4,2],[-3,1,-1]]}, "c": [0,1], "d": [2,0,1]}`,
	Normalize:   normalize,
	Read:        read,
	Settings:    settings(),
	Check:       check,
	Features:    features,
	Explain:     explain,
	Exports:     map[string]func(io.Writer, *Instance, Result) error{"svg": drawSolution, "csv": writeSolution},
	Generators:  generators,
	Sample:      sample,
	Collections: copicCollections,
	Source:      sdk.Source{Variable: "COPIC", Starters: starters, Packages: packages()},
}

// Linearization is the definition of copic-linearization.
var Linearization = &sdk.Problem[Instance, Vectors, Obstacle]{
	Name:    "copic-linearization",
	Summary: "whether linear costs can replace the interaction costs of a COPIC instance on every feasible pair",
	Sense:   sdk.Decide,
	Example: `{"problem": "copic-linearization", "first": {"kind": "uniform", "size": 2, "rank": 1}, ` +
		`"second": {"kind": "uniform", "size": 3, "rank": 2}, "q": {"dense": [[1,2,4],[3,4,6]]}}`,
	Normalize:   normalizeFinite,
	Read:        read,
	Settings:    settings(),
	Check:       checkLinearization,
	Features:    features,
	Explain:     explainLinearization,
	Exports:     map[string]func(io.Writer, *Instance, LinearizationResult) error{"svg": drawObstacle, "csv": writeVectors},
	Generators:  []sdk.Generator[Instance]{linearizableGenerator, denseGenerator},
	Sample:      sampleLinearization,
	Collections: linearizationCollections,
	Source:      sdk.Source{Variable: "Linearization", Starters: linearizationStarters, Packages: packages()},
}

var sideNames = [2]string{"first", "second"}

func normalize(in *Instance) error {
	for side, costs := range []*exact.Vector{&in.C, &in.D} {
		name := sideNames[side]
		if err := in.Family(side).normalize(name); err != nil {
			return err
		}
		n := in.Family(side).Elements()
		if costs.IsZero() {
			*costs = exact.Repeat(exact.Number{}, n)
		} else if costs.Len() != n {
			return fmt.Errorf("%c: %d costs given for the %d elements of %s", "cd"[side], costs.Len(), n, name)
		}
		if labels := in.labels(side); labels != nil && len(labels) != n {
			return fmt.Errorf("%s_labels: %d given for %d elements", name, len(labels), n)
		}
	}
	return in.Q.normalize(in.Size(0), in.Size(1))
}

func normalizeFinite(in *Instance) error {
	if in.Forbids() {
		return errors.New(`q.diagonal: "inf" cannot be linearized; give finite costs`)
	}
	return normalize(in)
}

// Family returns a side's family.
func (in *Instance) Family(side int) *Family { return [2]*Family{&in.First, &in.Second}[side] }

// Costs returns a side's linear costs.
func (in *Instance) Costs(side int) exact.Vector { return [2]exact.Vector{in.C, in.D}[side] }

// Size returns the number of a side's elements.
func (in *Instance) Size(side int) int { return in.Costs(side).Len() }

// Oracles prepares both families.
func (in *Instance) Oracles() Oracles { return Oracles{in.First.Oracle(), in.Second.Oracle()} }

func (in *Instance) labels(side int) []string {
	return [2][]string{in.FirstLabels, in.SecondLabels}[side]
}

func (in *Instance) label(side int, e int32) string {
	if labels := in.labels(side); labels != nil {
		return labels[e]
	}
	return strconv.Itoa(int(e))
}

// Sets returns the two sets by side.
func (s *Solution) Sets() [2][]int32 { return [2][]int32{s.First, s.Second} }
