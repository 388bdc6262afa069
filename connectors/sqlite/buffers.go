package sqlite

import "fmt"

// buffers is the memory that a store may use, in bytes. Half goes to the page cache.
// The rest holds the rows that wait to be inserted and, once they are all in, the sort
// that builds an index.
type buffers int64

// More than maxBuffers makes writing no faster. SQLite's sort takes minBuffers in any
// case.
const (
	minBuffers buffers = 4 << 20
	maxBuffers buffers = 64 << 20
)

// buffersWithin returns an eighth of the process's memory limit, kept within the
// bounds above. A maxMemory of 0 means no limit.
func buffersWithin(maxMemory int64) buffers {
	if maxMemory == 0 {
		return maxBuffers
	}
	return min(max(buffers(maxMemory/8), minBuffers), maxBuffers)
}

// cachePragma sets the size of the page cache. That also bounds a sort, which spills
// to a file at the same size. It asks for a quarter of the memory in order to use
// half, because the driver rounds a page plus its header up to a power of two.
func (b buffers) cachePragma() string { return fmt.Sprintf("cache_size(-%d)", b/4/1024) }

// isFull reports whether a batch is large enough to be written. Two batches exist at a
// time: one being filled, and one being inserted.
func (b buffers) isFull(l *insertBatch) bool {
	const bytesPerValue = 32 // an interface, what it points to, and spare capacity
	return buffers(l.bytes+bytesPerValue*l.count) >= b/8
}
