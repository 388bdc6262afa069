package contraction

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/pathsum"
)

// ArcSums holds, for each arc of a hierarchy, the sums of the original arcs that it stands
// for. A path's sums then need no unpacking.
type ArcSums[W graph.Length] struct {
	hierarchy *Hierarchy[W]
	// up and down have an item for each arc of the hierarchy's lists of that name. They differ
	// even if the lists do not, since an edge may have other numbers on the way back.
	up, down pathsum.Table
	// count is the number of sums. One more follows them, which counts the weightless arcs.
	count int
}

// NewArcSums adds up the arcs of each shortcut. An arc is weightless if its weight is at most
// the given one.
func (h *Hierarchy[W]) NewArcSums(ctx context.Context, of *algo.Sums, weightless W, workers int) (*ArcSums[W], error) {
	const ranksPerTask = 1 << 12
	s := &ArcSums[W]{h, pathsum.NewTable(len(h.up.arcs), of.Count+1), pathsum.NewTable(len(h.down.arcs), of.Count+1), of.Count}
	err := parallel.Ranges(ctx, workers, len(h.nodeAt), ranksPerTask, func() func(int, int) error {
		return func(first, end int) error {
			for rank := first; rank < end; rank++ {
				s.eachArc(int32(rank), func(sums []int64, tail, head int32, a arc[W]) {
					if a.via != original {
						return
					}
					if of.AddArc(sums[:s.count], h.nodeAt[tail], h.nodeAt[head]); a.weight <= weightless {
						sums[s.count] = 1
					}
				})
			}
			return nil
		}
	})
	// Both halves of a shortcut are stored at the node that it bypasses, which is less important.
	for rank := int32(len(h.nodeAt)) - 1; rank >= 0 && err == nil; rank-- {
		s.eachArc(rank, func(sums []int64, tail, head int32, a arc[W]) {
			if a.via != original {
				pathsum.Add(sums, s.of(tail, a.via))
				pathsum.Add(sums, s.of(a.via, head))
			}
		})
		if rank%ranksPerTask == 0 {
			err = context.Cause(ctx)
		}
	}
	return s, err
}

// eachArc visits the arcs that are stored at a rank.
func (s *ArcSums[W]) eachArc(rank int32, visit func(sums []int64, tail, head int32, a arc[W])) {
	h := s.hierarchy
	for i, a := range h.up.of(rank) {
		visit(s.up.Of(h.up.offsets[rank]+i), rank, a.other, a)
	}
	for i, a := range h.down.of(rank) {
		visit(s.down.Of(h.down.offsets[rank]+i), a.other, rank, a)
	}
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
