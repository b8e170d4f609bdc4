// Package steiner is the plugin for chapter 3 of Lendl's thesis.
package steiner

import (
	"github.com/optarium/optarium/plugins/steiner/problem"
	"github.com/optarium/optarium/plugins/steiner/solver"
	"github.com/optarium/optarium/sdk"
)

// Plugin returns the two problems with their solvers.
func Plugin() sdk.Plugin {
	return sdk.Plugin{
		Name: "steiner", Version: "1.0",
		Problems: []sdk.AnyProblem{problem.PathCover, problem.Cycle},
		Solvers:  []sdk.AnySolver{solver.PathCover, solver.Cycle},
	}
}
