-- +goose Up
CREATE TABLE graphdist_cluster.jobs (
    id           text PRIMARY KEY,
    -- The destination and the result's name, hashed. One job at a time aims there.
    target       text NOT NULL UNIQUE,
    -- All that decides the shards, hashed. A coordinator resumes only the same.
    recipe       text NOT NULL,
    name         text NOT NULL,
    version      text NOT NULL,
    shards       integer NOT NULL,
    checksum     bytea NOT NULL,
    -- Null while the job is stopped.
    coordinator  text,
    created      timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE graphdist_cluster.snapshots (
    job    text REFERENCES graphdist_cluster.jobs ON DELETE CASCADE,
    number integer,
    data   bytea NOT NULL,
    PRIMARY KEY (job, number)
);

-- A row says which attempt at a shard counts. The key admits only the first.
CREATE TABLE graphdist_cluster.shards (
    job      text REFERENCES graphdist_cluster.jobs ON DELETE CASCADE,
    number   integer,
    attempt  text NOT NULL,
    batches  integer NOT NULL,
    worker   text NOT NULL,
    finished timestamptz NOT NULL DEFAULT now(),
    report   bytea NOT NULL,
    PRIMARY KEY (job, number)
);

-- What attempts have staged for a destination that workers do not write to.
CREATE TABLE graphdist_cluster.batches (
    job     text REFERENCES graphdist_cluster.jobs ON DELETE CASCADE,
    attempt text,
    number  integer,
    data    bytea NOT NULL,
    PRIMARY KEY (job, attempt, number)
);

-- Both are compressed already.
ALTER TABLE graphdist_cluster.snapshots ALTER data SET STORAGE EXTERNAL;
ALTER TABLE graphdist_cluster.batches ALTER data SET STORAGE EXTERNAL;

CREATE TABLE graphdist_cluster.workers (
    job  text REFERENCES graphdist_cluster.jobs ON DELETE CASCADE,
    name text,
    seen timestamptz NOT NULL,
    PRIMARY KEY (job, name)
);
