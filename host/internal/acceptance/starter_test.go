package acceptance

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-json-experiment/json/jsontext"
)

// The scripts take one starter of each language through the whole test kit; this is the quick check of them all.
func TestEveryProblemHasStarters(t *testing.T) {
	u := newUser(t)
	u.set("OPTARIUM_PLUGIN_PATH", filepath.Join(u.dir, "python"))
	goTool := func(dir string, args ...string) {
		command := exec.Command("go", args...)
		command.Dir = dir
		if output, err := command.CombinedOutput(); err != nil {
			t.Errorf("go %v: %v\n%s", args, err, output)
		}
	}
	for _, problem := range decode[[]struct {
		Name    string         `json:"name"`
		Example jsontext.Value `json:"example"`
	}](u.run("problems", "--json").expect(0)) {
		if problem.Name == "knapsack" { // it shows a problem without starters
			continue
		}
		for language, file := range map[string]string{"python": "solve.py", "go": "main.go"} {
			u.must(os.RemoveAll(filepath.Join(u.dir, language)))
			u.run("plugin", "new", "mine", "--problem", problem.Name, "--language", language, "--dir", language).expect(0)
			if code, _ := os.ReadFile(filepath.Join(u.dir, language, file)); !strings.Contains(string(code), "Do better here") {
				t.Errorf("%s has no starter in %s", problem.Name, language)
			}
		}
		goTool(filepath.Join(u.dir, "go"), "list", "-deps") // all that it imports is shipped
		goTool(shared.root, "vet", filepath.Join(u.dir, "go", "main.go"))

		u.write("example.json", string(problem.Example))
		c := u.run("solve", "example.json", "--solver", "mine", "--no-store", "--json")
		if !strings.Contains(c.stdout.String(), `"outcome":"answered"`) {
			t.Errorf("the Python starter on the example of %s:\n%s\n%s", problem.Name, &c.stdout, &c.stderr)
		}
	}
}
