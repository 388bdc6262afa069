package files

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"errors"
	"io"
	"os"
	"regexp"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/klauspost/compress/gzip"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// A compressed file may grow to freeExpansion bytes, or to maxExpansion times
// its size if that is more. Edge lists shrink some 3 to 30 times.
const (
	freeExpansion = 256 << 20
	maxExpansion  = 200
	maxLayers     = 3
	magicLength   = 512
)

func expansionLimit(packed int64) int64 { return max(freeExpansion, maxExpansion*packed) }

func tooExpanded(origin string) error {
	return fault.Input("%s unpacks to more than %s and more than %d times its size, which is the limit; if it is sound, unpack it first",
		origin, humanize.IBytes(freeExpansion), maxExpansion)
}

type contentKind int

const (
	textContent contentKind = iota
	parquetContent
	workbookContent
)

// content is a file with its compression peeled off. Text is a stream; the
// other kinds need the whole at hand.
type content struct {
	origin   string
	budget   storage.Budget
	kind     contentKind
	stream   io.Reader
	whole    *io.SectionReader
	packed   countingReader
	cleanups []func()
}

func (c *content) close() {
	for _, cleanup := range slices.Backward(c.cleanups) {
		cleanup()
	}
}

func (c *content) onClose(cleanup func()) { c.cleanups = append(c.cleanups, cleanup) }

func (s *source) open(ctx context.Context, budget storage.Budget) (*content, error) {
	if s.drained {
		return nil, fault.Input("%s can be read only once; put one of the lists in a file", s.origin)
	}
	c, raw := &content{origin: s.origin, budget: budget}, s.stdin
	if s.path != standard {
		file, err := os.Open(s.path)
		if err != nil {
			return nil, s.cannotOpen(err)
		}
		c.onClose(func() { _ = file.Close() })
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			c.whole = io.NewSectionReader(file, 0, info.Size())
		}
		raw = file
	}
	if c.whole == nil {
		// A pipe may stall for ever, so nobody waits for the goroutine that reads it.
		s.drained = true
		ahead := newReadAhead(ctx, raw)
		c.onClose(ahead.cancel)
		raw = ahead
	}
	c.packed.Reader, c.stream = raw, &c.packed
	if err := c.peel(ctx); err != nil {
		c.close()
		return nil, err
	}
	return c, nil
}

var (
	bzip2Magic = regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`)

	// foreignFormats names what people may hand over by mistake.
	foreignFormats = []struct {
		offset        int
		magic, advice string
	}{
		{257, "ustar", "a tar archive; unpack it and name the file inside"},
		{0, "\xd0\xcf\x11\xe0", "an old or password-protected Excel workbook; save it as plain .xlsx or as CSV"},
		{0, "SQLite format 3\x00", "a SQLite database; give it uncompressed, by its path, to --from"},
		{0, "7z\xbc\xaf", "a 7-Zip archive; unpack it first"},
		{0, "Rar!\x1a", "a RAR archive; unpack it first"},
		{0, "\x04\x22\x4d\x18", "compressed with LZ4; unpack it first"},
		{0, "ARROW1\x00", "an Arrow file; save it as Parquet"},
		{0, "%PDF-", "a PDF document; export the list as CSV"},
	}
)

func (c *content) peel(ctx context.Context) error {
	for layer := range maxLayers + 1 {
		buffered := bufio.NewReaderSize(c.stream, 1<<16)
		c.stream = buffered
		magic, err := buffered.Peek(magicLength)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		inner, err := c.unwrap(ctx, magic)
		if err != nil {
			return err
		}
		if inner == nil {
			if layer > 0 && c.kind == textContent {
				ahead := newReadAhead(ctx, c.stream)
				c.onClose(ahead.stop)
				c.stream = ahead
			}
			return nil
		}
		c.stream, c.whole = &unpacker{content: c, from: inner}, nil
	}
	return fault.Input("%s is compressed more than %d times over, which is the limit; unpack it first", c.origin, maxLayers)
}

// unwrap returns what is inside the outermost layer, or nil if there is none.
func (c *content) unwrap(ctx context.Context, magic []byte) (io.Reader, error) {
	starts := func(prefix string) bool { return bytes.HasPrefix(magic, []byte(prefix)) }
	switch {
	case starts("\x1f\x8b"):
		inner, err := gzip.NewReader(c.stream)
		return inner, c.damaged(err)
	case bzip2Magic.Match(magic):
		return bzip2.NewReader(c.stream), c.reserveWindow(bzip2Window)
	case starts("\xfd7zXZ\x00"):
		return c.openXZ(magic)
	case starts("\x28\xb5\x2f\xfd"), starts("\x50\x2a\x4d\x18"):
		return c.openZstd(magic)
	case starts("PK\x03\x04"), starts("PK\x05\x06"):
		return c.unzip(ctx)
	case starts("PAR1") && bytes.ContainsAny(magic, "\x00\x15"):
		c.kind = parquetContent
		return nil, c.spool()
	}
	for _, format := range foreignFormats {
		if bytes.HasPrefix(magic[min(format.offset, len(magic)):], []byte(format.magic)) && (format.offset == 0 || bytes.IndexByte(magic, 0) >= 0) {
			return nil, fault.Input("%s is %s", c.origin, format.advice)
		}
	}
	return nil, nil
}

func (c *content) damaged(err error) error { return damaged(c.origin, err) }

func damaged(origin string, err error) error {
	if err == nil || errors.Is(err, fault.ErrInput) {
		return err
	}
	return fault.Input("%s is damaged or cut short (%.200q); fetch or export it again", origin, err.Error())
}

// unpacker holds a decompressor to the limit, and words its errors.
type unpacker struct {
	*content
	from io.Reader
	size int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.from.Read(p)
	if u.size += int64(n); u.size > expansionLimit(u.packed.count.Load()) {
		return 0, tooExpanded(u.origin)
	}
	if err == io.EOF { // a wrapped EOF is a stream cut short
		return n, err
	}
	if outgrowsWindow(err) {
		return n, fault.Input("%s was packed with a window larger than --max-memory leaves, or than the limit of %s; unpack it first",
			u.origin, humanize.IBytes(maxWindow))
	}
	return n, u.damaged(err)
}
