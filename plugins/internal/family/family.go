// Package family answers questions about the families of sets in a COPIC
// instance: membership, the cheapest set for linear costs, branching, and the
// directions between its sets. It knows nothing of interaction costs, and serves
// checker and solvers alike.
package family

import (
	"context"
	"embed"
	"errors"
	"io/fs"
	"maps"
	"slices"

	"github.com/optarium/optarium/plugins/internal/exchange"
	"github.com/optarium/optarium/plugins/internal/matching"
	"github.com/optarium/optarium/plugins/internal/network"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// The errors of an Oracle, besides its context's.
var (
	ErrEmpty   = errors.New("the family has no set")
	ErrTooHard = errors.New("it needs too long a search")
)

// Oracle is a family of subsets of the elements from 0 to Size − 1. Without a
// Budget, its methods may be called concurrently.
type Oracle struct {
	Size int
	// Signed says that Cheapest takes polynomial time for costs of any sign.
	// Otherwise it does so at least for costs that are not negative.
	Signed bool
	// Greedy says that Cheapest depends only on the order and the signs of the costs.
	Greedy bool
	// Matroid is nil unless the sets are its bases.
	Matroid matroid.Matroid

	shape
	budget *Budget
}

// shape is what differs between the kinds.
type shape interface {
	// Any returns some set, or false if there is none.
	Any() ([]int32, bool)
	// Settle fixes elements that the fixed ones imply, and reports whether a set
	// agrees with them all. Elements must have been fixed in the order of Next.
	Settle(state []Choice) bool
	// Quota returns counts that every set respects.
	Quota() Quota
	// Normal returns weights that add up to 1 on every set, or nil if there are none.
	Normal() []exact.Number

	check(path string, set []int32) error
	cheapest(w work, costs exact.Vector) ([]int32, error)
	// span returns directions that span all differences of sets, and whether they span no more.
	span(w work) (directions []Direction, tight bool, err error)
}

// Budget is how many more steps of exhaustive search may be taken.
type Budget int64

// Within returns the oracle with a budget, which several may share. Once that is
// spent, whatever needs a search fails with ErrTooHard.
func (o *Oracle) Within(budget *Budget) *Oracle {
	limited := *o
	limited.budget = budget
	return &limited
}

type work struct {
	ctx    context.Context
	budget *Budget
}

func (w work) spend(steps int) error {
	if w.budget != nil {
		if *w.budget -= Budget(steps); *w.budget < 0 {
			return ErrTooHard
		}
	}
	return w.ctx.Err()
}

// Check returns an error, which starts with path, unless set is in the family.
func (o *Oracle) Check(path string, set []int32) error {
	if err := matroid.CheckSet(path, o.Size, set); err != nil {
		return err
	}
	return o.check(path, set)
}

// Cheapest returns a set of least cost. Where signs make that NP-hard it
// searches, and if it is stopped, it returns some good set with the error.
// The set is nil only if there is none to return.
func (o *Oracle) Cheapest(ctx context.Context, costs exact.Vector) ([]int32, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	set, err := o.cheapest(work{ctx, o.budget}, costs)
	if err == nil && set == nil {
		return []int32{}, nil
	}
	return set, err
}

// Sum returns the total of the entries in set.
func Sum(v exact.Vector, set []int32) exact.Number {
	if scaled, denominator, ok := v.Scaled(); ok {
		var sum int64
		for i := 0; ok && i < len(set); i++ {
			sum, ok = exact.Add64(sum, scaled[set[i]])
		}
		if ok {
			return exact.Fraction(sum, denominator)
		}
	}
	var sum exact.Number
	for _, e := range set {
		sum = sum.Add(v.At(int(e)))
	}
	return sum
}

// Signs reports which signs occur in v.
func Signs(v exact.Vector) (negative, positive bool) {
	if scaled, _, ok := v.Scaled(); ok {
		return len(scaled) > 0 && slices.Min(scaled) < 0, len(scaled) > 0 && slices.Max(scaled) > 0
	}
	for i := range v.Len() {
		negative, positive = negative || v.At(i).Sign() < 0, positive || v.At(i).Sign() > 0
	}
	return negative, positive
}

// Tabulate returns the vector of entry(0) to entry(n−1).
func Tabulate(n int, entry func(i int) exact.Number) exact.Vector {
	v := exact.MakeVector(n)
	for i := range n {
		v.Append(entry(i))
	}
	return v
}

func clamped(costs exact.Vector) exact.Vector {
	return Tabulate(costs.Len(), func(e int) exact.Number { return exact.Max(costs.At(e), exact.Number{}) })
}

// Compact leaves out most isolated vertices, so that work follows the number of
// edges, and renumbers the terminals. A few stay, because they allow empty cuts.
func Compact(g graph.Graph, terminals ...*int32) *graph.Graph {
	const kept = 4
	if g.Vertices <= 2*len(g.Edges)+len(terminals)+kept {
		return &g
	}
	numbers := map[int32]int32{}
	renumber := func(v *int32) {
		if _, seen := numbers[*v]; !seen {
			numbers[*v] = int32(len(numbers))
		}
		*v = numbers[*v]
	}
	g.Edges = slices.Clone(g.Edges)
	for e := range g.Edges {
		renumber(&g.Edges[e][0])
		renumber(&g.Edges[e][1])
	}
	for _, v := range terminals {
		renumber(v)
	}
	g.Vertices = len(numbers) + kept
	return &g
}

//go:embed *.go
var source embed.FS

// Source returns this package and what it imports, for the sdk.Source of a problem.
func Source() map[string]fs.FS {
	packages := map[string]fs.FS{
		"github.com/optarium/optarium/plugins/internal/family": source,
		exchange.ImportPath: exchange.Source, matching.ImportPath: matching.Source, network.ImportPath: network.Source,
	}
	maps.Copy(packages, matroid.Source())
	return packages
}
