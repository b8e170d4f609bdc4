package repo

import (
	"errors"
	"io/fs"
	"strings"
	"sync"
	"testing"

	"github.com/optarium/optarium/migrations"
)

func TestTeamDatabaseIsMigratedOnlyOnRequest(t *testing.T) {
	t.Parallel()
	at, ctx := emptyDatabase(t), t.Context()
	if _, err := Open(ctx, at); err == nil || !strings.Contains(err.Error(), "optarium db migrate") {
		t.Fatalf("got %v", err)
	}
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if _, err := Migrate(ctx, at); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	db := must(Open(ctx, at))(t)
	defer db.Close()
	must(db.pool.Exec(ctx, "UPDATE optarium_migrations SET version = version + 1"))(t)
	_, openErr := Open(ctx, at)
	_, migrateErr := Migrate(ctx, at)
	for _, err := range []error{openErr, migrateErr} {
		if _, ok := errors.AsType[*SchemaError](err); !ok || !strings.Contains(err.Error(), "newer") {
			t.Errorf("got %v", err)
		}
	}
}

func TestFailedMigrationCanBeRepeated(t *testing.T) {
	t.Parallel()
	at, ctx := emptyDatabase(t), t.Context()
	pool := must(connect(ctx, at))(t)
	defer pool.Close()
	must(pool.Exec(ctx, "CREATE TABLE runs ()"))(t)
	if _, err := Migrate(ctx, at); err == nil || !strings.Contains(err.Error(), `"runs" already exists`) || len(err.Error()) > 300 {
		t.Fatalf("got %v", err)
	}
	must(pool.Exec(ctx, "DROP TABLE runs"))(t)
	if before := must(Migrate(ctx, at))(t); before.Version != 0 || !must(Inspect(ctx, at))(t).Current() {
		t.Errorf("migrated from %+v", before)
	}
}

func TestEveryMigrationClearsTheDirtyFlag(t *testing.T) {
	for _, name := range must(fs.Glob(migrations.Files, "*.sql"))(t) {
		if !strings.HasSuffix(string(must(migrations.Files.ReadFile(name))(t)), "UPDATE optarium_migrations SET dirty = false;\n") {
			t.Errorf("%s does not", name)
		}
	}
}

func TestPasswordsAreNeverShown(t *testing.T) {
	t.Parallel()
	nowhere := t.TempDir() // a socket directory without a server
	for _, url := range []string{
		"postgres://me:hunter2@/db?host=" + nowhere,
		"postgres://me@/db?password=hunter2&host=" + nowhere,
		"user=me password=hunter2 dbname=db host=" + nowhere,
		"postgres://me:hunter2%zz@/db?host=" + nowhere,
		"postgres://me:1/hunter2@/db?host=" + nowhere,
		"user=me password='hunter2 host=" + nowhere,
	} {
		at := Location{URL: url}
		public, publicErr := at.PublicURL()
		_, openErr := Open(t.Context(), at)
		if shown := public + errors.Join(publicErr, openErr).Error(); strings.Contains(shown, "hunter2") {
			t.Errorf("%s shows %s", url, shown)
		}
	}
}
