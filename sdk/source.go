package sdk

import (
	"embed"
	"io/fs"
)

//go:embed *.go */*.go */*/*.go
var source embed.FS

// OwnSource returns the Go files of this package and those below it, from which
// `optarium plugin new` makes a module that builds without a checkout.
func OwnSource() fs.FS { return source }
