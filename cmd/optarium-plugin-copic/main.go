// Command optarium-plugin-copic is the COPIC plugin. The host starts it.
package main

import (
	"github.com/optarium/optarium/plugins/copic"
	"github.com/optarium/optarium/sdk"
)

func main() { sdk.Serve(copic.Plugin()) }
