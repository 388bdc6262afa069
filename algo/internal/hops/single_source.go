package hops

import (
	"slices"

	"github.com/graphdist/graphdist/algo/internal/kernel"
)

// singleSourceBFS is the scratch space for searching from one source at a time.
type singleSourceBFS[T Count] struct {
	Task[T]
	queue []int32
	// Each shortcut has its length in the high 32 bits and its node in the low
	// ones, so that they sort by length.
	shortcuts []uint64
}

func (s *singleSourceBFS[T]) fill(row []T, source int32) {
	none := kernel.None[T]()
	kernel.Fill(row, none)
	offsets, heads := s.Graph.CSR()
	queue, shortcuts := s.queue[:0], s.shortcutsFrom(source)
	for level, begin := T(0), 0; begin < len(queue) || len(shortcuts) > 0; level++ {
		if begin == len(queue) {
			level = T(shortcuts[0] >> 32)
		}
		for ; len(shortcuts) > 0 && T(shortcuts[0]>>32) == level; shortcuts = shortcuts[1:] {
			if node := int32(shortcuts[0]); row[node] == none {
				row[node], queue = level, append(queue, node)
			}
		}
		if level == s.Horizon {
			break
		}
		frontier := queue[begin:]
		begin = len(queue)
		for _, node := range frontier {
			for _, head := range heads[offsets[node]:offsets[node+1]] {
				if row[head] == none {
					row[head], queue = level+1, append(queue, head)
				}
			}
		}
	}
	s.queue = queue
}

// shortcutsFrom returns the source's shortcuts, shortest first. They include one of
// length 0 to the source itself.
func (s *singleSourceBFS[T]) shortcutsFrom(source int32) []uint64 {
	s.shortcuts = append(s.shortcuts[:0], uint64(source))
	if s.Seeds != nil {
		for i, node := range s.Seeds.Sources {
			if length := s.Seeds.Row(i)[source]; length <= s.Horizon {
				s.shortcuts = append(s.shortcuts, uint64(length)<<32|uint64(node))
			}
		}
	}
	slices.Sort(s.shortcuts)
	return s.shortcuts
}
