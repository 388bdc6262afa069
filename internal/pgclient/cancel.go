package pgclient

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgconn/ctxwatch"
)

const (
	// CancelDelay lets a short statement end by itself.
	CancelDelay = 150 * time.Millisecond
	// cancelTimeout is how long a statement gets to stop before its connection is given up.
	cancelTimeout = time.Second
)

// canceller stops the statement on the server when its context ends.
//
// The driver has such a handler, but that one hangs up on a cancel request as
// soon as the statement ends, which crashes PgBouncer 1.18 and 1.19. This one
// sees each request through. It also repeats them, since the server ignores
// one that arrives before the statement does.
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
			_ = c.conn.CancelRequest(ctx) // The deadline ends the statement otherwise.
			cancel()
		}
	}()
}

func (c *canceller) HandleUnwatchAfterCancel() {
	close(c.ended)
	// A request still under way could hit the connection's next statement.
	select {
	case <-c.stopped:
	case <-time.After(time.Until(c.deadline)):
	}
	_ = c.conn.Conn().SetDeadline(time.Time{})
}
