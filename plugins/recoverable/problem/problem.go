// Package problem defines four recoverable problems (Lendl's thesis, chapter 6):
// Selection, Matroid, Polymatroid and Robust. Each chooses something now and
// something later, at different costs, with a condition on how much they share.
// The package holds the instances, their readers and their checkers.
//
// Pair and Game are the matroid problems for a matroid.Matroid of your own.
package problem

import (
	"embed"
	"fmt"

	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/internal/chart"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

// Solution is two sets of elements.
type Solution struct {
	First  []int32 `json:"first" help:"the elements that are taken now"`
	Second []int32 `json:"second" help:"the elements that are held later"`
}

// ItemNames are the annotations of the elements. Every instance embeds them.
type ItemNames struct {
	Items []string `json:"items" sdk:"annotation" help:"a name for each element"`
}

//go:embed *.go
var files embed.FS

func source(variable string) sdk.Source {
	const plugin = "github.com/optarium/optarium/plugins/recoverable/"
	packages := matroid.Source()
	packages[figure.ImportPath] = figure.Source
	packages[plugin+"problem"] = files
	packages[plugin+"internal/chart"] = chart.Source
	return sdk.Source{Variable: variable, Starters: starters[variable], Packages: packages}
}

var (
	zero exact.Number
	one  = exact.Int(1)
)

func count(n int) exact.Number { return exact.Int(int64(n)) }

func (i ItemNames) validate(size int) error {
	if len(i.Items) > 0 {
		return checkLength("items", len(i.Items), size)
	}
	return nil
}

func checkLength(path string, length, size int) error {
	if length != size {
		return fmt.Errorf("%s: %d given for %s", path, length, text.Count(size, "element"))
	}
	return nil
}

// checkWhole refuses a number that is negative or no integer.
func checkWhole(path string, x exact.Number) error {
	if x.Sign() < 0 || !x.IsInt() {
		return fmt.Errorf("%s: must be a whole number, 0 or more, not %s", path, text.Clip(x.Display()))
	}
	return nil
}

func checkAllWhole(path string, v exact.Vector) error {
	for i := range v.Len() {
		if x := v.At(i); x.Sign() < 0 || !x.IsInt() {
			return checkWhole(fmt.Sprintf("%s[%d]", path, i), x)
		}
	}
	return nil
}

func sum(list []exact.Number) (total exact.Number) {
	for _, x := range list {
		total = total.Add(x)
	}
	return total
}

func costOf(costs exact.Vector, set []int32) (total exact.Number) {
	for _, e := range set {
		total = total.Add(costs.At(int(e)))
	}
	return total
}

// Cost returns c1(First) + c2(Second).
func (s *Solution) Cost(c1, c2 exact.Vector) exact.Number {
	return costOf(c1, s.First).Add(costOf(c2, s.Second))
}

// Shared returns the number of elements in both sets, which lie below size.
func (s *Solution) Shared(size int) (shared int) {
	first := matroid.Members(size, s.First)
	for _, e := range s.Second {
		if first[e] {
			shared++
		}
	}
	return shared
}
