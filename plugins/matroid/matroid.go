// Package matroid defines the matroids of the recoverable and COPIC plugins. It
// has two entry points: Spec describes the six built-in kinds, as instance JSON
// does, and Matroid is the interface for a kind of your own.
//
// The elements of a matroid are the numbers from 0 to Size() − 1.
package matroid

import (
	"embed"
	"io/fs"
	"slices"

	"github.com/optarium/optarium/plugins/internal/structure"
)

// Matroid is known by its greedy scan. Its methods may be called concurrently.
type Matroid interface {
	// Size returns the number of elements.
	Size() int
	// Greedy scans some distinct elements, and returns, in the same order and
	// in a new slice, each one that is independent of those kept before it.
	Greedy(order []int32) []int32
}

// Exchanger is a Matroid that answers circuit and cut queries by its own
// structure. For any other of your own, solvers answer them by repeated scans.
type Exchanger interface {
	Matroid
	// NewBase starts at the base with these elements. It must not keep the slice.
	NewBase(elements []int32) Base
}

// Base is a base that changes by exchanges. One goroutine uses it at a time.
type Base interface {
	// Contains reports whether e is in the base.
	Contains(e int32) bool
	// Partners appends to list each element that can be exchanged with e: the
	// rest of e's fundamental cut if e is in the base, and the rest of its
	// fundamental circuit if not.
	Partners(list []int32, e int32) []int32
	// Swap replaces out by in, one of its partners.
	Swap(out, in int32)
}

// Oracle is a Matroid given by an independence test.
type Oracle struct {
	Elements int
	// Independent must not keep or change the set.
	Independent func(set []int32) bool
}

// Size implements Matroid.
func (m Oracle) Size() int { return m.Elements }

// Greedy implements Matroid, with one test for each element.
func (m Oracle) Greedy(order []int32) []int32 {
	var kept []int32
	for _, e := range order {
		if kept = append(kept, e); !m.Independent(kept) {
			kept = kept[:len(kept)-1]
		}
	}
	return kept
}

// Dual is the Matroid whose bases are the complements of the bases of another.
type Dual struct {
	Of Matroid
}

// Size implements Matroid.
func (m Dual) Size() int { return m.Of.Size() }

// Greedy implements Matroid: it keeps what the opposite scan of m.Of leaves.
func (m Dual) Greedy(order []int32) []int32 {
	opposite := append(Complement(m.Size(), order), order...)
	slices.Reverse(opposite[m.Size()-len(order):])
	taken := Members(m.Size(), m.Of.Greedy(opposite))
	return slices.DeleteFunc(slices.Clone(order), func(e int32) bool { return taken[e] })
}

//go:embed *.go
var source embed.FS

// Source returns this package and what it imports, for the sdk.Source of a problem.
func Source() map[string]fs.FS {
	return map[string]fs.FS{
		"github.com/optarium/optarium/plugins/matroid":            source,
		"github.com/optarium/optarium/plugins/internal/structure": structure.Source,
	}
}
