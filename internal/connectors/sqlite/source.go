package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"

	codes "modernc.org/sqlite/lib"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
)

type source struct {
	file file
	db   *sql.DB
	// snapshot starts to hold the file's state at the first scan.
	snapshot *sql.Tx
}

// OpenSource opens an existing file for reading. Unless the file is in WAL
// mode, as it is once a store has claimed a name in it, nobody can write to it
// between the first scan and Close.
func OpenSource(ctx context.Context, location connectors.Location) (connectors.Source, error) {
	f := file(location.Address)
	if err := f.mustExist(); err != nil {
		return nil, err
	}
	// Mode "ro" would leave a WAL's files behind, and could not recover from a crash.
	db, err := f.open("rw", "query_only(1)")
	if err != nil {
		return nil, err
	}
	snapshot, err := db.BeginTx(context.WithoutCancel(ctx), &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return nil, errors.Join(f.explain(err), db.Close())
	}
	return &source{file: f, db: db, snapshot: snapshot}, nil
}

func (s *source) Close() error {
	_ = s.snapshot.Rollback() // It changed nothing, and may have ended with an error.
	return s.db.Close()
}

func (s *source) Scan(ctx context.Context, request connectors.Request, into connectors.Receiver) error {
	list, err := resolve(ctx, s.snapshot, request)
	if err != nil {
		return s.file.explain(err)
	}
	err = s.scan(ctx, list, into)
	if code(err) == codes.SQLITE_ERROR {
		return fault.Input("cannot read %s; it must be a table, a view or a SELECT that runs in sqlite3: %w", list.origin, err)
	}
	return s.file.explain(err)
}

func (s *source) scan(ctx context.Context, list relation, into connectors.Receiver) error {
	columns, err := columnsOf(ctx, s.snapshot, "("+list.query+")")
	if err != nil {
		return err
	}
	header := connectors.Header{Origin: list.origin, Columns: make([]connectors.Field, len(columns))}
	for i, column := range columns {
		header.Columns[i] = field(column)
	}
	wanted, err := into.Begin(header)
	if err != nil {
		return err
	}
	values := make([]connectors.Value, len(wanted))
	cells := make([]any, len(wanted))
	for i := range values {
		cells[i] = (*cell)(&values[i])
	}
	var number int64
	return eachRow(ctx, s.snapshot, project(list.query, len(columns), wanted), nil, func(rows *sql.Rows) error {
		number++
		if err := rows.Scan(cells...); errors.Is(err, errBlob) {
			return fault.Input("row %d of %s holds a blob, which is neither a key nor a number; select hex(column) in a query",
				number, list.origin)
		} else if err != nil {
			return err
		}
		return into.Row(number, values)
	})
}

// field gives a column's declared type, which its values need not have.
func field(column *sql.ColumnType) connectors.Field {
	described := connectors.Field{Name: column.Name()}
	if strings.Contains(column.DatabaseTypeName(), "INT") {
		described.Type.Kind = connectors.IntKey
	}
	return described
}

// project selects columns by position. The unary plus hides a column's
// declared type, from which the driver would turn text into times.
func project(query string, columns int, wanted []int) string {
	all, chosen := make([]string, columns), make([]string, len(wanted))
	for i := range all {
		all[i] = fmt.Sprintf("c%d", i)
	}
	for i, position := range wanted {
		chosen[i] = "+" + all[position]
	}
	return fmt.Sprintf("WITH graphdist_list (%s) AS (SELECT * FROM (%s)) SELECT %s FROM graphdist_list",
		strings.Join(all, ", "), query, strings.Join(chosen, ", "))
}

var errBlob = errors.New("blob")

// cell is a [sql.Scanner] that reuses its text's memory.
type cell connectors.Value

func (c *cell) Scan(value any) error {
	switch value := value.(type) {
	case nil:
		c.Kind = connectors.NullValue
	case int64:
		c.Kind, c.Int = connectors.IntValue, value
	case float64:
		c.Kind, c.Real = connectors.RealValue, value
	case string:
		c.Kind, c.Text = connectors.TextValue, append(c.Text[:0], value...)
	default:
		return errBlob
	}
	return nil
}
