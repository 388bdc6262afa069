package labels

import (
	"context"
	"sync/atomic"

	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// A level is expanded by pulling (bottom-up) if its frontier has more than 1/pullShare
// of all arcs, and otherwise by pushing (top-down). See Beamer, Asanović and
// Patterson, "Direction-Optimizing Breadth-First Search".
const pullShare = 6

// advance builds the next frontier from the hubs that were not pruned at this one.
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

// push follows the arcs of frontier[low:high]. It appends to found the nodes that no
// other call has reached at this level.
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

// pull lets each node from low up to high collect hubs along its incoming arcs, and
// stop early once it has every hub. It appends to found the nodes that gain a hub.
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
