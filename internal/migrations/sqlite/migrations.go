// Package sqlite holds the versions of the tables that graphdist keeps in a
// SQLite file.
package sqlite

import (
	"context"
	"database/sql"
	"embed"

	"github.com/pressly/goose/v3"

	"github.com/graphdist/graphdist/internal/fault"
)

// Latest is the version that [Up] reaches.
const Latest = 1

const versionTable = "graphdist_migrations"

//go:embed *.sql
var files embed.FS

// Version returns a database's version, which is 0 until [Up] has run. It
// writes nothing, and refuses a version that this program does not know.
func Version(ctx context.Context, db *sql.DB) (int64, error) {
	var exists bool
	err := db.QueryRowContext(ctx, `SELECT count(*) FROM sqlite_master WHERE name = ?`, versionTable).Scan(&exists)
	if err != nil || !exists {
		return 0, err
	}
	var version int64
	if err := db.QueryRowContext(ctx, `SELECT coalesce(max(version_id), 0) FROM `+versionTable).Scan(&version); err != nil {
		return 0, err
	}
	if version > Latest {
		return 0, fault.Input("the results are stored in format %d, which is newer than this graphdist knows (%d); upgrade graphdist",
			version, Latest)
	}
	return version, nil
}

// Up applies the migrations that a database lacks. The caller keeps other
// processes from doing so at the same time.
func Up(ctx context.Context, db *sql.DB) error {
	provider, err := goose.NewProvider(goose.DialectSQLite3, db, files,
		goose.WithTableName(versionTable), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	_, err = provider.Up(ctx)
	return err
}
