// Package starter writes the first files of a new solver.
package starter

import (
	"bytes"
	"cmp"
	"embed"
	"fmt"
	"go/format"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/protocol"
)

// The copies of go.mod and go.sum among the templates come from `make generate`.
//
//go:embed templates
var templates embed.FS

const (
	ownModule = "github.com/optarium/optarium"
	shipDir   = "third_party"
)

// Spec describes the solver to start.
type Spec struct {
	Name     string
	Language string // "go" or "python"
	Problem  string
	Source   *protocol.SourceReply
}

// files holds contents by slash-separated path.
type files map[string][]byte

// Write creates dir, which must be new or empty, with a solver in it. It returns the commands to try it with.
func Write(dir string, spec Spec) (commands []string, err error) {
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		return nil, fmt.Errorf("%s is not empty", dir)
	}
	var tree files
	if spec.Language == "go" {
		tree, err = goStarter(spec)
		commands = []string{"go test", "go build"}
	} else {
		tree, err = pythonStarter(spec)
	}
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(tree)) {
		if !fs.ValidPath(name) {
			return nil, fmt.Errorf("the problem's plugin sent a file named %q", name)
		}
		target := filepath.Join(dir, filepath.FromSlash(name))
		if err := cmp.Or(os.MkdirAll(filepath.Dir(target), 0o755), os.WriteFile(target, tree[name], 0o644)); err != nil {
			return nil, err
		}
	}
	return append(commands, "optarium plugin test .", "optarium plugin install ."), nil
}

func render(name string, spec Spec, body string) ([]byte, error) {
	var out bytes.Buffer
	t, err := template.ParseFS(templates, "templates/"+name+".tmpl")
	if err == nil {
		err = t.Execute(&out, struct {
			Spec
			Body string
		}{spec, body})
	}
	return out.Bytes(), err
}

func pythonStarter(spec Spec) (files, error) {
	body := cmp.Or(spec.Source.GetStarters()["python"], "# Replace this with a search that reports each better solution.\nreport(status=\"unknown\")")
	script, scriptErr := render("solve.py", spec, regexp.MustCompile(`(?m)^(.)`).ReplaceAllString(body, "    $1"))
	manifest, manifestErr := render("manifest.json", spec, "")
	return files{"solve.py": script, spec.Name + ".optarium.json": manifest}, cmp.Or(scriptErr, manifestErr)
}

func goStarter(spec Spec) (files, error) {
	if spec.Source.GetVariable() == "" || len(spec.Source.GetTypes()) != 3 {
		return nil, fmt.Errorf("the plugin that defines %s does not ship its Go source; use --language python", spec.Problem)
	}
	tree, err := shippedModules(spec)
	if err != nil {
		return nil, err
	}
	body := cmp.Or(spec.Source.GetStarters()["go"], "// Replace this with a search that reports each better solution.\nreturn result{Status: sdk.Unknown}, nil")
	for _, name := range []string{"main.go", "main_test.go"} {
		source, err := render(name, spec, body)
		if err == nil {
			tree[name], err = format.Source(source)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return tree, nil
}

// shippedModules returns the starter's go.mod with the source that it replaces:
// the SDK and the problem, neither of which can be downloaded.
func shippedModules(spec Spec) (files, error) {
	requirements, modErr := templates.ReadFile("templates/go.mod.txt")
	sums, sumErr := templates.ReadFile("templates/go.sum.txt")
	requirements = bytes.TrimPrefix(requirements, []byte("module "+ownModule+"\n"))
	tree := files{"go.sum": sums, "go.mod": fmt.Appendf(nil, "module optarium-plugin-%s\n%s", spec.Name, requirements)}
	ship := func(importPath string, data []byte) {
		module := ownModule
		if !strings.HasPrefix(importPath, ownModule+"/") {
			module = path.Dir(importPath) // another author's package: a module of its own will do
		}
		if modFile := path.Join(shipDir, module, "go.mod"); tree[modFile] == nil {
			tree[modFile] = fmt.Appendf(nil, "module %s\n%s", module, requirements)
			tree["go.mod"] = fmt.Appendf(tree["go.mod"], "\nrequire %[1]s v0.0.0\n\nreplace %[1]s => ./%[2]s/%[1]s\n", module, shipDir)
		}
		tree[shipDir+"/"+importPath] = data
	}
	err := fs.WalkDir(sdk.OwnSource(), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasSuffix(name, "_test.go") || strings.HasPrefix(name, "examples/") {
			return err
		}
		data, err := fs.ReadFile(sdk.OwnSource(), name)
		ship(ownModule+"/sdk/"+name, data)
		return err
	})
	for _, file := range spec.Source.GetFiles() {
		ship(file.GetName(), file.GetData())
	}
	return tree, cmp.Or(modErr, sumErr, err)
}
