-- +goose Up
CREATE TABLE graphdist_runs (
    id          TEXT NOT NULL UNIQUE,
    name        TEXT NOT NULL COLLATE NOCASE,
    job         TEXT NOT NULL,
    status      TEXT NOT NULL,
    started     TEXT NOT NULL,
    finished    TEXT,
    fingerprint TEXT NOT NULL,
    error       TEXT,
    summary     TEXT
);
CREATE INDEX graphdist_runs_by_name ON graphdist_runs (name, started);

-- A result owns the tables graphdist_<id>_*. It is published while it has a
-- definition, which is the statement that created its view.
CREATE TABLE graphdist_results (
    id           INTEGER PRIMARY KEY,
    name         TEXT NOT NULL COLLATE NOCASE,
    job          TEXT NOT NULL,
    layout       TEXT NOT NULL,
    key_type     TEXT NOT NULL CHECK (key_type IN ('integer', 'text', 'uuid')),
    node_columns INTEGER NOT NULL,
    path_column  TEXT NOT NULL,
    cutoff       REAL,
    run_id       TEXT,
    definition   TEXT
);
CREATE UNIQUE INDEX graphdist_results_published ON graphdist_results (name) WHERE definition IS NOT NULL;

-- The bytes 1 to 255: instr finds each at its own value, and gives 0 for 0.
CREATE TABLE graphdist_bytes (bytes BLOB NOT NULL);
INSERT INTO graphdist_bytes VALUES (X'0102030405060708090A0B0C0D0E0F101112131415161718191A1B1C1D1E1F202122232425262728292A2B2C2D2E2F303132333435363738393A3B3C3D3E3F404142434445464748494A4B4C4D4E4F505152535455565758595A5B5C5D5E5F606162636465666768696A6B6C6D6E6F707172737475767778797A7B7C7D7E7F808182838485868788898A8B8C8D8E8F909192939495969798999A9B9C9D9E9FA0A1A2A3A4A5A6A7A8A9AAABACADAEAFB0B1B2B3B4B5B6B7B8B9BABBBCBDBEBFC0C1C2C3C4C5C6C7C8C9CACBCCCDCECFD0D1D2D3D4D5D6D7D8D9DADBDCDDDEDFE0E1E2E3E4E5E6E7E8E9EAEBECEDEEEFF0F1F2F3F4F5F6F7F8F9FAFBFCFDFEFF');

-- 2^(16 * top_byte - 1074), to decode a float64 where SQLite has no pow. The
-- powers are multiplied out, since a decimal literal may be read inexactly.
CREATE TABLE graphdist_scales (top_byte INTEGER PRIMARY KEY, scale REAL NOT NULL);
WITH RECURSIVE
    down (top_byte, scale) AS (SELECT 67, 0.25 UNION ALL SELECT top_byte - 1, scale / 65536 FROM down WHERE top_byte > 0),
    up (top_byte, scale) AS (SELECT 67, 0.25 UNION ALL SELECT top_byte + 1, scale * 65536 FROM up WHERE top_byte < 127)
INSERT INTO graphdist_scales SELECT * FROM down UNION SELECT * FROM up;

-- +goose Down
DROP TABLE graphdist_scales;
DROP TABLE graphdist_bytes;
DROP TABLE graphdist_results;
DROP TABLE graphdist_runs;
