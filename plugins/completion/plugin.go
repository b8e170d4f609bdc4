// Package completion is the plugin for chapter 5 of Lendl's thesis.
package completion

import (
	"github.com/optarium/optarium/plugins/completion/problem"
	"github.com/optarium/optarium/plugins/completion/solver"
	"github.com/optarium/optarium/plugins/internal/cadical"
	"github.com/optarium/optarium/sdk"
)

// Plugin returns the problem with its solvers.
func Plugin() sdk.Plugin {
	return sdk.Plugin{
		Name: "completion", Version: "1.0",
		Needs:    map[string]func() error{"CaDiCaL": cadical.Available},
		Problems: []sdk.AnyProblem{problem.Completion},
		Solvers:  []sdk.AnySolver{solver.Sweep, solver.LP, solver.Recognition, solver.Binary, solver.SAT},
	}
}
