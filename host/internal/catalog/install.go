package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Reference returns the plugin's NAME@VERSION.
func (p *Plugin) Reference() string {
	return p.Description.GetName() + "@" + cmp.Or(p.Description.GetVersion(), "0")
}

// Install copies a plugin into a directory of its own under home, named by its
// reference, and returns the files. An earlier build of that version is replaced.
func Install(home string, p *Plugin) (files []string, replaced bool, err error) {
	sources := map[string]string{BinaryPrefix + p.Description.GetName(): p.Path} // by installed name
	if p.Manifest != nil {
		if sources, err = p.Manifest.portableFiles(); err != nil {
			return nil, false, err
		}
	}
	if err := os.MkdirAll(InstallDir(home), 0o755); err != nil {
		return nil, false, err
	}
	staging, err := os.MkdirTemp(InstallDir(home), ".staging-") // hidden from discovery until it is whole
	if err != nil {
		return nil, false, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(staging)) }()
	draft, target := filepath.Join(staging, "new"), filepath.Join(InstallDir(home), p.Reference())
	for name, source := range sources {
		if err := copyFile(source, filepath.Join(draft, name)); err != nil {
			return nil, false, err
		}
		files = append(files, name)
	}
	if err := os.WriteFile(filepath.Join(draft, installStamp), nil, 0o644); err != nil {
		return nil, false, err
	}
	replaced = os.Rename(target, filepath.Join(staging, "old")) == nil
	return files, replaced, os.Rename(draft, target)
}

// portableFiles returns the solver's files by their names within its directory.
// Those that the command gives by an absolute path stay where they are.
func (m *Manifest) portableFiles() (map[string]string, error) {
	paths, err := m.OwnFiles()
	files := map[string]string{}
	for _, path := range paths {
		if name, inside := strings.CutPrefix(path, m.Dir()+"/"); inside {
			files[name] = path
		} else if !slices.Contains(m.Command, path) {
			return nil, fmt.Errorf("%s lies outside the manifest's directory; move it there, or give its absolute path", path)
		}
	}
	return files, err
}

func copyFile(source, target string) error {
	info, err := os.Stat(source)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(source)
	if err != nil {
		return err
	}
	return cmp.Or(os.MkdirAll(filepath.Dir(target), 0o755), os.WriteFile(target, data, info.Mode().Perm()|0o200))
}

// Uninstall removes an installed plugin: the directory that Install made, or else just its file.
func Uninstall(p *Plugin) error {
	if dir := filepath.Dir(p.Path); isFile(filepath.Join(dir, installStamp)) {
		return os.RemoveAll(dir)
	}
	return os.Remove(p.Path)
}

// Matches reports whether a user means this plugin by NAME, NAME@VERSION or a path.
// A broken plugin is known only by the names of its file and its directory.
func (p *Plugin) Matches(reference string) bool {
	if path, err := filepath.Abs(reference); err == nil {
		if path, err = filepath.EvalSymlinks(path); err == nil && path == p.Path {
			return true
		}
	}
	full := filepath.Base(filepath.Dir(p.Path))
	if p.Err == nil {
		full = p.Reference()
	} else if !isFile(filepath.Join(filepath.Dir(p.Path), installStamp)) {
		full = strings.TrimSuffix(strings.TrimPrefix(filepath.Base(p.Path), BinaryPrefix), ManifestSuffix)
	}
	name, _, _ := strings.Cut(full, "@")
	return reference == name || reference == full
}
