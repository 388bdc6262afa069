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

// front is one side's Dijkstra search.
type front[W graph.Length] struct {
	way     *arcs[W]
	labels  []label[W]
	touched []int32
	heap    search.Heap[W]
	// spent counts the arcs that this side has followed in this search.
	spent int64
}

// weightSearch is the scratch space of a [Finder] that uses weights.
type weightSearch[W graph.Length] struct {
	away, home front[W]
	root       int32
	shortest   W
}

// start makes the root a branch of its own. A neighbour that is nearer by some
// other way than its own edge then closes a cycle over that edge.
func (s *front[W]) start(way *arcs[W], root int32) {
	unreached := label[W]{distance: graph.Infinity[W]()}
	if s.labels == nil {
		s.way, s.labels = way, slices.Repeat([]label[W]{unreached}, int(way.nodes()))
	}
	for _, node := range s.touched {
		s.labels[node] = unreached
	}
	s.labels[root] = label[W]{branch: none}
	s.touched, s.spent = append(s.touched[:0], root), 0
	s.heap.Clear()
}

// radius returns the distance of the nearest unsettled node.
func (s *front[W]) radius() W {
	for ; s.heap.Len() > 0; s.heap.Pop() {
		if next := s.heap.Min(); next.Key == s.labels[next.Node].distance {
			return next.Key
		}
	}
	return graph.Infinity[W]()
}

// price returns what the side will have spent after its next node.
func (s *front[W]) price() int64 { return s.spent + s.way.degree(s.heap.Min().Node) }

func (f *Finder[W]) searchWeights(root int32, limit W) Outcome[W] {
	s := &f.weights
	branched := f.seedWeights(root)
	for {
		away, home := s.away.radius(), s.home.radius()
		floor := away + home
		if branched {
			floor = min(floor, 2*away)
		}
		if floor >= s.shortest || floor > limit || f.overdue() {
			return Outcome[W]{s.shortest, min(floor, s.shortest)}
		}
		side := &s.away
		if (!branched || home < away) && s.home.price() < s.away.price() {
			side = &s.home
		}
		distance, node := side.heap.Pop()
		heads, weights, own := side.way.from(node), side.way.weightsFrom(node), side.labels[node]
		for i, head := range heads {
			if through := distance + weights[i]; through < s.shortest && head != own.parent {
				f.relax(side, head, label[W]{through, node, own.branch})
			}
		}
		side.spent += int64(len(heads))
		f.Work += heapStepCost * int64(len(heads))
	}
}

// seedWeights labels the root's neighbours, and reports whether the away side
// has several branches.
func (f *Finder[W]) seedWeights(root int32) (branched bool) {
	s, out, in := &f.weights, &f.core.out, &f.core.in
	s.away.start(out, root)
	s.home.start(in, root)
	s.root, s.shortest, f.Cycle = root, graph.Infinity[W](), f.Cycle[:0]
	f.Work += heapStepCost * out.degree(root)
	if f.core.Directed() {
		for i, head := range out.from(root) {
			f.relax(&s.away, head, label[W]{out.weightsFrom(root)[i], root, awayBranch})
		}
		for i, tail := range in.from(root) {
			f.relax(&s.home, tail, label[W]{in.weightsFrom(root)[i], root, homeBranch})
		}
		return false
	}
	neighbor := f.homeNeighbor(root)
	for i, head := range out.from(root) {
		side, branch := &s.away, awayBranch+int32(i)
		if head == neighbor {
			side, branch = &s.home, homeBranch
		}
		f.relax(side, head, label[W]{out.weightsFrom(root)[i], root, branch})
	}
	return out.degree(root) > 2
}

// homeNeighbor returns the neighbour of highest degree.
func (f *Finder[W]) homeNeighbor(node int32) int32 {
	home, highest := none, int64(0)
	for _, head := range f.core.out.from(node) {
		if degree := f.core.out.degree(head); degree > highest {
			home, highest = head, degree
		}
	}
	return home
}

// relax offers a side a route to node, and notes any cycle that the route closes.
func (f *Finder[W]) relax(side *front[W], node int32, route label[W]) {
	s := &f.weights
	known, other := side.labels[node], &s.home
	if side == other {
		other = &s.away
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

// closeCycle joins one side's route to node with the label that node has on
// another side or branch. Had the two routes crossed before, that would have
// closed a cycle no longer than this, so a strictly shorter cycle is simple.
func (f *Finder[W]) closeCycle(side, other *front[W], node int32, route label[W]) {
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
	if side == &s.home {
		slices.Reverse(f.Cycle[1:])
	}
}
