// Package batch turns a request for many runs into jobs, and does such jobs.
package batch

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

// MostJobs bounds one request, whose size is a product of many lists.
const MostJobs = 1_000_000

// Request asks for every combination of its lists.
type Request struct {
	Members []repo.Member
	Solvers []string // none for the host's own choice
	// Params apply to the solvers that declare them.
	Params      map[string][]string
	Seeds       []int64
	Repeats     int
	Threads     int
	TimeLimit   time.Duration
	MemoryLimit int64
}

// Jobs returns the jobs, instance by instance, and the number of members that none of the solvers is for.
func (r Request) Jobs(plugins *catalog.Catalog) (jobs []repo.JobSpec, unserved int, err error) {
	variants, used := map[string][]repo.JobSpec{}, map[string]bool{} // by problem; by solver or parameter
	for _, member := range r.Members {
		if _, known := variants[member.Problem]; !known {
			if variants[member.Problem], err = r.variants(plugins, member.Problem, used); err != nil {
				return nil, 0, err
			}
		}
		if len(variants[member.Problem]) == 0 {
			unserved++
		} else if len(jobs)+len(variants[member.Problem])*len(r.Seeds)*r.Repeats > MostJobs {
			return nil, 0, fmt.Errorf("that is more than the limit of %d jobs at once", MostJobs)
		}
		for _, job := range variants[member.Problem] {
			job.Instance, job.Name, job.NameVersion = member.Hash, member.Name, member.Version
			for _, job.Seed = range r.Seeds {
				for job.Repeat = 1; job.Repeat <= r.Repeats; job.Repeat++ {
					jobs = append(jobs, job)
				}
			}
		}
	}
	for _, solver := range r.Solvers {
		if !used["solver "+solver] {
			return nil, 0, fmt.Errorf("%s solves none of the collection's problems", solver)
		}
	}
	var declared []string
	for key := range used {
		if name, isParam := strings.CutPrefix(key, "param "); isParam {
			declared = append(declared, name)
		}
	}
	for name := range r.Params {
		if slices.Sort(declared); !used["param "+name] {
			return nil, 0, text.Unknown("parameter", name, declared)
		}
	}
	return jobs, unserved, nil
}

// variants returns a job for each solver and each combination of its parameters.
func (r Request) variants(plugins *catalog.Catalog, problem string, used map[string]bool) (variants []repo.JobSpec, err error) {
	base := repo.JobSpec{Problem: problem, Threads: r.Threads, TimeLimit: r.TimeLimit, MemoryLimit: r.MemoryLimit}
	if len(r.Solvers) == 0 {
		if len(r.Params) > 0 {
			return nil, errors.New("parameters need a --solver")
		}
		if _, err := plugins.Problem(problem); err != nil {
			return nil, err
		}
		base.Build, err = choiceBuild(plugins.Ranked(problem))
		return []repo.JobSpec{base}, err
	}
	for _, name := range r.Solvers {
		solver, err := plugins.Solver(name, problem)
		if _, anyErr := plugins.Solver(name, ""); err != nil && anyErr == nil {
			continue // it is for other members
		} else if err != nil {
			return nil, err
		}
		used["solver "+name] = true
		job := base
		if job.Build, err = solver.Plugin.Hash(); err != nil {
			return nil, err
		}
		job.Solver, job.SolverVersion = solver.GetName(), solver.GetVersion()
		for _, params := range r.combinations(solver, used) {
			if job.Params, err = solver.Resolve(params); err != nil {
				return nil, err
			}
			variants = append(variants, job)
		}
	}
	return variants, nil
}

func (r Request) combinations(solver *catalog.Solver, used map[string]bool) []map[string]string {
	takes := map[string]bool{}
	for _, param := range solver.GetParams() {
		takes[param.GetName()], used["param "+param.GetName()] = true, true
	}
	combinations := []map[string]string{{}}
	for _, name := range slices.Sorted(maps.Keys(r.Params)) {
		if !takes[name] && !solver.TakesAnyParam() || len(combinations) > MostJobs {
			continue
		}
		used["param "+name] = true
		var extended []map[string]string
		for _, combination := range combinations {
			for _, value := range r.Params[name] {
				combination[name] = value
				extended = append(extended, maps.Clone(combination))
			}
		}
		combinations = extended
	}
	return combinations
}

// choiceBuild stands for all that the host's choice depends on.
func choiceBuild(ranked []*catalog.Solver) (string, error) {
	var listing []byte
	for _, solver := range ranked {
		hash, err := solver.Plugin.Hash()
		if err != nil {
			return "", err
		}
		listing = fmt.Appendf(listing, "%s %s %s\n", hash, solver.GetProblem(), solver.GetName())
	}
	return protocol.Hash(listing), nil
}
