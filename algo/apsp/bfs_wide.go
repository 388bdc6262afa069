package apsp

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/kernel"
)

func wideSolver[W graph.Length](p *problem[W], memory footprint) *solver {
	out, in := &p.graph.Topology, &p.graph.Reverse().Topology
	twins := findTwins(out)
	blockBytes := twins.mostRows(leadersPerBlock(out.Nodes())) * out.Nodes()
	return &solver{batch: hops.Batch, twins: twins, footprint: memory, newFiller: func() filler {
		return (&wideSearch[W]{problem: p, twins: twins, blockBytes: blockBytes, wide: hops.NewWide(out, in)}).search
	}}
}

// wideSearch is one worker's searches.
type wideSearch[W graph.Length] struct {
	*problem[W]
	twins twins
	// blockBytes is room for the block with most twins.
	blockBytes int
	wide       *hops.Wide
	// leaders are the sources of the last search.
	leaders []int32
	counts  [hops.MostHops + 1]int64
}

// search leaves the distances in their bit planes, which take a fraction of the
// memory of rows. A few rows at a time are written when they can be passed on.
func (s *wideSearch[W]) search(ctx context.Context, first, end int32, out *sheet) error {
	s.leaders = s.twins.leaders(first, end)
	cutShort, err := s.wide.Search(ctx, s.leaders, nil, int(min(s.cutoff, hops.MostHops)))
	if cutShort && s.cutoff > hops.MostHops { // a directed graph can hide a long path from the probe
		return unfencedFiller[uint32](s.problem)(ctx, first, end, out)
	}
	out.reserve(s.blockBytes) // now, while other workers need not wait for it
	out.later = &postponed{everyNth(s.leaders, leadersPerBlock(s.graph.Nodes()), end), s.write}
	return err
}

// leadersPerBlock makes blocks of whole groups that stay in the cache.
func leadersPerBlock(nodes int) int { return max(1, rowsPerBatch(nodes, 2)/hops.Group) * hops.Group }

// write fills a block that starts at the first leader of a group.
func (s *wideSearch[W]) write(_ context.Context, first, end int32, out *sheet) error {
	rows := slices.Collect(slices.Chunk(take[uint8](out), s.graph.Nodes()))
	lane, _ := slices.BinarySearch(s.leaders, first)
	endLane, _ := slices.BinarySearch(s.leaders, end)
	clear(s.counts[:])
	if lane == 0 {
		s.counts = s.wide.Counts
	}
	for group := range slices.Chunk(s.leaders[lane:endLane], hops.Group) {
		led := make([][]uint8, 0, hops.Group)
		for _, leader := range group {
			led = append(led, rows[leader-first])
		}
		s.wide.Write(led, lane)
		for _, leader := range group {
			s.copyToTwins(rows[leader-first:], leader)
		}
		lane += hops.Group
	}
	out.withinCutoff, out.counts = true, s.counts[:]
	return nil
}

// copyToTwins takes the rows of a block from a leader's on.
func (s *wideSearch[W]) copyToTwins(rows [][]uint8, leader int32) {
	copies := int32(0)
	for twin := leader + 1; int(twin-leader) < len(rows) && s.twins.has(twin); twin++ {
		row := rows[twin-leader]
		copy(row, rows[0])
		row[leader], row[twin] = row[twin], 0
		copies++
	}
	if copies == 0 {
		return
	}
	var counts [256]int64
	kernel.CountBytes(&counts, rows[0])
	for distance := 1; distance <= hops.MostHops; distance++ {
		s.counts[distance] += int64(copies) * counts[distance]
	}
}
