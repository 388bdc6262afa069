package sqlite

import (
	"context"
	"database/sql"
	"fmt"
	"strings"

	codes "modernc.org/sqlite/lib"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// userColumn is the column of --write-column, and the key that finds its rows.
type userColumn struct{ table, column, key string }

func findUserColumn(ctx context.Context, q querier, result storage.Result) (userColumn, error) {
	dot := strings.LastIndexByte(result.WriteColumn, '.')
	if dot < 0 {
		return userColumn{}, fault.Input("--write-column %q names no table; write it as table.column", result.WriteColumn)
	}
	tableName, columnName := result.WriteColumn[:dot], result.WriteColumn[dot+1:]
	tables, err := selectAll[string](ctx, q, `SELECT name FROM sqlite_master WHERE type = 'table'`)
	if err != nil {
		return userColumn{}, err
	}
	table, ok := findName(tables, tableName)
	if !ok || isReserved(table) {
		return userColumn{}, fault.Input("--write-column: the destination has no table %q of yours; check the name and --to", tableName)
	}
	columns, err := selectAll[string](ctx, q, `SELECT name FROM pragma_table_info(?)`, table)
	if err != nil {
		return userColumn{}, err
	}
	column, ok := findName(columns, columnName)
	if !ok {
		return userColumn{}, fault.Input("--write-column: table %q has no column %q; add it with ALTER TABLE %s ADD COLUMN %s NUMERIC",
			table, columnName, quoteName(table), quoteName(columnName))
	}
	key, err := findKeyColumn(ctx, q, table, columns, result.NodeKey)
	if err == nil && key == column {
		err = fault.Input("--write-column would overwrite the key %q of table %q; name another column", key, table)
	}
	return userColumn{table, column, key}, err
}

// findKeyColumn returns the column of --node-key, or else the primary key.
func findKeyColumn(ctx context.Context, q querier, table string, columns []string, nodeKey string) (string, error) {
	if nodeKey != "" {
		if key, ok := findName(columns, nodeKey); ok {
			return key, nil
		}
		return "", fault.Input("--write-column: table %q has no column %q; set --node-key to one of %q", table, nodeKey, columns)
	}
	primary, err := selectAll[string](ctx, q, `SELECT name FROM pragma_table_info(?) WHERE pk > 0`, table)
	if err != nil {
		return "", err
	}
	if len(primary) != 1 {
		return "", fault.Input("--write-column: table %q has no primary key of one column; set --node-key to one of %q", table, columns)
	}
	return primary[0], nil
}

// writeUserColumn copies the main values from a result's view to the rows of the
// user's table that hold another value.
func writeUserColumn(ctx context.Context, tx *sql.Tx, result storage.Result, receipt *storage.Receipt) error {
	target, err := findUserColumn(ctx, tx, result)
	if err != nil {
		return err
	}
	table, column, key := quoteName(target.table), quoteName(target.column), quoteName(target.key)
	view, node := quoteName(result.Name), quoteName(result.Columns[0].Name)
	// The unary plus removes the type affinity of the user's key, so that SQLite
	// converts it to the result's type. Converting the other way round could use no
	// index.
	value := fmt.Sprintf("(SELECT r.%s FROM %s r WHERE r.%s = +u.%s)", quoteName(result.MainValue().Name), view, node, key)
	// OR ABORT overrules an ON CONFLICT REPLACE, which would delete the user's rows.
	outcome, err := tx.ExecContext(ctx, fmt.Sprintf("UPDATE OR ABORT %s AS u SET %s = %s WHERE u.%[2]s IS NOT %[3]s", table, column, value))
	if code(err) == codes.SQLITE_CONSTRAINT {
		return fault.Input("--write-column: %s must accept any %s, and null for a node that has none: %w", result.WriteColumn, result.MainValue().Name, err)
	} else if err != nil {
		return err
	}
	changed, err := outcome.RowsAffected()
	if err != nil {
		return err
	}
	receipt.Notes = append(receipt.Notes, fmt.Sprintf("Rows changed in %s: %d.", result.WriteColumn, changed))
	return tx.QueryRowContext(ctx, fmt.Sprintf(
		"SELECT (SELECT count(*) FROM %[1]s) - count(DISTINCT r.%[2]s) FROM %[3]s u CROSS JOIN %[1]s r ON r.%[2]s = +u.%[4]s",
		view, node, table, key)).Scan(&receipt.MissingNodes)
}
