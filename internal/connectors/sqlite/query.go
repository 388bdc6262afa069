package sqlite

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
)

func (s *store) Query(ctx context.Context, lookup connectors.Lookup, into connectors.RowWriter) error {
	return s.file.explain(s.query(ctx, lookup, into))
}

func (s *store) query(ctx context.Context, lookup connectors.Lookup, into connectors.RowWriter) error {
	if ok, err := s.isSetUp(ctx); err != nil {
		return err
	} else if !ok {
		return s.noResult(lookup.Name)
	}
	snapshot, err := s.db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return err
	}
	defer snapshot.Rollback() //nolint:errcheck // It changed nothing.
	published, err := findPublished(ctx, snapshot, lookup.Name)
	if err != nil {
		return err
	}
	if published == nil || !published.hasView {
		return s.noResult(lookup.Name)
	}
	columns, err := selectAll[string](ctx, snapshot, `SELECT name FROM pragma_table_info(?)`, published.name)
	if err != nil {
		return err
	}
	query, args, err := published.lookupQuery(lookup, columns)
	if err != nil {
		return err
	}
	if err := into.Columns(columns); err != nil {
		return err
	}
	values, all := make([]any, len(columns)), make([]int, len(columns))
	for i := range all {
		all[i] = i
	}
	return stream(ctx, snapshot, query, args, len(columns), all, func(row []driver.Value) (err error) {
		for i, cell := range row {
			if values[i], err = published.value(columns[i], cell); err != nil {
				return err
			}
		}
		return into.Row(values)
	})
}

func (e *entry) lookupQuery(lookup connectors.Lookup, columns []string) (query string, args []any, err error) {
	if len(lookup.Keys) > e.nodeColumns {
		return "", nil, fault.Input("%q is a %s result, which is looked up by at most %d keys; give fewer", e.name, e.job, e.nodeColumns)
	}
	selected := make([]string, len(columns))
	for i, column := range columns {
		selected[i] = quoteName(column)
	}
	conditions := []string{"1"}
	for i, key := range lookup.Keys {
		conditions, args = append(conditions, selected[i]+" = ?"), append(args, e.key(key))
	}
	var tail string
	if lookup.At != nil {
		if e.job != connectors.Capacity {
			return "", nil, fault.Input("--at applies to a capacity result, and %q is a %s result; leave it out", e.name, e.job)
		}
		limit := "capacity >= ?"
		if slices.Contains(columns, "max_leg") {
			limit = "max_leg <= ?"
		}
		conditions, args = append(conditions, limit), append(args, *lookup.At)
		// Beside a min, SQLite takes the other columns from the row that has it.
		selected[slices.Index(columns, "distance")] = "min(distance)"
		tail = " GROUP BY source, target"
	}
	if lookup.Limit > 0 {
		tail += fmt.Sprintf(" LIMIT %d", lookup.Limit)
	}
	return fmt.Sprintf("SELECT %s FROM %s WHERE %s%s",
		strings.Join(selected, ", "), quoteName(e.name), strings.Join(conditions, " AND "), tail), args, nil
}

// key converts a key as typed to its stored form, or to null if it has none.
func (e *entry) key(typed string) any {
	switch e.keyType {
	case keyTypes[connectors.IntKey]:
		if number, err := strconv.ParseInt(typed, 10, 64); err == nil {
			return number
		}
		return nil
	case keyTypes[connectors.UUIDKey]:
		return strings.ToLower(typed)
	default:
		return typed
	}
}

// value converts a streamed cell to one that a reader may keep.
func (e *entry) value(column string, cell any) (any, error) {
	text, ok := cell.(string)
	switch {
	case !ok:
		return cell, nil
	case column != e.pathColumn:
		return strings.Clone(text), nil
	case e.keyType == keyTypes[connectors.IntKey]:
		return decodePath[int64](text)
	default:
		return decodePath[string](text)
	}
}
