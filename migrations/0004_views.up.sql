-- Flat views for pandas, R or Grafana. They only ever gain columns.

CREATE VIEW run_results AS
SELECT r.id AS run, r.instance, r.name, r.name_version, i.problem, p.sense,
       s.name AS solver, s.version AS solver_version, s.sha256 AS solver_sha256, r.params, r.seed, r.threads,
       r.time_limit_seconds, r.memory_limit_bytes, m.hostname, m.cpu, r.machine AS machine_id, r.os_user, r.author, r.origin, r.started_at,
       r.outcome, r.status, r.verified,
       r.objective, exact_value(r.objective) AS objective_value, r.bound, exact_value(r.bound) AS bound_value, r.proved_bound,
       CASE WHEN r.origin <> 'submitted' THEN r.solve_seconds END AS solve_seconds,
       CASE WHEN r.origin <> 'submitted' THEN r.wall_seconds END AS wall_seconds,
       CASE WHEN r.origin <> 'submitted' THEN r.cpu_seconds END AS cpu_seconds,
       r.check_seconds, r.peak_memory_bytes,
       EXISTS (SELECT FROM retractions x WHERE x.run = r.id) AS retracted,
       EXISTS (SELECT FROM contradictions c WHERE c.run = r.id) AS contradicted
FROM runs r
JOIN instances i ON i.hash = r.instance
JOIN problems p ON p.name = i.problem
JOIN builds s ON s.id = r.solver
JOIN machines m ON m.id = r.machine;

CREATE VIEW solution_history AS
SELECT s.instance, s.version, s.run, s.objective, exact_value(s.objective) AS objective_value,
       s.found_seconds, r.started_at + make_interval(secs => s.found_seconds) AS found_at,
       EXISTS (SELECT FROM retractions x WHERE x.run = s.run) AS retracted
FROM solutions s JOIN runs r ON r.id = s.run;

CREATE VIEW bound_history AS
SELECT run, step, value AS bound, exact_value(value) AS bound_value, found_seconds FROM bounds;

CREATE VIEW named_instances AS
SELECT n.name, n.version, n.instance, i.problem, i.features, n.origin, n.source, n.authors, n.licence, n.created_at,
       NOT EXISTS (SELECT FROM names later WHERE later.name = n.name AND later.version > n.version) AS is_current
FROM names n JOIN instances i ON i.hash = n.instance;

UPDATE optarium_migrations SET dirty = false;
