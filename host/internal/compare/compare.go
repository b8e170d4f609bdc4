// Package compare answers which solver is better, on what, and whether one has
// got worse. docs/comparing.md defines each figure.
package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/text"
)

// Query says what to compare.
type Query struct {
	Collection  string // "" for the instances of the experiments
	Solvers     []string
	Experiments []string
	Baseline    string
	Shift       float64 // seconds
	MaxSlowdown float64 // as a ratio
	Newest      int     // if positive, only so many runs are read
}

// The defaults of a Query.
const (
	DefaultShift       = 0.1
	DefaultMaxSlowdown = 1.2
)

// ErrNoRuns is the error for a query that selects nothing.
var ErrNoRuns = errors.New("there are no runs to compare; `optarium run` makes some")

// Comparison is the answer to a Query.
type Comparison struct {
	Collection  string       `json:"collection,omitempty"`
	Instances   int          `json:"instances"`
	Shift       float64      `json:"shift_seconds"`
	Entrants    []*Entrant   `json:"entrants"`
	Regressions []Regression `json:"regressions"` // only with a baseline
	Warnings    []string     `json:"warnings"`

	Targets []repo.Target `json:"-"`
	gated   bool
}

// Entrant is one build of a solver with one set of parameters, within one experiment if those are compared.
type Entrant struct {
	Label      string            `json:"label"`
	Experiment string            `json:"experiment,omitempty"`
	Solver     string            `json:"solver"`
	Version    string            `json:"version"`
	Build      string            `json:"solver_sha256"`
	Params     map[string]string `json:"params"`
	Figures
	Cells []Cell `json:"-"` // by target

	runs map[string][]repo.Measurement // by instance
}

// Load reads the runs and compares them.
func Load(ctx context.Context, db *repo.DB, q Query) (*Comparison, error) {
	var collection repo.Collection
	var err error
	if q.Collection != "" {
		if collection, err = db.Collection(ctx, q.Collection); err != nil {
			return nil, err
		}
	}
	runs, sources := map[string][]repo.Measurement{}, q.Experiments
	if len(sources) == 0 {
		sources = []string{""}
	}
	for _, experiment := range sources {
		if runs[experiment], err = db.Measurements(ctx, repo.RunFilter{Collection: q.Collection, Experiment: experiment, Last: q.Newest}); err != nil {
			return nil, err
		}
	}
	targets, err := db.Targets(ctx, collection, q.Experiments)
	if err != nil {
		return nil, err
	}
	return Of(q, targets, runs)
}

// Of compares runs, which are given by experiment, or under "" if the query names none.
func Of(q Query, targets []repo.Target, runs map[string][]repo.Measurement) (*Comparison, error) {
	entrants, err := chosen(q, group(q.Experiments, runs))
	if err != nil {
		return nil, err
	}
	c := &Comparison{Collection: q.Collection, Instances: len(targets), Shift: cmp.Or(q.Shift, DefaultShift), Entrants: entrants, Targets: targets}
	label(entrants)
	c.fillCells()
	for _, e := range entrants {
		e.Figures = c.figures(e)
	}
	c.warn(q, runs)
	if q.Baseline == "" {
		c.rank(len(q.Solvers)+len(q.Experiments) == 0)
		for _, e := range entrants[1:] {
			e.Versus = c.versus(e, entrants[0])
		}
		return c, nil
	}
	return c, c.gate(q)
}

func group(experiments []string, runs map[string][]repo.Measurement) (entrants []*Entrant) {
	for _, experiment := range append([]string{""}, experiments...) {
		byKey := map[string]*Entrant{}
		for _, run := range runs[experiment] {
			key := fmt.Sprint(run.Solver, run.Build, run.Params)
			if byKey[key] == nil {
				byKey[key] = &Entrant{
					Experiment: experiment, Solver: cmp.Or(run.Solver, "default"), Version: run.Version, Build: run.Build, Params: run.Params,
					runs: map[string][]repo.Measurement{},
				}
				entrants = append(entrants, byKey[key])
			}
			byKey[key].runs[run.Instance] = append(byKey[key].runs[run.Instance], run)
		}
	}
	return entrants
}

// is reports whether NAME, NAME@VERSION or NAME@HASH means this entrant's solver.
func (e *Entrant) is(reference string) bool {
	const shortestHash = 6
	name, version, _ := strings.Cut(reference, "@")
	return (name == e.Solver || strings.HasSuffix(e.Solver, "/"+name)) &&
		(version == "" || version == e.Version || len(version) >= shortestHash && strings.HasPrefix(e.Build, version))
}

func chosen(q Query, all []*Entrant) (entrants []*Entrant, err error) {
	if len(all) == 0 {
		return nil, ErrNoRuns
	} else if len(q.Solvers) == 0 {
		return all, nil
	}
	var names []string
	for _, e := range all {
		names = append(names, e.Solver)
	}
	for _, reference := range append(slices.Clone(q.Solvers), q.Baseline) {
		for _, e := range all {
			if e.is(reference) && !slices.Contains(entrants, e) {
				entrants = append(entrants, e)
			}
		}
		if reference != q.Baseline && !slices.ContainsFunc(entrants, func(e *Entrant) bool { return e.is(reference) }) {
			slices.Sort(names)
			return nil, &text.Error{Message: "no runs here: " + text.Unknown("solver", reference, slices.Compact(names)).Error()}
		}
	}
	return entrants, nil
}

// label names each entrant by just what tells it from the others.
func label(entrants []*Entrant) {
	for _, e := range entrants {
		differs := func(differ func(other *Entrant) bool) bool {
			return slices.ContainsFunc(entrants, func(o *Entrant) bool { return o.Experiment == e.Experiment && o.Solver == e.Solver && differ(o) })
		}
		e.Label = e.Solver
		if differs(func(o *Entrant) bool { return o.Version == e.Version && o.Build != e.Build }) {
			e.Label += "@" + e.Build[:min(len(e.Build), 8)]
		} else if differs(func(o *Entrant) bool { return o.Version != e.Version }) {
			e.Label += "@" + e.Version
		}
		for _, name := range slices.Sorted(maps.Keys(e.Params)) {
			if differs(func(o *Entrant) bool { return o.Params[name] != e.Params[name] }) {
				e.Label += " " + name + "=" + e.Params[name]
			}
		}
		if slices.ContainsFunc(entrants, func(o *Entrant) bool { return o.Experiment != e.Experiment }) {
			e.Label = e.Experiment + ": " + e.Label
		}
	}
}

// rank puts the best first, unless the user gave an order.
func (c *Comparison) rank(byMerit bool) {
	if byMerit {
		slices.SortStableFunc(c.Entrants, func(a, b *Entrant) int {
			return cmp.Or(b.Solved-a.Solved, b.BestFound-a.BestFound, cmp.Compare(a.MeanTime, b.MeanTime))
		})
	}
}

func (c *Comparison) warn(q Query, runs map[string][]repo.Measurement) {
	kinds := []string{"machines", "time limits", "memory limits", "numbers of threads"}
	seen := make([]map[string]bool, len(kinds))
	for i := range seen {
		seen[i] = map[string]bool{}
	}
	limit := func(value float64, unit string) string {
		if value == 0 {
			return "none"
		}
		return fmt.Sprintf("%g %s", value, unit)
	}
	for _, e := range c.Entrants {
		for _, instanceRuns := range e.runs {
			for _, r := range instanceRuns {
				for i, value := range []string{r.Machine, limit(r.TimeLimit, "s"), limit(float64(r.MemoryLimit>>20), "MiB"), fmt.Sprint(r.Threads)} {
					seen[i][value] = true
				}
			}
		}
	}
	for i, kind := range kinds {
		if values := slices.Sorted(maps.Keys(seen[i])); len(values) > 1 {
			c.Warnings = append(c.Warnings, fmt.Sprintf("these runs had different %s: %s", kind, strings.Join(values[:min(len(values), 6)], ", ")))
		}
	}
	for _, read := range runs {
		if q.Newest > 0 && len(read) == q.Newest {
			c.Warnings = append(c.Warnings, fmt.Sprintf("only the newest %d runs are compared here; `optarium compare` reads all", q.Newest))
			return
		}
	}
}
