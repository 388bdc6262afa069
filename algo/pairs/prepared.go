package pairs

// The estimates of the methods and the run need some of the same facts about a
// graph. The functions here work each one out once, and keep it in the job's
// [algo.Options.Prepared] under a key that holds everything the value depends on.

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/prepared"
)

type reachabilityKey struct{ graph *graph.Topology }

type hubsKey struct {
	graph       *graph.Topology
	leastDegree int
}

type probeKey[W graph.Length] struct {
	graph *graph.Graph[W]
	limit W
	hubs  *hubs
	// A slice cannot be part of a key, so the sample is sample[:pairs].
	sample [probePairs]Pair
	pairs  int
	// asked is the length of the query.
	asked int64
}

// reachability returns the components of the job's graph.
func (j *job[W]) reachability(ctx context.Context) (*reachability, error) {
	g := &j.graph.Topology
	return prepared.Get(j.opts.Prepared, reachabilityKey{g}, func() (*reachability, error) { return newReachability(ctx, g) })
}

// hubs returns [findHubs] for the job's graph.
func (j *job[W]) hubs(leastDegree int) *hubs {
	g := &j.graph.Topology
	found, _ := prepared.Get(j.opts.Prepared, hubsKey{g, leastDegree}, func() (*hubs, error) { return findHubs(g, leastDegree), nil })
	return found
}

// probeOnce returns the result of probe, which must depend only on the job's
// graph and limit, on the sample and on the hubs. The estimates of several
// methods ask for the same probe.
func (j *job[W]) probeOnce(sample []Pair, known *hubs, probe func() (probed, error)) (probed, error) {
	key := probeKey[W]{graph: j.graph, limit: j.limit, hubs: known, asked: j.query.Len()}
	key.pairs = copy(key.sample[:], sample)
	return prepared.Get(j.opts.Prepared, key, probe)
}
