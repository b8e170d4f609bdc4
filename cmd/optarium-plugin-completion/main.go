// Command optarium-plugin-completion is the matrix completion plugin. The host starts it.
package main

import (
	"github.com/optarium/optarium/plugins/completion"
	"github.com/optarium/optarium/sdk"
)

func main() { sdk.Serve(completion.Plugin()) }
