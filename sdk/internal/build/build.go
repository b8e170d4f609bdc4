// Package build tells which source a binary was built from.
package build

import "runtime/debug"

// revision is set by the Makefile, which also works where GOFLAGS turns VCS stamping off.
var revision string

// Revision returns the commit, with "-dirty" if the tree had changes, or "".
func Revision() string {
	info, ok := debug.ReadBuildInfo()
	if revision != "" || !ok {
		return revision
	}
	var commit, dirty string
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			commit = setting.Value
		case setting.Key == "vcs.modified" && setting.Value == "true":
			dirty = "-dirty"
		}
	}
	return commit + dirty
}
