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
	// hubsPerBatch hubs search at once, as the bits of a word.
	hubsPerBatch = 64
	everyHub     = ^uint64(0)
	// Beyond this depth the hubs of a wave rarely meet at a node, and their
	// table of routes grows large.
	deepestBatchLevel = math.MaxUint8
	// Waves go on while this many hubs share the average visit.
	leastSharing = 3
	// nodesPerTask is a few microseconds of work.
	nodesPerTask = 256
	// multiSourceBytes is a flood's memory for each node.
	multiSourceBytes = 44
)

// multiSourceBFS is the breadth-first search of a wave of hubs, for the labels of one
// side. It reads a node's label once for all the hubs that arrive together.
//
// The labels equal those of one search after another. An earlier hub of the
// wave can only prune a later one by lying between it and the node, so both
// halves of that route are known from earlier levels.
type multiSourceBFS[W graph.Length, D stored] struct {
	*builder[W, D]
	side              side
	forward, backward *graph.Topology
	pruning           pruningTable[D]

	marks []mark
	// frontier are the nodes that new hubs have reached at this level, and
	// passed holds for each the hubs that were not pruned there.
	frontier, spare []int32
	unpruned        []uint64
	// unprunedAt holds passed by node while a level is pulled, and is otherwise zero.
	unprunedAt []uint64
	// visits counts the arrivals that some hub passed.
	visits atomic.Int64
}

// mark holds the hubs that have reached a node, and those among them that have
// been dealt with. Hubs that may not enter the node count as both.
type mark struct{ reached, handled uint64 }

// labelByBatches labels hubs in waves while that pays, and returns the first hub that it has left to do.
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
		// A wave also costs a pass over all nodes.
		if b.added.Load()-before < max(leastSharing*visits, int64(nodes)) {
			return end, nil
		}
	}
	return len(b.hubs), nil
}

// searchBatch runs the sides level by level, since each prunes by the other's entries.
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

// label gives each arrival the hubs that no route in the labels prunes.
func (s *multiSourceBFS[W, D]) label(ctx context.Context, first, level int) error {
	s.unpruned = slices.Grow(s.unpruned[:0], len(s.frontier))[:len(s.frontier)]
	labels := s.labels[s.side]
	s.pruning.setLength(level)
	return parallel.Ranges(ctx, s.opts.Workers(), len(s.frontier), nodesPerTask, func() func(int, int) error {
		return func(low, high int) error {
			frontier, unpruned := s.frontier[low:high], s.unpruned[low:high]
			// This pass also draws the labels into the cache, many at a time.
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

// insert adds a set of the hubs from first on to a label. It keeps the label
// sorted, though a wave's hubs arrive by distance.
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
