// Package problem defines the Steiner path cover and Steiner cycle problems on
// interval graphs (Lendl's thesis, chapter 3). It holds their common instance,
// its readers and generators, and the checkers.
package problem

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// maxIntervals lets the indices of all ends be 32 bits wide.
const maxIntervals = 200_000_000

// Instance is an interval graph with terminals. Two intervals are adjacent if they share a point.
type Instance struct {
	Intervals   exact.Pairs `json:"intervals" sdk:"required" help:"closed intervals as [start, end], in any order"`
	Terminals   []int32     `json:"terminals" help:"the intervals that must be visited (default: all)"`
	Labels      []string    `json:"labels,omitzero" sdk:"annotation" help:"a name for each interval"`
	Axis        string      `json:"axis,omitzero" sdk:"annotation" help:"how to show the ends: time (seconds since 1970, UTC) or clock (seconds since midnight)"`
	Chromosomes []string    `json:"chromosomes,omitzero" sdk:"annotation" help:"names for the stretches of 10^11 positions, from 0 on"`
}

// Paths is a solution of PathCover.
type Paths struct {
	Paths [][]int32 `json:"paths" help:"disjoint paths of intervals that together hold every terminal"`
}

// Tour is a solution of Cycle.
type Tour struct {
	Cycle []int32 `json:"cycle" help:"three or more intervals; each meets the next, and the last meets the first"`
}

// Certificate is a cut. Its islands are the components that remain without it and hold a terminal.
type Certificate struct {
	Cut []int32 `json:"cut" help:"a set of intervals; a cover needs islands - |cut| paths, and no cycle exists if islands > max(1, |cut|)"`
}

type (
	// CoverSolver is a solver of PathCover.
	CoverSolver = sdk.Solver[Instance, Paths, Certificate]
	// CoverRun is its link to the host.
	CoverRun = sdk.Run[Paths, Certificate]
	// CoverResult is its claim.
	CoverResult = sdk.Result[Paths, Certificate]

	// CycleSolver is a solver of Cycle.
	CycleSolver = sdk.Solver[Instance, Tour, Certificate]
	// CycleRun is its link to the host.
	CycleRun = sdk.Run[Tour, Certificate]
	// CycleResult is its claim.
	CycleResult = sdk.Result[Tour, Certificate]
)

//go:embed *.go
var source embed.FS

var packages = map[string]fs.FS{
	"github.com/optarium/optarium/plugins/steiner/problem": source,
	figure.ImportPath: figure.Source,
}

// PathCover is the definition of steiner-path-cover.
var PathCover = &sdk.Problem[Instance, Paths, Certificate]{
	Name:      "steiner-path-cover",
	Summary:   "the fewest disjoint paths of overlapping intervals that together hold every terminal",
	Sense:     sdk.Minimise,
	Example:   `{"problem": "steiner-path-cover", "intervals": [[0,2],[2,5],[4,9]], "terminals": [0,2]}`,
	Normalize: normalize,
	Read:      read,
	Settings:  Settings(),
	Check:     checkCover,
	Features:  features,
	Explain:   func(w io.Writer, in *Instance, r CoverResult, items int) { coverAnswer(in, r).explain(w, items) },
	Exports: map[string]func(io.Writer, *Instance, CoverResult) error{
		"svg": func(w io.Writer, in *Instance, r CoverResult) error { return coverAnswer(in, r).draw(w) },
		"csv": func(w io.Writer, in *Instance, r CoverResult) error { return coverAnswer(in, r).writeCSV(w) },
	},
	Generators:  []sdk.Generator[Instance]{randomIntervals, platformLevel, plantedPaths},
	Sample:      sample,
	Collections: coverCollections,
	Source:      sdk.Source{Variable: "PathCover", Starters: coverStarters, Packages: packages},
}

// Cycle is the definition of steiner-cycle.
var Cycle = &sdk.Problem[Instance, Tour, Certificate]{
	Name:      "steiner-cycle",
	Summary:   "whether one cycle of overlapping intervals passes through every terminal",
	Sense:     sdk.Decide,
	Example:   `{"problem": "steiner-cycle", "intervals": [[0,2],[1,5],[2,7],[4,9]], "terminals": [0,3]}`,
	Normalize: normalizeCycle,
	Read:      read,
	Settings:  Settings(),
	Check:     checkCycle,
	Features:  features,
	Explain:   func(w io.Writer, in *Instance, r CycleResult, items int) { cycleAnswer(in, r).explain(w, items) },
	Exports: map[string]func(io.Writer, *Instance, CycleResult) error{
		"svg": func(w io.Writer, in *Instance, r CycleResult) error { return cycleAnswer(in, r).draw(w) },
		"csv": func(w io.Writer, in *Instance, r CycleResult) error { return cycleAnswer(in, r).writeCSV(w) },
	},
	Generators:  []sdk.Generator[Instance]{randomIntervals, platformLevel, plantedYes, plantedNo},
	Sample:      sampleWithTerminal,
	Collections: cycleCollections,
	Source:      sdk.Source{Variable: "Cycle", Starters: cycleStarters, Packages: packages},
}

// normalize leaves the terminals as a rising list without repeats.
func normalize(in *Instance) error {
	n := in.Intervals.Len()
	if n > maxIntervals {
		return fmt.Errorf("intervals: more than the limit of %d", maxIntervals)
	}
	for i := range n {
		if start, end := in.Intervals.At(i); end.Less(start) {
			return fmt.Errorf("intervals[%d]: ends at %s, before its start at %s", i, end.Display(), start.Display())
		}
	}
	for i, v := range in.Terminals {
		if v < 0 || int(v) >= n {
			return fmt.Errorf("terminals[%d]: %w", i, noSuchInterval(v, n))
		}
	}
	if in.Terminals == nil {
		in.Terminals = make([]int32, n)
		for i := range in.Terminals {
			in.Terminals[i] = int32(i)
		}
	}
	slices.Sort(in.Terminals)
	in.Terminals = slices.Compact(in.Terminals)
	if in.Labels != nil && len(in.Labels) != n {
		return fmt.Errorf("labels: %d given for %d intervals", len(in.Labels), n)
	}
	if in.Axis != "" && in.Axis != timeAxis && in.Axis != clockAxis {
		return fmt.Errorf("axis: must be %s or %s", timeAxis, clockAxis)
	}
	return nil
}

func normalizeCycle(in *Instance) error {
	err := normalize(in)
	if err == nil && len(in.Terminals) == 0 {
		return errors.New("terminals: a cycle needs at least one terminal")
	}
	return err
}

func noSuchInterval(v int32, n int) error {
	return fmt.Errorf("there is no interval %d among %d, numbered from 0", v, n)
}
