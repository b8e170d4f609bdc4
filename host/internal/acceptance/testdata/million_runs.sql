-- A thousand runs with a solution each on every stored name, by five solvers, modelled on the one real run.
SET LOCAL session_replication_role = replica;
INSERT INTO builds (name, version, sha256, revision) SELECT 'solver' || k, '1', sha256, '' FROM generate_series(0, 4) k, (SELECT * FROM builds LIMIT 1) b;
INSERT INTO runs (key, instance, sign, name, name_version, solver, checker, host_version, choice, params, seed, threads, machine, os_user, author,
    started_at, ended_at, wall_seconds, cpu_seconds, solve_seconds, check_seconds, outcome, reason, status, verified, objective, bound, solution, notes)
SELECT n.name || '-' || k, n.instance, r.sign, n.name, n.version, b.id, r.checker, '', '', '{}', k, 1, r.machine, r.os_user, r.author,
    r.started_at, r.ended_at, 1, 1, random(), 0, 'answered', '', 'feasible', 'solution',
    (1000 + floor(random() * 900))::text, (2000 + floor(random() * 900))::text, r.solution, '{}'
FROM runs r, generate_series(1, 1000) k JOIN builds b ON b.name = 'solver' || k % 5, names n
ORDER BY k;
INSERT INTO solutions (instance, version, run, sign, objective, payload, found_seconds)
SELECT instance, 1 + seed, id, sign, objective, solution, 0 FROM runs WHERE seed > 0;
