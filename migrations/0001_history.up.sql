-- Instances, runs and solutions. Needs PostgreSQL 14 or later.

CREATE DOMAIN sha256 AS text CHECK (VALUE ~ '^[0-9a-f]{64}$');

-- A rational in lowest terms, so equal numbers are equal text.
CREATE DOMAIN exact AS text CHECK (
    CASE
        WHEN VALUE ~ '^(0|-?[1-9][0-9]*)$' THEN true
        WHEN VALUE !~ '^-?[1-9][0-9]*/([2-9]|[1-9][0-9]+)$' THEN false
        ELSE gcd(split_part(VALUE, '/', 1)::numeric, split_part(VALUE, '/', 2)::numeric) = 1
    END
);

-- The number cut to 200 decimal places. That orders any two numbers whose
-- denominators are below 10^100, and never reverses the order of others.
CREATE FUNCTION exact_value(x text) RETURNS numeric LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN CASE
    WHEN strpos(x, '/') = 0 THEN x::numeric
    ELSE trim_scale(div(split_part(x, '/', 1)::numeric * 1e200, split_part(x, '/', 2)::numeric) * 1e-200)
END;

-- Every large value is stored once, compressed with zstd, under the hash of its plain bytes.
CREATE TABLE payloads (
    hash sha256 PRIMARY KEY,
    size bigint NOT NULL CHECK (size >= 0),
    zstd bytea NOT NULL
);
ALTER TABLE payloads ALTER zstd SET STORAGE EXTERNAL;

CREATE TABLE problems (
    name text PRIMARY KEY CHECK (name <> ''),
    sense text NOT NULL CHECK (sense IN ('minimise', 'maximise', 'decide')),
    -- Times sign, a lower objective is always better. Rows that compare objectives carry a copy.
    sign smallint NOT NULL GENERATED ALWAYS AS (CASE sense WHEN 'minimise' THEN 1 WHEN 'maximise' THEN -1 ELSE 0 END) STORED,
    UNIQUE (name, sign)
);

CREATE TABLE instances (
    hash sha256 PRIMARY KEY REFERENCES payloads,
    problem text NOT NULL,
    sign smallint NOT NULL,
    features jsonb NOT NULL CHECK (jsonb_typeof(features) = 'object'),
    created_at timestamptz NOT NULL DEFAULT now(),
    FOREIGN KEY (problem, sign) REFERENCES problems (name, sign),
    UNIQUE (hash, sign)
);

-- A name points to the instance of its highest version.
CREATE TABLE names (
    name text NOT NULL CHECK (name <> '' AND name !~ '@'),
    version integer NOT NULL CHECK (version >= 1),
    instance sha256 NOT NULL REFERENCES instances,
    annotations sha256 REFERENCES payloads,
    original sha256 REFERENCES payloads,
    -- How the instance was made: a file's name and settings, or a generator, parameters and seed.
    origin jsonb NOT NULL CHECK (jsonb_typeof(origin) = 'object'),
    source text NOT NULL DEFAULT '',
    authors text NOT NULL DEFAULT '',
    licence text NOT NULL DEFAULT '',
    author text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (name, version),
    UNIQUE (instance, name, version)
);

CREATE TABLE collections (
    name text PRIMARY KEY CHECK (name <> '' AND name !~ '@'),
    description text NOT NULL DEFAULT '',
    created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE collection_members (
    collection text NOT NULL REFERENCES collections,
    name text NOT NULL,
    version integer NOT NULL,
    PRIMARY KEY (collection, name),
    FOREIGN KEY (name, version) REFERENCES names
);

-- One build of a solver or a checker.
CREATE TABLE builds (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name text NOT NULL CHECK (name <> ''),
    version text NOT NULL,
    sha256 sha256 NOT NULL,
    revision text NOT NULL,
    UNIQUE (name, version, sha256, revision)
);

CREATE TABLE machines (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    hostname text NOT NULL,
    platform text NOT NULL,
    cpu text NOT NULL,
    cores integer NOT NULL,
    memory_bytes bigint NOT NULL,
    UNIQUE (hostname, platform, cpu, cores, memory_bytes)
);

CREATE TABLE runs (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    -- Chosen by the host, so that storing a run twice stores it once.
    key text NOT NULL UNIQUE,
    instance sha256 NOT NULL,
    sign smallint NOT NULL,
    name text NOT NULL,
    name_version integer NOT NULL,

    solver bigint NOT NULL REFERENCES builds,
    checker bigint NOT NULL REFERENCES builds,
    host_version text NOT NULL,
    choice text NOT NULL,
    params jsonb NOT NULL CHECK (jsonb_typeof(params) = 'object'),
    seed bigint NOT NULL CHECK (seed >= 0),
    threads integer NOT NULL CHECK (threads >= 1),
    time_limit_seconds double precision CHECK (time_limit_seconds > 0),
    memory_limit_bytes bigint CHECK (memory_limit_bytes > 0),
    machine bigint NOT NULL REFERENCES machines,
    os_user text NOT NULL,
    author text NOT NULL,

    started_at timestamptz NOT NULL,
    ended_at timestamptz NOT NULL CHECK (ended_at >= started_at),
    wall_seconds double precision NOT NULL CHECK (wall_seconds >= 0),
    cpu_seconds double precision NOT NULL CHECK (cpu_seconds >= 0),
    solve_seconds double precision NOT NULL CHECK (solve_seconds >= 0),
    check_seconds double precision NOT NULL CHECK (check_seconds >= 0),
    peak_memory_bytes bigint CHECK (peak_memory_bytes > 0), -- null where it could not be measured

    outcome text NOT NULL CHECK (outcome IN ('answered', 'time limit', 'memory limit', 'crashed', 'rejected', 'interrupted')),
    reason text NOT NULL,
    status text NOT NULL CHECK (status IN ('optimal', 'feasible', 'infeasible', 'unknown')),
    verified text NOT NULL CHECK (verified IN ('proof', 'solution', 'none')),
    objective exact,
    bound exact,
    proved_bound exact,
    bound_score numeric GENERATED ALWAYS AS (sign * exact_value(bound)) STORED,
    proved_score numeric GENERATED ALWAYS AS (sign * exact_value(proved_bound)) STORED,
    solution sha256 REFERENCES payloads,
    certificate sha256 REFERENCES payloads,
    notes text[] NOT NULL,
    log sha256 REFERENCES payloads,

    FOREIGN KEY (instance, sign) REFERENCES instances (hash, sign),
    FOREIGN KEY (instance, name, name_version) REFERENCES names (instance, name, version),
    UNIQUE (id, instance, sign),
    CONSTRAINT failure_has_reason CHECK (outcome NOT IN ('crashed', 'rejected') OR reason <> ''),
    CONSTRAINT status_fits_solution CHECK ((status IN ('optimal', 'feasible')) = (solution IS NOT NULL)),
    CONSTRAINT objective_has_solution CHECK (objective IS NULL OR solution IS NOT NULL),
    CONSTRAINT decisions_have_no_numbers CHECK (sign <> 0 OR (status <> 'optimal' AND num_nonnulls(objective, bound, proved_bound) = 0)),
    CONSTRAINT checked_solution_has_objective CHECK (sign = 0 OR verified = 'none' OR solution IS NULL OR objective IS NOT NULL),
    CONSTRAINT optimal_meets_bound CHECK (status <> 'optimal' OR objective IS NULL OR bound IS NOT DISTINCT FROM objective),
    CONSTRAINT bounds_hold CHECK (
        sign * exact_value(bound) <= sign * exact_value(objective) AND sign * exact_value(proved_bound) <= sign * exact_value(objective)
    ),
    CONSTRAINT verified_fits_status CHECK (
        CASE verified
            WHEN 'solution' THEN solution IS NOT NULL
            WHEN 'proof' THEN status = 'infeasible' OR (sign = 0 AND status = 'feasible')
                OR (status = 'optimal' AND proved_bound IS NOT DISTINCT FROM objective)
            ELSE true
        END
    )
);
CREATE INDEX runs_by_instance ON runs (instance, id);
CREATE INDEX runs_by_bound ON runs (instance, bound_score) WHERE bound_score IS NOT NULL;
CREATE INDEX runs_by_proved_bound ON runs (instance, proved_score) WHERE proved_score IS NOT NULL;
CREATE INDEX runs_infeasible ON runs (instance, verified) WHERE status = 'infeasible';

-- Only solutions that the checker accepted.
CREATE TABLE solutions (
    instance sha256 NOT NULL,
    version integer NOT NULL CHECK (version >= 1),
    run bigint NOT NULL,
    sign smallint NOT NULL,
    objective exact CHECK ((objective IS NULL) = (sign = 0)),
    score numeric NOT NULL GENERATED ALWAYS AS (coalesce(sign * exact_value(objective), 0)) STORED,
    payload sha256 NOT NULL REFERENCES payloads,
    found_seconds double precision NOT NULL CHECK (found_seconds >= 0), -- after the run's start
    PRIMARY KEY (instance, version),
    FOREIGN KEY (run, instance, sign) REFERENCES runs (id, instance, sign)
);
CREATE INDEX solutions_by_score ON solutions (instance, score, version);
CREATE INDEX solutions_by_run ON solutions (run);

-- How a run's bound improved.
CREATE TABLE bounds (
    run bigint NOT NULL REFERENCES runs,
    step integer NOT NULL,
    value exact NOT NULL,
    found_seconds double precision NOT NULL CHECK (found_seconds >= 0),
    PRIMARY KEY (run, step)
);

CREATE TABLE artifacts (
    run bigint NOT NULL REFERENCES runs,
    name text NOT NULL CHECK (name ~ '^[A-Za-z0-9_][A-Za-z0-9_.-]*$'),
    payload sha256 NOT NULL REFERENCES payloads,
    PRIMARY KEY (run, name)
);

CREATE TABLE retractions (
    run bigint PRIMARY KEY REFERENCES runs,
    reason text NOT NULL CHECK (btrim(reason) <> ''),
    author text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now()
);

CREATE FUNCTION set_author() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.author := session_user;
    RETURN NEW;
END $$;
CREATE TRIGGER set_author BEFORE INSERT ON names FOR EACH ROW EXECUTE FUNCTION set_author();
CREATE TRIGGER set_author BEFORE INSERT ON runs FOR EACH ROW EXECUTE FUNCTION set_author();
CREATE TRIGGER set_author BEFORE INSERT ON retractions FOR EACH ROW EXECUTE FUNCTION set_author();

-- Versions count from 1 without gaps, also when writers race.
CREATE FUNCTION number_name() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(1, hashtext(NEW.name));
    NEW.version := coalesce((SELECT max(version) FROM names WHERE name = NEW.name), 0) + 1;
    RETURN NEW;
END $$;
CREATE TRIGGER number_version BEFORE INSERT ON names FOR EACH ROW EXECUTE FUNCTION number_name();

CREATE FUNCTION number_solution() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(2, hashtext(NEW.instance));
    NEW.version := coalesce((SELECT max(version) FROM solutions WHERE instance = NEW.instance), 0) + 1;
    RETURN NEW;
END $$;
CREATE TRIGGER number_version BEFORE INSERT ON solutions FOR EACH ROW EXECUTE FUNCTION number_solution();

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% on % is refused: history is append-only', TG_OP, TG_TABLE_NAME
        USING ERRCODE = 'restrict_violation', HINT = 'Retract a bad run instead.';
END $$;

-- A trigger binds the owner too, which a revoked privilege would not. ALWAYS keeps it on in replica mode.
DO $$
DECLARE
    history text;
BEGIN
    FOREACH history IN ARRAY ARRAY['payloads', 'problems', 'instances', 'names', 'builds', 'machines',
                                   'runs', 'solutions', 'bounds', 'artifacts', 'retractions'] LOOP
        EXECUTE format('CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON %I
                        FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()', history);
        EXECUTE format('ALTER TABLE %I ENABLE ALWAYS TRIGGER append_only', history);
    END LOOP;
END $$;

-- For each instance: the best checked solution, the best proved bound, and the
-- best claimed bound that no checked solution contradicts. Retracted runs do not count.
CREATE VIEW best_known AS
SELECT i.hash AS instance, i.problem,
       s.objective, s.version AS solution_version, s.run AS solution_run,
       p.proved_bound, p.id AS proved_bound_run,
       c.bound AS claimed_bound, c.id AS claimed_bound_run,
       CASE
           WHEN s.objective IN (p.proved_bound, c.bound) THEN 'optimal'
           WHEN s.run IS NOT NULL THEN 'feasible'
           WHEN n.id IS NOT NULL THEN 'infeasible'
           ELSE 'unknown'
       END AS status,
       CASE
           WHEN s.run IS NOT NULL THEN i.sign = 0 OR coalesce(s.objective = p.proved_bound, false)
           ELSE coalesce(n.verified = 'proof', false)
       END AS proved,
       CASE WHEN c.bound_score > coalesce(p.proved_score, '-Infinity') THEN c.bound ELSE p.proved_bound END AS bound,
       s.score, s.found_seconds, n.id AS infeasible_run
FROM instances i
LEFT JOIN LATERAL (
    SELECT * FROM solutions s
    WHERE s.instance = i.hash AND NOT EXISTS (SELECT FROM retractions x WHERE x.run = s.run)
    ORDER BY s.score, s.version LIMIT 1
) s ON true
LEFT JOIN LATERAL (
    SELECT r.id, r.proved_bound, r.proved_score FROM runs r
    WHERE r.instance = i.hash AND r.proved_score <= coalesce(s.score, 'Infinity')
      AND NOT EXISTS (SELECT FROM retractions x WHERE x.run = r.id)
    ORDER BY r.proved_score DESC LIMIT 1
) p ON true
LEFT JOIN LATERAL (
    SELECT r.id, r.bound, r.bound_score FROM runs r
    WHERE r.instance = i.hash AND r.bound_score <= coalesce(s.score, 'Infinity')
      AND NOT EXISTS (SELECT FROM retractions x WHERE x.run = r.id)
    ORDER BY r.bound_score DESC LIMIT 1
) c ON true
LEFT JOIN LATERAL (
    SELECT r.id, r.verified FROM runs r
    WHERE r.instance = i.hash AND r.status = 'infeasible' AND NOT EXISTS (SELECT FROM retractions x WHERE x.run = r.id)
    ORDER BY r.verified DESC LIMIT 1 -- 'proof' sorts after 'none'
) n ON true;

-- Runs whose bound, 'optimal' or 'infeasible' a checked solution refutes.
CREATE VIEW contradictions AS
SELECT r.id AS run, r.instance, r.status, r.bound, s.run AS refuting_run, s.objective AS refuting_objective
FROM runs r
JOIN LATERAL (
    SELECT * FROM solutions s
    WHERE s.instance = r.instance AND NOT EXISTS (SELECT FROM retractions x WHERE x.run = s.run)
    ORDER BY s.score, s.version LIMIT 1
) s ON r.status = 'infeasible' OR s.score < greatest(r.bound_score, r.proved_score)
WHERE NOT EXISTS (SELECT FROM retractions x WHERE x.run = r.id);

UPDATE optarium_migrations SET dirty = false;
