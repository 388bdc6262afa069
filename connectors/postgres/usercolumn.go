package postgres

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// userColumn is the column of a user's table that --write-column fills with each
// node's main value. Its fields are fragments of SQL, in which the user's table has
// the alias u and the result has the alias r.
type userColumn struct {
	table, column string
	// value is the result's value, cast to the column's type. matches is the join
	// condition.
	value   string
	matches string
}

func findUserColumn(ctx context.Context, db querier, p *preparedResult) (*userColumn, error) {
	dot := strings.LastIndex(p.WriteColumn, ".")
	if dot < 0 {
		return nil, fault.Input("--write-column %q must be table.column", p.WriteColumn)
	}
	table, found, err := findRelation(ctx, db, p.WriteColumn[:dot])
	if err != nil {
		return nil, err
	}
	if !found {
		return nil, missingRelation(ctx, db, "--write-column", p.WriteColumn[:dot])
	}
	columns, err := columnsOf(ctx, db, table.sql)
	if err != nil {
		return nil, err
	}
	target, found := pickColumn(columns, p.WriteColumn[dot+1:])
	if !found {
		return nil, fault.Input("--write-column: %s has no column %q; add it with: ALTER TABLE %[1]s ADD COLUMN %[3]s %s;",
			table.sql, p.WriteColumn[dot+1:], quote(strings.Trim(p.WriteColumn[dot+1:], `"`)), p.mainField().sqlType)
	}
	key, err := findKeyColumn(ctx, db, table, columns, p.NodeKey)
	if err != nil {
		return nil, err
	}
	if err := checkTarget(ctx, db, p, table, target, key); err != nil {
		return nil, err
	}
	keyType, err := describeType(ctx, db, key.oid, -1)
	if err != nil {
		return nil, err
	}
	c := &userColumn{table: table.sql, column: quote(target.name), value: "r." + quote(p.mainField().name) + "::" + target.sqlType}
	node := "r." + quote(p.fields[0].name)
	c.matches = "u." + quote(key.name) + " = " + node
	if own := keyType.keyType(); own.Postgres == "" || own.Kind != p.key.keyType().Kind {
		c.matches = "u." + quote(key.name) + "::text = " + node + "::text"
	} else if keyType.base == "citext" {
		c.matches += "::" + keyType.baseName
	}
	return c, nil
}

func pickColumn(columns []field, given string) (field, bool) {
	for _, parts := range nameCandidates(given) {
		if i := slices.IndexFunc(columns, func(f field) bool { return len(parts) == 1 && f.name == parts[0] }); i >= 0 {
			return columns[i], true
		}
	}
	return field{}, false
}

// findKeyColumn returns the column that --node-key names, or else the primary key.
func findKeyColumn(ctx context.Context, db querier, table relation, columns []field, given string) (field, error) {
	if given == "" {
		primary, err := selectAll[string](ctx, db, `
			SELECT attname::text FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[0]
			WHERE indrelid = $1 AND indisprimary AND indnkeyatts = 1`, int64(table.oid))
		if err != nil {
			return field{}, err
		}
		if len(primary) == 0 {
			return field{}, fault.Input("--write-column: %s has no primary key of one column; name the column of node keys with --node-key", table.sql)
		}
		given = quote(primary[0])
	}
	key, found := pickColumn(columns, given)
	if !found {
		return key, fault.Input("--node-key: %s has no column %q; it has (%s)", table.sql, given, definitions(columns))
	}
	return key, nil
}

func checkTarget(ctx context.Context, db querier, p *preparedResult, table relation, target, key field) error {
	t, err := describeType(ctx, db, target.oid, -1)
	if err != nil {
		return err
	}
	var notNull, allowed bool
	err = db.QueryRow(ctx, `
		SELECT attnotnull, has_column_privilege(attrelid, attnum, 'UPDATE') AND has_column_privilege(attrelid, attnum, 'SELECT')
			AND has_column_privilege(attrelid, $3::text, 'SELECT')
		FROM pg_attribute WHERE attrelid = $1 AND attname = $2`, int64(table.oid), target.name, key.name).Scan(&notNull, &allowed)
	holdsValues := t.isFloat() || t.base == "numeric" || t.isInteger() && p.MainValue().Type == storage.IntColumn
	switch {
	case err != nil:
		return err
	case target == key:
		return fault.Input("--write-column %s is the column of node keys; name another", p.WriteColumn)
	case !holdsValues:
		return fault.Input("--write-column %s has the type %s, which cannot hold every %s; name a column of type %s",
			p.WriteColumn, target.sqlType, p.mainField().name, p.mainField().sqlType)
	case notNull:
		return fault.Input("--write-column %s is NOT NULL, but a node with no %s gets null; drop the constraint, or name another column",
			p.WriteColumn, p.mainField().name)
	case !allowed:
		return fault.Input("permission denied for --write-column; have an administrator run: GRANT SELECT (%s, %s), UPDATE (%[2]s) ON %s TO the role;",
			quote(key.name), quote(target.name), table.sql)
	}
	return nil
}

// update writes the values that a query selects, and null in all other rows.
// It touches only the rows whose value changes.
func (c *userColumn) update(ctx context.Context, db querier, query string, receipt *storage.Receipt) error {
	result := "(" + query + ") r"
	var changed int64
	for _, statement := range []string{
		"UPDATE %[1]s u SET %[2]s = %[3]s FROM %[5]s WHERE %[4]s AND u.%[2]s IS DISTINCT FROM %[3]s",
		"UPDATE %[1]s u SET %[2]s = NULL WHERE u.%[2]s IS NOT NULL AND NOT EXISTS (SELECT FROM %[5]s WHERE %[4]s)",
	} {
		done, err := db.Exec(ctx, fmt.Sprintf(statement, c.table, c.column, c.value, c.matches, result))
		if err != nil {
			return fmt.Errorf("--write-column: %w", err)
		}
		changed += done.RowsAffected()
	}
	receipt.Notes = append(receipt.Notes, fmt.Sprintf("Rows changed in %s: %s.", c.table, humanize.Comma(changed)))
	return db.QueryRow(ctx, fmt.Sprintf("SELECT count(*) FROM %s WHERE NOT EXISTS (SELECT FROM %s u WHERE %s)", result, c.table, c.matches)).
		Scan(&receipt.MissingNodes)
}
