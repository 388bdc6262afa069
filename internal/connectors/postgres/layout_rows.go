package postgres

import (
	"context"
	"strconv"
	"strings"

	"github.com/graphdist/graphdist/internal/connectors"
)

// rowsLayout stores a result as readers see it, indexed by its leading node columns.
type rowsLayout struct {
	*plan
	keys  *wireKeys
	table string

	// exampleLimit is the capacity or the leg of the example's row.
	exampleNodes []int32
	exampleLimit string
	hasAnswer    bool
}

func (l *rowsLayout) create(ctx context.Context, b *build) (err error) {
	var columns []string
	for _, f := range l.fields {
		columns = append(columns, quote(f.name)+" "+f.sqlType)
	}
	l.keys = b.keys
	l.table, err = b.createTable(ctx, "rows", strings.Join(columns, ", "))
	return err
}

func (l *rowsLayout) write(ctx context.Context, to *copier, batch connectors.Batch) error {
	rows := batch.(*connectors.Rows)
	l.noteExample(rows)
	for row := range rows.Count {
		to.buffer = l.appendRow(to.buffer, rows.Vectors, row)
		if err := to.spill(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (l *rowsLayout) appendRow(to []byte, vectors []connectors.Vector, row int) []byte {
	to = appendRowHead(to, len(vectors))
	for i := range vectors {
		vector := &vectors[i]
		if vector.IsNull(row) {
			to = appendNull(to)
			continue
		}
		switch l.Columns[i].Type {
		case connectors.NodeColumn:
			to = l.keys.appendKey(to, vector.Nodes[row])
		case connectors.IntColumn:
			to = appendBigint(to, vector.Ints[row])
		case connectors.RealColumn:
			to = appendDouble(to, vector.Reals[row])
		case connectors.TextColumn:
			to = appendBytes(to, vector.Texts[row])
		case connectors.PathColumn:
			to = l.keys.appendPath(to, vector.Paths[row])
		}
	}
	return to
}

// leading returns the number of node columns that rows are looked up by.
func (l *rowsLayout) leading() int {
	count := 0
	for count < len(l.Columns) && l.Columns[count].Type == connectors.NodeColumn {
		count++
	}
	return count
}

// noteExample keeps the first row that has an answer, or else the very first.
func (l *rowsLayout) noteExample(rows *connectors.Rows) {
	leading := l.leading()
	for row := 0; row < rows.Count && !l.hasAnswer; row++ {
		answer := &rows.Vectors[leading]
		if l.hasAnswer = !answer.IsNull(row); !l.hasAnswer && l.exampleNodes != nil {
			continue
		}
		l.exampleNodes = make([]int32, leading)
		for i := range leading {
			l.exampleNodes[i] = rows.Vectors[i].Nodes[row]
		}
		if l.hasAnswer && l.Columns[leading].Type == connectors.RealColumn {
			l.exampleLimit = strconv.FormatFloat(answer.Reals[row], 'g', -1, 64)
		} else if l.hasAnswer {
			l.exampleLimit = strconv.FormatInt(answer.Ints[row], 10)
		}
	}
}

func (l *rowsLayout) example() []int32 { return l.exampleNodes }

func (l *rowsLayout) finish() (statements []string, query string) {
	if leading := l.leading(); leading > 0 {
		statements = append(statements, createIndex(l.table, columnList(l.fields[:leading])))
	}
	return append(statements, "ANALYZE "+l.table), "SELECT " + columnList(l.fields) + " FROM " + l.table
}
