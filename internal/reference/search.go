package reference

import (
	"iter"
	"math"
	"slices"
	"time"

	"github.com/graphdist/graphdist/algo/graph"
)

// SearchBytes is the scratch space of a [Search] for each node. Each end has a distance, a
// place in a list, and a share of the heap.
const SearchBytes = 2 * (8 + 4 + 8)

// Search makes one search after another in the same scratch space, so that one which
// stops early costs little. It counts its work, and serves one goroutine.
type Search[W graph.Length] struct {
	// Horizon is the longest distance of interest. Longer ones come out as infinity.
	Horizon W
	// Load leaves out the edges of less capacity, if the network has capacities.
	Load float64

	network           *Network[W]
	forward, backward side[W]
	started           int64
	settled           []int32
}

// NewSearch returns a search with no horizon and no load.
func (n *Network[W]) NewSearch() *Search[W] {
	return &Search[W]{Horizon: graph.Infinity[W](), Load: math.Inf(-1), network: n}
}

// Work is the counted work of all searches so far.
func (s *Search[W]) Work() time.Duration {
	// Starting a search and using its answer cost as much as a few nodes.
	const nodesPerStart = 4
	return s.network.work(nodesPerStart*s.started+s.forward.settled+s.backward.settled, s.forward.scanned+s.backward.scanned)
}

func (s *Search[W]) reset(side *side[W], inward bool) {
	arcs := s.network.out
	if s.started++; inward {
		arcs = s.network.in()
	}
	side.reset(arcs, s.Load, s.Horizon)
	side.noThrough = s.network.noThrough
}

// From yields the nodes that root reaches, with their distances, nearest first. If inward
// is set, the paths lead to root.
func (s *Search[W]) From(root int32, inward bool) iter.Seq2[int32, W] {
	return func(yield func(int32, W) bool) {
		side := &s.forward
		s.reset(side, inward)
		side.label(root, 0)
		for node, distance := side.peek(); distance < graph.Infinity[W]() && yield(node, distance); node, distance = side.peek() {
			side.pop()
			side.relax(node, distance, nil)
		}
	}
}

// Settle returns the first nodes of [Search.From], up to so many. The caller may change the
// list, and the next call overwrites it.
func (s *Search[W]) Settle(root int32, inward bool, most int) []int32 {
	s.settled = slices.Grow(s.settled[:0], min(most, s.network.Nodes()))
	for node := range s.From(root, inward) {
		// By hops a node's first distance is final, so no more arcs need be followed.
		if seen := s.forward.seen; s.forward.weights == nil && len(seen) >= most {
			s.settled = append(s.settled[:0], seen[:most]...)
			break
		}
		if s.settled = append(s.settled, node); len(s.settled) == most {
			break
		}
	}
	return s.settled
}

// Probe yields [Search.Settle] without a bound for a few of the roots, spread evenly. It
// ends when they have cost as much as two searches of the whole network. It is for forecasts.
func (s *Search[W]) Probe(roots []int32, inward bool) iter.Seq[[]int32] {
	const most = 32
	return func(yield func([]int32) bool) {
		count := min(len(roots), most)
		for i := 0; i < count && s.Work() < 2*s.network.WholeWork(); i++ {
			_, place := math.Modf(float64(i+1) / math.Phi)
			if !yield(s.Settle(roots[int(place*float64(len(roots)))], inward, math.MaxInt)) {
				return
			}
		}
	}
}

// Distances has an entry for each node. Those that [Search.From] has yielded are final, as
// all are once it has run to its end. The next search overwrites them.
func (s *Search[W]) Distances() []W { return s.forward.distances }

// Between returns one distance, by a search from both ends.
func (s *Search[W]) Between(source, target int32) W {
	if source == target {
		return 0
	}
	s.reset(&s.forward, false)
	s.reset(&s.backward, true)
	s.forward.label(source, 0)
	s.backward.label(target, 0)
	s.forward.goal, s.backward.goal = target, source
	return s.meet(graph.Infinity[W]())
}

// meet grows the side that has done less, until no path can be shorter than the best.
func (s *Search[W]) meet(best W) W {
	infinity := graph.Infinity[W]()
	ahead, behind := &s.forward, &s.backward
	var slack W
	if ahead.weights == nil {
		slack = 1 // a breadth-first search has labelled the whole level that it is settling
	}
	for lead := int64(0); ; {
		tail, out := ahead.peek()
		head, in := behind.peek()
		if max(out, in) >= infinity || out+in+slack >= best || out+in+slack > s.Horizon {
			break
		}
		if lead+ahead.degree(tail) <= behind.degree(head) {
			ahead.pop()
			best, lead = min(best, ahead.relax(tail, out, behind.distances)), lead+1+ahead.degree(tail)
		} else {
			behind.pop()
			best, lead = min(best, behind.relax(head, in, ahead.distances)), lead-1-behind.degree(head)
		}
	}
	if best > s.Horizon {
		return infinity
	}
	return best
}

// ToEach returns the distances from root to the others or, if inward is set, from them to
// root. It searches for one at a time while that promises less work than one search for all.
func (s *Search[W]) ToEach(root int32, inward bool, others []int32) []W {
	found, before := make([]W, 0, len(others)), s.Work()
	for done, other := range others {
		left := time.Duration(len(others) - done)
		if done > 0 && (s.Work()-before)/time.Duration(done)*left > s.network.WholeWork() {
			return append(found, s.toAll(root, inward, others[done:])...)
		}
		if inward {
			found = append(found, s.Between(other, root))
		} else {
			found = append(found, s.Between(root, other))
		}
	}
	return found
}

func (s *Search[W]) toAll(root int32, inward bool, others []int32) []W {
	final := 0
	for _, radius := range s.From(root, inward) {
		for final < len(others) && s.forward.distances[others[final]] <= radius {
			final++
		}
		if final == len(others) {
			break
		}
	}
	found := make([]W, len(others))
	for i, other := range others {
		found[i] = s.forward.distances[other]
	}
	return found
}
