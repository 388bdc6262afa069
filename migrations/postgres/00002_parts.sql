-- +goose Up
CREATE TABLE graphdist._builds (
    id     text CONSTRAINT _builds_id PRIMARY KEY,
    result text NOT NULL
);
COMMENT ON TABLE graphdist._builds IS 'The results that a cluster is writing';

CREATE TABLE graphdist._parts (
    build  text REFERENCES graphdist._builds ON DELETE CASCADE,
    number integer,
    detail json NOT NULL,
    CONSTRAINT _parts_once PRIMARY KEY (build, number)
);
COMMENT ON TABLE graphdist._parts IS 'The finished shards of those results; the key admits each once';
