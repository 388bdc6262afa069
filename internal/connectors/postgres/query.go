package postgres

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
)

// keyColumns lists, by job, the columns that rows are looked up by.
var keyColumns = map[connectors.Job]int{connectors.APSP: 2, connectors.Pairs: 2, connectors.Capacity: 2, connectors.Cycles: 1}

// stored is a published result, as a lookup needs it.
type stored struct {
	name   resultName
	job    connectors.Job
	layout connectors.Layout
	fields []field
	key    sqlType
}

func (s *store) Query(ctx context.Context, lookup connectors.Lookup, into connectors.RowWriter) error {
	return classify(ctx, s.query(ctx, lookup, into))
}

func (s *store) query(ctx context.Context, lookup connectors.Lookup, into connectors.RowWriter) error {
	result, err := s.describe(ctx, lookup.Name)
	if err != nil {
		return err
	}
	switch {
	case len(lookup.Keys) > keyColumns[result.job]:
		return fault.Input("%q is a %s result, which is looked up by at most %d keys", lookup.Name, result.job, keyColumns[result.job])
	case lookup.At != nil && result.job != connectors.Capacity:
		return fault.Input("--at is for capacity results, and %q is a %s result", lookup.Name, result.job)
	}
	if err := into.Columns(names(result.fields)); err != nil {
		return err
	}
	if possible, err := s.couldBeKeys(ctx, result.key, lookup.Keys); err != nil || !possible {
		return err
	}
	return transact(ctx, s.pool, func(tx pgx.Tx) error { return streamRows(ctx, tx, result.sql(lookup), into) })
}

func (s *store) describe(ctx context.Context, typed string) (result stored, err error) {
	if result.name, err = parseResultName(typed); err != nil {
		return result, err
	}
	if v, err := findViewAnywhere(ctx, s.pool, result.name); err != nil {
		return result, err
	} else if !v.ours {
		return result, noResult(result.name)
	}
	err = s.pool.QueryRow(ctx, "SELECT job, layout FROM graphdist._results WHERE name = $1", result.name.String()).
		Scan(&result.job, &result.layout)
	if err != nil {
		return result, err
	}
	if result.fields, err = columnsOf(ctx, s.pool, result.name.sql()); err != nil {
		return result, err
	}
	// A girth has keys only in its cycle.
	oid, err := selectOne[uint32](ctx, s.pool, `
		SELECT coalesce(nullif(t.typelem, 0), t.oid) FROM pg_attribute JOIN pg_type t ON t.oid = atttypid
		WHERE attrelid = $1::regclass AND attname IN ('source', 'node', 'cycle') LIMIT 1`, result.name.sql())
	if err != nil {
		return result, err
	}
	result.key, err = describeType(ctx, s.pool, oid, -1)
	return result, err
}

// couldBeKeys asks the server whether typed keys are values of the keys' type.
func (s *store) couldBeKeys(ctx context.Context, key sqlType, typed []string) (bool, error) {
	if slices.ContainsFunc(typed, func(key string) bool { return !isStorable(key) }) {
		return false, nil
	}
	const dataException = "22"
	_, err := s.pool.Exec(ctx, "SELECT $1::text[]::"+key.lookupType()+"[]", typed)
	if hasState(err, dataException) {
		return false, nil
	}
	return true, err
}

func (r stored) sql(lookup connectors.Lookup) string {
	keyType := "text"
	if r.key.isInteger() {
		keyType = "bigint"
	}
	var columns, order []string
	conditions := []string{"true"}
	for i, f := range r.fields {
		column := "r." + quote(f.name)
		switch {
		case i < keyColumns[r.job]:
			order = append(order, column)
			if i < len(lookup.Keys) {
				conditions = append(conditions, column+" = "+literal(lookup.Keys[i])+"::"+r.key.lookupType())
			}
			column += "::" + keyType
		case f.name == "path" || f.name == "cycle":
			column += "::" + keyType + "[]"
		}
		columns = append(columns, column)
	}

	sql := "SELECT "
	if lookup.At != nil {
		sql += "DISTINCT ON (r.source, r.target) "
		conditions = append(conditions, within(r.fields[2].name, doubleLiteral(*lookup.At)))
	}
	sql += fmt.Sprintf("%s FROM %s r WHERE %s", strings.Join(columns, ", "), r.name.sql(), strings.Join(conditions, " AND "))
	if r.job == connectors.Capacity {
		order = append(order, "r.distance")
	}
	// Sorting every pair of the other layouts would take longer than computing them did.
	if order != nil && (r.layout == connectors.RowsLayout || len(lookup.Keys) > 0) {
		sql += " ORDER BY " + strings.Join(order, ", ")
	}
	if lookup.Limit > 0 {
		sql += " LIMIT " + strconv.Itoa(lookup.Limit)
	}
	return sql
}

func streamRows(ctx context.Context, tx pgx.Tx, sql string, into connectors.RowWriter) error {
	queryCtx, cancel := context.WithCancel(ctx)
	defer cancel()
	// Binary results keep every digit of a double, whatever extra_float_digits is.
	rows, _ := tx.Query(queryCtx, sql, pgx.QueryExecModeDescribeExec, pgx.QueryResultFormats{pgtype.BinaryFormatCode})
	defer rows.Close()
	for rows.Next() {
		values, err := rows.Values()
		if err == nil {
			err = into.Row(values)
		}
		if err != nil {
			cancel()
			return err
		}
	}
	return rows.Err()
}
