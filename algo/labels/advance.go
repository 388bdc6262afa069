package labels

import (
	"context"
	"sync/atomic"

	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// A level that holds more than one in pullShare of the arcs is pulled (Beamer,
// Asanović and Patterson, "Direction-Optimizing Breadth-First Search").
const pullShare = 6

// advance carries the hubs that passed to the next level.
func (f *flood[W, D]) advance(ctx context.Context) error {
	var arcs int64
	for i := 0; i < len(f.arrivals) && arcs*pullShare <= f.forward.Arcs(); i++ {
		if f.passed[i] != 0 {
			arcs += int64(f.forward.Degree(f.arrivals[i]))
		}
	}
	items, size, step := len(f.arrivals), nodesPerTask, f.push
	if arcs*pullShare > f.forward.Arcs() {
		items, size, step = len(f.marks), 4*nodesPerTask, f.pull
		for i, node := range f.arrivals {
			f.passedAt[node] = f.passed[i]
		}
		defer clear(f.passedAt)
	}
	next := f.spare[:cap(f.spare)]
	var count atomic.Int64
	err := parallel.Ranges(ctx, f.opts.Workers(), items, size, func() func(int, int) error {
		var found []int32
		return func(low, high int) error {
			found = step(found[:0], low, high)
			copy(next[count.Add(int64(len(found)))-int64(len(found)):], found)
			return nil
		}
	})
	f.arrivals, f.spare = next[:count.Load()], f.arrivals
	return err
}

// push follows the arcs of some arrivals, and appends the nodes that it is the
// first to reach at this level.
func (f *flood[W, D]) push(found []int32, low, high int) []int32 {
	marks := f.marks
	for i, hubs := range f.passed[low:high] {
		if hubs == 0 {
			continue
		}
		for _, head := range f.forward.Neighbors(f.arrivals[low+i]) {
			m := &marks[head]
			if hubs&^atomic.LoadUint64(&m.reached) != 0 && atomic.OrUint64(&m.reached, hubs) == m.handled {
				found = append(found, head)
			}
		}
	}
	return found
}

// pull has some nodes look back along their arcs, until they have every hub,
// and appends those that gain one.
func (f *flood[W, D]) pull(found []int32, low, high int) []int32 {
	passedAt := f.passedAt
	for node := int32(low); node < int32(high); node++ {
		m := &f.marks[node]
		reached := m.reached
		for tails := f.backward.Neighbors(node); reached != everyHub && len(tails) > 0; tails = tails[1:] {
			reached |= passedAt[tails[0]]
		}
		if reached != m.reached {
			m.reached, found = reached, append(found, node)
		}
	}
	return found
}
