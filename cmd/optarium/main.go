// Command optarium solves combinatorial problems with plugins, checks every answer, and keeps the record.
package main

import (
	"os"

	"github.com/optarium/optarium/host"
)

func main() { os.Exit(host.Main()) }
