// Package recoverable is the plugin for chapter 6 of Lendl's thesis.
package recoverable

import (
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/plugins/recoverable/solver"
	"github.com/optarium/optarium/sdk"
)

// Plugin returns the four problems with their solvers.
func Plugin() sdk.Plugin {
	return sdk.Plugin{
		Name: "recoverable", Version: "1.0",
		Problems: []sdk.AnyProblem{problem.Selection, problem.Matroid, problem.Polymatroid, problem.Robust},
		Solvers:  solver.All(),
	}
}
