// Package copic is the plugin for chapter 4 of Lendl's thesis.
package copic

import (
	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/copic/solver"
	"github.com/optarium/optarium/sdk"
)

// Plugin returns the two problems with their solvers.
func Plugin() sdk.Plugin {
	solvers := []sdk.AnySolver{solver.Linearize}
	for _, s := range solver.All {
		solvers = append(solvers, s)
	}
	return sdk.Plugin{Name: "copic", Version: "1.0", Problems: []sdk.AnyProblem{problem.COPIC, problem.Linearization}, Solvers: solvers}
}
