package reference

import (
	"iter"
	"time"

	"github.com/graphdist/graphdist/algo/graph"
)

// Lanes is the number of searches that a [LaneSearch] makes at once.
const Lanes = 64

// LaneSearch makes breadth-first searches side by side, one in each bit of a word. Where they
// reach a node in the same round, they follow its arcs once. It takes [SearchBytes] for each
// node, and ignores weights.
type LaneSearch[W graph.Length] struct {
	network *Network[W]
	horizon W
	// These have, for each node, the lanes that have reached it, and those that do so in the next round.
	seen, next       []uint64
	settled, scanned int64
}

// Arrival says that some lanes have reached a node.
type Arrival struct {
	Node  int32
	Lanes uint64
}

// NewLaneSearch returns a search that stops at a horizon.
func (n *Network[W]) NewLaneSearch(horizon W) *LaneSearch[W] {
	return &LaneSearch[W]{network: n, horizon: horizon, seen: make([]uint64, n.Nodes()), next: make([]uint64, n.Nodes())}
}

// Work is the counted work of all searches so far.
func (s *LaneSearch[W]) Work() time.Duration {
	// Whoever takes the arrivals looks at each lane of each node, which costs about as much again.
	return s.network.work(2*s.settled, s.scanned)
}

// From yields each distance in turn, with the arrivals at that distance. Lane i starts at
// roots[i]. If inward is set, the paths lead to the roots.
func (s *LaneSearch[W]) From(roots []int32, inward bool) iter.Seq2[W, []Arrival] {
	return func(yield func(W, []Arrival) bool) {
		arcs, noThrough := s.network.out, s.network.noThrough
		if inward {
			arcs = s.network.in()
		}
		clear(s.seen)
		var level []Arrival
		for lane, root := range roots {
			s.seen[root] |= 1 << lane
			level = append(level, Arrival{root, 1 << lane})
		}
		var reached []int32
		for distance := W(0); len(level) > 0 && distance <= s.horizon && yield(distance, level); distance++ {
			reached = reached[:0]
			for _, from := range level {
				if s.settled++; distance+1 > s.horizon || distance > 0 && noThrough != nil && noThrough[from.Node] {
					continue
				}
				heads := arcs.heads[arcs.offsets[from.Node]:arcs.offsets[from.Node+1]]
				s.scanned += int64(len(heads))
				for _, head := range heads {
					if fresh := from.Lanes &^ s.seen[head]; fresh != 0 {
						if s.next[head] == 0 {
							reached = append(reached, head)
						}
						s.seen[head], s.next[head] = s.seen[head]|fresh, s.next[head]|fresh
					}
				}
			}
			level = level[:0]
			for _, node := range reached {
				level, s.next[node] = append(level, Arrival{node, s.next[node]}), 0
			}
		}
	}
}
