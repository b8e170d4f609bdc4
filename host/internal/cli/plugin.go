package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/optarium/optarium/host/internal/wording"

	"github.com/spf13/cobra"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/host/internal/home"
	"github.com/optarium/optarium/host/internal/pipeline"
	"github.com/optarium/optarium/host/internal/starter"
	"github.com/optarium/optarium/sdk/protocol"
)

func (a *app) pluginCommand() *cobra.Command {
	atHome := func(do func(ctx context.Context, home string, args []string) error) func(*cobra.Command, []string) error {
		return a.run(func(ctx context.Context, args []string) error {
			dir, err := home.Dir()
			if err != nil {
				return err
			}
			return do(ctx, dir, args)
		})
	}
	var asJSON bool
	listCommand := &cobra.Command{
		Use: "list", Short: "List every plugin that is found, broken ones too", Args: cobra.NoArgs,
		RunE: atHome(func(ctx context.Context, home string, _ []string) error { return a.listPlugins(ctx, home, asJSON) }),
	}
	jsonFlag(listCommand, &asJSON)
	return group("plugin", "Write, test and manage plugins",
		a.pluginNewCommand(), a.pluginTestCommand(), listCommand,
		&cobra.Command{
			Use: "install PATH", Short: "Copy a plugin binary, a manifest with its files, or those in a directory, into OPTARIUM_HOME",
			Args: cobra.ExactArgs(1), RunE: atHome(a.installPlugins),
		},
		&cobra.Command{Use: "remove NAME[@VERSION]", Short: "Remove an installed plugin; its runs stay", Args: cobra.ExactArgs(1), RunE: atHome(a.removePlugin)},
		&cobra.Command{
			Use: "pin PROBLEM PLUGIN", Short: "Have a problem checked by this plugin, given as NAME@VERSION or a path",
			Args: cobra.ExactArgs(2), RunE: atHome(a.pinChecker),
		},
		&cobra.Command{
			Use: "unpin PROBLEM", Short: "Have a problem checked by the usual plugin again", Args: cobra.ExactArgs(1),
			RunE: atHome(func(_ context.Context, home string, args []string) error { return catalog.Pin(home, args[0], "") }),
		},
	)
}

func (a *app) pluginNewCommand() *cobra.Command {
	var spec starter.Spec
	var dir string
	command := &cobra.Command{
		Use: "new NAME", Short: "Write a working solver to start from, in Python or Go", Args: cobra.ExactArgs(1),
		Example: "  optarium plugin new mine --problem dispersion\n  optarium plugin new fast --problem dispersion --language go",
		RunE: a.run(func(ctx context.Context, args []string) error {
			spec.Name = args[0]
			return a.writeStarter(ctx, cmp.Or(dir, spec.Name), spec)
		}),
	}
	command.Flags().StringVar(&spec.Problem, "problem", "dispersion", "the `NAME` of the problem to solve")
	command.Flags().StringVar(&spec.Language, "language", "python", "python or go")
	command.Flags().StringVar(&dir, "dir", "", "the `DIR` to create (default: NAME)")
	a.completeFlag(command, "problem", a.problemNames)
	return command
}

func (a *app) writeStarter(ctx context.Context, dir string, spec starter.Spec) error {
	if spec.Language != "python" && spec.Language != "go" {
		return usagef("--language must be python or go; for another, start from the Python manifest")
	} else if err := catalog.CheckName("name", spec.Name); err != nil {
		return usage(err)
	}
	checker, err := a.checker(ctx, spec.Problem)
	if err != nil {
		return err
	}
	spec.Source, err = pipeline.Ask(ctx, checker, func(c *protocol.Client) (*protocol.SourceReply, error) { return c.Source(ctx, spec.Problem) })
	if err != nil {
		return err
	}
	commands, err := starter.Write(dir, spec)
	if err != nil {
		return usage(err)
	}
	a.printf("A solver for %s is in %s. Next:\n\n  cd %s\n  %s\n", spec.Problem, dir, dir, strings.Join(commands, "\n  "))
	return nil
}

// loadPlugins describes the plugin at a path, or those in a directory.
func loadPlugins(ctx context.Context, path string) ([]*catalog.Plugin, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, usage(err)
	}
	paths := []string{path}
	if info.IsDir() {
		if paths = catalog.PluginFiles(path, false); len(paths) == 0 {
			return nil, usagef("%s holds neither NAME%s nor a program %sNAME; a Go plugin needs `go build` first", path, catalog.ManifestSuffix, catalog.BinaryPrefix)
		}
	}
	var plugins []*catalog.Plugin
	for _, path := range paths {
		plugin, err := catalog.Load(ctx, path)
		if err != nil {
			return nil, fmt.Errorf("the plugin %s is broken: %w", path, err)
		}
		plugins = append(plugins, plugin)
	}
	return plugins, nil
}

func (a *app) installPlugins(ctx context.Context, home string, args []string) error {
	plugins, err := loadPlugins(ctx, args[0])
	if err != nil {
		return usage(err)
	}
	for _, plugin := range plugins {
		files, replaced, err := catalog.Install(home, plugin)
		if err != nil {
			return err
		}
		slices.Sort(files)
		a.printf("Installed %s.\n", plugin.Reference())
		var f wording.Facts
		f.Add("files", strings.Join(files, ", "))
		f.Add("offers", strings.Join(offers(plugin), ", "))
		if replaced {
			f.Add("replaces", "an earlier build of this version, whose runs keep their own hash")
		}
		a.printTable("  ", f)
	}
	return nil
}

func offers(plugin *catalog.Plugin) (names []string) {
	for _, problem := range plugin.Description.GetProblems() {
		names = append(names, "problem "+problem.GetName())
	}
	for _, solver := range plugin.Description.GetSolvers() {
		if !slices.Contains(names, solver.GetName()) {
			names = append(names, solver.GetName())
		}
	}
	return names
}

type pluginObject struct {
	Name    string        `json:"name"`
	Version string        `json:"version"`
	Path    string        `json:"path"`
	Place   catalog.Place `json:"found"`
	SHA256  string        `json:"sha256"`
	Checks  []string      `json:"checks"`
	Solvers []string      `json:"solvers"`
	Error   string        `json:"error,omitempty"`
}

func (a *app) listPlugins(ctx context.Context, home string, asJSON bool) error {
	_ = catalog.ForgetDescriptions(home) // a stale cache only hides a plugin that has recovered
	plugins, err := a.catalog(ctx)
	if err != nil {
		return err
	}
	var objects []pluginObject
	for _, p := range plugins.Plugins {
		object := pluginObject{Name: p.Description.GetName(), Version: p.Description.GetVersion(), Path: p.Path, Place: p.Place}
		if object.SHA256, err = p.Hash(); cmp.Or(p.Err, err) != nil {
			object.Error = cmp.Or(p.Err, err).Error()
		}
		for _, problem := range plugins.Problems() {
			if problem.Checker == p {
				object.Checks = append(object.Checks, problem.GetName())
			}
		}
		object.Solvers = offers(p)[len(p.Description.GetProblems()):]
		objects = append(objects, object)
	}
	return list(a, asJSON, objects, "No plugins.", []string{"NAME", "VERSION", "SHA256", "SOLVERS", "CHECKS", "FOUND", "PATH"}, func(p pluginObject) []string {
		if p.Error != "" {
			p.Name = strings.TrimSpace(p.Name + " (broken)")
		}
		return []string{p.Name, p.Version, wording.ShortHash(p.SHA256), fmt.Sprint(len(p.Solvers)), strings.Join(p.Checks, ", "), string(p.Place), p.Path}
	})
}

// onePlugin finds the single plugin that a reference means, among those that qualify.
func (a *app) onePlugin(ctx context.Context, reference, qualification string, qualifies func(*catalog.Plugin) bool) (*catalog.Plugin, error) {
	plugins, err := a.catalog(ctx)
	if err != nil {
		return nil, err
	}
	var found []*catalog.Plugin
	var described []string
	for _, p := range plugins.Plugins {
		if p.Matches(reference) && qualifies(p) {
			found, described = append(found, p), append(described, p.Reference()+" at "+p.Path)
		}
	}
	switch len(found) {
	case 0:
		return nil, usagef("there is no plugin %s that %s; `optarium plugin list` shows all", reference, qualification)
	case 1:
		return found[0], nil
	}
	return nil, usagef("%s could be several plugins; give NAME@VERSION or the path:\n  %s", reference, strings.Join(described, "\n  "))
}

func (a *app) removePlugin(ctx context.Context, _ string, args []string) error {
	plugin, err := a.onePlugin(ctx, args[0], "is installed in OPTARIUM_HOME", func(p *catalog.Plugin) bool { return p.Place == catalog.Installed })
	if err == nil {
		err = catalog.Uninstall(plugin)
	}
	if err == nil {
		a.printf("Removed %s.\n", args[0])
	}
	return err
}

func (a *app) pinChecker(ctx context.Context, home string, args []string) error {
	problem := args[0]
	plugin, err := a.onePlugin(ctx, args[1], "defines "+problem, func(p *catalog.Plugin) bool {
		return slices.ContainsFunc(p.Description.GetProblems(), func(info *protocol.ProblemInfo) bool { return info.GetName() == problem })
	})
	if err == nil {
		err = catalog.Pin(home, problem, plugin.Path)
	}
	if err == nil {
		a.printf("%s is now checked by %s.\n", problem, plugin.Path)
	}
	return err
}
