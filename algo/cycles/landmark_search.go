package cycles

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// landmarkSearch is the paper's modified Dijkstra search for the cycles through a root
// in a directed graph. A few landmarks bound each node's way back to the root
// from below, and nodes are taken in the order of the round trip that this gives.
//
// The paper rounds distances to powers of 1+ε and keeps a sample for each. With
// the distances as they are, one set of guides serves and the bound loses no ε.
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

// activeLandmark is a landmark with the root's distances to it and from it.
type activeLandmark[W graph.Length] struct {
	*landmark[W]
	fromRoot, toRoot W
}

type landmarkLabel[W graph.Length] struct {
	distance, returnBound W
	parent                int32
	// A node is taken again if rounding let a longer way reach it first.
	reached, settled, listed bool
}

func newLandmarkSearch[W graph.Length](g *graph.Graph[W], landmarks []landmark[W]) *landmarkSearch[W] {
	return &landmarkSearch[W]{g: g, landmarks: landmarks, labels: make([]landmarkLabel[W], g.Nodes())}
}

// start begins a search for round trips within radius, which must be at most
// half of what the landmarks have searched.
//
// A landmark becomes a guide if those before it do not rule it out. Two nodes
// that would not rule each other out lie on a short round trip, which the caller
// has dealt with. So each guide rules out about half of the nodes left, and
// O(log n) guides leave few enough to hold no landmark.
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
			// The cap is a true bound where the landmark's search stopped short.
			s.active = append(s.active, activeLandmark[W]{l, fromRoot, min(l.from[root], 2*radius)})
		}
	}
	s.relax(root, search.NoParent, 0)
}

// returnBound bounds the distance from node to the root, by the triangle inequality.
func (s *landmarkSearch[W]) returnBound(node int32) (least W) {
	for _, l := range s.active {
		least = max(least, roundedDown(l.to[node])-l.fromRoot, roundedDown(l.toRoot)-l.from[node])
	}
	return least
}

// roundedDown takes a real sum's rounding error off it. That error is nothing to the
// sum, but may be all of a difference between two.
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

// step takes the next node, unless its round trip is certain to pass radius.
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

// growTo takes every node whose round trip may be within radius.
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

// searchedShare predicts the share of a node's cycle that it has to rule out: its
// first estimate, which is some way over, divided by the stretch.
func (e *estimator[W]) searchedShare() float64 { return 1.5 / e.promise.Stretch }

// landmarkSearchSeconds predicts one search from each leader, given the number of landmarks.
func (e *estimator[W]) landmarkSearchSeconds(landmarks int) float64 {
	const secondsPerArc = 50e-9
	finder := e.newFinder()
	for _, probe := range e.probes {
		// One side to a radius costs about as much as two sides to twice that.
		length := min(2*e.searchedShare(), 1) * float64(min(probe.Length, e.limit))
		finder.Search(probe.Node, W(length), int64(e.arcs)/int64(landmarks))
	}
	return secondsPerArc * float64(finder.Work) / float64(len(e.probes)) * float64(len(e.core.Representatives))
}
