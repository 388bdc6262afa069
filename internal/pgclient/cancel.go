package pgclient

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgconn/ctxwatch"
)

const (
	// CancelDelay is the wait before each cancel request. It gives a short statement
	// time to end by itself.
	CancelDelay = 150 * time.Millisecond
	// cancelTimeout is how long a statement has to stop before its connection is
	// abandoned.
	cancelTimeout = time.Second
)

// canceller stops a statement on the server when the statement's context ends.
//
// The driver has a handler for this too, but it closes the connection of a cancel
// request as soon as the statement ends, which crashes PgBouncer 1.18 and 1.19. This
// one lets each request complete. It also repeats the request, because the server
// ignores one that arrives before the statement does.
type canceller struct {
	conn           *pgconn.PgConn
	deadline       time.Time
	ended, stopped chan struct{}
}

func newCanceller(conn *pgconn.PgConn) ctxwatch.Handler { return &canceller{conn: conn} }

func (c *canceller) HandleCancel(context.Context) {
	ended, stopped := make(chan struct{}), make(chan struct{})
	c.deadline, c.ended, c.stopped = time.Now().Add(cancelTimeout), ended, stopped
	_ = c.conn.Conn().SetDeadline(c.deadline) // It fails only on a closed connection.
	go func() {
		defer close(stopped)
		for {
			select {
			case <-ended:
				return
			case <-time.After(CancelDelay):
			}
			ctx, cancel := context.WithTimeout(context.Background(), connectTimeout)
			_ = c.conn.CancelRequest(ctx) // If this fails, the deadline ends the statement.
			cancel()
		}
	}()
}

func (c *canceller) HandleUnwatchAfterCancel() {
	close(c.ended)
	// Wait for a request that is in flight, or it could cancel the connection's next
	// statement.
	select {
	case <-c.stopped:
	case <-time.After(time.Until(c.deadline)):
	}
	_ = c.conn.Conn().SetDeadline(time.Time{})
}
