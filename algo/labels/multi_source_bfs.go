package labels

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

const (
	// hubsPerBatch hubs search at once, each as one bit of a word.
	hubsPerBatch = 64
	everyHub     = ^uint64(0)
	// Beyond this level, the hubs of a batch rarely reach a node together, and their
	// [pruningTable] grows large.
	deepestBatchLevel = math.MaxUint8
	// Batches continue as long as a visit to a node serves this many hubs on average.
	leastSharing = 3
	// nodesPerTask is a few microseconds of work.
	nodesPerTask = 256
	// multiSourceBytes is the memory of a multiSourceBFS for each node.
	multiSourceBytes = 44
)

// multiSourceBFS is a pruned, bit-parallel breadth-first search from a batch of hubs.
// It fills the labels of one side. It reads a node's label once for all the hubs that
// reach the node at the same level.
//
// The labels are the same as if the hubs searched one after another. An earlier hub of
// the batch can prune a later one only by lying between that hub and the node. Both
// halves of such a path are already known from earlier levels.
type multiSourceBFS[W graph.Length, D stored] struct {
	*builder[W, D]
	side              side
	forward, backward *graph.Topology
	pruning           pruningTable[D]

	marks []mark
	// frontier lists the nodes that new hubs have reached at this level. unpruned
	// holds, for each of them, the hubs that were not pruned there.
	frontier, spare []int32
	unpruned        []uint64
	// unprunedAt holds the same sets indexed by node while a level is pulled, and is
	// otherwise zero.
	unprunedAt []uint64
	// visits counts the frontier nodes at which some hub was not pruned.
	visits atomic.Int64
}

// mark holds the set of hubs that have reached a node, and the subset that earlier
// levels have handled. A hub that may not enter the node is in both sets from the
// start.
type mark struct{ reached, handled uint64 }

// labelByBatches runs multi-source searches from the most important hubs for as long
// as that pays. It returns the first hub that is left to do.
func (b *builder[W, D]) labelByBatches(ctx context.Context) (next int, err error) {
	nodes := b.graph.Nodes()
	bytes := multiSourceBytes * int64(nodes*len(b.sides))
	if err := b.account(growth{bytes: bytes}); err != nil {
		return 0, err
	}
	defer b.bytes.Add(-bytes)
	var searches []*multiSourceBFS[W, D]
	for _, side := range b.sides {
		searches = append(searches, &multiSourceBFS[W, D]{
			builder: b, side: side,
			forward: &searchGraph(b.graph, side).Topology, backward: &searchGraph(b.graph, side.opposite()).Topology,
			pruning: pruningTable[D]{slots: make([]int32, len(b.hubs))},
			marks:   make([]mark, nodes), frontier: make([]int32, nodes), spare: make([]int32, nodes),
			unprunedAt: make([]uint64, nodes),
		})
	}
	for first := 0; first < len(b.hubs); first += hubsPerBatch {
		end := min(first+hubsPerBatch, len(b.hubs))
		before := b.added.Load()
		if finished, err := b.searchBatch(ctx, searches, first, end); err != nil || !finished {
			b.removeHubsFrom(first)
			return first, err
		}
		b.reportHubs(end)
		var visits int64
		for _, s := range searches {
			visits += s.visits.Swap(0)
		}
		// Stop when too few hubs share a visit, or when the batch added too few
		// entries to repay its pass over all nodes.
		if b.added.Load()-before < max(leastSharing*visits, int64(nodes)) {
			return end, nil
		}
	}
	return len(b.hubs), nil
}

// searchBatch searches from the hubs from first up to end. The searches of the two
// sides advance together, level by level, because each prunes with the other's
// entries. It gives up beyond deepestBatchLevel.
func (b *builder[W, D]) searchBatch(ctx context.Context, searches []*multiSourceBFS[W, D], first, end int) (finished bool, err error) {
	for _, s := range searches {
		s.start(first, end)
	}
	for level := 0; slices.ContainsFunc(searches, (*multiSourceBFS[W, D]).active); level++ {
		if level > deepestBatchLevel {
			return false, nil
		}
		for _, s := range searches {
			if err := s.label(ctx, first, level); err != nil {
				return false, err
			}
		}
		if W(level+1) > b.reach {
			break
		}
		for _, s := range searches {
			s.pruning.addLevel(b.labels[s.side.opposite()], b.hubs[first:end], first, level)
			if err := s.advance(ctx); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

// removeHubsFrom removes the entries of the hubs from first on.
func (b *builder[W, D]) removeHubsFrom(first int) {
	for _, side := range b.sides {
		for node, label := range b.labels[side] {
			kept := len(label)
			for kept > 0 && int(label[kept-1].hub) >= first {
				kept--
			}
			if kept < len(label) {
				b.labels[side][node] = label[:kept]
				b.added.Add(int64(kept - len(label)))
			}
		}
	}
}

func (s *multiSourceBFS[W, D]) active() bool { return len(s.frontier) > 0 }

func (s *multiSourceBFS[W, D]) start(first, end int) {
	for node, last := range s.lastHub {
		barred := everyHub << max(int(last)-first+1, 0)
		s.marks[node] = mark{barred, barred}
	}
	s.frontier = append(s.frontier[:0], s.hubs[first:end]...)
	for bit, node := range s.frontier {
		s.marks[node].reached |= 1 << bit
	}
	s.pruning.load(s.labels[s.side.opposite()], s.hubs[first:end], first)
}

// label adds to each frontier node's label the hubs that have just reached it, except
// those for which the labels already give a path that is as short.
func (s *multiSourceBFS[W, D]) label(ctx context.Context, first, level int) error {
	s.unpruned = slices.Grow(s.unpruned[:0], len(s.frontier))[:len(s.frontier)]
	labels := s.labels[s.side]
	s.pruning.setLength(level)
	return parallel.Ranges(ctx, s.opts.Workers(), len(s.frontier), nodesPerTask, func() func(int, int) error {
		return func(low, high int) error {
			frontier, unpruned := s.frontier[low:high], s.unpruned[low:high]
			// This first pass also prefetches the labels, so that their cache misses
			// overlap.
			for i, node := range frontier {
				m := &s.marks[node]
				unpruned[i], m.handled = m.reached&^m.handled, m.reached
				if label := labels[node]; len(label) > 0 {
					unpruned[i] &^= s.pruning.prunedBy(label[0])
				}
			}
			var grown growth
			var visits int64
			for i, node := range frontier {
				if unpruned[i] == 0 {
					continue
				}
				unpruned[i] = s.pruning.unpruned(unpruned[i], labels[node])
				visits += int64(min(unpruned[i], 1))
				insert(&labels[node], first, unpruned[i], D(level), &grown)
			}
			s.visits.Add(visits)
			return s.account(grown)
		}
	})
}

// insert adds a set of hubs to a label, where bit i stands for hub first+i. A batch's
// hubs arrive in order of distance, so insert has to keep the label sorted by hub.
func insert[D stored](label *[]entry[D], first int, hubs uint64, distance D, grown *growth) {
	old, count := len(*label), bits.OnesCount64(hubs)
	if old+count > cap(*label) {
		enlarge(label, old+max(count, old/2+4), grown)
	}
	entries := (*label)[:old+count]
	*label, grown.entries = entries, grown.entries+int64(count)
	for ; hubs != 0; count-- {
		bit := bits.Len64(hubs) - 1
		for ; old > 0 && int(entries[old-1].hub) > first+bit; old-- {
			entries[old+count-1] = entries[old-1]
		}
		entries[old+count-1], hubs = entry[D]{int32(first + bit), distance}, hubs&^(1<<bit)
	}
}
