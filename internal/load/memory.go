package load

import (
	"cmp"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

var _ storage.Budget = (*scan)(nil)

// Reserve counts a source's buffers against the limit of memory until its scan ends.
func (s *scan) Reserve(bytes int64, purpose, remedy string) error {
	if s.buffers += bytes; s.MemoryLeft() >= 0 {
		return nil
	}
	return fault.Input("%s needs %s; raise --max-memory, or %s", purpose, s.shortage(), remedy)
}

// MemoryLeft returns how many more bytes the limit allows.
func (s *scan) MemoryLeft() int64 { return cmp.Or(s.opts.MaxMemory, math.MaxInt64) - s.memory() }

func (s *scan) memory() int64 { return s.opts.HeldMemory + s.used + s.buffers }

// checkMemory records how many bytes the rows read so far take, and returns an error if
// the total is then over the limit.
func (s *scan) checkMemory(bytes int64, what string) error {
	if s.used = bytes; s.MemoryLeft() >= 0 {
		return nil
	}
	if s.buffers > 0 {
		what += ", with the source's buffers,"
	}
	return fault.Input("%s is too large: %s already need %s; raise --max-memory or read fewer rows", s.origin, what, s.shortage())
}

func (s *scan) shortage() string {
	needed, limit := humanize.IBytes(uint64(s.memory())), humanize.IBytes(uint64(s.opts.MaxMemory))
	if needed == limit {
		return "more memory than the limit of " + limit
	}
	return needed + " of memory, and the limit is " + limit
}
