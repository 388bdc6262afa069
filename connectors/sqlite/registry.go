package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

const reservedPrefix = "graphdist_"

func isReserved(name string) bool {
	return strings.HasPrefix(foldCase(name), reservedPrefix) || strings.HasPrefix(foldCase(name), "sqlite_")
}

func checkName(name string) error {
	if name == "" || strings.ContainsRune(name, 0) || isReserved(name) {
		return fault.Input("a result in SQLite cannot be named %q; choose a --name that starts with neither %s nor sqlite_",
			name, reservedPrefix)
	}
	return nil
}

// tableSet identifies the tables of one result. It is the result's id in
// graphdist_results, and is part of each table's name.
type tableSet int64

// The tables that a result may have.
const (
	rowsTable  = "rows"
	nodesTable = "nodes"
	cellsTable = "cells"
	outTable   = "labels"
	inTable    = "labels_in"
	// spareTable holds space while the result is built. See [stage.holdSpare].
	spareTable = "spare"
)

var resultTables = []string{rowsTable, nodesTable, cellsTable, outTable, inTable, spareTable}

func (t tableSet) keyIndexName() string { return t.name(nodesTable) + "_by_key" }

func (t tableSet) targetIndexName() string { return t.name(rowsTable) + "_by_target" }

func (t tableSet) hubIndexName() string { return t.name(outTable) + "_by_hub" }

func (t tableSet) name(table string) string { return fmt.Sprintf("%s%d_%s", reservedPrefix, t, table) }

// registryEntry is the row of graphdist_results for a published result.
type registryEntry struct {
	tables  tableSet
	name    string
	job     string
	layout  storage.Layout
	keyType string
	runID   string
	// hasView is false if the user has dropped or replaced the result's view.
	hasView bool
}

var keyTypes = map[storage.KeyKind]string{
	storage.TextKey: "text", storage.IntKey: "integer", storage.UUIDKey: "uuid",
}

// register records a result that is about to be built. The columns node_columns and
// path_column are written only for earlier releases, which read them. path_column has
// room for one name, so it gets that of the last list column.
func register(ctx context.Context, tx *sql.Tx, result storage.Result) (tableSet, error) {
	var pathColumn string
	for _, column := range result.Columns {
		if column.Type == storage.PathColumn {
			pathColumn = column.Name
		}
	}
	var tables tableSet
	err := tx.QueryRowContext(ctx, `
		INSERT INTO graphdist_results (name, job, layout, key_type, node_columns, path_column, cutoff)
		VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING id`,
		result.Name, result.Job, result.Layout, keyTypes[result.Keys.Type.Kind], result.NodeColumns(), pathColumn,
		sql.NullFloat64{Float64: result.Cutoff, Valid: result.Bounded}).Scan(&tables)
	return tables, err
}

// findPublished returns nil if no result is published under the name.
func findPublished(ctx context.Context, q querier, name string) (*registryEntry, error) {
	var e registryEntry
	err := q.QueryRowContext(ctx, `
		SELECT id, name, job, layout, key_type, run_id,
		       definition IN (SELECT sql FROM sqlite_master WHERE type = 'view')
		FROM graphdist_results WHERE name = ? AND definition IS NOT NULL`, name).
		Scan(&e.tables, &e.name, &e.job, &e.layout, &e.keyType, &e.runID, &e.hasView)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	return &e, err
}

// checkReplaceable fails if the name belongs to anything but the view of the
// published result, which may be nil.
func checkReplaceable(ctx context.Context, q querier, name string, published *registryEntry) error {
	if published != nil && published.hasView {
		return nil
	}
	kinds, err := selectAll[string](ctx, q,
		`SELECT type FROM sqlite_master WHERE name = ? COLLATE NOCASE AND type <> 'trigger'`, name)
	if err == nil && len(kinds) > 0 {
		return fault.Input("the %s %q exists and graphdist did not create it; choose another --name", kinds[0], name)
	}
	return err
}

// retire unpublishes a result by dropping its view. [dropUnpublishedTables] removes its
// tables later.
func (e *registryEntry) retire(ctx context.Context, tx *sql.Tx) error {
	if e.hasView {
		if _, err := tx.ExecContext(ctx, "DROP VIEW "+quoteName(e.name)); err != nil {
			return err
		}
	}
	_, err := tx.ExecContext(ctx, `UPDATE graphdist_results SET definition = NULL WHERE id = ?`, e.tables)
	return err
}

// dropUnpublishedTables drops the tables of every result of a name except the published
// one. The caller must hold the name's lock.
func dropUnpublishedTables(ctx context.Context, tx *sql.Tx, name string) error {
	unpublished, err := selectAll[tableSet](ctx, tx, `SELECT id FROM graphdist_results WHERE name = ? AND definition IS NULL`, name)
	if err != nil {
		return err
	}
	for _, tables := range unpublished {
		for _, table := range resultTables {
			if _, err := tx.ExecContext(ctx, "DROP TABLE IF EXISTS "+tables.name(table)); err != nil {
				return err
			}
		}
	}
	return nil
}

// forgetUnpublished removes the entries of the results whose tables were dropped.
func forgetUnpublished(ctx context.Context, tx *sql.Tx, name string) error {
	_, err := tx.ExecContext(ctx, `DELETE FROM graphdist_results WHERE name = ? AND definition IS NULL`, name)
	return err
}
