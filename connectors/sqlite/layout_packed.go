package sqlite

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/storage/packed"
)

// packedLayout keeps a row for each source and chunk of targets. Its rowid is
// source × chunks + chunk, so rows are appended in order and need no index.
type packedLayout struct {
	layoutBase
	grid   *packed.Grid
	chunks int64
	// widths lists the widths of cell that the view must decode.
	widths []int
}

func newPackedLayout(base layoutBase) *packedLayout {
	l := &packedLayout{layoutBase: base, grid: packed.NewGrid(base.result.Components)}
	if nodes := int32(base.result.Keys.Len()); nodes > 0 {
		last, _ := l.grid.Locate(nodes - 1)
		l.chunks = int64(last) + 1
	}
	return l
}

// schema creates the tables of nodes and of cells. A node's columns first and last are
// the range of ids in its component.
func (l *packedLayout) schema() string {
	return fmt.Sprintf(`
CREATE TABLE %s (id INTEGER PRIMARY KEY, key %s, first INTEGER, last INTEGER, chunk INTEGER, slot INTEGER);
CREATE TABLE %s (id INTEGER PRIMARY KEY, width INTEGER, cells BLOB)`,
		l.tables.name(nodesTable), l.sqlType(storage.NodeColumn), l.tables.name(cellsTable))
}

func (l *packedLayout) indexes() string { return l.keyIndex() }

func (l *packedLayout) write(ctx context.Context, batch storage.Batch) error {
	matrix, ok := batch.(*storage.Matrix)
	if !ok {
		return l.wrongBatch(batch)
	}
	if matrix.Targets < 2 {
		return nil // An isolated node appears in no row of the result.
	}
	if !slices.Contains(l.widths, matrix.Width) {
		l.widths = append(l.widths, matrix.Width)
	}
	nodes, cells := l.tables.name(nodesTable), l.tables.name(cellsTable)
	first, last := int64(matrix.FirstTarget), int64(matrix.FirstTarget)+int64(matrix.Targets)-1
	for i := range int32(matrix.Sources) {
		node := matrix.FirstSource + i
		chunk, slot := l.grid.Locate(node)
		err := l.loader.add(ctx, nodes, int64(node), l.result.Keys.Value(node), first, last, int64(chunk), int64(slot))
		if err != nil {
			return err
		}
	}
	for chunk := range l.grid.Chunks(matrix) {
		id := int64(chunk.Source)*l.chunks + int64(chunk.Number)
		if err := l.loader.add(ctx, cells, id, int64(chunk.Width), bytes.Clone(chunk.Cells)); err != nil {
			return err
		}
	}
	return nil
}

// viewQuery joins the nodes of each component. The two BETWEEN conditions are
// equivalent. Both are there so that SQLite can start from either the source or the
// target.
func (l *packedLayout) viewQuery() string {
	return fmt.Sprintf(`SELECT s.key, t.key, %[1]s
FROM %[2]s s
JOIN %[2]s t ON t.id BETWEEN s.first AND s.last AND s.id BETWEEN t.first AND t.last AND s.id <> t.id
JOIN %[3]s c ON c.id = s.id * %[4]d + t.chunk
WHERE substr(c.cells, t.slot * c.width + 1, c.width) <> substr(X'FFFFFFFFFFFFFFFF', 1, c.width)`,
		l.distance(), l.tables.name(nodesTable), l.tables.name(cellsTable), l.chunks)
}

// distance returns the SQL for the value of the target's cell. The cast gives it a
// type affinity, so that it compares with other values as a column of its type would.
func (l *packedLayout) distance() string {
	if l.result.HasRealDistances() {
		return "CAST(" + floatCell() + " AS REAL)"
	}
	if len(l.widths) == 0 {
		return "NULL"
	}
	var cases strings.Builder
	for _, width := range l.widths {
		fmt.Fprintf(&cases, "\n  WHEN %d THEN %s", width, cellBytes(width, 0, width))
	}
	return "CAST(CASE c.width" + cases.String() + " END AS INTEGER)"
}

// cellBytes returns the SQL for the little-endian number in some of a cell's bytes.
func cellBytes(width, offset, count int) string {
	terms := make([]string, count)
	for i := range terms {
		terms[i] = fmt.Sprintf("(instr((SELECT bytes FROM graphdist_bytes), substr(c.cells, t.slot * %d + %d, 1)) << %d)",
			width, offset+i+1, 8*i)
	}
	return "(" + strings.Join(terms, "\n    | ") + ")"
}

// floatCell returns the SQL that rebuilds a float64, which is not negative,
// from its bits. Every factor but the first is a power of two, so nothing is rounded.
func floatCell() string {
	fraction := fmt.Sprintf("(%s & ((1 << 52) - 1))", cellBytes(8, 0, 7))
	exponent := fmt.Sprintf("((%s >> 4) & 2047)", cellBytes(8, 6, 2))
	return fmt.Sprintf(`
  (%[1]s
  + ((%[2]s > 0) << 52))
  * 0.5 * (1 << (max(%[2]s, 1) & 15))
  * (SELECT scale FROM graphdist_scales WHERE top_byte = %[3]s & 127)`, fraction, exponent, cellBytes(8, 7, 1))
}
