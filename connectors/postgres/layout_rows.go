package postgres

import (
	"context"
	"fmt"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
)

// rowsLayout stores a result as readers see it, indexed by its leading node columns. A
// matrix between lists is also indexed by target.
type rowsLayout struct {
	*preparedResult
	keys, edgeKeys *encodedKeys
	table          string
	// nodes is a matrix's table of nodes. isPart is set if a worker writes rows, and so no such table.
	nodes  string
	isPart bool
}

func (l *rowsLayout) create(ctx context.Context, b *build) (err error) {
	var columns []string
	for _, f := range l.fields {
		columns = append(columns, quote(f.name)+" "+f.sqlType)
	}
	if l.keys = b.keys; l.EdgeKeys != nil {
		if l.edgeKeys, err = encodeKeys(l.EdgeKeys, l.edgeKey); err != nil {
			return err
		}
	}
	l.table, err = b.createTable(ctx, "rows", strings.Join(columns, ", "))
	return err
}

func (l *rowsLayout) write(ctx context.Context, to *copier, batch storage.Batch) error {
	rows := batch.(*storage.Rows)
	for row := range rows.Count {
		to.buffer = l.appendRow(to.buffer, rows.Vectors, row)
		if err := to.sendIfFull(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (l *rowsLayout) appendRow(to []byte, vectors []storage.Vector, row int) []byte {
	to = appendRowHead(to, len(vectors))
	for i := range vectors {
		vector := &vectors[i]
		if vector.IsNull(row) {
			to = appendNull(to)
			continue
		}
		switch l.Columns[i].Type {
		case storage.NodeColumn:
			to = l.keys.appendKey(to, vector.Nodes[row])
		case storage.IntColumn:
			to = appendBigint(to, vector.Ints[row])
		case storage.RealColumn:
			to = appendDouble(to, vector.Reals[row])
		case storage.TextColumn:
			to = appendBytes(to, vector.Texts[row])
		case storage.TimeColumn, storage.LocalTimeColumn:
			to = appendTimestamp(to, vector.Ints[row])
		case storage.PathColumn:
			to = l.keys.appendPath(to, vector.Paths[row])
		case storage.EdgesColumn:
			to = l.edgeKeys.appendPath(to, vector.Paths[row])
		}
	}
	return to
}

// complete lists the nodes of a matrix, since some may be in no row.
func (l *rowsLayout) complete(ctx context.Context, b *build) (err error) {
	if !l.Matrix || l.isPart {
		return nil
	}
	if l.nodes, err = b.createTable(ctx, "keys", "key "+l.key.definition()+", is_source boolean, is_target boolean"); err != nil {
		return err
	}
	to := b.copier
	for node := range int32(l.Keys.Len()) {
		row := b.keys.appendKey(appendRowHead(to.buffer, 3), node)
		to.buffer = appendBoolean(appendBoolean(row, l.Lists.IsSource(node)), l.Lists.IsTarget(node))
		if err := to.sendIfFull(ctx); err != nil {
			return err
		}
	}
	return to.finish(ctx)
}

func (l *rowsLayout) finishNodes() []string {
	if l.nodes == "" {
		return nil
	}
	return []string{createUniqueIndex(l.nodes, "key"), analyze(l.nodes, narrowRowsTarget)}
}

func (l *rowsLayout) matrixQueries() matrixQueries {
	return matrixQueries{nodes: "SELECT key, is_source, is_target FROM " + l.nodes}
}

func (l *rowsLayout) finish() (statements []string, query string) {
	statements = l.finishNodes()
	if leading := l.NodeColumns(); leading > 0 {
		statements = append(statements, createIndex(l.table, columnList(l.fields[:leading])))
	}
	if l.HasIDs() {
		statements = append(statements, createUniqueIndex(l.table, columnList(l.fields[:1])))
	}
	if l.Lists != nil {
		statements = append(statements, createIndex(l.table, columnList(l.fields[1:2])))
	}
	// Postgres passes updates through a view of one table, but not through a subquery. The
	// subquery costs nothing, because the planner removes it.
	return append(statements, analyze(l.table, narrowRowsTarget)), fmt.Sprintf("SELECT %s FROM (TABLE %s) stored", columnList(l.fields), l.table)
}
