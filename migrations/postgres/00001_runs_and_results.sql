-- +goose Up
CREATE TABLE graphdist.runs (
    id          uuid CONSTRAINT _runs_id PRIMARY KEY,
    name        text NOT NULL,
    job         text NOT NULL,
    status      text NOT NULL,
    started     timestamptz NOT NULL,
    finished    timestamptz,
    fingerprint text NOT NULL,
    error       text,
    summary     json
);
CREATE INDEX _runs_by_name ON graphdist.runs (name, started);
COMMENT ON TABLE graphdist.runs IS 'Every graphdist run, with its summary';

CREATE TABLE graphdist._results (
    name   text PRIMARY KEY,
    job    text NOT NULL,
    layout text NOT NULL,
    -- No foreign key, so that old runs can be deleted freely.
    run_id uuid NOT NULL
);
COMMENT ON TABLE graphdist._results IS 'The results that graphdist has published';

CREATE TABLE graphdist._tables (
    name    text PRIMARY KEY,
    result  text NOT NULL,
    retired boolean NOT NULL DEFAULT false
);
COMMENT ON TABLE graphdist._tables IS 'The tables behind each result; graphdist drops no other';
