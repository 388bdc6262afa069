package load

import (
	"cmp"
	"math"

	"github.com/graphdist/graphdist/internal/fault"
)

// These methods make every reader a files.Guide. A file cannot always tell its
// header or its dialect without knowing what is looked for in it.

// NamesColumns reports whether the flags or custom would choose one of these names.
func (s *scan) NamesColumns(cells []string) bool {
	return namesColumns(cells, s.list.Request.Role, s.opts)
}

// KnowsKey reports whether a cell is a node of the graph.
func (s *scan) KnowsKey(cell string) bool { return s.knows(textKey([]byte(cell))) }

// ExpectDecimalComma settles numbers such as 1,234 where nothing else does.
func (s *scan) ExpectDecimalComma() { s.decimalComma = true }

// DeclareUndirected overrules --directed, which would lose one way of each edge.
func (s *scan) DeclareUndirected() { s.undirected = true }

// MalformedRow counts or refuses a row that the file could not make sense of.
func (s *scan) MalformedRow(number int64, problem string) error {
	if err := s.countRow(); err != nil {
		return err
	}
	return s.refuse(number, func() string { return " " + problem })
}

// Reserve counts a file's buffers against the limit of memory until its scan ends.
func (s *scan) Reserve(bytes int64, purpose, remedy string) error {
	if s.buffers += bytes; s.MemoryLeft() >= 0 {
		return nil
	}
	return fault.Input("%s needs %s; raise --max-memory, or %s", purpose, s.shortage(), remedy)
}

// MemoryLeft returns how many more bytes the limit allows.
func (s *scan) MemoryLeft() int64 {
	return cmp.Or(s.opts.MaxMemory, math.MaxInt64) - s.used - s.buffers
}
