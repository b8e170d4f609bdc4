// Command optarium-plugin-steiner is the Steiner plugin. The host starts it.
package main

import (
	"github.com/optarium/optarium/plugins/steiner"
	"github.com/optarium/optarium/sdk"
)

func main() { sdk.Serve(steiner.Plugin()) }
