package catalog

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

// How plugin files are named.
const (
	BinaryPrefix   = "optarium-plugin-"
	ManifestSuffix = ".optarium.json"
)

// Place is the kind of directory in which a plugin was found.
type Place string

// The places, in the order of the search.
const (
	OnPluginPath Place = "plugin path"
	Installed    Place = "installed"
	BesideHost   Place = "beside the host"
	OnPath       Place = "PATH"
)

// InstallDir returns the directory of installed plugins.
func InstallDir(home string) string { return filepath.Join(home, "plugins") }

// Discover finds all plugins. It starts only the binaries that it has not described before.
func Discover(ctx context.Context, home string) (*Catalog, error) {
	pins, err := readPins(home)
	if err != nil {
		return nil, err
	}
	c := &Catalog{pins: pins}
	seen := map[string]*Plugin{}
	for _, dir := range searchDirs(home) {
		for _, path := range PluginFiles(dir.path, dir.place == OnPluginPath || dir.place == Installed) {
			if earlier := seen[path]; earlier == nil {
				seen[path] = &Plugin{Path: path, Place: dir.place}
				c.Plugins = append(c.Plugins, seen[path])
			} else if dir.place == BesideHost {
				earlier.Place = BesideHost // it still checks, though the plugin path names it too
			}
		}
	}
	var loading sync.WaitGroup
	for _, plugin := range c.Plugins {
		loading.Go(func() { plugin.load(ctx, cacheIn(home)) })
	}
	loading.Wait()
	return c, ctx.Err()
}

// Load describes one plugin file, wherever it is, without the cache.
func Load(ctx context.Context, path string) (*Plugin, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	plugin := &Plugin{Path: path}
	plugin.load(ctx, "")
	return plugin, plugin.Err
}

func (p *Plugin) load(ctx context.Context, cache cache) {
	if !strings.HasSuffix(p.Path, ManifestSuffix) {
		p.Err = p.describe(ctx, cache)
	} else if p.Manifest, p.Err = readManifest(p.Path); p.Err == nil {
		p.Description = p.Manifest.description()
	}
}

type searchDir struct {
	path  string
	place Place
}

func searchDirs(home string) []searchDir {
	var dirs []searchDir
	add := func(path string, place Place) {
		if path, err := filepath.Abs(path); err == nil {
			if real, err := filepath.EvalSymlinks(path); err == nil {
				dirs = append(dirs, searchDir{real, place})
			}
		}
	}
	for _, path := range filepath.SplitList(os.Getenv("OPTARIUM_PLUGIN_PATH")) {
		if path != "" { // by the shell's convention that would be the current directory
			add(path, OnPluginPath)
		}
	}
	add(InstallDir(home), Installed)
	if host, err := os.Executable(); err == nil {
		if host, err = filepath.EvalSymlinks(host); err == nil {
			add(filepath.Dir(host), BesideHost)
		}
	}
	for _, path := range filepath.SplitList(os.Getenv("PATH")) {
		if filepath.IsAbs(path) {
			add(path, OnPath)
		}
	}
	return dirs
}

// PluginFiles lists the binaries and manifests in a directory and then, if
// nested is set, those of its subdirectories, the newest subdirectory first.
func PluginFiles(dir string, nested bool) []string {
	file, err := os.Open(dir)
	if err != nil {
		return nil
	}
	names, _ := file.Readdirnames(-1)
	_ = file.Close()
	names = slices.DeleteFunc(names, func(name string) bool {
		return name[0] == '.' || !nested && !isPluginName(name)
	})
	slices.Sort(names)
	var paths, subdirs []string
	changed := map[string]time.Time{}
	for _, name := range names {
		path := filepath.Join(dir, name)
		switch info, err := os.Stat(path); {
		case err != nil:
		case info.IsDir() && nested:
			subdirs, changed[path] = append(subdirs, path), installedAt(path, info)
		case info.Mode().IsRegular() && isPluginName(name) && (strings.HasSuffix(name, ManifestSuffix) || looksRunnable(name, info)):
			paths = append(paths, path)
		}
	}
	slices.SortStableFunc(subdirs, func(a, b string) int { return changed[b].Compare(changed[a]) })
	for _, subdir := range subdirs {
		paths = append(paths, PluginFiles(subdir, false)...)
	}
	return paths
}

func isPluginName(name string) bool {
	return strings.HasPrefix(name, BinaryPrefix) || strings.HasSuffix(name, ManifestSuffix)
}

// looksRunnable passes over optarium-plugin-x.md and the like, but not a binary that lost its permission: that is reported.
func looksRunnable(name string, info fs.FileInfo) bool {
	return info.Mode()&0o111 != 0 || filepath.Ext(name) == ""
}

// installedAt is not the directory's own time if it can be helped, since a solver may write there.
func installedAt(dir string, info fs.FileInfo) time.Time {
	if stamp, err := os.Stat(filepath.Join(dir, installStamp)); err == nil {
		return stamp.ModTime()
	}
	return info.ModTime()
}

const installStamp = ".installed"
