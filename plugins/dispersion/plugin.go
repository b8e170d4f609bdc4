// Package dispersion is the plugin for chapter 2 of Lendl's thesis.
package dispersion

import (
	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/plugins/dispersion/solver"
	"github.com/optarium/optarium/sdk"
)

// Plugin returns the problem with its solvers.
func Plugin() sdk.Plugin {
	plugin := sdk.Plugin{Name: "dispersion", Version: "1.0", Problems: []sdk.AnyProblem{problem.Dispersion}}
	for _, s := range solver.All() {
		plugin.Solvers = append(plugin.Solvers, s)
	}
	return plugin
}
