package exchange

import "embed"

// ImportPath is the key of Source in sdk.Source.Packages.
const ImportPath = "github.com/optarium/optarium/plugins/internal/exchange"

// Source is this package, for the sdk.Source of a problem that imports it.
//
//go:embed *.go
var Source embed.FS
