// Package catalog discovers plugins and says which of them offers what.
package catalog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

// Catalog holds the plugins in the order of discovery, broken ones too.
type Catalog struct {
	Plugins []*Plugin
	pins    map[string]string // paths of checkers, by problem
}

// Plugin is a go-plugin binary or a manifest.
type Plugin struct {
	Path        string
	Place       Place
	Description *protocol.Description // nil if the plugin is broken
	Manifest    *Manifest             // nil for a binary
	Err         error                 // why it is broken

	hash        string // of a binary
	fingerprint string
}

// Hash returns the SHA-256 of the binary, or of a manifest together with its files as they are now.
func (p *Plugin) Hash() (string, error) {
	if p.Manifest != nil {
		return p.Manifest.hash()
	}
	return p.hash, nil
}

// Unchanged returns an error if the binary is no longer the file that was hashed.
func (p *Plugin) Unchanged() error {
	if now, err := fingerprint(p.Path); p.Manifest == nil && (err != nil || now != p.fingerprint) {
		return fmt.Errorf("%s changed while it was being started; try again", p.Path)
	}
	return nil
}

// Problem is a problem together with the plugin that checks for it.
type Problem struct {
	*protocol.ProblemInfo
	Checker *Plugin
	Pinned  bool
}

// Solver is one solver of one plugin for one problem.
type Solver struct {
	*protocol.SolverInfo
	Plugin *Plugin
	// Shadowed says that an earlier plugin has the same name, so this one must be asked for with NAME@VERSION.
	Shadowed bool
}

// TakesAnyParam reports whether this is a manifest that does not say which parameters it has.
func (s *Solver) TakesAnyParam() bool {
	return s.Plugin.Manifest != nil && s.Plugin.Manifest.Params == nil
}

// Resolve checks parameter values and fills in the defaults.
func (s *Solver) Resolve(given map[string]string) (sdk.Params, error) {
	declared := sdk.ParamsOf(s.GetParams())
	if s.TakesAnyParam() {
		for name := range given {
			if !paramName.MatchString(name) {
				return nil, fmt.Errorf("%s: %q is no name for a parameter", s.GetName(), name)
			}
			declared = append(declared, sdk.Param{Name: name, Type: sdk.StringParam})
		}
	}
	params, err := sdk.ResolveParams(declared, given)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.GetName(), err)
	}
	return params, nil
}

// Problems returns the problems by name. Each is checked by the pinned plugin,
// else by the one beside the host, else by the first found.
func (c *Catalog) Problems() []*Problem {
	rank := func(p *Problem) int {
		return slices.Index([]bool{p.Pinned, p.Checker.Place == BesideHost, true}, true)
	}
	var problems []*Problem
	for _, plugin := range c.Plugins {
		for _, info := range plugin.Description.GetProblems() {
			problems = append(problems, &Problem{ProblemInfo: info, Checker: plugin, Pinned: c.pins[info.GetName()] == plugin.Path})
		}
	}
	slices.SortStableFunc(problems, func(a, b *Problem) int {
		return cmp.Or(strings.Compare(a.GetName(), b.GetName()), rank(a)-rank(b))
	})
	return slices.CompactFunc(problems, func(a, b *Problem) bool { return a.GetName() == b.GetName() })
}

// Problem finds a problem by name.
func (c *Catalog) Problem(name string) (*Problem, error) {
	var names []string
	for _, p := range c.Problems() {
		if names = append(names, p.GetName()); p.GetName() != name {
			continue
		}
		if pin := c.pins[name]; pin != "" && !p.Pinned {
			return nil, fmt.Errorf("the checker pinned for %s, %s, is gone or broken; undo the pin with `optarium plugin unpin %s`", name, pin, name)
		}
		if broken := c.brokenBesideHost(p.Checker); broken != nil && !p.Pinned {
			return nil, fmt.Errorf("the checker for %s, %s, is broken; mend it, or choose another with `optarium plugin pin`", name, broken.Path)
		}
		return p, nil
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("no plugin defines %q, or any other problem; plugins belong beside optarium or in OPTARIUM_PLUGIN_PATH", name)
	}
	return nil, text.Unknown("problem", name, names)
}

// brokenBesideHost returns the broken copy of a plugin that should be checking in its place.
func (c *Catalog) brokenBesideHost(standIn *Plugin) *Plugin {
	for _, p := range c.Plugins {
		if p.Err != nil && p.Place == BesideHost && standIn.Place != BesideHost && strings.HasSuffix(p.Path, BinaryPrefix+standIn.Description.GetName()) {
			return p
		}
	}
	return nil
}

// Solvers returns the solvers for a problem, or for all if it is "", in the order of discovery.
func (c *Catalog) Solvers(problem string) []*Solver {
	var solvers []*Solver
	seenName, seenBinary := map[[2]string]bool{}, map[[2]string]bool{}
	for _, plugin := range c.Plugins {
		build := [2]string{plugin.hash, plugin.Description.GetName()}
		if plugin.hash != "" && seenBinary[build] {
			continue
		}
		seenBinary[build] = true
		for _, info := range plugin.Description.GetSolvers() {
			if key := [2]string{info.GetName(), info.GetProblem()}; problem == "" || info.GetProblem() == problem {
				solvers = append(solvers, &Solver{SolverInfo: info, Plugin: plugin, Shadowed: seenName[key]})
				seenName[key] = true
			}
		}
	}
	return solvers
}

// Ranked returns the solvers to try, in order, when the user names none.
func (c *Catalog) Ranked(problem string) []*Solver {
	solvers := slices.DeleteFunc(c.Solvers(problem), func(s *Solver) bool { return s.Shadowed || s.GetPriority() < 0 })
	slices.SortStableFunc(solvers, func(a, b *Solver) int { return cmp.Compare(b.GetPriority(), a.GetPriority()) })
	return solvers
}

// Solver finds NAME, NAME@VERSION or NAME@HASH for a problem, or for any if it
// is "". The plugin's part of the name may be left out where that is unambiguous.
func (c *Catalog) Solver(reference, problem string) (*Solver, error) {
	name, version, _ := strings.Cut(reference, "@")
	solvers := c.Solvers(problem)
	named := filter(solvers, func(s *Solver) bool { return s.GetName() == name })
	if len(named) == 0 {
		named = filter(solvers, func(s *Solver) bool { return strings.HasSuffix(s.GetName(), "/"+name) })
	}
	switch names := distinct(named, (*Solver).GetName); {
	case len(names) > 1:
		return nil, fmt.Errorf("the solver %q could be %s", name, strings.Join(names, " or "))
	case len(names) == 0:
		if elsewhere := filter(c.Solvers(""), func(s *Solver) bool { return s.GetName() == name }); len(elsewhere) > 0 {
			return nil, fmt.Errorf("%s solves %s, not %s", name, strings.Join(distinct(elsewhere, (*Solver).GetProblem), ", "), problem)
		}
		return nil, text.Unknown("solver", name, distinct(solvers, (*Solver).GetName))
	}
	const shortestHash = 6
	for _, s := range named {
		if version == "" || version == s.GetVersion() {
			return s, nil
		}
	}
	for _, s := range named {
		if hash, err := s.Plugin.Hash(); err == nil && len(version) >= shortestHash && strings.HasPrefix(hash, version) {
			return s, nil
		}
	}
	return nil, fmt.Errorf("%s has no version %q, only %s", name, version, strings.Join(distinct(named, (*Solver).GetVersion), ", "))
}

func filter(solvers []*Solver, keep func(*Solver) bool) []*Solver {
	return slices.DeleteFunc(slices.Clone(solvers), func(s *Solver) bool { return !keep(s) })
}

func distinct(solvers []*Solver, key func(*Solver) string) []string {
	var keys []string
	for _, s := range solvers {
		if !slices.Contains(keys, key(s)) {
			keys = append(keys, key(s))
		}
	}
	return keys
}
