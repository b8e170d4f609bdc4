// Command optarium-plugin-mip is the mixed-integer programming plugin. The host starts it.
package main

import (
	"github.com/optarium/optarium/plugins/mip"
	"github.com/optarium/optarium/sdk"
)

func main() { sdk.Serve(mip.Plugin()) }
