package sqlite

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"strings"

	codes "modernc.org/sqlite/lib"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

type source struct {
	file file
	db   *sql.DB
	// snapshot is the read transaction. It sees the file as it was at the first scan.
	snapshot *sql.Tx
}

// openSource opens an existing file for reading. Unless the file is in WAL mode,
// nobody can write to it between the first scan and Close. A store switches the file
// to WAL mode when it first locks a name.
func openSource(ctx context.Context, location storage.Location) (storage.Source, error) {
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

func (s *source) Scan(ctx context.Context, request storage.Request, into storage.Receiver) error {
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

func (s *source) scan(ctx context.Context, list relation, into storage.Receiver) error {
	columns, err := columnsOf(ctx, s.snapshot, "("+list.query+")")
	if err != nil {
		return err
	}
	header := storage.Header{Origin: list.origin, Columns: make([]storage.Field, len(columns))}
	for i, column := range columns {
		header.Columns[i] = field(column)
	}
	wanted, err := into.Begin(header)
	if err != nil {
		return err
	}
	values := make([]storage.Value, len(wanted))
	var number int64
	return stream(ctx, s.snapshot, list.query, nil, len(columns), wanted, func(row []driver.Value) error {
		number++
		for i, cell := range row {
			switch value := &values[i]; cell := cell.(type) {
			case nil:
				value.Kind = storage.NullValue
			case int64:
				value.Kind, value.Int = storage.IntValue, cell
			case float64:
				value.Kind, value.Real = storage.RealValue, cell
			case string:
				value.Kind, value.Text = storage.TextValue, append(value.Text[:0], cell...)
			default:
				return fault.Input("row %d of %s has a blob in the column %q, which is neither a key nor a number; select its hex() in a query",
					number, list.origin, columns[wanted[i]].Name())
			}
		}
		return into.Row(number, values)
	})
}

// field gives a column's declared type, which its values need not have.
func field(column *sql.ColumnType) storage.Field {
	described := storage.Field{Name: column.Name()}
	if strings.Contains(column.DatabaseTypeName(), "INT") {
		described.Type.Kind = storage.IntKey
	}
	return described
}
