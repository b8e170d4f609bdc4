package acceptance

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The commands run in order, in one directory, and the output that the README shows must appear.
func TestREADME(t *testing.T) {
	u := newUser(t)
	readme, err := os.ReadFile(filepath.Join(shared.root, "README.md"))
	u.must(errors.Join(err, os.Symlink(filepath.Join(shared.root, "docs"), filepath.Join(u.dir, "docs"))))
	var printed strings.Builder
	commands := regexp.MustCompile(`(?m)^optarium (.*)`).FindAllSubmatch(readme, -1)
	for _, command := range commands {
		if args := strings.Fields(string(command[1])); args[0] != "serve" {
			printed.WriteString(u.run(args...).expect(0).stdout.String())
		} else if status, _ := u.request("GET", u.serve(args[1:]...), nil); status != 200 {
			t.Errorf("the overview gives %d", status)
		}
	}
	shown := regexp.MustCompile("(?s)```text\n(.*?)```").FindSubmatch(readme)
	if len(commands) < 5 || shown == nil {
		t.Fatal("the README's commands or output were not found")
	}
	for line := range strings.Lines(string(shown[1])) {
		if !strings.Contains(line, "…") && !strings.Contains(printed.String(), line) {
			t.Errorf("nothing printed %q", line)
		}
	}
}

func TestExamplesOfTheProblemPages(t *testing.T) {
	u := newUser(t)
	u.must(os.Symlink(filepath.Join(shared.root, "docs"), filepath.Join(u.dir, "docs")))
	pages, _ := filepath.Glob(filepath.Join(shared.root, "docs", "problems", "*.md"))
	if len(pages) < 5 {
		t.Fatal("the pages were not found")
	}
	for _, page := range pages {
		content, err := os.ReadFile(page)
		u.must(err)
		commands := regexp.MustCompile(`(?m)^optarium (solve [^#\n]*)`).FindAllSubmatch(content, -1)
		if len(commands) == 0 {
			t.Errorf("%s shows no example", page)
		}
		for _, command := range commands {
			u.run(strings.Fields(string(command[1]))...).expect(0)
		}
	}
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	top, _ := filepath.Glob(filepath.Join(shared.root, "docs", "*.md"))
	families, _ := filepath.Glob(filepath.Join(shared.root, "docs", "problems", "*.md"))
	for _, page := range slices.Concat(top, families, []string{filepath.Join(shared.root, "README.md")}) {
		content, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+\.(?:md|png|proto))[#)]`).FindAllSubmatch(content, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), string(link[1]))); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
