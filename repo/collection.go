package repo

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"
)

// Collection is a named set of instances: as it is now, or as it was frozen.
type Collection struct {
	Name        string   `json:"name"`
	Version     int      `json:"version,omitzero"` // of a frozen one
	Digest      string   `json:"digest,omitempty"` // of a frozen one
	Description string   `json:"description"`
	Tags        []string `json:"tags"`
	Credit
	Instances int `json:"instances"`
}

// Reference returns NAME, or NAME@VERSION for a frozen collection.
func (c Collection) Reference() string {
	if c.Version == 0 {
		return c.Name
	}
	return fmt.Sprintf("%s@%d", c.Name, c.Version)
}

// splitVersion reads NAME or NAME@VERSION. The version is 0 if there is none, and −1 if it is no valid one.
func splitVersion(reference string) (name string, version int) {
	name, suffix, versioned := strings.Cut(reference, "@")
	n, err := strconv.ParseInt(suffix, 10, 32)
	if versioned && (err != nil || n < 1) {
		return name, -1
	}
	return name, int(n)
}

const allCollections = `SELECT * FROM (
	SELECT name, 0 AS version, '', description, tags, source, authors, licence, (SELECT count(*) FROM collection_members WHERE collection = c.name) FROM collections c
	UNION ALL
	SELECT collection, version, digest, description, tags, source, authors, licence, cardinality(member_names) FROM frozen_collections
) c`

// Collections lists the collections by name, each followed by its frozen versions.
func (db *DB) Collections(ctx context.Context) ([]Collection, error) {
	rows, _ := db.pool.Query(ctx, allCollections+" ORDER BY name, version")
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Collection])
}

// Collection finds NAME or NAME@VERSION.
func (db *DB) Collection(ctx context.Context, reference string) (Collection, error) {
	name, version := splitVersion(reference)
	rows, _ := db.pool.Query(ctx, allCollections+" WHERE name = $1 AND version = $2", name, version)
	c, err := pgx.CollectOneRow(rows, pgx.RowToStructByPos[Collection])
	return c, notFound(err, fmt.Sprintf("the collection %q", reference))
}

// DescribeCollection creates a collection, or replaces its description, tags and credit.
func (db *DB) DescribeCollection(ctx context.Context, c Collection) error {
	_, err := db.pool.Exec(ctx, `INSERT INTO collections (name, description, tags, source, authors, licence) VALUES ($1, $2, coalesce($3::text[], '{}'), $4, $5, $6)
		ON CONFLICT (name) DO UPDATE SET (description, tags, source, authors, licence) =
			(excluded.description, excluded.tags, excluded.source, excluded.authors, excluded.licence)`,
		c.Name, c.Description, c.Tags, c.Source, c.Authors, c.Licence)
	return err
}

func queueMember(batch *pgx.Batch, into Collection, name string, version int) {
	batch.Queue("INSERT INTO collections (name, description) VALUES ($1, $2) ON CONFLICT DO NOTHING", into.Name, into.Description)
	batch.Queue(`INSERT INTO collection_members VALUES ($1, $2, $3)
		ON CONFLICT (collection, name) DO UPDATE SET version = excluded.version`, into.Name, name, version)
}

// AddMembers puts instances into a collection, each in place of any other version of its name.
func (db *DB) AddMembers(ctx context.Context, collection string, members []Ref) error {
	batch := &pgx.Batch{}
	for _, member := range members {
		queueMember(batch, Collection{Name: collection}, member.Name, member.Version)
	}
	return db.pool.SendBatch(ctx, batch).Close()
}

// RemoveMember takes a name out of a collection. The instance stays, and so do frozen versions.
func (db *DB) RemoveMember(ctx context.Context, collection, name string) error {
	err := db.pool.QueryRow(ctx, "DELETE FROM collection_members WHERE collection = $1 AND name = $2 RETURNING name", collection, name).Scan(&name)
	return notFound(err, fmt.Sprintf("a member %q of the collection %q", name, collection))
}

// Members lists a collection's instances in the order of their names.
func (db *DB) Members(ctx context.Context, c Collection) ([]Member, error) {
	rows, _ := db.pool.Query(ctx, `SELECT m.name, m.version, m.instance, i.problem FROM collection_instances m JOIN instances i ON i.hash = m.instance
		WHERE collection = $1 AND collection_version = $2 ORDER BY m.name COLLATE "C"`, c.Name, c.Version)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Member])
}

// Member is an instance in a collection.
type Member struct {
	Ref
	Problem string `json:"problem"`
}

// Freeze makes an immutable version of a collection with these members, and
// returns it. With c.Version 0 that is the next version, unless the latest is
// the same already. A version that is given, and exists, must have c's digest.
func (db *DB) Freeze(ctx context.Context, c Collection, members []Ref) (Collection, error) {
	names, versions := []string{}, []int{}
	for _, member := range members {
		names, versions = append(names, member.Name), append(versions, member.Version)
	}
	args := pgx.NamedArgs{
		"name": c.Name, "version": c.Version, "names": names, "versions": versions,
		"description": c.Description, "tags": append([]string{}, c.Tags...), "source": c.Source, "authors": c.Authors, "licence": c.Licence,
	}
	version, digest := c.Version, ""
	err := pgx.BeginFunc(ctx, db.pool, func(tx pgx.Tx) error {
		batch := &pgx.Batch{}
		batch.Queue("INSERT INTO collections (name, description) VALUES (@name, @description) ON CONFLICT DO NOTHING", args)
		batch.Queue("SELECT FROM collections WHERE name = @name FOR UPDATE", args)
		batch.Queue(`WITH latest AS (SELECT * FROM frozen_collections WHERE collection = @name ORDER BY version DESC LIMIT 1)
			INSERT INTO frozen_collections (collection, version, member_names, member_versions, description, tags, source, authors, licence)
			SELECT @name, coalesce(nullif(@version::int, 0), (SELECT version + 1 FROM latest), 1), @names, @versions, @description, @tags, @source, @authors, @licence
			WHERE @version::int > 0 OR NOT EXISTS (SELECT FROM latest WHERE (member_names, member_versions, description, tags, source, authors, licence) =
				(@names::text[], @versions::int[], @description, @tags::text[], @source, @authors, @licence))
			ON CONFLICT DO NOTHING`, args)
		batch.Queue("SELECT version, digest FROM frozen_collections WHERE collection = @name AND @version::int IN (0, version) ORDER BY version DESC LIMIT 1", args).
			QueryRow(func(row pgx.Row) error { return row.Scan(&version, &digest) })
		if err := tx.SendBatch(ctx, batch).Close(); err != nil || c.Version == 0 || digest == c.Digest {
			return err
		}
		return errors.New(c.Reference() + " has other members here than its digest stands for")
	})
	c.Version, c.Digest, c.Instances = version, digest, len(members)
	return c, err
}

// Tag adds and removes tags of an instance's name.
func (db *DB) Tag(ctx context.Context, name string, add, remove []string) error {
	batch := &pgx.Batch{}
	batch.Queue("INSERT INTO name_tags SELECT $1, unnest($2::text[]) ON CONFLICT DO NOTHING", name, add)
	batch.Queue("DELETE FROM name_tags WHERE name = $1 AND tag = ANY ($2)", name, remove)
	return db.pool.SendBatch(ctx, batch).Close()
}
