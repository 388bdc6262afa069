package reference

import (
	"slices"
	"time"

	"github.com/graphdist/graphdist/algo/graph"
)

const (
	// RuledSearchBytes is what a [RuledSearch] takes for each node.
	RuledSearchBytes = 24
	ruledStepTime    = 25 * time.Nanosecond
	// settlingSteps is for the queue, and for finding a node's edges.
	settlingSteps = 8
)

// RuledSearch finds shortest cycles by one run of Dijkstra's algorithm for each first edge.
// A node is settled again if a longer walk gets there earlier.
//
// To end sooner, it grows a ball of the plain distances to the cycle's node, which ignore
// the times. It drops a walk that those show to be too long.
type RuledSearch[W graph.Length] struct {
	*RuledIndex[W]
	// The queue's entries are positions in arrivals.
	queue    heap[W]
	arrivals []arrival
	// earliest is valid for the nodes whose entry in settledIn is the number of the current run.
	earliest  []int64
	settledIn []int32
	run       int32

	// toRoot is valid for the nodes whose entry in reachedIn is the number of the current ball.
	ballQueue heap[W]
	toRoot    []W
	reachedIn []int32
	ball      int32

	// steps counts all work, and credit is how much the walks are ahead of the ball.
	steps, credit int64
}

type arrival struct {
	node int32
	time int64
}

// NewSearch returns scratch space for one goroutine.
func (x *RuledIndex[W]) NewSearch() *RuledSearch[W] {
	return &RuledSearch[W]{
		RuledIndex: x, earliest: make([]int64, x.Nodes), settledIn: make([]int32, x.Nodes), toRoot: make([]W, x.Nodes), reachedIn: make([]int32, x.Nodes),
	}
}

// Work is the counted work of all searches so far.
func (s *RuledSearch[W]) Work() time.Duration { return time.Duration(s.steps) * ruledStepTime }

// Through returns the length of a node's shortest cycle, or infinity if that is beyond the horizon.
func (s *RuledSearch[W]) Through(root int32, horizon W) W {
	shortest := graph.Infinity[W]()
	s.ball, s.ballQueue, s.credit = s.ball+1, append(s.ballQueue[:0], heapEntry[W]{root, 0}), 0
	s.toRoot[root], s.reachedIn[root] = 0, s.ball
	s.steps++
	for _, first := range s.at(s.leaving, root) {
		s.steps++
		switch second, start := s.otherEnd(first, root), s.time(first); {
		case second == root && s.MinEdges == 1 && s.weight(first) <= horizon:
			shortest = min(shortest, s.weight(first))
		case second == root || s.isClosed(second):
		case s.weight(first)+s.leastToRoot(second) < shortest:
			for _, last := range slices.Backward(s.during(s.entering, root, start, func(time int64) bool { return !s.isInWindow(start, time) })) {
				if s.mayClose(root, first, last) {
					shortest = s.leavingBy(root, first, s.time(last), shortest, horizon)
					break
				}
			}
		}
	}
	return shortest
}

func (s *RuledSearch[W]) mayClose(root, first, last int32) bool {
	return last != first && (s.MinEdges < 3 || s.otherEnd(last, root) != s.otherEnd(first, root))
}

// leavingBy returns the shortest cycle that starts with an edge and ends by a deadline, if that
// beats the known one.
func (s *RuledSearch[W]) leavingBy(root, first int32, deadline int64, shortest, horizon W) W {
	isUseful := func(at arrival, length W) bool {
		least := length + s.leastToRoot(at.node)
		return least <= horizon && least < shortest && (s.settledIn[at.node] != s.run || at.time < s.earliest[at.node])
	}
	s.run++
	s.queue, s.arrivals = append(s.queue[:0], heapEntry[W]{0, s.weight(first)}), append(s.arrivals[:0], arrival{s.otherEnd(first, root), s.time(first)})
	for len(s.queue) > 0 {
		nearest := s.queue.pop()
		at := s.arrivals[nearest.node]
		if !isUseful(at, nearest.distance) {
			continue
		}
		s.settledIn[at.node], s.earliest[at.node] = s.run, at.time
		edges := s.during(s.leaving, at.node, at.time, func(time int64) bool { return time > deadline })
		s.spend(settlingSteps + int64(len(edges)))
		for _, edge := range edges {
			next, length := arrival{s.otherEnd(edge, at.node), s.time(edge)}, nearest.distance+s.weight(edge)
			switch {
			case next.node == root:
				if length <= horizon && s.mayClose(root, first, edge) {
					shortest = min(shortest, length)
				}
			case isUseful(next, length) && !s.isClosed(next.node):
				s.queue.push(heapEntry[W]{int32(len(s.arrivals)), length})
				s.arrivals = append(s.arrivals, next)
			}
		}
	}
	return shortest
}

// leastToRoot returns a length that no walk from a node to the root is shorter than.
func (s *RuledSearch[W]) leastToRoot(node int32) W {
	least := graph.Infinity[W]()
	if len(s.ballQueue) > 0 {
		least = s.ballQueue[0].distance
		if s.Weights == nil {
			least++ // every node that near has been reached
		}
	}
	if s.reachedIn[node] == s.ball {
		least = min(least, s.toRoot[node])
	}
	return least
}

// spend counts steps of the walks, and grows the ball by as many.
func (s *RuledSearch[W]) spend(steps int64) {
	s.steps, s.credit = s.steps+steps, s.credit+steps
	for len(s.ballQueue) > 0 && s.entering.degree(s.ballQueue[0].node) < s.credit {
		nearest := s.ballQueue.pop()
		if nearest.distance > s.toRoot[nearest.node] {
			continue
		}
		edges := s.at(s.entering, nearest.node)
		s.steps, s.credit = s.steps+int64(len(edges)), s.credit-int64(len(edges))
		for _, edge := range edges {
			node, distance := s.otherEnd(edge, nearest.node), nearest.distance+s.weight(edge)
			if (s.reachedIn[node] != s.ball || distance < s.toRoot[node]) && !s.isClosed(node) {
				s.reachedIn[node], s.toRoot[node] = s.ball, distance
				s.ballQueue.push(heapEntry[W]{node, distance})
			}
		}
	}
}
