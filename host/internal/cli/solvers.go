package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/optarium/optarium/host/internal/wording"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/sdk/protocol"
)

type solverObject struct {
	Name     string        `json:"name"`
	Version  string        `json:"version"`
	Problems []string      `json:"problems"`
	Summary  string        `json:"summary"`
	Params   []paramObject `json:"params"`
	Priority int32         `json:"priority"`
	// TimeLimit holds when the user gives none.
	TimeLimit float64 `json:"default_time_limit_seconds,omitzero"`
	Stream    bool    `json:"stream"`
	Path      string  `json:"path"`
	SHA256    string  `json:"sha256"`
	// Default says that the name alone, without a version, means this one.
	Default bool `json:"default"`
}

type paramObject struct {
	Name    string   `json:"name"`
	Type    string   `json:"type"`
	Default string   `json:"default"`
	Help    string   `json:"help"`
	Choices []string `json:"choices,omitempty"`
	Min     string   `json:"min,omitempty"`
	Max     string   `json:"max,omitempty"`
}

func (a *app) solversCommand() *cobra.Command {
	var asJSON bool
	var problem string
	command := &cobra.Command{
		Use: "solvers [NAME]", Short: "List the solvers, or describe one with its parameters",
		Args: cobra.MaximumNArgs(1), ValidArgsFunction: a.completeWith(a.solverNames, cobra.ShellCompDirectiveNoFileComp),
		RunE: a.run(func(ctx context.Context, args []string) error { return a.listSolvers(ctx, args, problem, asJSON) }),
	}
	command.Flags().StringVar(&problem, "problem", "", "only solvers of the problem with this `NAME`")
	jsonFlag(command, &asJSON)
	a.completeFlag(command, "problem", a.problemNames)
	return command
}

func (a *app) listSolvers(ctx context.Context, args []string, problem string, asJSON bool) error {
	plugins, err := a.catalog(ctx)
	if err != nil {
		return err
	}
	solvers := plugins.Solvers(problem)
	if problem != "" && len(solvers) == 0 {
		if _, err := plugins.Problem(problem); err != nil {
			return usage(err)
		}
	}
	if len(args) > 0 {
		if solvers, err = solversNamed(plugins, args[0], problem); err != nil {
			return err
		}
	}
	if len(args) == 0 || asJSON {
		return list(a, asJSON, a.solverObjects(solvers), "No solvers. Plugins belong beside optarium, or in OPTARIUM_PLUGIN_PATH.",
			[]string{"NAME", "VERSION", "PROBLEMS", "SUMMARY"}, func(s solverObject) []string {
				if !s.Default {
					s.Name += "@" + cmp.Or(s.Version, wording.ShortHash(s.SHA256))
				}
				return []string{s.Name, s.Version, strings.Join(s.Problems, ", "), s.Summary}
			})
	}
	for i := range solvers { // each problem may have its own parameters
		a.printSolver(a.solverObjects(solvers[i : i+1])[0])
	}
	return nil
}

// solversNamed returns one solver's entries: for the given problem, or for each of its own.
func solversNamed(plugins *catalog.Catalog, reference, problem string) ([]*catalog.Solver, error) {
	named, err := plugins.Solver(reference, problem)
	if err != nil {
		return nil, usage(err)
	}
	return slices.DeleteFunc(plugins.Solvers(problem), func(s *catalog.Solver) bool {
		return s.Plugin != named.Plugin || s.GetName() != named.GetName()
	}), nil
}

// solverObjects joins the entries that one solver has for several problems.
func (a *app) solverObjects(solvers []*catalog.Solver) []solverObject {
	var objects []solverObject
	for _, s := range solvers {
		i := slices.IndexFunc(objects, func(o solverObject) bool { return o.Path == s.Plugin.Path && o.Name == s.GetName() })
		if i < 0 {
			hash, err := s.Plugin.Hash()
			if err != nil {
				a.noticef("%v", err)
			}
			i, objects = len(objects), append(objects, solverObject{
				Name: s.GetName(), Version: s.GetVersion(), Summary: s.GetSummary(), Priority: s.GetPriority(),
				TimeLimit: s.GetDefaultTimeLimitSeconds(), Path: s.Plugin.Path, SHA256: hash, Default: !s.Shadowed,
			})
		}
		o := &objects[i]
		o.Problems, o.Stream = append(o.Problems, s.GetProblem()), o.Stream || s.GetFilter()
		for _, param := range paramObjects(s.GetParams()) {
			if !slices.ContainsFunc(o.Params, func(p paramObject) bool { return p.Name == param.Name }) {
				o.Params = append(o.Params, param)
			}
		}
	}
	return objects
}

func paramObjects(params []*protocol.ParamInfo) (objects []paramObject) {
	for _, p := range params {
		objects = append(objects, paramObject{p.GetName(), p.GetType(), p.GetDefault(), p.GetHelp(), p.GetChoices(), p.GetMin(), p.GetMax()})
	}
	return objects
}

func (a *app) printSolver(s solverObject) {
	a.printf("%s %s, for %s\n", s.Name, s.Version, s.Problems[0])
	var f wording.Facts
	f.Add("summary", s.Summary)
	if s.Priority < 0 {
		f.Add("priority", "runs only when named")
	} else {
		f.Add("priority", fmt.Sprint(s.Priority))
	}
	if s.TimeLimit > 0 {
		f.Add("time limit", fmt.Sprintf("%g s unless --time-limit is given", s.TimeLimit))
	}
	if s.Stream {
		f.Add("stream", "also works as a filter: optarium stream "+s.Name)
	}
	f.Add("plugin", s.Path+", sha256 "+wording.ShortHash(s.SHA256))
	a.printTable("  ", f)
	if len(s.Params) > 0 {
		a.printf("Parameters, for --param\n")
		a.printParams(s.Params)
	}
}

func (a *app) printParams(params []paramObject) {
	var rows [][]string
	for _, p := range params {
		kind := cmp.Or(strings.Join(p.Choices, " | "), p.Type)
		if p.Min != "" {
			kind += " from " + p.Min
		}
		if p.Max != "" {
			kind += " up to " + p.Max
		}
		rows = append(rows, []string{p.Name + "=" + p.Default, kind, p.Help})
	}
	a.printTable("  ", rows)
}
