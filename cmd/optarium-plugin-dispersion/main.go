// Command optarium-plugin-dispersion is the dispersion plugin. The host starts it.
package main

import (
	"github.com/optarium/optarium/plugins/dispersion"
	"github.com/optarium/optarium/sdk"
)

func main() { sdk.Serve(dispersion.Plugin()) }
