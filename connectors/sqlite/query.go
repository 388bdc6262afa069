package sqlite

import (
	"cmp"
	"context"
	"database/sql"
	"database/sql/driver"
	"fmt"
	"strconv"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
)

func (s *store) Query(ctx context.Context, lookup storage.Lookup, into storage.RowWriter) error {
	return s.file.explain(s.read(ctx, func(s *store) error { return s.query(ctx, lookup, into) }))
}

func (s *store) query(ctx context.Context, lookup storage.Lookup, into storage.RowWriter) error {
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
	shape, err := lookup.Resolve(published.job, columns)
	if err != nil {
		return err
	}
	relation, args, err := published.relation(ctx, snapshot, lookup)
	if err != nil {
		return err
	}
	query, args := published.lookupQuery(lookup, shape, relation, args)
	if err := into.Columns(columns); err != nil {
		return err
	}
	values, all := make([]any, len(columns)), make([]int, len(columns))
	for i := range all {
		all[i] = i
	}
	return stream(ctx, snapshot, query, args, len(columns), all, func(row []driver.Value) (err error) {
		for i, cell := range row {
			if values[i], err = readerValue(shape.Columns[i].Type, cell); err != nil {
				return err
			}
		}
		return into.Row(values)
	})
}

func (e *registryEntry) lookupQuery(lookup storage.Lookup, shape storage.Shape, relation string, args []any) (string, []any) {
	selected := make([]string, len(shape.Columns))
	for i, column := range shape.Columns {
		selected[i] = quoteName(column.Name)
	}
	conditions := []string{"1"}
	for i, key := range lookup.Keys {
		conditions, args = append(conditions, selected[i]+" = ?"), append(args, e.key(key))
	}
	var order []string
	for _, name := range shape.Order() {
		order = append(order, quoteName(name))
	}
	var tail string
	if lookup.At != nil {
		threshold, best := shape.Threshold(), shape.Index(storage.ValueRole)
		conditions, args = append(conditions, selected[threshold]+" "+shape.Columns[threshold].Comparison()+" ?"), append(args, *lookup.At)
		// In a query with min(), SQLite takes the other columns from the row that has
		// the minimum.
		selected[best] = "min(" + selected[best] + ")"
		tail = " GROUP BY " + strings.Join(selected[:threshold], ", ")
	}
	if shape.Threshold() >= 0 {
		order = append(order, selected[shape.Index(storage.ValueRole)])
	}
	if order != nil {
		tail += " ORDER BY " + strings.Join(order, ", ")
	}
	// Without a LIMIT, SQLite ignores the order of a subquery. -1 is no limit.
	tail += fmt.Sprintf(" LIMIT %d", cmp.Or(lookup.Limit, -1))
	return fmt.Sprintf("SELECT %s FROM %s WHERE %s%s",
		strings.Join(selected, ", "), relation, strings.Join(conditions, " AND "), tail), args
}

// key converts a key from the user to its stored form. It returns nil, which matches
// nothing, if the key is not valid for the type.
func (e *registryEntry) key(typed string) any {
	switch e.keyType {
	case keyTypes[storage.IntKey]:
		if number, err := strconv.ParseInt(typed, 10, 64); err == nil {
			return number
		}
		return nil
	case keyTypes[storage.UUIDKey]:
		return strings.ToLower(typed)
	default:
		return typed
	}
}

// readerValue converts a streamed cell to one that a reader may keep.
func readerValue(of storage.ColumnType, cell any) (any, error) {
	text, ok := cell.(string)
	switch {
	case !ok:
		return cell, nil
	case !of.IsList():
		return strings.Clone(text), nil
	case strings.HasPrefix(text, `["`):
		return decodePath[string](text)
	default:
		return decodePath[int64](text)
	}
}
