package sqlite

import (
	"context"
	"database/sql"
	sqldriver "database/sql/driver"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	driver "modernc.org/sqlite"
)

// visitor takes a row. Its values, text too, are valid only during the call.
type visitor func(values []sqldriver.Value) error

// visitors holds the visitor of each running stream. Its keys are IDs that lastStream
// counts out.
var (
	visitors   sync.Map
	lastStream atomic.Int64
)

func init() {
	driver.MustRegisterFunction("graphdist_visit", &driver.FunctionImpl{
		NArgs:        -1,
		VolatileArgs: true,
		Scalar: func(_ *driver.FunctionContext, args []sqldriver.Value) (sqldriver.Value, error) {
			if len(args) > 0 {
				if visit, ok := visitors.Load(args[0]); ok {
					return nil, visit.(visitor)(args[1:])
				}
			}
			return nil, errors.New("graphdist_visit is for graphdist's own use")
		},
	})
}

// stream calls visit for each row of a query, with the columns at the wanted
// positions.
//
// The rows are passed to a SQL function, so the whole query is a single step of one
// statement. Reading them as sql.Rows has two drawbacks. The query could not be
// cancelled while it searches for the next row, however long that takes. And the
// driver would convert text in a DATE column to times.
func stream(ctx context.Context, tx *sql.Tx, query string, args []any, columns int, wanted []int, visit visitor) error {
	var visitErr error
	id := lastStream.Add(1)
	visitors.Store(id, visitor(func(values []sqldriver.Value) error {
		visitErr = visit(values)
		return visitErr
	}))
	defer visitors.Delete(id)

	names, arguments := make([]string, columns), []string{fmt.Sprint(id)}
	for i := range names {
		names[i] = fmt.Sprint("c", i)
	}
	for _, position := range wanted {
		arguments = append(arguments, names[position])
	}
	_, err := tx.ExecContext(ctx, fmt.Sprintf(
		"WITH graphdist_list (%s) AS (SELECT * FROM (%s)) SELECT count(graphdist_visit(%s)) FROM graphdist_list",
		strings.Join(names, ", "), query, strings.Join(arguments, ", ")), args...)
	if visitErr != nil {
		return visitErr
	}
	return err
}
