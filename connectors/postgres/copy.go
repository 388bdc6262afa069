package postgres

import (
	"context"
	"io"

	"github.com/jackc/pgx/v5"
)

// A copier holds up to 16 MB, so that computing and storing seldom wait for each other.
const (
	copyBufferBytes = 256 << 10
	copyBuffers     = 64
)

// copier feeds one COPY from a goroutine of its own. Callers append to buffer, and
// call sendIfFull after each row.
type copier struct {
	buffer      []byte
	full, spare chan []byte
	cancel      context.CancelFunc
	// err is set once done is closed.
	done chan struct{}
	err  error
}

// startCopy starts a COPY FREEZE into a table that the connection's transaction has
// created. Frozen rows are visible to every snapshot. Without that, a reader whose
// transaction began before the switch would find the new result empty.
func startCopy(conn *pgx.Conn, table string) *copier {
	// The COPY lasts longer than any one call, so it cannot use a call's context.
	ctx, cancel := context.WithCancel(context.Background())
	c := &copier{
		buffer: []byte(copyHeader),
		full:   make(chan []byte, copyBuffers), spare: make(chan []byte, copyBuffers+2),
		cancel: cancel, done: make(chan struct{}),
	}
	go func() {
		defer close(c.done)
		defer cancel()
		reader := &copyReader{full: c.full, spare: c.spare, stop: ctx.Done()}
		_, c.err = conn.PgConn().CopyFrom(ctx, reader, "COPY "+table+" FROM STDIN (FORMAT binary, FREEZE)")
	}()
	return c
}

func (c *copier) sendIfFull(ctx context.Context) error {
	if len(c.buffer) < copyBufferBytes {
		return nil
	}
	return c.send(ctx)
}

func (c *copier) send(ctx context.Context) error {
	select {
	case c.full <- c.buffer:
	case <-c.done:
		return c.err
	case <-ctx.Done():
		return ctx.Err()
	}
	select {
	case c.buffer = <-c.spare:
	default:
		c.buffer = make([]byte, 0, copyBufferBytes+copyBufferBytes/8)
	}
	return nil
}

// finish waits until the server has every row.
func (c *copier) finish(ctx context.Context) error {
	c.buffer = append(c.buffer, copyTrailer...)
	if err := c.send(ctx); err != nil {
		return err
	}
	close(c.full)
	select {
	case <-c.done:
		return c.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// abort ends the COPY if it is still going, and frees the connection.
func (c *copier) abort() {
	c.cancel()
	<-c.done
}

// copyReader is the io.Reader through which the driver takes a copier's buffers.
type copyReader struct {
	full   <-chan []byte
	spare  chan<- []byte
	stop   <-chan struct{}
	buffer []byte
	read   int
}

func (f *copyReader) Read(to []byte) (int, error) {
	if f.read == len(f.buffer) {
		if f.buffer != nil {
			f.spare <- f.buffer[:0]
		}
		f.buffer, f.read = nil, 0
		select {
		case f.buffer = <-f.full:
		case <-f.stop:
			return 0, context.Canceled
		}
		if f.buffer == nil {
			return 0, io.EOF
		}
	}
	n := copy(to, f.buffer[f.read:])
	f.read += n
	return n, nil
}
