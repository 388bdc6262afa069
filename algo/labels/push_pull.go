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
func (s *multiSourceBFS[W, D]) advance(ctx context.Context) error {
	var arcs int64
	for i := 0; i < len(s.frontier) && arcs*pullShare <= s.forward.Arcs(); i++ {
		if s.unpruned[i] != 0 {
			arcs += int64(s.forward.Degree(s.frontier[i]))
		}
	}
	items, size, step := len(s.frontier), nodesPerTask, s.push
	if arcs*pullShare > s.forward.Arcs() {
		items, size, step = len(s.marks), 4*nodesPerTask, s.pull
		for i, node := range s.frontier {
			s.unprunedAt[node] = s.unpruned[i]
		}
		defer clear(s.unprunedAt)
	}
	next := s.spare[:cap(s.spare)]
	var count atomic.Int64
	err := parallel.Ranges(ctx, s.opts.Workers(), items, size, func() func(int, int) error {
		var found []int32
		return func(low, high int) error {
			found = step(found[:0], low, high)
			copy(next[count.Add(int64(len(found)))-int64(len(found)):], found)
			return nil
		}
	})
	s.frontier, s.spare = next[:count.Load()], s.frontier
	return err
}

// push follows the arcs of some arrivals, and appends the nodes that it is the
// first to reach at this level.
func (s *multiSourceBFS[W, D]) push(found []int32, low, high int) []int32 {
	marks := s.marks
	for i, hubs := range s.unpruned[low:high] {
		if hubs == 0 {
			continue
		}
		for _, head := range s.forward.Neighbors(s.frontier[low+i]) {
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
func (s *multiSourceBFS[W, D]) pull(found []int32, low, high int) []int32 {
	unprunedAt := s.unprunedAt
	for node := int32(low); node < int32(high); node++ {
		m := &s.marks[node]
		reached := m.reached
		for tails := s.backward.Neighbors(node); reached != everyHub && len(tails) > 0; tails = tails[1:] {
			reached |= unprunedAt[tails[0]]
		}
		if reached != m.reached {
			m.reached, found = reached, append(found, node)
		}
	}
	return found
}
