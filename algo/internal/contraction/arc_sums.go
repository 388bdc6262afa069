package contraction

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/pathsum"
)

// ArcSums holds, for each arc of a hierarchy, the sums of the original arcs that it stands
// for. A path's sums then need no unpacking.
type ArcSums[W graph.Length] struct {
	hierarchy *Hierarchy[W]
	// up and down have an item for each arc of the hierarchy's lists of that name. They differ
	// even if the lists do not, since an edge may have other numbers on the way back.
	up, down pathsum.Table
	// count is the number of sums. If any arc is weightless, width is one more, and the last
	// number counts such arcs.
	count, width int
}

// NewArcSums adds up the arcs of each shortcut. An arc is weightless if its weight is at most
// the given one.
func (h *Hierarchy[W]) NewArcSums(ctx context.Context, of *algo.Sums, weightless W) (*ArcSums[W], error) {
	const ranksPerCheck = 1 << 12
	s := &ArcSums[W]{hierarchy: h, count: of.Count, width: of.Count}
	isWeightless := func(a arc[W]) bool { return a.weight <= weightless }
	if slices.ContainsFunc(h.up.arcs, isWeightless) || slices.ContainsFunc(h.down.arcs, isWeightless) {
		s.width++
	}
	s.up, s.down = pathsum.NewTable(len(h.up.arcs), s.width), pathsum.NewTable(len(h.down.arcs), s.width)
	// Adding in place would read each new page of memory before writing it, which costs two faults.
	sums := make([]int64, s.width)
	sumsOf := func(tail, head int32, a arc[W]) []int64 {
		if a.via != original {
			second := s.of(a.via, head)
			for i, first := range s.of(tail, a.via) {
				sums[i] = first + second[i]
			}
			return sums
		}
		clear(sums)
		if of.AddArc(sums[:s.count], h.nodeAt[tail], h.nodeAt[head]); isWeightless(a) {
			sums[s.count] = 1
		}
		return sums
	}
	// Both halves of a shortcut are stored at the node that it bypasses, which is less important.
	for rank := int32(len(h.nodeAt)) - 1; rank >= 0; rank-- {
		for i, a := range h.up.of(rank) {
			copy(s.up.Of(h.up.offsets[rank]+i), sumsOf(rank, a.other, a))
		}
		for i, a := range h.down.of(rank) {
			copy(s.down.Of(h.down.offsets[rank]+i), sumsOf(a.other, rank, a))
		}
		if rank%ranksPerCheck == 0 && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
	}
	return s, nil
}

// of returns the sums of the arc that [Hierarchy.unpack] takes between two ranks.
func (s *ArcSums[W]) of(tail, head int32) []int64 {
	if head < tail {
		return s.up.Of(s.hierarchy.up.position(tail, head))
	}
	return s.down.Of(s.hierarchy.down.position(head, tail))
}

func (a *adjacency[W]) position(rank, other int32) int {
	return a.offsets[rank] + slices.IndexFunc(a.of(rank), func(found arc[W]) bool { return found.other == other })
}
