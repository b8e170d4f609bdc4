package cli

import (
	"context"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/repo"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
)

const release = "0.1.0"

// version returns the release, with the revision if the build recorded one.
func version() string {
	if revision := sdk.Revision(); revision != "" {
		return release + "+" + revision
	}
	return release
}

func (a *app) versionCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "version", Short: "Print the versions of the program, the plugin protocol and the schema", Args: cobra.NoArgs,
		RunE: a.run(func(context.Context, []string) error {
			platform := fmt.Sprintf("%s/%s", runtime.GOOS, runtime.GOARCH)
			if asJSON {
				return a.printJSON(map[string]any{
					"version": release, "revision": sdk.Revision(), "protocol": protocol.Version, "schema": repo.SchemaVersion(),
					"go": runtime.Version(), "platform": platform,
				})
			}
			a.printf("optarium %s (plugin protocol %d, schema %d, %s, %s)\n", version(), protocol.Version, repo.SchemaVersion(), runtime.Version(), platform)
			return nil
		}),
	}
	jsonFlag(command, &asJSON)
	return command
}
