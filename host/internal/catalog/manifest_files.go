package catalog

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk/protocol"
)

// codeExtensions mark the files that a script may load.
var codeExtensions = []string{
	".py", ".sh", ".bash", ".js", ".mjs", ".cjs", ".ts", ".jl", ".r", ".rb", ".pl", ".pm", ".lua", ".m",
	".jar", ".class", ".so", ".dylib", ".wasm", ".mzn", ".mod",
}

// Dir returns the directory in which the solver runs.
func (m *Manifest) Dir() string { return filepath.Dir(m.path) }

// OwnFiles returns the files that make up the solver, as absolute paths: the
// manifest, the files that its command names, and those that "files" matches.
// Without "files" it takes the code in the manifest's directory and two levels below.
func (m *Manifest) OwnFiles() ([]string, error) {
	files := []string{m.path}
	for i, word := range m.Command {
		if i == 0 && !strings.Contains(word, "/") {
			continue
		}
		if !filepath.IsAbs(word) {
			word = filepath.Join(m.Dir(), word)
		}
		if isFile(word) {
			files = append(files, word)
		}
	}
	for _, pattern := range m.Files {
		matches, err := fs.Glob(os.DirFS(m.Dir()), filepath.Clean(pattern))
		if err != nil || len(matches) == 0 {
			return nil, fmt.Errorf(`%s: the pattern %q in "files" matches nothing within the manifest's directory`, m.path, pattern)
		}
		for _, match := range matches {
			files = append(files, filesBelow(filepath.Join(m.Dir(), match), 100, func(string) bool { return true })...)
		}
	}
	if m.Files == nil {
		files = append(files, filesBelow(m.Dir(), 3, isCode)...)
	}
	const most = 5000
	if slices.Sort(files); len(files) > most {
		return nil, fmt.Errorf(`%s: more than %d files belong to the solver; list the ones that matter under "files"`, m.path, most)
	}
	return slices.Compact(files), nil
}

func isCode(path string) bool {
	return slices.Contains(codeExtensions, strings.ToLower(filepath.Ext(path)))
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func filesBelow(path string, depth int, wanted func(string) bool) []string {
	if isFile(path) && wanted(path) {
		return []string{path}
	}
	if depth == 0 || isFile(filepath.Join(path, "pyvenv.cfg")) {
		return nil
	}
	var files []string
	entries, _ := os.ReadDir(path)
	for _, entry := range entries {
		name, child := entry.Name(), filepath.Join(path, entry.Name())
		if name[0] == '.' || name == "__pycache__" || name == "node_modules" || entry.Type()&fs.ModeSymlink != 0 && !isFile(child) {
			continue
		}
		files = append(files, filesBelow(child, depth-1, wanted)...)
	}
	return files
}

// hash does not depend on where the directory lies. A program from the PATH is
// covered if it is the solver itself, but not if it only interprets a script.
func (m *Manifest) hash() (string, error) {
	files, err := m.OwnFiles()
	if err != nil {
		return "", err
	}
	runsScript := slices.ContainsFunc(m.Command[1:], func(word string) bool { return isCode(word) || word == "-m" || word == "-c" })
	if program, err := exec.LookPath(m.Command[0]); err == nil && !runsScript && !strings.Contains(m.Command[0], "/") {
		files = append(files, program)
	}
	var listing bytes.Buffer
	for _, path := range files {
		hash, err := hashFile(path)
		if err != nil {
			return "", err
		}
		name, inside := strings.CutPrefix(path, m.Dir()+"/")
		if !inside {
			name = filepath.Base(path)
		}
		fmt.Fprintf(&listing, "%s  %s\n", hash, name)
	}
	return protocol.Hash(listing.Bytes()), nil
}
