// Command optarium-plugin-recoverable is the recoverable plugin. The host starts it.
package main

import (
	"github.com/optarium/optarium/plugins/recoverable"
	"github.com/optarium/optarium/sdk"
)

func main() { sdk.Serve(recoverable.Plugin()) }
