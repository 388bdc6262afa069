package files

import (
	"context"
	"io"
	"sync/atomic"
)

type countingReader struct {
	io.Reader
	count atomic.Int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.count.Add(int64(n))
	return n, err
}

// readAhead reads in a goroutine of its own, so that decompression overlaps
// parsing, and a stalled pipe cannot keep a cancelled run waiting.
type readAhead struct {
	ctx    context.Context
	cancel context.CancelFunc
	// Buffers circulate between the goroutine, which fills them, and Read, which empties
	// them.
	filled, emptied chan []byte
	// err is set before filled is closed.
	err           error
	current, rest []byte
}

const (
	aheadBuffers    = 8
	aheadBufferSize = 128 << 10
)

func newReadAhead(ctx context.Context, from io.Reader) *readAhead {
	r := &readAhead{filled: make(chan []byte, aheadBuffers), emptied: make(chan []byte, aheadBuffers)}
	r.ctx, r.cancel = context.WithCancel(ctx)
	for range aheadBuffers {
		r.emptied <- nil
	}
	go r.fill(from)
	return r
}

func (r *readAhead) fill(from io.Reader) {
	defer close(r.filled)
	for r.err == nil {
		select {
		case buffer := <-r.emptied:
			if buffer == nil {
				buffer = make([]byte, aheadBufferSize)
			}
			var n int
			n, r.err = readFully(from, buffer[:aheadBufferSize])
			r.filled <- buffer[:n]
		case <-r.ctx.Done():
			r.err = r.ctx.Err()
		}
	}
}

func (r *readAhead) Read(p []byte) (int, error) {
	for len(r.rest) == 0 {
		if r.current != nil {
			r.emptied <- r.current
			r.current = nil
		}
		select {
		case buffer, more := <-r.filled:
			if !more {
				return 0, r.err
			}
			r.current, r.rest = buffer, buffer
		case <-r.ctx.Done():
			return 0, r.ctx.Err()
		}
	}
	n := copy(p, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}

// stop cancels the goroutine, and waits until it no longer uses the underlying reader.
func (r *readAhead) stop() {
	r.cancel()
	for range r.filled {
		continue
	}
}

// readFully is like [io.ReadFull], but returns the reader's own error. The caller can
// then tell the end of the input from a truncated stream.
func readFully(from io.Reader, buffer []byte) (n int, err error) {
	for n < len(buffer) && err == nil {
		var more int
		more, err = from.Read(buffer[n:])
		n += more
	}
	return n, err
}
