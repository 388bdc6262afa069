package postgres

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/storage/packed"
)

// packedLayout stores a matrix as a table of chunks, and a table that gives each
// node's number, chunk and slot.
//
// Integer distances are little-endian cells in a bytea. Real ones are an array of
// doubles, because SQL cannot read a double from bytes. A missing distance has all
// bits set, which as a double is NaN. PLAIN storage keeps a chunk in its row,
// uncompressed.
type packedLayout struct {
	*preparedResult
	grid          *packed.Grid
	nodes, chunks string
	widths        []int
	// part is set when a worker writes one part. Only that part's chunks are written
	// then, and no table of nodes.
	part *storage.Part
}

func (l *packedLayout) create(ctx context.Context, b *build) (err error) {
	columns := chunkColumns
	if l.part != nil { // With this CHECK, attaching the table as a partition needs no scan.
		columns += fmt.Sprintf(", CHECK (source IS NOT NULL AND source >= %d AND source < %d)", l.part.First, l.part.End)
	} else if err := l.createNodes(ctx, b); err != nil {
		return err
	}
	// The cells are made PLAIN in the statement that adds them. The table then gets no
	// TOAST table, whose index would cost an fsync.
	l.chunks, err = b.createTable(ctx, "chunks", columns, "ADD "+l.cellsColumn(), "ALTER cells SET STORAGE PLAIN")
	return err
}

// chunkColumns come before the cells.
const chunkColumns = "source integer, chunk integer, width integer"

func (l *packedLayout) cellsColumn() string {
	if l.HasRealDistances() {
		return "cells double precision[]"
	}
	return "cells bytea"
}

func (l *packedLayout) createNodes(ctx context.Context, b *build) (err error) {
	l.nodes, err = b.createTable(ctx, "nodes", "key "+l.key.name+", id integer, chunk integer, slot integer")
	if err != nil {
		return err
	}
	to := b.copier
	for node := range int32(l.Keys.Len()) {
		chunk, slot := l.grid.Locate(node)
		to.buffer = b.keys.appendKey(appendRowHead(to.buffer, 4), node)
		to.buffer = appendInteger(appendInteger(appendInteger(to.buffer, node), chunk), slot)
		if err := to.sendIfFull(ctx); err != nil {
			return err
		}
	}
	return to.finish(ctx)
}

func (l *packedLayout) write(ctx context.Context, to *copier, batch storage.Batch) error {
	matrix, isReal := batch.(*storage.Matrix), l.HasRealDistances()
	if !slices.Contains(l.widths, matrix.Width) {
		l.widths = append(l.widths, matrix.Width)
	}
	for chunk := range l.grid.Chunks(matrix) {
		row := appendRowHead(to.buffer, 4)
		row = appendInteger(appendInteger(appendInteger(row, chunk.Source), chunk.Number), int32(chunk.Width))
		if isReal {
			to.buffer = appendRealCells(row, chunk.Cells)
		} else {
			to.buffer = appendBytes(row, chunk.Cells)
		}
		if err := to.sendIfFull(ctx); err != nil {
			return err
		}
	}
	return nil
}

func appendRealCells(to, cells []byte) []byte {
	count := len(cells) / 8
	to = appendArrayHead(to, pgtype.Float8OID, count, 12*count)
	for ; len(cells) >= 8; cells = cells[8:] {
		to = appendBigint(to, int64(binary.LittleEndian.Uint64(cells)))
	}
	return to
}

func (l *packedLayout) finish() (statements []string, query string) {
	// The chunks are few and already sorted, so parallel workers would not speed up
	// the index of a small table.
	statements = []string{"SET LOCAL min_parallel_table_scan_size = '128MB'", createUniqueIndex(l.chunks, "source, chunk")}
	if l.part != nil {
		return statements, ""
	}
	statements = append(statements,
		// The index on id speeds up lookups by target when there are many components.
		createUniqueIndex(l.nodes, "key"), createUniqueIndex(l.nodes, "id"), createIndex(l.nodes, "chunk"),
		// Set the number of distinct sources. A small sample seldom has a source
		// twice, so ANALYZE would conclude that every row has its own.
		fmt.Sprintf("ALTER TABLE %s ALTER source SET (n_distinct = %d, n_distinct_inherited = %[2]d)", l.chunks, l.Keys.Len()),
		analyze(l.nodes, narrowRowsTarget), analyze(l.chunks, wideRowsTarget))
	return statements, fmt.Sprintf(`
		SELECT s.key, t.key, %[3]s
		FROM %[1]s s
		JOIN %[2]s c ON c.source = s.id
		JOIN %[1]s t ON t.chunk = c.chunk
		WHERE t.id <> s.id AND %[3]s IS NOT NULL`, l.nodes, l.chunks, l.cell())
}

// cell is SQL for the distance in slot t.slot of chunk c, or null.
func (l *packedLayout) cell() string {
	if l.HasRealDistances() {
		return "nullif(c.cells[t.slot + 1], 'NaN')"
	}
	// The first case is a guard. The planner may evaluate a condition on rows that the
	// join will reject later, and get_byte fails past the end of a chunk.
	cases := "CASE WHEN t.chunk <> c.chunk THEN NULL::bigint"
	for _, width := range l.widths {
		var terms []string
		for i := range width {
			terms = append(terms, fmt.Sprintf("(get_byte(c.cells, t.slot * %d + %d)::bigint << %d)", width, i, 8*i))
		}
		if width == 1 {
			terms[0] = "get_byte(c.cells, t.slot)::bigint"
		}
		missing := int64(uint64(1)<<(8*width) - 1)
		cases += fmt.Sprintf(" WHEN c.width = %d THEN nullif(%s, %d)", width, strings.Join(terms, " | "), missing)
	}
	return cases + " END"
}
