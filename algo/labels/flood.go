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
	// waveSize hubs search at once, as the bits of a word.
	waveSize = 64
	everyHub = ^uint64(0)
	// Beyond this depth the hubs of a wave rarely meet at a node, and their
	// table of routes grows large.
	deepestWave = math.MaxUint8
	// Waves go on while this many hubs share the average visit.
	leastSharing = 3
	// nodesPerTask is a few microseconds of work.
	nodesPerTask = 256
	// floodBytes is a flood's memory for each node.
	floodBytes = 44
)

// flood is the breadth-first search of a wave of hubs, for the labels of one
// side. It reads a node's label once for all the hubs that arrive together.
//
// The labels equal those of one search after another. An earlier hub of the
// wave can only prune a later one by lying between it and the node, so both
// halves of that route are known from earlier levels.
type flood[W graph.Length, D stored] struct {
	*builder[W, D]
	side              side
	forward, backward *graph.Topology
	routes            routes[D]

	marks []mark
	// arrivals are the nodes that new hubs have reached at this level, and
	// passed holds for each the hubs that were not pruned there.
	arrivals, spare []int32
	passed          []uint64
	// passedAt holds passed by node while a level is pulled, and is otherwise zero.
	passedAt []uint64
	// visits counts the arrivals that some hub passed.
	visits atomic.Int64
}

// mark holds the hubs that have reached a node, and those among them that have
// been dealt with. Hubs that may not enter the node count as both.
type mark struct{ reached, handled uint64 }

// flood labels hubs in waves while that pays, and returns the first hub that it has left to do.
func (b *builder[W, D]) flood(ctx context.Context) (next int, err error) {
	nodes := b.graph.Nodes()
	bytes := floodBytes * int64(nodes*len(b.sides))
	if err := b.account(growth{bytes: bytes}); err != nil {
		return 0, err
	}
	defer b.bytes.Add(-bytes)
	var floods []*flood[W, D]
	for _, side := range b.sides {
		floods = append(floods, &flood[W, D]{
			builder: b, side: side,
			forward: &along(b.graph, side).Topology, backward: &along(b.graph, side.opposite()).Topology,
			routes: routes[D]{slots: make([]int32, len(b.hubs))},
			marks:  make([]mark, nodes), arrivals: make([]int32, nodes), spare: make([]int32, nodes),
			passedAt: make([]uint64, nodes),
		})
	}
	for first := 0; first < len(b.hubs); first += waveSize {
		end := min(first+waveSize, len(b.hubs))
		before := b.added.Load()
		if finished, err := b.wave(ctx, floods, first, end); err != nil || !finished {
			b.forget(first)
			return first, err
		}
		b.reportHubs(end)
		var visits int64
		for _, f := range floods {
			visits += f.visits.Swap(0)
		}
		// A wave also costs a pass over all nodes.
		if b.added.Load()-before < max(leastSharing*visits, int64(nodes)) {
			return end, nil
		}
	}
	return len(b.hubs), nil
}

// wave runs the sides level by level, since each prunes by the other's entries.
func (b *builder[W, D]) wave(ctx context.Context, floods []*flood[W, D], first, end int) (finished bool, err error) {
	for _, f := range floods {
		f.start(first, end)
	}
	for level := 0; slices.ContainsFunc(floods, (*flood[W, D]).active); level++ {
		if level > deepestWave {
			return false, nil
		}
		for _, f := range floods {
			if err := f.label(ctx, first, level); err != nil {
				return false, err
			}
		}
		if W(level+1) > b.reach {
			break
		}
		for _, f := range floods {
			f.routes.learn(b.labels[f.side.opposite()], b.hubs[first:end], first, level)
			if err := f.advance(ctx); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

// forget removes the entries of the hubs from first on.
func (b *builder[W, D]) forget(first int) {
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

func (f *flood[W, D]) active() bool { return len(f.arrivals) > 0 }

func (f *flood[W, D]) start(first, end int) {
	for node, last := range f.lastHub {
		barred := everyHub << max(int(last)-first+1, 0)
		f.marks[node] = mark{barred, barred}
	}
	f.arrivals = append(f.arrivals[:0], f.hubs[first:end]...)
	for bit, node := range f.arrivals {
		f.marks[node].reached |= 1 << bit
	}
	f.routes.load(f.labels[f.side.opposite()], f.hubs[first:end], first)
}

// label gives each arrival the hubs that no route in the labels prunes.
func (f *flood[W, D]) label(ctx context.Context, first, level int) error {
	f.passed = slices.Grow(f.passed[:0], len(f.arrivals))[:len(f.arrivals)]
	labels := f.labels[f.side]
	f.routes.aim(level)
	return parallel.Ranges(ctx, f.opts.Workers(), len(f.arrivals), nodesPerTask, func() func(int, int) error {
		return func(low, high int) error {
			arrivals, passed := f.arrivals[low:high], f.passed[low:high]
			// This pass also draws the labels into the cache, many at a time.
			for i, node := range arrivals {
				m := &f.marks[node]
				passed[i], m.handled = m.reached&^m.handled, m.reached
				if label := labels[node]; len(label) > 0 {
					passed[i] &^= f.routes.through(label[0])
				}
			}
			var grown growth
			var visits int64
			for i, node := range arrivals {
				if passed[i] == 0 {
					continue
				}
				passed[i] = f.routes.unpruned(passed[i], labels[node])
				visits += int64(min(passed[i], 1))
				insert(&labels[node], first, passed[i], D(level), &grown)
			}
			f.visits.Add(visits)
			return f.account(grown)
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
