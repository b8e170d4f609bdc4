package acceptance

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
)

// testdata/released holds what users of a release have stored: an instance of each problem, with runs.
// A new format adds a directory; none is ever changed.
const (
	releasedDigest = "e7ba64107c84268812deb511589bac679c8ac8a4c1f7b70717b18a1459254008"
	releasedCounts = "13|12|1" // runs, proofs, retractions
)

func released(name string) string {
	return filepath.Join(shared.root, "host/internal/acceptance/testdata/released/v1", name)
}

func (u *user) readReleased(name string) string {
	data, err := os.ReadFile(released(name))
	u.must(err)
	return string(data)
}

func (u *user) rows(statement string) []string {
	rows, err := query(strings.TrimSpace(u.run("db", "url").expect(0).stdout.String()), statement)
	u.must(err)
	return rows
}

func (u *user) expectReleasedContent() {
	u.Helper()
	if shown := u.run("collections", "show", "sampler@1").expect(0).stdout.String(); !strings.Contains(shown, releasedDigest) {
		u.Errorf("the collection has lost its digest:\n%s", shown)
	}
	counts := u.rows("SELECT count(*), count(*) FILTER (WHERE verified = 'proof'), (SELECT count(*) FROM retractions) FROM runs")
	if counts[0] != releasedCounts {
		u.Errorf("runs, proofs and retractions are %s, want %s", counts[0], releasedCounts)
	}
	u.run("verify").expect(0)
}

func TestReleasedArchiveOpens(t *testing.T) {
	u := newUser(t)
	u.run("collections", "import", released("sampler.zip")).expect(0)
	u.expectReleasedContent()
}

func TestReleasedDatabaseOpens(t *testing.T) {
	u := newUser(t)
	u.run("db", "restore", released("database.dump")).expect(0)
	u.expectReleasedContent()

	var before any
	u.must(json.Unmarshal([]byte(u.readReleased("run.json")), &before))
	expectFieldsKept(t, "run", before, decode[any](u.run("show", "1", "--json").expect(0)))

	columns := u.rows("SELECT table_name || '.' || column_name || ' ' || data_type FROM information_schema.columns WHERE table_schema = current_schema()")
	for column := range strings.Lines(u.readReleased("views.txt")) {
		if column = strings.TrimSpace(column); !slices.Contains(columns, column) {
			t.Errorf("the views have lost %s", column)
		}
	}
	u.run("run", "sampler@1", "--seed", "2", "--time-limit", "10s").expect(0)
}

// expectFieldsKept allows an object to gain members, and no other change.
func expectFieldsKept(t *testing.T, path string, before, after any) {
	switch before := before.(type) {
	case map[string]any:
		members, _ := after.(map[string]any)
		for name, value := range before {
			expectFieldsKept(t, path+"."+name, value, members[name])
		}
	case []any:
		items, _ := after.([]any)
		if len(items) != len(before) {
			t.Fatalf("%s is %v, and was %v", path, after, before)
		}
		for i, item := range items {
			expectFieldsKept(t, path+"[]", before[i], item)
		}
	default:
		if before != after {
			t.Errorf("%s is %v, and was %v", path, after, before)
		}
	}
}
