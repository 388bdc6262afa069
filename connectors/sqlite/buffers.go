package sqlite

import "fmt"

// buffers is the memory that a store may take, in bytes. Half goes to the page
// cache, and the rest to the loads on their way or, after them, to an index's sort.
type buffers int64

// More than the most makes no write faster, and the least is what SQLite's sort takes anyway.
const (
	minBuffers buffers = 4 << 20
	maxBuffers buffers = 64 << 20
)

// buffersWithin takes an eighth of the process's limit, which is 0 if there is none.
func buffersWithin(maxMemory int64) buffers {
	if maxMemory == 0 {
		return maxBuffers
	}
	return min(max(buffers(maxMemory/8), minBuffers), maxBuffers)
}

// cachePragma also bounds a sort, which spills to a file at the cache's size. The
// driver rounds a page and its header up to a power of two, so the cache takes
// twice what it is told.
func (b buffers) cachePragma() string { return fmt.Sprintf("cache_size(-%d)", b/4/1024) }

// isFull reports whether a load must be written. Two loads exist at a time.
func (b buffers) isFull(l *insertBatch) bool {
	const bytesPerValue = 32 // an interface, what it points to, and spare capacity
	return buffers(l.bytes+bytesPerValue*l.count) >= b/8
}
