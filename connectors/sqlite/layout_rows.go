package sqlite

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
)

// rowsLayout keeps the rows as readers see them, in one table that is ordered
// by its node columns. Only a matrix between lists has a further index, by target.
type rowsLayout struct {
	layoutBase
	// numbered is set if the node columns do not tell rows apart, so that the
	// table's key also needs the row's number.
	numbered bool
	written  int64
}

func newRowsLayout(base layoutBase) *rowsLayout {
	nodes := base.result.NodeColumns()
	return &rowsLayout{layoutBase: base, numbered: nodes == 0 || nodes < base.result.KeyColumns()}
}

func (l *rowsLayout) schema() string {
	var columns, key []string
	for i, column := range l.result.Columns {
		columns = append(columns, quoteName(column.Name)+" "+l.sqlType(column.Type))
		if i < l.result.NodeColumns() {
			key = append(key, quoteName(column.Name))
		}
	}
	if l.numbered {
		columns, key = append(columns, "ordinal INTEGER"), append(key, "ordinal")
	}
	script := fmt.Sprintf("CREATE TABLE %s (%s, PRIMARY KEY (%s)) WITHOUT ROWID",
		l.tables.name(rowsTable), strings.Join(columns, ", "), strings.Join(key, ", "))
	if l.result.Matrix {
		script += fmt.Sprintf(";\nCREATE TABLE %s (key %s PRIMARY KEY) WITHOUT ROWID", l.tables.name(nodesTable), l.sqlType(storage.NodeColumn))
	}
	return script
}

// complete lists the nodes of a matrix, since some may be in no row.
func (l *rowsLayout) complete(ctx context.Context) (err error) {
	nodes := l.tables.name(nodesTable)
	for node := int32(0); l.result.Matrix && int(node) < l.result.Keys.Len() && err == nil; node++ {
		err = l.loader.add(ctx, nodes, l.result.Keys.Value(node))
	}
	return err
}

func (l *rowsLayout) indexes() string {
	if l.result.Lists == nil {
		return ""
	}
	return fmt.Sprintf("CREATE INDEX IF NOT EXISTS %s ON %s (%s)", l.tables.targetIndexName(), l.tables.name(rowsTable), quoteName(l.result.Columns[1].Name))
}

func (l *rowsLayout) viewQuery() string {
	return fmt.Sprintf("SELECT %s FROM %s", columnList(l.result.Columns), l.tables.name(rowsTable))
}

func (l *rowsLayout) write(ctx context.Context, batch storage.Batch) error {
	rows, ok := batch.(*storage.Rows)
	if !ok {
		return l.wrongBatch(batch)
	}
	if rows.Count == 0 {
		return nil
	}
	into := l.tables.name(rowsTable)
	var values []any
	for _, row := range l.inKeyOrder(rows) {
		values = values[:0]
		for i, column := range l.result.Columns {
			value, err := l.value(column.Type, &rows.Vectors[i], row)
			if err != nil {
				return err
			}
			values = append(values, value)
		}
		if l.written++; l.numbered {
			values = append(values, l.written)
		}
		if err := l.loader.add(ctx, into, values...); err != nil {
			return err
		}
	}
	return nil
}

// inKeyOrder returns a batch's row numbers in the order of the table's key, so that
// consecutive inserts go to the same pages.
func (l *rowsLayout) inKeyOrder(rows *storage.Rows) []int {
	order := make([]int, rows.Count)
	for row := range order {
		order[row] = row
	}
	keys, leading := l.result.Keys, rows.Vectors[:l.result.NodeColumns()]
	slices.SortFunc(order, func(a, b int) int {
		for i := range leading {
			switch first, second := leading[i].Nodes[a], leading[i].Nodes[b]; {
			case first == second:
			case keys.Type.Kind == storage.IntKey:
				return cmp.Compare(keys.Ints[first], keys.Ints[second])
			default:
				return strings.Compare(keys.Texts[first], keys.Texts[second])
			}
		}
		return a - b
	})
	return order
}

func (l *rowsLayout) value(of storage.ColumnType, vector *storage.Vector, row int) (any, error) {
	if of.IsList() && !vector.IsNull(row) {
		return encodePath(l.result.KeysOf(of), vector.Paths[row])
	}
	return vector.Value(of, l.result.Keys, row), nil
}

// encodePath writes a path's keys as a JSON array.
func encodePath(keys *storage.Keys, path []int32) (string, error) {
	chosen := keys.Select(path)
	var array any = chosen.Texts
	if keys.Type.Kind == storage.IntKey {
		array = chosen.Ints
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(array)
	return strings.TrimSuffix(text.String(), "\n"), err
}

func decodePath[K int64 | string](text string) ([]any, error) {
	var keys []K
	err := json.Unmarshal([]byte(text), &keys)
	path := make([]any, len(keys))
	for i, key := range keys {
		path[i] = key
	}
	return path, err
}
