package repo

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
)

// Listed is what a listing shows of a named instance, with the best that is known about it.
type Listed struct {
	Name     string         `json:"name"`
	Version  int            `json:"version"`
	Hash     string         `json:"instance"`
	Problem  string         `json:"problem"`
	Features map[string]any `json:"features"`
	Origin   Origin         `json:"origin"`
	Credit
	Best
}

// Best is the best known result for an instance.
type Best struct {
	Status       string `json:"status"`
	Proved       bool   `json:"proved"` // whether the checker confirmed the status
	Objective    string `json:"objective,omitempty"`
	ProvedBound  string `json:"proved_bound,omitempty"`
	ClaimedBound string `json:"claimed_bound,omitempty"`
}

// InstanceFilter selects named instances. The zero value selects the current version of every name.
type InstanceFilter struct {
	Problem     string
	Collection  string
	AllVersions bool
}

// Instances lists named instances in the order of their names.
func (db *DB) Instances(ctx context.Context, filter InstanceFilter) ([]Listed, error) {
	if filter.Collection != "" {
		if err := db.pool.QueryRow(ctx, "SELECT FROM collections WHERE name = $1", filter.Collection).Scan(); err != nil {
			return nil, notFound(err, fmt.Sprintf("the collection %q", filter.Collection))
		}
	}
	rows, _ := db.pool.Query(ctx, `
		SELECT n.name, n.version, n.instance, i.problem, i.features, n.origin, n.source, n.authors, n.licence,
			b.status, b.proved, coalesce(b.objective::text, ''), coalesce(b.proved_bound::text, ''), coalesce(b.claimed_bound::text, '')
		FROM names n JOIN instances i ON i.hash = n.instance JOIN best_known b ON b.instance = n.instance
		WHERE $1 IN ('', i.problem) AND CASE
			WHEN $2 <> '' THEN EXISTS (SELECT FROM collection_members m WHERE (m.collection, m.name, m.version) = ($2, n.name, n.version))
			ELSE $3 OR NOT EXISTS (SELECT FROM names later WHERE later.name = n.name AND later.version > n.version)
		END
		ORDER BY n.name, n.version`, filter.Problem, filter.Collection, filter.AllVersions)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Listed])
}

// Collections lists the collections in the order of their names.
func (db *DB) Collections(ctx context.Context) ([]Collection, error) {
	rows, _ := db.pool.Query(ctx, `SELECT name, description, (SELECT count(*) FROM collection_members WHERE collection = c.name)
		FROM collections c ORDER BY name`)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Collection])
}

// SolutionVersion is one entry in an instance's history.
type SolutionVersion struct {
	Version   int       `json:"version"`
	Run       int64     `json:"run"`
	Objective string    `json:"objective,omitempty"`
	Solver    string    `json:"solver"`
	User      string    `json:"user"`
	FoundAt   time.Time `json:"found_at"`
	Seconds   float64   `json:"found_seconds"` // after its run's start
	Payload   string    `json:"solution_sha256"`
	Retracted string    `json:"retracted,omitempty"`
}

// History lists an instance's checked solutions, oldest first.
func (db *DB) History(ctx context.Context, instance string) ([]SolutionVersion, error) {
	rows, _ := db.pool.Query(ctx, `
		SELECT s.version, s.run, coalesce(s.objective::text, ''), b.name, r.os_user,
			r.started_at + make_interval(secs => s.found_seconds), s.found_seconds, s.payload, coalesce(x.reason, '')
		FROM solutions s JOIN runs r ON r.id = s.run JOIN builds b ON b.id = r.solver LEFT JOIN retractions x ON x.run = s.run
		WHERE s.instance = $1 ORDER BY s.version`, instance)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[SolutionVersion])
}
