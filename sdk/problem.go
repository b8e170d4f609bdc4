package sdk

import (
	"context"
	"io"
	"io/fs"
	"math/rand/v2"
	"strings"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

// Problem defines instances of type I, solutions of type S and certificates of
// type C, all structs. Name, Sense and Check are required.
//
// No function here may change the instance that it is given, except Normalize.
type Problem[I, S, C any] struct {
	Name    string
	Summary string
	Sense   Sense
	Example string // an instance, as JSON

	// Normalize refuses an instance that contradicts itself, and fills in
	// defaults. It sees every instance, from whatever source, and must change
	// nothing the second time. An error that starts with a path, as
	// "lengths[3]: must be positive" does, is given that value's line.
	Normalize func(*I) error

	// Read makes an instance from a file that is not instance JSON.
	Read func(*text.File) (*I, error)
	// Settings are the keys that Read understands. The instance's own top-level
	// fields can be set for instance JSON without being listed.
	Settings []text.Setting

	// Check examines a claim exactly, and returns an error if any part of its
	// solution or certificate is wrong, or if it can refute the status. The
	// comparison of claimed and recomputed numbers is done for it.
	Check func(context.Context, *I, Result[S, C]) (Finding, error)

	// Features returns size and structure, for searching: numbers, booleans and words.
	Features func(*I) map[string]any

	// Explain writes an accepted result in the user's words and labels: a
	// headline, then details with at most the given number of items in a list.
	Explain func(w io.Writer, in *I, result Result[S, C], items int)

	// Exports holds writers by file extension; "svg" is the drawing. The result
	// has been accepted, or has the status Unknown for the instance alone.
	Exports map[string]func(w io.Writer, in *I, result Result[S, C]) error

	Generators []Generator[I]
	// Sample returns a random instance rich in special cases, with about size
	// elements. Solvers are tested on these. It is offered as the generator "sample".
	Sample      func(random *rand.Rand, size int) *I
	Collections []Collection

	// Source lets `optarium plugin new` write a Go solver for this problem.
	Source Source
}

// Finding is what a checker established about a claim that it did not reject.
type Finding struct {
	// Objective is the solution's value; nil for yes/no problems.
	Objective *exact.Number
	// Estimate says that Objective is only a guarantee: the solution is at least
	// this good. A different claimed objective is then for Check to judge.
	Estimate bool
	// Bound is a proved bound on the optimum, from the certificate or the checker's own reasoning.
	Bound *exact.Number
	// Infeasible says that the instance was proved to have no solution.
	Infeasible bool
	// Unchecked, if set, says why checking was intractable. Nothing counts as verified then.
	Unchecked string
}

// Generator makes instances. The same parameters and random source must give the same instance.
type Generator[I any] struct {
	Name     string
	Summary  string
	Params   []Param
	Generate func(random *rand.Rand, params Params) (*I, error)
}

// Collection is a curated set of instances that ships with a problem.
// Problems of one plugin may contribute to a collection of the same name.
type Collection struct {
	Name    string
	Summary string
	Members []Member
}

// Member is an instance of a Collection: a call of a generator, or JSON.
type Member struct {
	Name      string
	Generator string
	Params    map[string]string
	Seed      uint64
	JSON      string
}

// Generated returns the Member that a generator makes with the seed 1. Each parameter is "KEY=VALUE".
func Generated(name, generator string, params ...string) Member {
	member := Member{Name: name, Generator: generator, Params: map[string]string{}, Seed: 1}
	for _, param := range params {
		key, value, _ := strings.Cut(param, "=")
		member.Params[key] = value
	}
	return member
}

// Source is the Go source of a problem package.
type Source struct {
	// Variable is the name of the package's exported *Problem.
	Variable string
	// Packages holds embedded files by import path: the problem package, and
	// what it imports from its own module outside the SDK.
	Packages map[string]fs.FS
	// Starters optionally holds the body of a first, naive solver for "go" and
	// "python". Without one, a new solver starts by answering Unknown.
	Starters map[string]string
}

// NewRandom returns the random source that generators and solvers get for a seed.
func NewRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x6f7074617269756d)) }
