package postgres

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

func (d partDetail) table() string { return quote(ownSchema, d.Table) }

// assemble attaches the parts as partitions. A lookup by source then reads one.
func (l *packedLayout) assemble(ctx context.Context, b *build, parts []partDetail) (query string, err error) {
	if err := l.createNodes(ctx, b); err != nil {
		return "", err
	}
	l.chunks = b.nameTable("chunks")
	statements := []string{fmt.Sprintf("CREATE TABLE %s (%s, %s) PARTITION BY RANGE (source)", l.chunks, chunkColumns, l.cellsColumn())}
	for _, part := range parts {
		statements = append(statements, fmt.Sprintf("ALTER TABLE %s ATTACH PARTITION %s FOR VALUES FROM (%d) TO (%d)", l.chunks, part.table(), part.First, part.End))
		l.widths = append(l.widths, part.Widths...)
	}
	l.widths = slices.Compact(slices.Sorted(slices.Values(l.widths)))
	// The index of the whole takes over those of the parts.
	finishing, query := l.finish()
	return query, execute(ctx, b.conn, append(statements, finishing...)...)
}

// assemble reads the parts one after another. A lookup tries the index of each.
func (l *rowsLayout) assemble(_ context.Context, _ *build, parts []partDetail) (string, error) {
	var queries []string
	for _, part := range parts {
		l.table = part.table()
		_, query := l.finish()
		queries = append(queries, query)
	}
	return strings.Join(queries, " UNION ALL "), nil
}

// assemble takes the one part that labels come in.
func (l *labelsLayout) assemble(_ context.Context, _ *build, parts []partDetail) (string, error) {
	l.table = parts[0].table()
	_, query := l.finish()
	return query, nil
}
