// Package mip offers mip/highs: for problems that other plugins define, the model
// that a practitioner would write, solved by HiGHS. It is a second opinion on
// their solvers, and the baseline of their benchmarks.
//
// Each problem has one file, which turns an instance into a formulation, and one line in Plugin.
package mip

import (
	"github.com/optarium/optarium/plugins/internal/highs"
	"github.com/optarium/optarium/sdk"
)

// Plugin returns the solver for each of its problems.
func Plugin() sdk.Plugin {
	return sdk.Plugin{Name: "mip", Version: "1.0", Needs: map[string]func() error{"HiGHS": highs.Available}, Solvers: []sdk.AnySolver{
		Dispersion,
		COPIC,
		RecoverableSelection, RecoverableMatroid,
	}}
}
