package sqlite

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/connectors/internal/writecolumn"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// userTable is a table that --write-column fills, and the key that finds its rows.
type userTable struct {
	name, key string
	columns   []userColumn
}

// userColumn is a column of the user's, and the column of the result that it gets.
type userColumn struct {
	// destination is the column as the user wrote it.
	destination, name string
	from              storage.Column
}

// findUserTables checks every entry of --write-column, and groups them by table.
func findUserTables(ctx context.Context, q querier, result storage.Result) (tables []userTable, err error) {
	entries, err := writecolumn.Parse(result.WriteColumn, func(destination string) (bool, error) {
		_, _, _, err := locateUserColumn(ctx, q, destination, "")
		if errors.Is(err, fault.ErrInput) {
			return false, nil
		}
		return err == nil, err
	})
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		table, column, err := findUserColumn(ctx, q, result, entry)
		if err != nil {
			return nil, err
		}
		at := slices.IndexFunc(tables, func(t userTable) bool { return t.name == table.name })
		if at < 0 {
			at, tables = len(tables), append(tables, table)
		}
		if slices.ContainsFunc(tables[at].columns, func(c userColumn) bool { return c.name == column.name }) {
			return nil, entry.Twice()
		}
		tables[at].columns = append(tables[at].columns, column)
	}
	return tables, nil
}

func findUserColumn(ctx context.Context, q querier, result storage.Result, entry writecolumn.Entry) (t userTable, c userColumn, err error) {
	from, err := entry.Column(result.Shape)
	if err != nil {
		return t, c, err
	}
	c = userColumn{destination: entry.Destination, from: result.Columns[from]}
	var columns []string
	if t.name, columns, c.name, err = locateUserColumn(ctx, q, entry.Destination, fittingType(result, c.from)); err != nil {
		return t, c, err
	}
	if t.key, err = findKeyColumn(ctx, q, t.name, columns, result.NodeKey); err != nil {
		return t, c, err
	}
	if t.key == c.name {
		return t, c, fault.Input("--write-column would overwrite the key %q of table %q; name another column", t.key, t.name)
	}
	var declared, keyDeclared string
	err = q.QueryRowContext(ctx, `SELECT c.type, k.type FROM pragma_table_info(?1) c, pragma_table_info(?1) k WHERE c.name = ?2 AND k.name = ?3`,
		t.name, c.name, t.key).Scan(&declared, &keyDeclared)
	if err == nil && !suits(result, c.from, affinityOf(declared), affinityOf(keyDeclared)) {
		err = fault.Input("--write-column %s has the type %s, which cannot hold every %s; name a column of type %s",
			entry.Destination, declared, c.from.Name, fittingType(result, c.from))
	}
	return t, c, err
}

// locateUserColumn finds the table, its columns, and the one to write. valueType is for the
// advice on adding a missing column.
func locateUserColumn(ctx context.Context, q querier, destination, valueType string) (table string, columns []string, column string, err error) {
	dot := strings.LastIndexByte(destination, '.')
	if dot < 0 {
		return "", nil, "", fault.Input("--write-column %q names no table; write it as table.column", destination)
	}
	tableName, columnName := destination[:dot], destination[dot+1:]
	tables, err := selectAll[string](ctx, q, `SELECT name FROM sqlite_master WHERE type = 'table'`)
	if err != nil {
		return "", nil, "", err
	}
	table, ok := findName(tables, tableName)
	if !ok || isReserved(table) {
		return "", nil, "", fault.Input("--write-column: the destination has no table %q of yours; check the name and --to", tableName)
	}
	if columns, err = selectAll[string](ctx, q, `SELECT name FROM pragma_table_info(?)`, table); err != nil {
		return "", nil, "", err
	}
	if column, ok = findName(columns, columnName); !ok {
		err = fault.Input("--write-column: table %q has no column %q; add it with ALTER TABLE %s ADD COLUMN %s %s",
			table, columnName, quoteName(table), quoteName(columnName), valueType)
	}
	return table, columns, column, err
}

// The affinities of columns, each by the type that is named after it.
const (
	integerAffinity = "INTEGER"
	textAffinity    = "TEXT"
	blobAffinity    = "BLOB"
	realAffinity    = "REAL"
	numericAffinity = "NUMERIC"
)

// affinityOf applies SQLite's rules to a declared type. ANY is taken as a STRICT table takes it.
func affinityOf(declared string) string {
	declared = strings.ToUpper(declared)
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(declared, part) })
	}
	switch {
	case has("INT"):
		return integerAffinity
	case has("CHAR", "CLOB", "TEXT"):
		return textAffinity
	case has("BLOB") || declared == "" || declared == "ANY":
		return blobAffinity
	case has("REAL", "FLOA", "DOUB"): //nolint:misspell // SQLite looks for these four letters.
		return realAffinity
	}
	return numericAffinity
}

// isJSON reports whether a node's value in a column is a JSON array.
func isJSON(result storage.Result, from storage.Column) bool {
	return result.Ranks > 1 || from.Type.IsList()
}

// suits reports whether a column of some affinity is meant for the values. One for numbers
// would turn the key 007 into 7, which is no loss only if the table's own keys share that fate.
func suits(result storage.Result, from storage.Column, affinity, keyAffinity string) bool {
	switch {
	case affinity == textAffinity || affinity == blobAffinity:
		return true
	case isJSON(result, from):
		return affinity == numericAffinity // as the type JSON has
	case from.Type == storage.NodeColumn:
		return affinity == keyAffinity || result.Keys.Type.Kind == storage.IntKey && affinity != realAffinity
	}
	return affinity != integerAffinity || !from.IsRatio
}

// fittingType returns the type to advise for a column's values.
func fittingType(result storage.Result, from storage.Column) string {
	switch {
	case isJSON(result, from), from.Type == storage.NodeColumn && result.Keys.Type.Kind != storage.IntKey:
		return textAffinity
	case from.Type == storage.NodeColumn:
		return integerAffinity
	case from.IsRatio:
		return realAffinity
	}
	return numericAffinity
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
