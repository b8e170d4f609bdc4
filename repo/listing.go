package repo

import (
	"context"
	"fmt"
	"slices"
	"strings"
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
	Tags     []string       `json:"tags"`
	Origin   Origin         `json:"origin"`
	Credit
	Best
	Finder
}

// Best is the best known result for an instance.
type Best struct {
	Status       string `json:"status"`
	Proved       bool   `json:"proved"` // whether the checker confirmed the status
	Objective    string `json:"objective,omitempty"`
	ProvedBound  string `json:"proved_bound,omitempty"`
	ClaimedBound string `json:"claimed_bound,omitempty"`
	// Bound is the tighter of those two.
	Bound string `json:"bound,omitempty"`
}

// Finder is the run that first reached the best known result, and what is flagged about others.
type Finder struct {
	Run      int64      `json:"run,omitzero"`
	Solver   string     `json:"solver,omitempty"`
	User     string     `json:"user,omitempty"`
	Author   string     `json:"author,omitempty"`
	FoundAt  *time.Time `json:"found_at,omitzero"`
	ProofRun int64      `json:"proved_bound_run,omitzero"`
	ClaimRun int64      `json:"claimed_bound_run,omitzero"`
	// Contradicted holds the runs whose claims a checked solution refutes.
	Contradicted []int64 `json:"contradicted,omitempty"`
}

// InstanceFilter selects named instances. The zero value selects the current version of every name.
type InstanceFilter struct {
	Problem     string
	Collection  string // NAME or NAME@VERSION
	Ref         *Ref   // just this one
	AllVersions bool
	Name        string   // a part of the name, in any case; * stands for anything
	Tags        []string // each must be on the name, or on a collection that holds it
	Features    []Condition
	State       string // one of States

	Order         string // one of Orders, or a feature's name; "" for the name
	Descending    bool
	Offset, Limit int // 0 for no limit
}

// Condition compares a feature with a value.
type Condition struct {
	Feature  string
	Operator string // <, <=, =, !=, >= or >
	Value    any    // a float64, a bool or a string
}

var stateConditions = map[string]string{
	"proved":   "b.proved",
	"open":     "NOT b.proved",
	"claimed":  "NOT b.proved AND b.status IN ('optimal', 'infeasible')",
	"unsolved": "b.status = 'unknown'",
}

// States returns the values of InstanceFilter.State. Open is all that is not proved.
func States() []string { return []string{"proved", "open", "claimed", "unsolved"} }

var orderColumns = map[string]string{
	"": "n.name", "name": "n.name", "problem": "i.problem", "added": "n.created_at",
	"objective": "exact_value(b.objective)", "state": "(b.proved, b.status <> 'unknown')",
}

// sql returns the filter's conditions and order.
func (f InstanceFilter) sql(collection Collection) (where, order string, args pgx.NamedArgs, err error) {
	args = pgx.NamedArgs{"offset": f.Offset, "limit": f.Limit}
	conditions := []string{"true"}
	add := func(applies bool, condition string, values ...any) {
		for _, value := range values {
			name := fmt.Sprint("v", len(args))
			args[name], condition = value, strings.Replace(condition, "?", "@"+name, 1)
		}
		if applies {
			conditions = append(conditions, condition)
		}
	}
	add(f.Problem != "", "i.problem = ?", f.Problem)
	add(f.Collection != "", "(n.name, n.version) IN (SELECT name, version FROM collection_instances WHERE collection = ? AND collection_version = ?)", collection.Name, collection.Version)
	add(f.Collection == "" && f.Ref == nil && !f.AllVersions, "NOT EXISTS (SELECT FROM names later WHERE later.name = n.name AND later.version > n.version)")
	add(f.Name != "", "n.name ILIKE ?", "%"+strings.NewReplacer(`\`, `\\`, "%", `\%`, "_", `\_`, "*", "%").Replace(f.Name)+"%")
	add(f.State != "", stateConditions[f.State])
	if f.Ref != nil {
		add(true, "n.name = ? AND n.version = ?", f.Ref.Name, f.Ref.Version)
	}
	for _, tag := range f.Tags {
		add(true, `n.name IN (SELECT name FROM name_tags WHERE tag = ?
			UNION SELECT m.name FROM collection_members m JOIN collections c ON c.name = m.collection WHERE ? = ANY (c.tags))`, tag, tag)
	}
	for _, c := range f.Features {
		if !slices.Contains([]string{"<", "<=", "=", "!=", ">=", ">"}, c.Operator) {
			return "", "", nil, fmt.Errorf("unknown operator %q", c.Operator)
		}
		value := map[string]any{"value": c.Value}
		add(true, "jsonb_typeof(i.features -> ?::text) = jsonb_typeof(?::jsonb -> 'value') AND i.features -> ?::text "+c.Operator+" ?::jsonb -> 'value'", c.Feature, value, c.Feature, value)
	}
	if f.State != "" && stateConditions[f.State] == "" {
		return "", "", nil, fmt.Errorf("unknown state %q", f.State)
	}
	if order = orderColumns[f.Order]; order == "" {
		order, args["feature"] = "i.features -> @feature::text", f.Order
	}
	if f.Descending {
		order += " DESC"
	}
	return strings.Join(conditions, " AND "), order + " NULLS LAST, n.name, n.version", args, nil
}

// Instances lists named instances. It loads no payload.
func (db *DB) Instances(ctx context.Context, filter InstanceFilter) ([]Listed, error) {
	var collection Collection
	var err error
	if filter.Collection != "" {
		if collection, err = db.Collection(ctx, filter.Collection); err != nil {
			return nil, err
		}
	}
	where, order, args, err := filter.sql(collection)
	if err != nil {
		return nil, err
	}
	// The page is chosen first, so that the rest is worked out for its rows only.
	const named = "names n JOIN instances i ON i.hash = n.instance"
	best := ""
	if strings.Contains(where+order, "b.") {
		best = " JOIN best_known b ON b.instance = n.instance"
	}
	rows, _ := db.pool.Query(ctx, `
		WITH page AS MATERIALIZED (
			SELECT n.*, i.problem, i.features, row_number() OVER (ORDER BY `+order+`) AS position FROM `+named+best+`
			WHERE `+where+` ORDER BY `+order+` OFFSET @offset::bigint LIMIT nullif(@limit::bigint, 0)
		)
		SELECT n.name, n.version, n.instance, n.problem, n.features, array(SELECT tag FROM name_tags t WHERE t.name = n.name ORDER BY tag),
			n.origin, n.source, n.authors, n.licence,
			b.status, b.proved, coalesce(b.objective::text, ''), coalesce(b.proved_bound::text, ''), coalesce(b.claimed_bound::text, ''), coalesce(b.bound::text, ''),
			coalesce(r.id, 0), coalesce((SELECT name FROM builds WHERE id = r.solver), ''), coalesce(r.os_user, ''), coalesce(r.author, ''),
			r.started_at + make_interval(secs => coalesce(b.found_seconds, r.wall_seconds)), coalesce(b.proved_bound_run, 0), coalesce(b.claimed_bound_run, 0),
			array(SELECT c.id FROM (
					SELECT id FROM runs WHERE instance = n.instance AND bound_score > b.score
					UNION SELECT id FROM runs WHERE instance = n.instance AND status = 'infeasible' AND b.score IS NOT NULL
				) c WHERE NOT EXISTS (SELECT FROM retractions WHERE run = c.id) ORDER BY c.id)
		FROM page n, LATERAL (SELECT * FROM best_known WHERE instance = n.instance OFFSET 0) b
		LEFT JOIN LATERAL (SELECT * FROM runs WHERE id = coalesce(b.solution_run, b.infeasible_run) OFFSET 0) r ON true
		ORDER BY n.position`, args)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Listed])
}

// Problems lists the names of the problems that have instances here.
func (db *DB) Problems(ctx context.Context) ([]string, error) {
	rows, _ := db.pool.Query(ctx, "SELECT name FROM problems ORDER BY name")
	return pgx.CollectRows(rows, pgx.RowTo[string])
}
