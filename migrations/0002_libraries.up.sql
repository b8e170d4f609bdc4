-- Curated libraries, results from elsewhere, and the guards that a team needs.

ALTER TABLE collections
    ADD tags text[] NOT NULL DEFAULT '{}',
    ADD source text NOT NULL DEFAULT '',
    ADD authors text NOT NULL DEFAULT '',
    ADD licence text NOT NULL DEFAULT '';

CREATE TABLE name_tags (
    name text NOT NULL,
    tag text NOT NULL CHECK (tag <> ''),
    PRIMARY KEY (name, tag)
);

-- The members are in the row itself, so none can be added later.
CREATE TABLE frozen_collections (
    collection text NOT NULL REFERENCES collections,
    version integer NOT NULL CHECK (version >= 1),
    digest sha256 NOT NULL,
    member_names text[] NOT NULL,
    member_versions integer[] NOT NULL,
    description text NOT NULL,
    tags text[] NOT NULL,
    source text NOT NULL,
    authors text NOT NULL,
    licence text NOT NULL,
    author text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (collection, version)
);
CREATE TRIGGER set_author BEFORE INSERT ON frozen_collections FOR EACH ROW EXECUTE FUNCTION set_author();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON frozen_collections FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
ALTER TABLE frozen_collections ENABLE ALWAYS TRIGGER append_only;

-- The digest is the SHA-256 of the lines "INSTANCE-HASH  NAME", in the byte order of the names.
CREATE FUNCTION set_digest() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    found bigint;
BEGIN
    SELECT count(DISTINCT n.name),
           encode(pg_catalog.sha256(convert_to(coalesce(string_agg(n.instance || '  ' || n.name || E'\n', '' ORDER BY n.name COLLATE "C"), ''), 'UTF8')), 'hex')
    INTO found, NEW.digest
    FROM unnest(NEW.member_names, NEW.member_versions) m (name, version) JOIN names n USING (name, version);
    IF found <> cardinality(NEW.member_names) THEN
        RAISE EXCEPTION 'a member of the collection is repeated or does not exist' USING ERRCODE = 'foreign_key_violation';
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER set_digest BEFORE INSERT ON frozen_collections FOR EACH ROW EXECUTE FUNCTION set_digest();

-- The members of each collection as it is now (collection_version 0), and of each frozen version.
CREATE VIEW collection_instances AS
SELECT m.collection, m.collection_version, n.name, n.version, n.instance
FROM (
    SELECT collection, 0 AS collection_version, name, version FROM collection_members
    UNION ALL
    SELECT f.collection, f.version, m.name, m.version
    FROM frozen_collections f, unnest(f.member_names, f.member_versions) m (name, version)
) m JOIN names n USING (name, version);

-- 'submitted' has no timings, and 'imported' has those of another database.
ALTER TABLE runs ADD origin text NOT NULL DEFAULT 'solved' CHECK (origin IN ('solved', 'submitted', 'imported'));
CREATE INDEX runs_by_solver ON runs (solver, id);

-- Adding a row to an earlier run would change history as much as an update does.
CREATE FUNCTION require_new_run() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM runs WHERE id = NEW.run AND xmin = pg_current_xact_id()::xid) THEN
        RAISE EXCEPTION 'a row of % can only be stored together with its run: history is append-only', TG_TABLE_NAME
            USING ERRCODE = 'restrict_violation';
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER require_new_run BEFORE INSERT ON solutions FOR EACH ROW EXECUTE FUNCTION require_new_run();
CREATE TRIGGER require_new_run BEFORE INSERT ON bounds FOR EACH ROW EXECUTE FUNCTION require_new_run();
CREATE TRIGGER require_new_run BEFORE INSERT ON artifacts FOR EACH ROW EXECUTE FUNCTION require_new_run();

-- Admins are told from contributors by the UPDATE privilege, which append_only keeps from doing anything else.
CREATE FUNCTION require_own_run() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NOT has_table_privilege(TG_RELID, 'UPDATE') AND NOT EXISTS (SELECT FROM runs WHERE id = NEW.run AND author = session_user) THEN
        RAISE EXCEPTION 'only its author or an admin may retract run %', NEW.run USING ERRCODE = 'insufficient_privilege';
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER require_own_run BEFORE INSERT ON retractions FOR EACH ROW EXECUTE FUNCTION require_own_run();

-- With pg_temp last, a temporary table cannot stand in for one that a trigger reads.
DO $$
DECLARE
    guard text;
BEGIN
    FOREACH guard IN ARRAY ARRAY['number_name', 'number_solution', 'set_digest', 'require_new_run', 'require_own_run'] LOOP
        EXECUTE format('ALTER FUNCTION %I() SET search_path = %I, pg_temp', guard, current_schema());
    END LOOP;
END $$;

UPDATE optarium_migrations SET dirty = false;
