package files

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

const (
	maxLineLength = 16 << 20
	blockSize     = 256 << 10
	// The last lookaheadBytes of each read are left for the next block. That way the
	// file's last row falls in a block that is known to be the last, where a trailer can
	// be recognised.
	lookaheadBytes = 256
	// endOfFileMark is the Ctrl-Z that DOS tools put last.
	endOfFileMark = "\x1a"
)

// lineReader splits text at LF, CRLF or CR. It reads blocks of whole lines, and checks
// the encoding and looks for special characters once per block rather than once per
// line.
type lineReader struct {
	ctx     context.Context
	origin  string
	from    io.Reader
	charset charset
	// buffer holds the current block followed by partial, which is the start of the next.
	buffer, partial []byte
	// reserved is the amount of text, beyond one block, for which memory has been reserved
	// from budget.
	budget   storage.Budget
	reserved int

	// rest is the part of the block that has not been returned.
	rest             []byte
	hasCR, hasLF     bool
	hasSpace, hasTab bool
	mayHaveQuotes    bool

	// number and ending belong to the line returned last.
	number int64
	ending string
	// err is io.EOF once all is read.
	err error
}

// newBlockReader returns a reader of one block that is already UTF-8. number is that of
// the line before the block.
func newBlockReader(origin string, block []byte, number int64) *lineReader {
	l := &lineReader{origin: origin, number: number, err: io.EOF}
	l.setBlock(block)
	return l
}

func (l *lineReader) setBlock(block []byte) {
	l.rest = block
	l.hasCR, l.hasLF = bytes.IndexByte(block, '\r') >= 0, bytes.IndexByte(block, '\n') >= 0
	l.hasSpace, l.hasTab = bytes.IndexByte(block, ' ') >= 0, bytes.IndexByte(block, '\t') >= 0
	l.mayHaveQuotes = bytes.IndexByte(block, '"') >= 0
}

// failure returns the error that ended the lines early, if any did.
func (l *lineReader) failure() error {
	if errors.Is(l.err, io.EOF) {
		return nil
	}
	return l.err
}

// next returns a line, which is valid until the following call.
func (l *lineReader) next() (line []byte, found bool) {
	if len(l.rest) == 0 && !l.readBlock() {
		return nil, false
	}
	var end int
	switch {
	case !l.hasCR:
		end = bytes.IndexByte(l.rest, '\n')
	case !l.hasLF:
		end = bytes.IndexByte(l.rest, '\r')
	default:
		end = indexEither(l.rest, '\n', '\r')
	}
	switch {
	case end < 0:
		end, l.ending = len(l.rest), ""
	case l.rest[end] == '\n':
		l.ending = "\n"
	case end+1 < len(l.rest) && l.rest[end+1] == '\n':
		l.ending = "\r\n"
	default:
		l.ending = "\r"
	}
	line, l.rest = l.rest[:end], l.rest[end+len(l.ending):]
	l.number++
	return line, true
}

// indexEither finds the first of two bytes. It looks through a short stretch at a
// time, as one of them may be far off.
func indexEither(text []byte, a, b byte) int {
	const window = 64
	for start := 0; start < len(text); start += window {
		near := text[start:min(start+window, len(text))]
		at := bytes.IndexByte(near, a)
		if at >= 0 {
			near = near[:at]
		}
		if earlier := bytes.IndexByte(near, b); earlier >= 0 {
			at = earlier
		}
		if at >= 0 {
			return start + at
		}
	}
	return -1
}

// nextRow is like next, for a line that starts a row. It strips byte order marks, since
// concatenated files have one at the start of each part.
func (l *lineReader) nextRow() (line []byte, found bool) {
	line, found = l.next()
	for len(line) >= len(byteOrderMark) && string(line[:len(byteOrderMark)]) == byteOrderMark {
		line = line[len(byteOrderMark):]
	}
	return line, found
}

// isAtLastRow reports whether only blank lines and comments are left.
func (l *lineReader) isAtLastRow() bool {
	if l.err == nil {
		return false
	}
	ahead := *l
	return firstLine(&ahead, isDefiniteComment) == nil
}

// peek returns a second reader of the lines left in the block.
func (l *lineReader) peek() *lineReader {
	if len(l.rest) == 0 {
		l.readBlock()
	}
	return newBlockReader(l.origin, l.rest, l.number)
}

// extend adds the next block to what is left of this one, and reports whether there was one.
func (l *lineReader) extend() bool {
	if l.err == nil {
		l.err = l.reserveMemory(len(l.rest))
	}
	left := slices.Clone(l.rest)
	number := l.number
	l.number += countLines(l.rest)
	more := l.readBlock()
	if l.number = number; more {
		l.setBlock(append(left, l.rest...))
	} else {
		l.setBlock(left)
	}
	return more
}

// reserveMemory reserves memory for the bytes of text that stay in memory while another
// block is read.
func (l *lineReader) reserveMemory(retained int) error {
	const copies = 6 // in growing buffers, and in the sample of each dialect that is tried
	more := retained - blockSize - l.reserved
	if more <= 0 {
		return nil
	}
	l.reserved += more
	return l.budget.Reserve(copies*int64(more), "holding the long lines of "+l.origin, "check that it has a row on each line")
}

func countLines(text []byte) int64 {
	return int64(bytes.Count(text, []byte("\n")) + bytes.Count(text, []byte("\r")) - bytes.Count(text, []byte("\r\n")))
}

func (l *lineReader) readBlock() bool {
	if l.err != nil {
		return false
	}
	l.buffer = append(l.buffer[:0], l.partial...)
	end := 0
	for end == 0 && l.err == nil {
		if l.err = cmp.Or(l.ctx.Err(), l.reserveMemory(len(l.buffer))); len(l.buffer) > maxLineLength {
			l.err = lineError(l.origin, l.number+1, "it is longer than the limit of %s; is this a list with a row on each line?", humanize.IBytes(maxLineLength))
		}
		if l.err != nil {
			return false
		}
		filled := len(l.buffer)
		l.buffer = slices.Grow(l.buffer, blockSize)
		var n int
		n, l.err = readFully(l.from, l.buffer[filled:filled+blockSize])
		l.buffer = l.buffer[:filled+n]
		searched := max(filled-lookaheadBytes, 0)
		if at := bytes.LastIndexAny(l.buffer[searched:max(len(l.buffer)-lookaheadBytes, searched)], "\r\n"); at >= 0 {
			end = searched + at + 1 + oneIf(bytes.HasPrefix(l.buffer[searched+at:], []byte("\r\n")))
		}
	}
	if l.failure() != nil {
		return false
	}
	block := l.buffer[:end]
	if l.partial = l.buffer[end:]; l.err != nil {
		block = bytes.TrimSuffix(l.buffer, []byte(endOfFileMark))
	}
	text, offset, problem := l.charset.toUTF8(block)
	if problem != "" {
		l.err = fault.Input("%s: line %d %s", l.origin, l.number+1+countLines(block[:offset]), problem)
	}
	l.setBlock(text)
	return len(text) > 0
}
