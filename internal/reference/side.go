package reference

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// side is Dijkstra's algorithm, or a breadth-first search where arcs have no weights,
// one node at a time.
type side[W graph.Length] struct {
	adjacency[W]
	// Arcs that carry less than load are left out, and so are paths longer than horizon.
	load    float64
	horizon W

	distances []W
	// seen lists the nodes that have a distance. From next on it is the queue of a
	// breadth-first search.
	seen  []int32
	next  int
	queue heap[W]
	// These count the work of all searches so far.
	settled, scanned int64
}

// reset forgets the last search, in time proportional to its size.
func (s *side[W]) reset(arcs adjacency[W], load float64, horizon W) {
	infinity := graph.Infinity[W]()
	if nodes := len(arcs.offsets) - 1; s.distances == nil {
		s.distances, s.seen = slices.Repeat([]W{infinity}, nodes), make([]int32, 0, nodes)
	}
	for _, node := range s.seen {
		s.distances[node] = infinity
	}
	s.adjacency, s.load, s.horizon = arcs, load, horizon
	s.seen, s.next, s.queue = s.seen[:0], 0, s.queue[:0]
}

// label gives a node a shorter distance.
func (s *side[W]) label(node int32, distance W) {
	if s.distances[node] >= graph.Infinity[W]() {
		s.seen = append(s.seen, node)
	}
	if s.distances[node] = distance; s.weights != nil {
		s.queue.push(heapEntry[W]{node, distance})
	}
}

// peek returns the nearest node that is not settled. Its distance is infinite if there is none.
func (s *side[W]) peek() (int32, W) {
	if s.weights == nil && s.next < len(s.seen) {
		return s.seen[s.next], s.distances[s.seen[s.next]]
	}
	for ; len(s.queue) > 0; s.queue.pop() {
		if top := s.queue[0]; top.distance == s.distances[top.node] {
			return top.node, top.distance
		}
	}
	return 0, graph.Infinity[W]()
}

// pop settles the node that peek has returned.
func (s *side[W]) pop() {
	if s.settled++; s.weights == nil {
		s.next++
	} else {
		s.queue.pop()
	}
}

func (s *side[W]) degree(node int32) int64 { return int64(s.offsets[node+1] - s.offsets[node]) }

func (s *side[W]) weight(arc uint32) W {
	if s.weights == nil {
		return 1
	}
	return s.weights[arc]
}

// relax follows a node's arcs. Given the distances of a search from the other end, it
// returns the length of the shortest path that the two have newly joined, or infinity.
func (s *side[W]) relax(node int32, distance W, opposite []W) W {
	joined, first, end := graph.Infinity[W](), s.offsets[node], s.offsets[node+1]
	s.scanned += int64(end - first)
	for arc := first; arc < end; arc++ {
		head, through := s.heads[arc], distance+s.weight(arc)
		if through >= s.distances[head] || through > s.horizon || s.capacities != nil && s.capacities[arc] < s.load {
			continue
		}
		if s.label(head, through); opposite != nil {
			joined = min(joined, through+opposite[head])
		}
	}
	return joined
}
