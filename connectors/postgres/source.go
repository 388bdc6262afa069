package postgres

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
)

// source reads every list in one read-only transaction.
type source struct {
	conn *pgx.Conn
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
	return &source{conn: conn}, nil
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
	role   storage.Role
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
		l.role = request.Role
		s.limitRowSize(storage.BudgetOf(into).MemoryLeft())
		err = s.stream(ctx, l, into)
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

func (s *source) stream(ctx context.Context, l list, into storage.Receiver) error {
	decoders, formats := make([]decoder, len(l.types)), make([]int16, len(l.types))
	for i, t := range l.types {
		if place := slices.Index(l.wanted, i); place >= 0 {
			decoders[i], formats[i] = decoderFor(t, storage.UseOf(into, l.role, place))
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
		if err := into.Row(number, values); err != nil {
			cancel()
			_, _ = rows.Close() // It reports the cancellation.
			return err
		}
	}
	_, err := rows.Close()
	return err
}
