package postgres

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
)

// source reads every list in one read-only transaction.
type source struct {
	conn      *pgx.Conn
	spellings spellings
}

// openSource connects and takes the snapshot that all scans will see.
func openSource(ctx context.Context, location storage.Location) (storage.Source, error) {
	config, err := pgclient.Configure(location)
	if err != nil {
		return nil, err
	}
	conn, err := connectAndBegin(ctx, config.ConnConfig, "REPEATABLE READ, READ ONLY")
	if err != nil {
		return nil, pgclient.Classify(ctx, err)
	}
	if err := execute(ctx, conn, searchResultsLast); err != nil {
		rollbackAndClose(conn)
		return nil, pgclient.Classify(ctx, err)
	}
	return &source{conn: conn, spellings: spellings{}}, nil
}

func (s *source) Close() error {
	rollbackAndClose(s.conn)
	return nil
}

// list is a query and the columns to take from its rows.
type list struct {
	sql   string
	names []string
	types []sqlType
	// table is empty if sql is the user's own query.
	table  string
	wanted []int
}

func (s *source) Scan(ctx context.Context, request storage.Request, into storage.Receiver) error {
	return pgclient.Classify(ctx, withSavepoint(ctx, s.conn, func() error {
		l, header, err := s.describe(ctx, request)
		if err != nil {
			return err
		}
		wanted, err := into.Begin(header)
		if err != nil {
			return err
		}
		l = l.project(wanted)
		budget := storage.BudgetOf(into)
		s.limitRowSize(budget.MemoryLeft())
		receive, err := s.withCanonicalKeys(ctx, l, budget, into.Row)
		if err == nil {
			err = s.stream(ctx, l, receive)
		}
		if long, ok := errors.AsType[*pgproto3.ExceededMaxBodyLenErr](err); ok {
			return fault.Input("%s has a row of %s, which is more than --max-memory leaves for one; select only the keys and weights, or raise the limit",
				header.Origin, humanize.IBytes(uint64(long.ActualBodyLen)))
		}
		if pgclient.HasState(err, "") {
			return fmt.Errorf("reading %s: %w", header.Origin, err)
		}
		return err
	}))
}

// limitRowSize makes the driver refuse a row that would not fit in memory, since it
// reads each row whole.
func (s *source) limitRowSize(memory int64) {
	const least, most = 1 << 20, 1 << 30
	s.conn.PgConn().Frontend().SetMaxBodyLen(int(min(max(memory/2, least), most)))
}

func (s *source) describe(ctx context.Context, request storage.Request) (list, storage.Header, error) {
	l, header := list{sql: request.Relation}, storage.Header{Origin: "the query of " + request.Flag}
	table, found, err := findRelation(ctx, s.conn, request.Relation)
	switch {
	case err != nil:
		return l, header, err
	case found:
		l.table, l.sql = table.sql, "SELECT * FROM "+table.sql
		header.Origin = fmt.Sprintf("table %q", request.Relation)
	case request.Relation == "":
		return l, header, fault.Input("%s must name a table, a view or a query", request.Flag)
	case !queryStart.MatchString(request.Relation):
		return l, header, missingRelation(ctx, s.conn, request.Flag, request.Relation)
	}

	// The server refuses to describe more than one statement.
	statement, err := s.conn.PgConn().Prepare(ctx, "", l.sql, nil)
	if err != nil {
		return l, header, fmt.Errorf("%s: %w", header.Origin, err)
	}
	if len(statement.Fields) == 0 || len(statement.ParamOIDs) > 0 {
		return l, header, fault.Input("%s must return columns and take no parameters", header.Origin)
	}
	for _, column := range statement.Fields {
		t, err := s.typeOf(ctx, column)
		if err != nil {
			return l, header, err
		}
		l.names, l.types = append(l.names, column.Name), append(l.types, t)
		header.Columns = append(header.Columns, storage.Field{Name: column.Name, Type: t.keyType()})
	}
	return l, header, nil
}

// typeOf returns a column's type. For a table's column it asks the catalogue, because
// the description of a query's rows gives a domain's base type instead of the domain.
func (s *source) typeOf(ctx context.Context, column pgconn.FieldDescription) (sqlType, error) {
	oid, modifier := column.DataTypeOID, column.TypeModifier
	if column.TableOID != 0 && int16(column.TableAttributeNumber) > 0 {
		err := s.conn.QueryRow(ctx, "SELECT atttypid, atttypmod FROM pg_attribute WHERE attrelid = $1 AND attnum = $2",
			int64(column.TableOID), int64(column.TableAttributeNumber)).Scan(&oid, &modifier)
		if err != nil {
			return sqlType{}, err
		}
	}
	return describeType(ctx, s.conn, oid, modifier)
}

// project narrows a list to the wanted columns. For a table it selects only those, so
// that the others are not sent and need no SELECT privilege.
func (l list) project(wanted []int) list {
	if l.table == "" {
		l.wanted = wanted
		return l
	}
	var kept list
	for i, position := range wanted {
		kept.names = append(kept.names, quote(l.names[position]))
		kept.types = append(kept.types, l.types[position])
		kept.wanted = append(kept.wanted, i)
	}
	kept.sql = "SELECT " + strings.Join(kept.names, ", ") + " FROM " + l.table
	return kept
}

type rowFunc func(number int64, values []storage.Value) error

func (s *source) stream(ctx context.Context, l list, receive rowFunc) error {
	decoders, formats := make([]decoder, len(l.types)), make([]int16, len(l.types))
	for i, t := range l.types {
		if slices.Contains(l.wanted, i) {
			decoders[i], formats[i] = decoderFor(t)
		}
	}
	queryCtx, cancel := context.WithCancel(ctx)
	defer cancel()
	rows := s.conn.PgConn().ExecParams(queryCtx, l.sql, nil, nil, nil, formats)
	values := make([]storage.Value, len(l.wanted))
	for number := int64(1); rows.NextRow(); number++ {
		cells := rows.Values()
		for i, position := range l.wanted {
			if cell := cells[position]; cell == nil {
				values[i] = storage.Value{}
			} else {
				decoders[position](cell, &values[i])
			}
		}
		if err := receive(number, values); err != nil {
			cancel()
			_, _ = rows.Close() // It reports the cancellation.
			return err
		}
	}
	_, err := rows.Close()
	return err
}
