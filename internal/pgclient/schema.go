package pgclient

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// Schema is a schema with its migrations.
type Schema struct {
	Name string
	storage.Migrations
}

// The schemas: one for results, and one that only a cluster has.
var (
	ResultsSchema = Schema{"graphdist", storage.MigrationsIn("postgres")}
	ClusterSchema = Schema{"graphdist_cluster", storage.MigrationsIn("cluster")}
)

func (s Schema) versionTable() string { return s.Name + "._migrations" }

// Querier is a connection, a pool or a transaction.
type Querier interface {
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
}

// Version returns the schema's version in a database, or 0 if it is not there. It
// writes nothing, and refuses a schema that is newer than this program.
func (s Schema) Version(ctx context.Context, db Querier) (int64, error) {
	var found bool
	err := db.QueryRow(ctx, "SELECT to_regclass($1) IS NOT NULL", s.versionTable()).Scan(&found)
	if err != nil || !found {
		return 0, err
	}
	var version int64
	if err := db.QueryRow(ctx, "SELECT coalesce(max(version_id), 0) FROM "+s.versionTable()).Scan(&version); err != nil {
		return 0, err
	}
	if version > s.Latest() {
		return 0, fault.Input("the schema %s has version %d, which is newer than the %d that this program knows; upgrade graphdist", s.Name, version, s.Latest())
	}
	return version, nil
}

// Up applies the migrations that a database lacks, and returns its version
// before. It uses two of the pool's connections.
func (s Schema) Up(ctx context.Context, pool *pgxpool.Pool) (from int64, err error) {
	if from, err = s.Version(ctx, pool); err != nil || from == s.Latest() {
		return from, err
	}
	err = s.Exclusively(ctx, pool, func() error {
		if from, err = s.Version(ctx, pool); err != nil || from == s.Latest() {
			return err
		}
		if err := s.create(ctx, pool); err != nil {
			return err
		}
		return s.apply(ctx, pool)
	})
	return from, err
}

// Exclusively runs work while no other process changes the schema.
//
// The lock that goose offers belongs to a session, and a transaction pooler does not
// keep sessions. So this lock is held by an open transaction, while other connections
// do the work.
func (s Schema) Exclusively(ctx context.Context, pool *pgxpool.Pool, work func() error) error {
	return pgx.BeginFunc(ctx, pool, func(lock pgx.Tx) error {
		if _, err := lock.Exec(ctx, "SELECT pg_advisory_xact_lock(hashtextextended($1, 0))", s.versionTable()); err != nil {
			return err
		}
		return work()
	})
}

// create creates the schema if it is missing. It checks first, because even CREATE
// SCHEMA IF NOT EXISTS needs the privilege to create a schema.
func (s Schema) create(ctx context.Context, pool *pgxpool.Pool) error {
	var found bool
	if err := pool.QueryRow(ctx, "SELECT to_regnamespace($1) IS NOT NULL", s.Name).Scan(&found); err != nil || found {
		return err
	}
	_, err := pool.Exec(ctx, "CREATE SCHEMA "+s.Name)
	return err
}

func (s Schema) apply(ctx context.Context, pool *pgxpool.Pool) error {
	db := stdlib.OpenDBFromPool(pool)
	defer func() { _ = db.Close() }()
	provider, err := goose.NewProvider(goose.DialectPostgres, db, s.FS,
		goose.WithTableName(s.versionTable()), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	if _, err := provider.Up(ctx); err != nil {
		return fmt.Errorf("setting up the schema %s: %w", s.Name, err)
	}
	return nil
}
