package postgres

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
)

// publishedResult is what a lookup needs to know about a published result.
type publishedResult struct {
	name   resultName
	shape  storage.Shape
	layout storage.Layout
	key    sqlType
	fields []field
	// relation is what the lookup selects from, which has the columns of the view.
	relation string
}

func (s *store) Query(ctx context.Context, lookup storage.Lookup, into storage.RowWriter) error {
	return pgclient.Classify(ctx, s.query(ctx, lookup, into))
}

func (s *store) query(ctx context.Context, lookup storage.Lookup, into storage.RowWriter) error {
	result, err := s.describe(ctx, lookup)
	if err != nil {
		return err
	}
	if err := into.Columns(result.shape.Names()); err != nil {
		return err
	}
	if possible, err := s.couldBeKeys(ctx, result.key, lookup.Keys); err != nil || !possible {
		return err
	}
	return transact(ctx, s.pool, func(tx pgx.Tx) error { return streamRows(ctx, tx, result.sql(lookup), into) })
}

func (s *store) describe(ctx context.Context, lookup storage.Lookup) (result publishedResult, err error) {
	if result.name, err = parseResultName(lookup.Name); err != nil {
		return result, err
	}
	if v, err := findViewAnywhere(ctx, s.pool, result.name); err != nil {
		return result, err
	} else if !v.ours {
		return result, noResult(result.name)
	}
	var job string
	err = s.pool.QueryRow(ctx, "SELECT job, layout FROM graphdist._results WHERE name = $1", result.name.String()).
		Scan(&job, &result.layout)
	if err != nil {
		return result, err
	}
	fields, err := columnsOf(ctx, s.pool, result.name.sql())
	if err != nil {
		return result, err
	}
	if result.shape, err = lookup.Resolve(job, names(fields)); err != nil {
		return result, err
	}
	// A result about the whole graph may have keys only in a list, or none at all.
	keyed := slices.IndexFunc(result.shape.Columns, func(c storage.Column) bool {
		return c.Type == storage.NodeColumn || c.Type == storage.PathColumn
	})
	oid, err := selectOne[uint32](ctx, s.pool, "SELECT coalesce(nullif(typelem, 0), oid) FROM pg_type WHERE oid = $1", int64(fields[max(keyed, 0)].oid))
	if err != nil {
		return result, err
	}
	if result.key, err = describeType(ctx, s.pool, oid, -1); err != nil {
		return result, err
	}
	result.relation, result.fields = result.name.sql(), fields
	if lookup.OwnRow || lookup.IsByDistance() {
		var found companions
		found, err = findCompanions(ctx, s.pool, result.name)
		result.relation = result.throughCompanions(lookup, found, fields[2].sqlType)
	}
	return result, err
}

// throughCompanions returns the relation for a lookup in a matrix. It makes do with the view
// if an earlier release published the result, or if the role may use nothing else.
func (r publishedResult) throughCompanions(lookup storage.Lookup, found companions, distanceType string) string {
	usable := found.where(func(c companion) bool { return c.MayUse })
	if lookup.OwnRow {
		nodes := fmt.Sprintf("(SELECT source AS node FROM %s UNION ALL SELECT target FROM %[1]s)", r.name.sql())
		if c, ok := usable.published(nodesView); ok {
			nodes = c.Display
		}
		return fmt.Sprintf("(SELECT node AS source, node AS target, 0::%s AS distance FROM %s n)", distanceType, nodes)
	}
	function, argument := nearestFunction, strconv.Itoa(lookup.Nearest)
	if lookup.Nearest == 0 {
		function, argument = withinFunction, doubleLiteral(*lookup.Within)
	}
	hubs, hasHubs := found.published(hubsView)
	if c, ok := usable.published(function); ok && (!hasHubs || hubs.MayUse) {
		return fmt.Sprintf("%s(%s::%s, %s)", c.Display, literal(lookup.Keys[0]), r.key.lookupType(), argument)
	}
	return r.name.sql()
}

// couldBeKeys asks the server whether the given strings are valid values of the key
// type.
func (s *store) couldBeKeys(ctx context.Context, key sqlType, given []string) (bool, error) {
	if slices.ContainsFunc(given, func(key string) bool { return !isStorable(key) }) {
		return false, nil
	}
	const dataException = "22"
	_, err := s.pool.Exec(ctx, "SELECT $1::text[]::"+key.lookupType()+"[]", given)
	if pgclient.HasState(err, dataException) {
		return false, nil
	}
	return true, err
}

func (r publishedResult) sql(lookup storage.Lookup) string {
	keyType := "text"
	if r.key.isInteger() {
		keyType = "bigint"
	}
	var columns, order []string
	for _, name := range r.shape.Order() {
		order = append(order, "r."+quote(name))
	}
	conditions := []string{"true"}
	for i, c := range r.shape.Columns {
		column := "r." + quote(c.Name)
		if i < len(lookup.Keys) {
			conditions = append(conditions, column+r.key.equals()+literal(lookup.Keys[i])+"::"+r.key.lookupType())
		}
		casts := map[storage.ColumnType]string{storage.NodeColumn: "::" + keyType, storage.PathColumn: "::" + keyType + "[]"}
		if r.fields[i].oid == pgtype.UUIDArrayOID {
			casts[storage.EdgesColumn] = "::text[]"
		}
		columns = append(columns, column+casts[c.Type])
	}

	sql := "SELECT "
	if lookup.At != nil {
		sql += "DISTINCT ON (" + strings.Join(order, ", ") + ") "
		conditions = append(conditions, thresholdCondition(r.shape, doubleLiteral(*lookup.At)))
	}
	sql += fmt.Sprintf("%s FROM %s r WHERE %s", strings.Join(columns, ", "), r.relation, strings.Join(conditions, " AND "))
	if r.shape.Threshold() >= 0 {
		order = append(order, "r."+quote(r.shape.MainValue().Name))
	}
	// The whole of a packed or labels result is not sorted, because that would take
	// longer than computing it did.
	if order != nil && (r.layout == storage.RowsLayout || len(lookup.Keys) > 0 || lookup.Limit > 0) {
		sql += " ORDER BY " + strings.Join(order, ", ")
	}
	if lookup.Limit > 0 {
		sql += " LIMIT " + strconv.Itoa(lookup.Limit)
	}
	return sql
}

func streamRows(ctx context.Context, tx pgx.Tx, sql string, into storage.RowWriter) error {
	queryCtx, cancel := context.WithCancel(ctx)
	defer cancel()
	// Binary results keep every digit of a double, whatever extra_float_digits is.
	rows, _ := tx.Query(queryCtx, sql, pgx.QueryExecModeDescribeExec, pgx.QueryResultFormats{pgtype.BinaryFormatCode})
	defer rows.Close()
	for rows.Next() {
		values, err := rows.Values()
		for i, value := range values {
			if moment, isTime := value.(time.Time); isTime && rows.FieldDescriptions()[i].DataTypeOID == pgtype.TimestampOID {
				values[i] = storage.LocalTimeColumn.TimeText(moment)
			} else if isTime {
				values[i] = storage.TimeColumn.TimeText(moment)
			}
		}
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
