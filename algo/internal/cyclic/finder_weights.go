package cyclic

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// label is what one side knows of a node.
type label[W graph.Length] struct {
	distance       W
	parent, branch int32
}

// dijkstraSide is one side of the bidirectional Dijkstra search.
type dijkstraSide[W graph.Length] struct {
	adjacency *arcs[W]
	labels    []label[W]
	touched   []int32
	heap      search.Heap[W]
	// spent counts the arcs that this side has followed in this search.
	spent int64
}

// weightSearch is the scratch space of a [Finder] that uses weights.
type weightSearch[W graph.Length] struct {
	forward, backward dijkstraSide[W]
	root              int32
	shortest          W
}

// start resets the side. The root is in a branch of its own, so that a neighbour
// which is nearer by some other route than its own edge closes a cycle over that
// edge.
func (s *dijkstraSide[W]) start(adjacency *arcs[W], root int32) {
	unreached := label[W]{distance: graph.Infinity[W]()}
	if s.labels == nil {
		s.adjacency, s.labels = adjacency, slices.Repeat([]label[W]{unreached}, int(adjacency.nodes()))
	}
	for _, node := range s.touched {
		s.labels[node] = unreached
	}
	s.labels[root] = label[W]{branch: none}
	s.touched, s.spent = append(s.touched[:0], root), 0
	s.heap.Clear()
}

// radius returns the distance of the nearest unsettled node.
func (s *dijkstraSide[W]) radius() W {
	for ; s.heap.Len() > 0; s.heap.Pop() {
		if next := s.heap.Min(); next.Key == s.labels[next.Node].distance {
			return next.Key
		}
	}
	return graph.Infinity[W]()
}

// workAfterNext returns how many arcs the side will have followed once it has
// expanded its next node.
func (s *dijkstraSide[W]) workAfterNext() int64 {
	return s.spent + s.adjacency.degree(s.heap.Min().Node)
}

func (f *Finder[W]) searchWeights(root int32, limit W) Outcome[W] {
	s := &f.weights
	branched := f.seedWeights(root)
	for {
		forward, backward := s.forward.radius(), s.backward.radius()
		lowerBound := forward + backward
		if branched {
			lowerBound = min(lowerBound, 2*forward)
		}
		if lowerBound >= s.shortest || lowerBound > limit || f.mustStop() {
			return Outcome[W]{s.shortest, min(lowerBound, s.shortest)}
		}
		side := &s.forward
		if (!branched || backward < forward) && s.backward.workAfterNext() < s.forward.workAfterNext() {
			side = &s.backward
		}
		distance, node := side.heap.Pop()
		heads, weights, own := side.adjacency.from(node), side.adjacency.weightsFrom(node), side.labels[node]
		for i, head := range heads {
			if through := distance + weights[i]; through < s.shortest && head != own.parent {
				f.relax(side, head, label[W]{through, node, own.branch})
			}
		}
		side.spent += int64(len(heads))
		f.Work += heapStepCost * int64(len(heads))
	}
}

// seedWeights labels the root's neighbours, and reports whether the forward side
// has several branches.
func (f *Finder[W]) seedWeights(root int32) (branched bool) {
	s, out, in := &f.weights, &f.core.out, &f.core.in
	s.forward.start(out, root)
	s.backward.start(in, root)
	s.root, s.shortest, f.Cycle = root, graph.Infinity[W](), f.Cycle[:0]
	f.Work += heapStepCost * out.degree(root)
	if f.core.Directed() {
		for i, head := range out.from(root) {
			f.relax(&s.forward, head, label[W]{out.weightsFrom(root)[i], root, forwardBranch})
		}
		for i, tail := range in.from(root) {
			f.relax(&s.backward, tail, label[W]{in.weightsFrom(root)[i], root, backwardBranch})
		}
		return false
	}
	neighbor := f.highestDegreeNeighbor(root)
	for i, head := range out.from(root) {
		side, branch := &s.forward, forwardBranch+int32(i)
		if head == neighbor {
			side, branch = &s.backward, backwardBranch
		}
		f.relax(side, head, label[W]{out.weightsFrom(root)[i], root, branch})
	}
	return out.degree(root) > 2
}

// highestDegreeNeighbor returns the neighbour of highest degree.
func (f *Finder[W]) highestDegreeNeighbor(node int32) int32 {
	best, highest := none, int64(0)
	for _, head := range f.core.out.from(node) {
		if degree := f.core.out.degree(head); degree > highest {
			best, highest = head, degree
		}
	}
	return best
}

// relax offers a side a route to node, and notes any cycle that the route closes.
func (f *Finder[W]) relax(side *dijkstraSide[W], node int32, route label[W]) {
	s := &f.weights
	known, other := side.labels[node], &s.backward
	if side == other {
		other = &s.forward
	}
	if known.branch != route.branch {
		f.closeCycle(side, side, node, route)
	}
	if route.distance >= known.distance {
		return
	}
	f.closeCycle(side, other, node, route)
	if known.distance == graph.Infinity[W]() {
		side.touched = append(side.touched, node)
	}
	side.labels[node] = route
	side.heap.Push(route.distance, node)
}

// closeCycle joins one side's route to node with the route that node has on another
// side or branch, and records the cycle if it is the shortest so far. Such a cycle
// is simple. Had the two routes crossed before, they would have closed a cycle no
// longer than this one.
func (f *Finder[W]) closeCycle(side, other *dijkstraSide[W], node int32, route label[W]) {
	s := &f.weights
	length := route.distance + other.labels[node].distance
	if length >= s.shortest {
		return
	}
	s.shortest, f.Cycle = length, f.Cycle[:0]
	for at := route.parent; at != s.root; at = side.labels[at].parent {
		f.Cycle = append(f.Cycle, at)
	}
	f.Cycle = append(f.Cycle, s.root)
	slices.Reverse(f.Cycle)
	for at := node; at != s.root; at = other.labels[at].parent {
		f.Cycle = append(f.Cycle, at)
	}
	if side == &s.backward {
		slices.Reverse(f.Cycle[1:])
	}
}
