// Package host is the program optarium. It knows no problem: it finds plugins,
// moves bytes between solvers and checkers, and records what happened.
package host

import (
	"os"

	"github.com/optarium/optarium/host/internal/cli"
)

// Main runs the command line of this process, and returns its exit status.
func Main() int { return cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr) }
