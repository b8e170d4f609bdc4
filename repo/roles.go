package repo

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

// Levels returns what a team member can be, each with the rights of those before it.
func Levels() []string { return []string{"reader", "contributor", "admin"} }

// Roles belong to the server, so each is named after its database: DATABASE_reader and so on.
const grantRights = `DO $$
DECLARE
	reader text := current_database() || '_reader';
	contributor text := current_database() || '_contributor';
	admin text := current_database() || '_admin';
	role text;
BEGIN
	IF octet_length(contributor) > 63 THEN
		RAISE EXCEPTION 'the database''s name is too long to name roles after it';
	END IF;
	IF NOT has_table_privilege('runs', 'SELECT WITH GRANT OPTION') THEN
		RAISE EXCEPTION 'only the owner of the database can set up its roles';
	END IF;
	FOREACH role IN ARRAY ARRAY[reader, contributor, admin] LOOP
		IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = role) THEN
			EXECUTE format('CREATE ROLE %I NOLOGIN', role);
			IF role = contributor THEN
				EXECUTE format('GRANT %I TO %I', reader, contributor);
			ELSIF role = admin THEN
				EXECUTE format('GRANT %I, %I TO %I WITH ADMIN OPTION', reader, contributor, admin);
			END IF;
		END IF;
	END LOOP;
	EXECUTE format('REVOKE CREATE ON SCHEMA %I FROM PUBLIC', current_schema());
	EXECUTE format('GRANT CONNECT ON DATABASE %I TO %I', current_database(), reader);
	EXECUTE format('GRANT USAGE ON SCHEMA %I TO %I', current_schema(), reader);
	EXECUTE format('GRANT SELECT ON ALL TABLES IN SCHEMA %I TO %I', current_schema(), reader);
	EXECUTE format('GRANT SELECT ON ALL SEQUENCES IN SCHEMA %I TO %I', current_schema(), reader);
	EXECUTE format('GRANT USAGE ON ALL SEQUENCES IN SCHEMA %I TO %I', current_schema(), contributor);
	EXECUTE format('GRANT INSERT ON payloads, problems, instances, names, builds, machines, runs, solutions, bounds, artifacts,
		retractions, frozen_collections, experiments TO %I', contributor);
	EXECUTE format('GRANT INSERT, UPDATE ON collections, experiment_jobs TO %I', contributor);
	EXECUTE format('GRANT INSERT, UPDATE (ticket, ending, reason) ON jobs TO %I', contributor);
	EXECUTE format('GRANT INSERT, UPDATE, DELETE ON collection_members, name_tags, workers,
		river_job, river_leader, river_queue, river_notification TO %I', contributor);
	EXECUTE format('GRANT UPDATE ON retractions TO %I', admin);
END $$`

// SetUpRoles creates the database's reader, contributor and admin roles, or brings their rights up to date.
func (db *DB) SetUpRoles(ctx context.Context) error {
	_, err := db.pool.Exec(ctx, grantRights)
	return err
}

// renewRights extends the roles, if there are any, to what a migration has added.
func renewRights(ctx context.Context, pool *pgxpool.Pool) error {
	var inUse bool
	err := pool.QueryRow(ctx, "SELECT coalesce(has_table_privilege(to_regrole(quote_ident(current_database() || '_reader')), 'runs', 'SELECT'), false)").Scan(&inUse)
	if err == nil && inUse {
		_, err = pool.Exec(ctx, grantRights)
	}
	return err
}

// Membership is a database user's level.
type Membership struct {
	User  string `json:"user"`
	Level string `json:"level"`
}

// Team lists the users that have been given a level.
func (db *DB) Team(ctx context.Context) ([]Membership, error) {
	rows, _ := db.pool.Query(ctx, `SELECT DISTINCT u.rolname, level FROM unnest($1::text[]) level
		JOIN pg_roles g ON g.rolname = current_database() || '_' || level JOIN pg_auth_members m ON m.roleid = g.oid JOIN pg_roles u ON u.oid = m.member
		WHERE u.rolcanlogin ORDER BY 1, 2`, Levels())
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Membership])
}

// Grant gives an existing database user a level in place of any other. The level "" takes it away.
func (db *DB) Grant(ctx context.Context, user, level string) error {
	var database string
	if err := db.pool.QueryRow(ctx, "SELECT current_database() FROM pg_roles WHERE rolname = $1", user).Scan(&database); err != nil {
		return notFound(err, fmt.Sprintf("the user %q, whom `createuser --pwprompt` would make,", user))
	}
	team, err := db.Team(ctx)
	if err != nil {
		return err
	}
	role := func(level string) string { return pgx.Identifier{database + "_" + level}.Sanitize() }
	var statements []string
	for _, held := range Levels() {
		if held != level && slices.Contains(team, Membership{user, held}) {
			statements = append(statements, "REVOKE "+role(held)+" FROM "+pgx.Identifier{user}.Sanitize())
		}
	}
	if level != "" {
		statements = append(statements, "GRANT "+role(level)+" TO "+pgx.Identifier{user}.Sanitize())
	}
	_, err = db.pool.Exec(ctx, strings.Join(statements, ";"))
	return err
}
