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

// writeUserColumns copies values from a result's view to the rows of the user's tables
// that hold others.
func writeUserColumns(ctx context.Context, tx *sql.Tx, result storage.Result, receipt *storage.Receipt) error {
	tables, err := findUserTables(ctx, tx, result)
	if err != nil {
		return err
	}
	for _, table := range tables {
		changed, err := table.update(ctx, tx, result)
		if err != nil {
			return err
		}
		missing, err := table.countMissing(ctx, tx, result)
		if err != nil {
			return err
		}
		receipt.MissingNodes = max(receipt.MissingNodes, missing)
		receipt.Notes = append(receipt.Notes, fmt.Sprintf("Rows changed in %s: %d.", table.destinations(), changed))
		if len(tables) > 1 && missing > 0 {
			receipt.Notes = append(receipt.Notes, fmt.Sprintf("Nodes with no row in %s: %d.", table.name, missing))
		}
	}
	return nil
}

func (t userTable) destinations() string {
	names := make([]string, len(t.columns))
	for i, c := range t.columns {
		names[i] = c.destination
	}
	return strings.Join(names, ", ")
}

// matches is the condition that the table's row u belongs to the result's row r.
func (t userTable) matches(result storage.Result) string {
	return "r." + quoteName(result.Columns[0].Name) + " = " + asKey("u."+quoteName(t.key))
}

func (t userTable) update(ctx context.Context, tx *sql.Tx, result storage.Result) (changed int64, err error) {
	var names, stored, values []string
	for _, c := range t.columns {
		names, values = append(names, quoteName(c.name)), append(values, nodeValue(result, c.from))
		stored = append(stored, "u."+quoteName(c.name)+" COLLATE BINARY")
	}
	row := fmt.Sprintf("(SELECT %s FROM %s r WHERE %s)", strings.Join(values, ", "), quoteName(result.Name), t.matches(result))
	// OR ABORT overrules an ON CONFLICT REPLACE, which would delete the user's rows.
	outcome, err := tx.ExecContext(ctx, fmt.Sprintf("UPDATE OR ABORT %s AS u SET (%s) = %s WHERE (%s) IS NOT %[3]s",
		quoteName(t.name), strings.Join(names, ", "), row, strings.Join(stored, ", ")))
	if code(err) == codes.SQLITE_CONSTRAINT {
		return 0, fault.Input("--write-column: %s must accept any value of the result, and null for a node that has none: %w", t.destinations(), err)
	} else if err != nil {
		return 0, err
	}
	return outcome.RowsAffected()
}

// nodeValue returns the expression for a node's value in a column, from its rows r.
func nodeValue(result storage.Result, from storage.Column) string {
	value := "r." + quoteName(from.Name)
	switch {
	case result.Ranks <= 1:
		return value
	case from.Type == storage.RealColumn: // Unlike the JSON functions, quote keeps every digit.
		value = "quote(" + value + ")"
	case !from.Type.IsList(): // A list is JSON already.
		value = "json_quote(" + value + ")"
	}
	return fmt.Sprintf("'[' || group_concat(%s, ',' ORDER BY r.%s) || ']'", value, quoteName(result.Columns[result.Index(storage.RankRole)].Name))
}

// countMissing counts the nodes that have no row in the table. It fails if none has one.
func (t userTable) countMissing(ctx context.Context, tx *sql.Tx, result storage.Result) (int64, error) {
	var nodes, matched int64
	err := tx.QueryRowContext(ctx, fmt.Sprintf(
		"SELECT (SELECT count(DISTINCT %[2]s) FROM %[1]s), count(DISTINCT r.%[2]s) FROM %[3]s u CROSS JOIN %[1]s r ON %[4]s",
		quoteName(result.Name), quoteName(result.Columns[0].Name), quoteName(t.name), t.matches(result))).Scan(&nodes, &matched)
	if err == nil && nodes > 0 && matched == 0 {
		return 0, fault.Input("--write-column: no row of table %q has a node's key in its column %q; name the column that has them with --node-key", t.name, t.key)
	}
	return nodes - matched, err
}
