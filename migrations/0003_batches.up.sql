-- Experiments and their jobs. River, whose tables are created before these, hands the jobs out.

CREATE TABLE experiments (
    name text PRIMARY KEY CHECK (name <> ''),
    author text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now()
);
CREATE TRIGGER set_author BEFORE INSERT ON experiments FOR EACH ROW EXECUTE FUNCTION set_author();

-- A job is done when there is a run with its key, so its result cannot be stored twice.
CREATE TABLE jobs (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    -- The hash of the instance, solver build, parameters, seed, limits and repeat number.
    identity sha256 NOT NULL,
    -- Counts how often the job was asked for again.
    generation integer NOT NULL CHECK (generation >= 0),
    key text NOT NULL GENERATED ALWAYS AS (identity::text || '-' || generation::text) STORED UNIQUE,
    spec jsonb NOT NULL,
    -- The job in river_job, if it has one.
    ticket bigint,
    -- Why it ended without a run.
    ending text CHECK (ending IN ('declined', 'failed', 'cancelled')),
    reason text NOT NULL DEFAULT '',
    UNIQUE (identity, generation)
);
CREATE INDEX jobs_by_ticket ON jobs (ticket);

CREATE TABLE experiment_jobs (
    experiment text NOT NULL REFERENCES experiments,
    identity sha256 NOT NULL,
    job bigint NOT NULL REFERENCES jobs,
    PRIMARY KEY (experiment, identity)
);
CREATE INDEX experiment_jobs_by_job ON experiment_jobs (job);

-- A worker renews its row every few seconds. River has no such lease.
CREATE TABLE workers (
    id text PRIMARY KEY,
    hostname text NOT NULL,
    tickets bigint[] NOT NULL,
    seen_at timestamptz NOT NULL
);

CREATE VIEW experiment_runs AS
SELECT e.experiment, r.id AS run, (j.spec ->> 'repeat')::integer AS repeat
FROM experiment_jobs e JOIN jobs j ON j.id = e.job JOIN runs r ON r.key = j.key;

UPDATE optarium_migrations SET dirty = false;
