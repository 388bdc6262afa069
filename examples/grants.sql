-- The least that graphdist and its readers need in Postgres. Run it as an
-- administrator in the database that holds the graph, with your own names.

-- Set its password in psql with: \password graphdist_job
CREATE ROLE graphdist_job LOGIN;
CREATE ROLE analysts;

-- The job reads each table that --edges, --nodes or --pairs names.
GRANT USAGE ON SCHEMA public TO graphdist_job;
GRANT SELECT ON follows, referrals, payments TO graphdist_job;

-- It keeps results and runs in one schema, and needs no right to create it.
CREATE SCHEMA graphdist;
GRANT USAGE, CREATE ON SCHEMA graphdist TO graphdist_job;

-- Only for --write-column accounts.ring.
GRANT SELECT (id, ring), UPDATE (ring) ON accounts TO graphdist_job;

-- Analysts read every result and run. To share one result instead, replace the
-- last statement, after the first run, by: GRANT SELECT ON graphdist.hops TO analysts;
GRANT USAGE ON SCHEMA graphdist TO analysts;
ALTER DEFAULT PRIVILEGES FOR ROLE graphdist_job IN SCHEMA graphdist GRANT SELECT ON TABLES TO analysts;
