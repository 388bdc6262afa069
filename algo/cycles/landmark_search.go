package cycles

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// landmarkSearch is the paper's modified Dijkstra search for the cycles through a
// root in a directed graph. It is an A* search: the distances to and from a few
// landmarks give a lower bound on each node's distance back to the root. Nodes are
// settled in the order of their distance plus that bound, which is a lower bound on
// their round trip.
//
// The paper rounds distances to powers of 1+ε and keeps a sample for each. This
// uses the distances as they are, so one set of landmarks is enough and the bound
// loses no ε.
type landmarkSearch[W graph.Length] struct {
	// open, if set, says which nodes may be visited.
	open func(node int32) bool
	// settled lists the nodes taken so far.
	settled []int32

	g         *graph.Graph[W]
	landmarks []landmark[W]
	active    []activeLandmark[W]
	labels    []landmarkLabel[W]
	touched   []int32
	heap      search.Heap[W]
	root      int32
	radius    W
	// The shortest cycle seen has this length and returns to the root from last.
	shortest W
	last     int32
}

// activeLandmark is a landmark that the current search uses for its bounds, with
// its distances from the root and to the root.
type activeLandmark[W graph.Length] struct {
	*landmark[W]
	fromRoot, toRoot W
}

type landmarkLabel[W graph.Length] struct {
	distance, returnBound W
	parent                int32
	// A node is settled again if rounding let a longer path reach it first. listed
	// is set once it is in the search's list of settled nodes.
	reached, settled, listed bool
}

func newLandmarkSearch[W graph.Length](g *graph.Graph[W], landmarks []landmark[W]) *landmarkSearch[W] {
	return &landmarkSearch[W]{g: g, landmarks: landmarks, labels: make([]landmarkLabel[W], g.Nodes())}
}

// start begins a search for round trips within radius, which must be at most
// half of what the landmarks have searched.
//
// It also picks the active landmarks. A landmark rules a node out if it proves that
// the node's round trip is beyond radius. A landmark becomes active if those before
// it do not rule it out. Two nodes that would not rule each other out lie on a
// short round trip, which the caller has already dealt with. So each active
// landmark rules out about half of the nodes left, and after O(log n) of them so
// few are left that none is a landmark.
func (s *landmarkSearch[W]) start(root int32, radius W) {
	for _, node := range s.touched {
		s.labels[node] = landmarkLabel[W]{}
	}
	s.touched, s.settled, s.active = s.touched[:0], s.settled[:0], s.active[:0]
	s.heap.Clear()
	s.root, s.radius, s.shortest, s.last = root, radius, graph.Infinity[W](), search.NoParent
	for i := range s.landmarks {
		l := &s.landmarks[i]
		if fromRoot := l.to[root]; fromRoot <= radius && fromRoot < graph.Infinity[W]() && fromRoot+s.returnBound(l.node) <= radius {
			// The distance is infinite if the landmark's search stopped short of
			// the root. It is then known to be above 2*radius.
			s.active = append(s.active, activeLandmark[W]{l, fromRoot, min(l.from[root], 2*radius)})
		}
	}
	s.relax(root, search.NoParent, 0)
}

// returnBound returns a lower bound on the distance from node to the root, by the
// triangle inequality.
func (s *landmarkSearch[W]) returnBound(node int32) (least W) {
	for _, l := range s.active {
		least = max(least, roundedDown(l.to[node])-l.fromRoot, roundedDown(l.toRoot)-l.from[node])
	}
	return least
}

// roundedDown lowers a float64 sum by as much as rounding may have added to it.
// That is negligible in the sum, but it can be the whole of a difference between
// two sums.
func roundedDown[W graph.Length](sum W) W {
	if graph.IsReal[W]() {
		return W(float64(sum) * (1 - 1e-12))
	}
	return sum
}

func (s *landmarkSearch[W]) relax(node, parent int32, distance W) {
	label := &s.labels[node]
	if !label.reached {
		label.reached, label.returnBound = true, s.returnBound(node)
		s.touched = append(s.touched, node)
	} else if distance >= label.distance {
		return
	}
	label.distance, label.parent, label.settled = distance, parent, false
	if trip := distance + label.returnBound; trip <= s.radius {
		s.heap.Push(trip, node)
	}
}

// step settles the next node. It returns false if there is none whose round trip
// may be within radius.
func (s *landmarkSearch[W]) step(radius W) bool {
	if s.heap.Len() == 0 || s.heap.Min().Key > radius {
		return false
	}
	_, node := s.heap.Pop()
	label := &s.labels[node]
	if label.settled {
		return true
	}
	if label.settled = true; !label.listed {
		label.listed, s.settled = true, append(s.settled, node)
	}
	weights := s.g.Weights(node)
	for i, head := range s.g.Neighbors(node) {
		through := label.distance + 1
		if weights != nil {
			through = label.distance + weights[i]
		}
		if head == s.root && through < s.shortest {
			s.shortest, s.last = through, node
		} else if s.open == nil || s.open(head) {
			s.relax(head, node, through)
		}
	}
	return true
}

// growTo settles every node whose round trip may be within radius.
func (s *landmarkSearch[W]) growTo(ctx context.Context, radius W) {
	for more := true; more && ctx.Err() == nil; {
		more = s.step(radius)
	}
}

// findCycle returns the shortest cycle through the root if that is within radius.
// Otherwise it returns a longer one or nil.
func (s *landmarkSearch[W]) findCycle(ctx context.Context, radius W) (cycle []int32) {
	for more := true; more && ctx.Err() == nil; {
		more = s.step(radius) && s.heap.Len() > 0 && s.heap.Min().Key < s.shortest
	}
	for at := s.last; at != search.NoParent; at = s.labels[at].parent {
		cycle = append(cycle, at)
	}
	slices.Reverse(cycle)
	return cycle
}

// searchedShare predicts the radius of a node's search, as a share of its shortest
// cycle. The radius is the node's first estimate divided by the stretch, and that
// estimate is taken to be 1.5 times the cycle.
func (e *estimator[W]) searchedShare() float64 { return 1.5 / e.promise.Stretch }

// landmarkSearchSeconds predicts one search from each representative, each of at most
// so many arcs.
func (e *estimator[W]) landmarkSearchSeconds(arcs float64) float64 {
	const secondsPerArc = 50e-9
	finder := e.newFinder()
	for _, probe := range e.probes.Sample {
		// A one-sided search to some radius costs about as much as a bidirectional
		// search for a cycle of twice that length.
		length := min(2*e.searchedShare(), 1) * float64(min(probe.Length, e.limit))
		finder.Search(probe.Node, W(length), int64(arcs))
	}
	return secondsPerArc * float64(finder.Work) / float64(len(e.probes.Sample)) * float64(len(e.core.Representatives))
}
