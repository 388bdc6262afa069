package apsp

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/kernel"
)

func multiSourceSolver[W graph.Length](p *problem[W], memory footprint) *solver {
	out, in := &p.graph.Topology, &p.graph.Reverse().Topology
	twins := findTwins(out)
	blockBytes := twins.mostRows(searchesPerBlock(out.Nodes())) * out.Nodes()
	return &solver{batch: hops.Batch, twins: twins, footprint: memory, newFiller: func() filler {
		return (&multiSourceWorker[W]{problem: p, twins: twins, blockBytes: blockBytes, bfs: hops.NewMultiSourceBFS(out, in)}).search
	}}
}

// multiSourceWorker is one worker's state for multi-source BFS.
type multiSourceWorker[W graph.Length] struct {
	*problem[W]
	twins twins
	// blockBytes is the size of the largest block, which is the one with most
	// twins.
	blockBytes int
	bfs        *hops.MultiSourceBFS
	// representatives are the sources of the last search: one for each group of
	// twins.
	representatives []int32
	counts          [hops.MostHops + 1]int64
}

// search is a [filler] that runs the searches but defers writing their rows. The
// distances stay in bit planes, which take a fraction of the memory of rows. When
// it is the batch's turn to be emitted, write unpacks a few rows at a time.
func (s *multiSourceWorker[W]) search(ctx context.Context, first, end int32, out *rowBuffer) error {
	s.representatives = s.twins.representatives(first, end)
	cutShort, err := s.bfs.Search(ctx, s.representatives, nil, int(min(s.cutoff, hops.MostHops)))
	if cutShort && s.cutoff > hops.MostHops { // a directed graph can hide a long path from the probe
		return unprunedFiller[uint32](s.problem)(ctx, first, end, out)
	}
	out.reserve(s.blockBytes) // allocate now, when no other worker is waiting for this one
	out.deferred = &deferredRows{everyNth(s.representatives, searchesPerBlock(s.graph.Nodes()), end), s.write}
	return err
}

// searchesPerBlock returns how many searches have their rows written as one block.
// It is a multiple of [hops.Group], and small enough for the block to stay in the
// cache.
func searchesPerBlock(nodes int) int { return max(1, rowsPerBatch(nodes, 2)/hops.Group) * hops.Group }

// write is the [filler] of the deferred rows. The block must start at a
// representative whose position in the batch is a multiple of [hops.Group].
func (s *multiSourceWorker[W]) write(_ context.Context, first, end int32, out *rowBuffer) error {
	rows := slices.Collect(slices.Chunk(takeCells[uint8](out), s.graph.Nodes()))
	lane, _ := slices.BinarySearch(s.representatives, first)
	endLane, _ := slices.BinarySearch(s.representatives, end)
	clear(s.counts[:])
	if lane == 0 {
		s.counts = s.bfs.Counts
	}
	for group := range slices.Chunk(s.representatives[lane:endLane], hops.Group) {
		groupRows := make([][]uint8, 0, hops.Group)
		for _, representative := range group {
			groupRows = append(groupRows, rows[representative-first])
		}
		s.bfs.Write(groupRows, lane)
		for _, representative := range group {
			s.copyToTwins(rows[representative-first:], representative)
		}
		lane += hops.Group
	}
	out.withinCutoff, out.counts = true, s.counts[:]
	return nil
}

// copyToTwins copies a representative's row, which is rows[0], to the twins that
// follow it in the block, and adds their distances to the counts.
func (s *multiSourceWorker[W]) copyToTwins(rows [][]uint8, representative int32) {
	copies := int32(0)
	for twin := representative + 1; int(twin-representative) < len(rows) && s.twins.has(twin); twin++ {
		row := rows[twin-representative]
		copy(row, rows[0])
		row[representative], row[twin] = row[twin], 0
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
