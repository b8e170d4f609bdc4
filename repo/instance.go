package repo

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/jackc/pgx/v5"
)

// Instance is an instance under one of its names.
type Instance struct {
	Problem     string `json:"problem"`
	Sense       string `json:"sense"`
	Hash        string `json:"hash"`
	Canonical   []byte `json:"canonical"`
	Features    []byte `json:"features"` // a JSON object
	Name        string `json:"name"`
	Version     int    `json:"version,omitzero"` // of the name; 0 until it is stored
	Annotations []byte `json:"annotations,omitempty"`
	Original    []byte `json:"original,omitempty"` // the file, as it was given; not loaded by DB.Instance
	Origin      Origin `json:"origin"`
	Credit      Credit `json:"credit"`
}

// JSON returns the instance as a user would write it, with its labels.
func (in *Instance) JSON() []byte {
	if len(in.Annotations) == 0 {
		return slices.Clip(in.Canonical)
	}
	return slices.Concat(in.Canonical[:len(in.Canonical)-1], []byte(","), in.Annotations[1:])
}

// Origin is how an instance was made: from a file, or by a generator.
type Origin struct {
	File      string            `json:"file,omitempty"`
	Settings  map[string]string `json:"settings,omitempty"`
	Generator string            `json:"generator,omitempty"`
	Params    map[string]string `json:"params,omitempty"`
	Seed      *int64            `json:"seed,omitempty"`
}

// Credit says whose an instance is.
type Credit struct {
	Source  string `json:"source,omitempty"`
	Authors string `json:"authors,omitempty"`
	Licence string `json:"licence,omitempty"`
}

// Saved tells what SaveInstance did.
type Saved struct {
	Version     int // of the name
	NewInstance bool
	NewVersion  bool
	// Twin is the oldest other name of an instance that was there already.
	Twin string
}

// SaveInstance stores an instance unless it is there, points its name to it, and adds it to the
// collection unless that has no name. A new collection gets its description.
func (db *DB) SaveInstance(ctx context.Context, in *Instance, into Collection) (saved Saved, err error) {
	err = pgx.BeginFunc(ctx, db.pool, func(tx pgx.Tx) error {
		if saved, err = saveInstance(ctx, tx, in, payloadSet{}); err != nil || into.Name == "" {
			return err
		}
		batch := &pgx.Batch{}
		queueMember(batch, into, in.Name, saved.Version)
		return tx.SendBatch(ctx, batch).Close()
	})
	return saved, err
}

// saveInstance also stores the payloads that the caller has gathered.
func saveInstance(ctx context.Context, tx pgx.Tx, in *Instance, payloads payloadSet) (saved Saved, err error) {
	if in.Version > 0 {
		return Saved{Version: in.Version}, payloads.store(ctx, tx)
	}
	if hash := payloads.add(in.Canonical); hash == nil || *hash != in.Hash {
		return saved, fmt.Errorf("the instance's content does not have the hash %s", in.Hash)
	}
	annotations := payloads.add(in.Annotations)
	// Credit that is left out stays as it is.
	const current = `SELECT version FROM (SELECT * FROM names WHERE name = $1 ORDER BY version DESC LIMIT 1) n
		WHERE instance = $2 AND annotations IS NOT DISTINCT FROM $3 AND $4 IN ('', source) AND $5 IN ('', authors) AND $6 IN ('', licence)`
	batch := &pgx.Batch{}
	batch.Queue("SELECT pg_advisory_xact_lock($1, hashtext($2))", nameLock, in.Name)
	batch.Queue("SELECT coalesce(("+current+"), 0)", in.Name, in.Hash, annotations, in.Credit.Source, in.Credit.Authors, in.Credit.Licence).
		QueryRow(func(row pgx.Row) error { return row.Scan(&saved.Version) })
	if err := tx.SendBatch(ctx, batch).Close(); err != nil {
		return saved, err
	} else if saved.Version > 0 {
		return saved, payloads.store(ctx, tx)
	}
	original := payloads.add(in.Original)
	if err := payloads.store(ctx, tx); err != nil {
		return saved, err
	}
	saved.NewVersion = true
	batch = &pgx.Batch{}
	batch.Queue("INSERT INTO problems (name, sense) VALUES ($1, $2) ON CONFLICT DO NOTHING", in.Problem, in.Sense)
	batch.Queue("SELECT sense FROM problems WHERE name = $1", in.Problem).QueryRow(func(row pgx.Row) error {
		var sense string
		if err := row.Scan(&sense); err != nil || sense == in.Sense {
			return err
		}
		return fmt.Errorf("the database knows %s with the sense %s, but its plugin says %s", in.Problem, sense, in.Sense)
	})
	batch.Queue(`WITH added AS (
			INSERT INTO instances (hash, problem, sign, features) SELECT $1, name, sign, $3 FROM problems WHERE name = $2
			ON CONFLICT DO NOTHING RETURNING 1
		) SELECT EXISTS (SELECT FROM added)`, in.Hash, in.Problem, in.Features).
		QueryRow(func(row pgx.Row) error { return row.Scan(&saved.NewInstance) })
	batch.Queue("SELECT coalesce((SELECT name FROM names WHERE instance = $1 AND name <> $2 ORDER BY created_at LIMIT 1), '')", in.Hash, in.Name).
		QueryRow(func(row pgx.Row) error { return row.Scan(&saved.Twin) })
	batch.Queue(`INSERT INTO names (name, instance, annotations, original, origin, source, authors, licence)
		SELECT $1, $2::text, $3::text, $4::text, $5, coalesce(nullif($6, ''), n.source, ''), coalesce(nullif($7, ''), n.authors, ''), coalesce(nullif($8, ''), n.licence, '')
		FROM (SELECT) one LEFT JOIN LATERAL (
			SELECT * FROM names WHERE name = $1 AND (instance = $2::text OR original = $4::text) ORDER BY version DESC LIMIT 1
		) n ON true RETURNING version`,
		in.Name, in.Hash, annotations, original, in.Origin, in.Credit.Source, in.Credit.Authors, in.Credit.Licence).
		QueryRow(func(row pgx.Row) error { return row.Scan(&saved.Version) })
	return saved, tx.SendBatch(ctx, batch).Close()
}

// Ref is one version of a name.
type Ref struct {
	Name    string `json:"name"`
	Version int    `json:"version"`
	Hash    string `json:"instance"`
}

func (r Ref) String() string { return fmt.Sprintf("%s@%d", r.Name, r.Version) }

var hashPrefix = regexp.MustCompile(`^[0-9a-f]{6,64}$`)

// Resolve finds NAME, NAME@VERSION, or a hash by its first six or more digits.
func (db *DB) Resolve(ctx context.Context, reference string) (Ref, error) {
	name, version := splitVersion(reference)
	rows, _ := db.pool.Query(ctx, "SELECT name, version, instance FROM names WHERE name = $1 AND $2 IN (0, version) ORDER BY version DESC LIMIT 1", name, version)
	found, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Ref])
	if err == nil && len(found) == 0 && hashPrefix.MatchString(reference) {
		rows, _ = db.pool.Query(ctx, `SELECT DISTINCT ON (instance) name, version, instance FROM names
			WHERE instance LIKE $1 || '%' ORDER BY instance, created_at DESC LIMIT 2`, reference)
		found, err = pgx.CollectRows(rows, pgx.RowToStructByPos[Ref])
	}
	switch {
	case err != nil:
		return Ref{}, err
	case len(found) == 0:
		return Ref{}, fmt.Errorf("the instance %q is %w", reference, ErrNotFound)
	case len(found) > 1:
		return Ref{}, fmt.Errorf("several hashes start with %s, so a single one is %w; give more digits", reference, ErrNotFound)
	}
	return found[0], nil
}

// Instance loads an instance with its labels.
func (db *DB) Instance(ctx context.Context, ref Ref) (*Instance, error) {
	in := &Instance{Name: ref.Name, Version: ref.Version}
	var annotations string
	err := db.pool.QueryRow(ctx, `SELECT i.problem, p.sense, i.hash, i.features, coalesce(n.annotations::text, ''), n.origin, n.source, n.authors, n.licence
		FROM names n JOIN instances i ON i.hash = n.instance JOIN problems p ON p.name = i.problem
		WHERE n.name = $1 AND n.version = $2`, ref.Name, ref.Version).
		Scan(&in.Problem, &in.Sense, &in.Hash, &in.Features, &annotations, &in.Origin, &in.Credit.Source, &in.Credit.Authors, &in.Credit.Licence)
	if err != nil {
		return nil, notFound(err, "the instance "+ref.String())
	}
	if in.Canonical, err = db.Payload(ctx, in.Hash); err == nil {
		in.Annotations, err = db.Payload(ctx, annotations)
	}
	return in, err
}

// Original returns the file from which an instance was read, or nil if it was not.
func (db *DB) Original(ctx context.Context, ref Ref) ([]byte, error) {
	var hash string
	if err := db.pool.QueryRow(ctx, "SELECT coalesce(original::text, '') FROM names WHERE name = $1 AND version = $2", ref.Name, ref.Version).Scan(&hash); err != nil {
		return nil, notFound(err, "the instance "+ref.String())
	}
	return db.Payload(ctx, hash)
}

func notFound(err error, what string) error {
	if errors.Is(err, pgx.ErrNoRows) {
		return fmt.Errorf("%s is %w", what, ErrNotFound)
	}
	return err
}
