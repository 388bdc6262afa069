package files

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// A decompressor keeps a window of its recent output in memory. The window size that a
// file declares at its start is reserved from the budget. Later frames or blocks may
// declare a larger one, up to the memory that is left.
const (
	maxWindow   = 1 << 30
	usualWindow = 8 << 20
	bzip2Window = 4 << 20
)

func (c *content) reserveWindow(bytes int64) error {
	return c.budget.Reserve(min(bytes, maxWindow), "unpacking "+c.origin, "unpack it first")
}

func (c *content) largestWindow() int64 { return min(c.budget.MemoryLeft(), maxWindow) }

func isWindowTooLarge(err error) bool {
	_, ofXZ := errors.AsType[*lzma.ErrDictSize](err)
	return ofXZ || errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded)
}

func (c *content) openZstd(magic []byte) (io.Reader, error) {
	window, largest := uint64(usualWindow), max(c.largestWindow(), zstd.MinWindowSize)
	if header := new(zstd.Header); header.Decode(magic) == nil && !header.Skippable {
		if window = header.WindowSize; header.SingleSegment {
			window = header.FrameContentSize
		}
	}
	if err := c.reserveWindow(int64(min(window, maxWindow))); err != nil {
		return nil, err
	}
	inner, err := zstd.NewReader(c.stream, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(largest)))
	if err == nil {
		c.onClose(inner.Close)
	}
	return inner, c.damagedError(err)
}

func (c *content) openXZ(magic []byte) (io.Reader, error) {
	largest := max(c.largestWindow(), lzma.MinDictCap)
	if err := c.reserveWindow(xzWindow(magic)); err != nil {
		return nil, err
	}
	inner, err := xz.ReaderConfig{DictCap: int(largest)}.NewReader(c.stream)
	return inner, c.damagedError(err)
}

// xzWindow reads the dictionary's size from the header of the first block. It
// returns 0 if there is none to read, which the decompressor will then report.
func xzWindow(magic []byte) int64 {
	const blockFlags, lzma2 = 13, "\x21\x01"
	if len(magic) <= blockFlags {
		return 0
	}
	filter := magic[blockFlags+1:]
	for _, hasSize := range []byte{0x40, 0x80} {
		if _, length := binary.Uvarint(filter); magic[blockFlags]&hasSize != 0 && length > 0 {
			filter = filter[length:]
		}
	}
	if len(filter) <= len(lzma2) || string(filter[:len(lzma2)]) != lzma2 {
		return 0
	}
	size, _ := lzma.DecodeDictCap(filter[len(lzma2)])
	return size
}
