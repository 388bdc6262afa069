package pairs

import (
	"context"
	"slices"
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
	// probe is the latest, which several methods' estimates ask for.
	probe *probe
}

// probe is the mean time of a two-sided search, with all that decides it.
type probe struct {
	sample  []Pair
	limit   any
	hubs    *hubs
	seconds float64
}

// turnTo locks the survey, and empties it if it was of another graph.
func (s *survey) turnTo(g *graph.Topology) (unlock func()) {
	s.mutex.Lock()
	if s.graph != g {
		s.graph, s.reach, s.hubs, s.probe = g, nil, map[int]*hubs{}, nil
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

// secondsOf runs a probe, unless it is the same as the last.
func (s *survey) secondsOf(g *graph.Topology, p probe, run func() (float64, error)) (_ float64, err error) {
	defer s.turnTo(g)()
	if last := s.probe; last != nil && last.limit == p.limit && last.hubs == p.hubs && slices.Equal(last.sample, p.sample) {
		return last.seconds, nil
	}
	if p.seconds, err = run(); err == nil {
		s.probe = &p
	}
	return p.seconds, err
}
