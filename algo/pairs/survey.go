package pairs

import (
	"context"
	"sync"

	"github.com/graphdist/graphdist/algo/graph"
)

// survey holds what the estimates and the run all need to know of a graph. The
// methods of one catalogue have one in common, which serves the latest graph.
type survey struct {
	mutex sync.Mutex
	graph *graph.Topology
	reach *reachability
	// hubs is by least degree, and holds nil where there are none.
	hubs map[int]*hubs
}

// turnTo locks the survey, and empties it if it was of another graph.
func (s *survey) turnTo(g *graph.Topology) (unlock func()) {
	s.mutex.Lock()
	if s.graph != g {
		s.graph, s.reach, s.hubs = g, nil, map[int]*hubs{}
	}
	return s.mutex.Unlock
}

// forget lets the graph go.
func (s *survey) forget() { s.turnTo(nil)() }

func (s *survey) reachability(ctx context.Context, g *graph.Topology) (_ *reachability, err error) {
	defer s.turnTo(g)()
	if s.reach == nil {
		s.reach, err = newReachability(ctx, g)
	}
	return s.reach, err
}

func (s *survey) hubsOf(g *graph.Topology, leastDegree int) *hubs {
	defer s.turnTo(g)()
	if _, known := s.hubs[leastDegree]; !known {
		s.hubs[leastDegree] = findHubs(g, leastDegree)
	}
	return s.hubs[leastDegree]
}
