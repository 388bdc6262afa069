// Package postgres creates and upgrades the schema graphdist in a Postgres database.
package postgres

import (
	"context"
	"embed"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"

	"github.com/graphdist/graphdist/internal/fault"
)

//go:embed *.sql
var migrations embed.FS

// Latest is the version of the last migration.
const Latest = 1

const versionTable = "graphdist._migrations"

// Version returns the version of a database's schema, or 0 if it has none. It
// writes nothing, and refuses a schema that is newer than this program.
func Version(ctx context.Context, pool *pgxpool.Pool) (int64, error) {
	var found bool
	err := pool.QueryRow(ctx, "SELECT to_regclass($1) IS NOT NULL", versionTable).Scan(&found)
	if err != nil || !found {
		return 0, err
	}
	var version int64
	if err := pool.QueryRow(ctx, "SELECT coalesce(max(version_id), 0) FROM "+versionTable).Scan(&version); err != nil {
		return 0, err
	}
	if version > Latest {
		return 0, fault.Input("the schema graphdist has version %d, which is newer than the %d that this program knows; upgrade graphdist", version, Latest)
	}
	return version, nil
}

// Up applies the migrations that a database lacks, and returns its version
// before. It uses two of the pool's connections.
func Up(ctx context.Context, pool *pgxpool.Pool) (from int64, err error) {
	if from, err = Version(ctx, pool); err != nil || from == Latest {
		return from, err
	}
	// goose's own lock belongs to a session, which a transaction pooler does
	// not keep. An open transaction holds this one while others do the work.
	err = pgx.BeginFunc(ctx, pool, func(lock pgx.Tx) error {
		if _, err := lock.Exec(ctx, "SELECT pg_advisory_xact_lock(hashtextextended($1, 0))", versionTable); err != nil {
			return err
		}
		if from, err = Version(ctx, pool); err != nil || from == Latest {
			return err
		}
		if err := createSchema(ctx, pool); err != nil {
			return err
		}
		return apply(ctx, pool)
	})
	return from, err
}

// createSchema looks first, because even IF NOT EXISTS needs the right to create one.
func createSchema(ctx context.Context, pool *pgxpool.Pool) error {
	var found bool
	if err := pool.QueryRow(ctx, "SELECT to_regnamespace('graphdist') IS NOT NULL").Scan(&found); err != nil || found {
		return err
	}
	_, err := pool.Exec(ctx, "CREATE SCHEMA graphdist")
	return err
}

func apply(ctx context.Context, pool *pgxpool.Pool) error {
	db := stdlib.OpenDBFromPool(pool)
	defer func() { _ = db.Close() }()
	provider, err := goose.NewProvider(goose.DialectPostgres, db, migrations,
		goose.WithTableName(versionTable), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	if _, err := provider.Up(ctx); err != nil {
		return fmt.Errorf("setting up the schema graphdist: %w", err)
	}
	return nil
}
