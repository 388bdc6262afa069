package pairs

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// Nanoseconds for each step of Dijkstra's search.
const heapArcTime, heapPushTime, heapPopTime = 4, 20, 50

// bidirectionalDijkstra is the [bidirectionalSearch] for weighted graphs. It continues
// after the two sides first meet, until their radii add up to the length of the best
// path seen.
type bidirectionalDijkstra[W graph.Length] struct {
	graph     *graph.Graph[W]
	limit     W
	root, far dijkstraSide[W]
	// best is the length of the best path so far. That path runs from the root to
	// root.end, and then from far.end to the other node.
	best W

	arcs, pushes, pops int64
}

type dijkstraSide[W graph.Length] struct {
	graph    *graph.Graph[W]
	distance []W
	parent   []int32
	touched  []int32
	heap     search.Heap[W]
	// next is the nearest node that is not settled; its key is the side's radius.
	next search.Entry[W]
	end  int32
	// work counts the arcs followed since the side started, and those of next.
	work int64
}

func newBidirectionalDijkstra[W graph.Length](g *graph.Graph[W], limit W) *bidirectionalDijkstra[W] {
	s := &bidirectionalDijkstra[W]{graph: g, limit: limit}
	for _, side := range []*dijkstraSide[W]{&s.root, &s.far} {
		side.distance = slices.Repeat([]W{graph.Infinity[W]()}, g.Nodes())
		side.parent = make([]int32, g.Nodes())
	}
	return s
}

func (s *bidirectionalDijkstra[W]) start(root int32, inward bool) {
	s.root.graph, s.far.graph = s.graph, s.graph.Reverse()
	if inward {
		s.root.graph, s.far.graph = s.far.graph, s.root.graph
	}
	s.root.restart(root)
}

func (s *bidirectionalDijkstra[W]) distance(ctx context.Context, node int32, more int) W {
	s.far.restart(node)
	s.pops++
	s.best, s.root.end, s.far.end = s.root.distance[node], node, node
	for {
		reach := s.root.next.Key + s.far.next.Key
		if reach >= s.best || reach > s.limit {
			break
		}
		if s.pops++; s.pops%(1<<12) == 0 && ctx.Err() != nil {
			return graph.Infinity[W]()
		}
		if s.root.work <= s.far.work*int64(more+1) {
			s.settle(&s.root, &s.far, more == 0)
		} else {
			s.settle(&s.far, &s.root, true)
		}
	}
	if s.best > s.limit {
		return graph.Infinity[W]()
	}
	return s.best
}

// settle relaxes the arcs of a side's next node. A side is disposable if no later pair
// will use it, and may then prune the nodes that cannot lie on a better path.
func (s *bidirectionalDijkstra[W]) settle(side, other *dijkstraSide[W], disposable bool) {
	infinity := graph.Infinity[W]()
	here, tail := side.next.Key, side.next.Node
	heads, weights := side.graph.Neighbors(tail), side.graph.Weights(tail)
	s.arcs += int64(len(heads))
	for i, head := range heads {
		through := here + weights[i]
		if through >= side.distance[head] {
			continue
		}
		if length := through + other.distance[head]; length < s.best {
			s.best, side.end, other.end = length, tail, head
		}
		if least := through + other.next.Key; disposable && (least >= s.best || least > s.limit) {
			continue
		}
		if side.distance[head] == infinity {
			side.touched = append(side.touched, head)
		}
		side.distance[head], side.parent[head] = through, tail
		side.heap.Push(through, head)
		s.pushes++
	}
	side.advance()
}

func (s *bidirectionalDijkstra[W]) path() []int32 {
	path := s.root.appendPathBack(nil)
	slices.Reverse(path)
	if s.root.end == s.far.end {
		return path
	}
	return s.far.appendPathBack(path)
}

func (s *bidirectionalDijkstra[W]) nanoseconds() int64 {
	return heapArcTime*s.arcs + heapPushTime*s.pushes + heapPopTime*s.pops
}

func (side *dijkstraSide[W]) restart(centre int32) {
	infinity := graph.Infinity[W]()
	for _, node := range side.touched {
		side.distance[node] = infinity
	}
	side.heap.Clear()
	side.touched = append(side.touched[:0], centre)
	side.distance[centre], side.parent[centre] = 0, search.NoParent
	side.next, side.work = search.Entry[W]{Node: centre}, int64(side.graph.Degree(centre))
}

func (side *dijkstraSide[W]) advance() {
	for side.heap.Len() > 0 {
		if key, node := side.heap.Pop(); key == side.distance[node] {
			side.next = search.Entry[W]{Key: key, Node: node}
			side.work += int64(side.graph.Degree(node))
			return
		}
	}
	side.next.Key = graph.Infinity[W]()
}

func (side *dijkstraSide[W]) appendPathBack(path []int32) []int32 {
	for node := side.end; node != search.NoParent; node = side.parent[node] {
		path = append(path, node)
	}
	return path
}
