package pairs

// The bidirectional method searches from both ends of a pair, and always grows the
// side that is cheaper to grow. Pairs that share an end, the root, also share the
// search from it. The more pairs will use that search, the further it is grown: one
// pair gets a plain bidirectional search, and very many get a single-source search.

import (
	"cmp"
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
	"github.com/graphdist/graphdist/internal/budget"
)

func bidirectional[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "bidirectional", Accepts: algo.AnyGraph, Promise: "exact", Splits: true,
			Source: "Pohl, Bi-directional Search; Borassi and Natale, KADABRA",
		},
		estimate: estimateBidirectional[W],
		prepare: func(_ context.Context, j *job[W]) (solver[W], error) {
			j.cuts = betweenGroups
			known := j.hubsWorthFinding()
			return func(ctx context.Context, r *round[W]) error { return solveBidirectional(ctx, j, r, known) }, nil
		},
	}
}

// bidirectionalSearch finds the distances between one root and several other nodes.
type bidirectionalSearch[W graph.Length] interface {
	// start sets the root. If inward is set, paths lead to it, not from it.
	start(root int32, inward bool)
	// distance returns the distance between the root and node, or infinity if no path
	// is within the limit. more is the number of further nodes that the caller will
	// ask for with this root.
	distance(ctx context.Context, node int32, more int) W
	// path returns the path that the last call of distance found, starting at the
	// root.
	path() []int32
	// nanoseconds converts the work counted so far into predicted time.
	nanoseconds() int64
}

func newBidirectionalSearch[W graph.Length](g *graph.Graph[W], limit W, known *hubs) bidirectionalSearch[W] {
	if g.Weighted() {
		return newBidirectionalDijkstra(g, limit)
	}
	return newBidirectionalBFS(g, limit, known)
}

func (j *job[W]) hubsWorthFinding() *hubs {
	g := j.graph
	if g.Weighted() || g.Directed() || j.query.Len() < int64(g.Nodes())/64 {
		return nil
	}
	return j.hubs(cmp.Or(j.tuning.hubDegree, leastHubDegree*int(g.Arcs()/int64(g.Nodes())+1)))
}

func solveBidirectional[W graph.Length](ctx context.Context, j *job[W], r *round[W], known *hubs) error {
	nodes := j.graph.Nodes()
	return r.bySharedEnd(&j.graph.Topology).each(ctx, j.opts.Workers(), r.progress, func() func(int, []int32) {
		s := newBidirectionalSearch(j.graph, j.limit, known)
		return func(key int, members []int32) {
			root := int32(key % nodes)
			before := s.nanoseconds()
			s.start(root, key >= nodes)
			for done, i := range members {
				r.improveUpper(int(i), s.distance(ctx, r.pairs[i].otherEnd(root), len(members)-done-1), s.path)
			}
			budget.Count(ctx, s.nanoseconds()-before)
		}
	})
}

// probed describes the bidirectional search for one of the query's pairs on its own.
type probed struct {
	// seconds is its mean time, and pathNodes the mean number of nodes on its path, if any.
	seconds, pathNodes float64
}

// probeSearches searches for some of the sampled pairs. A long job gets a larger sample, of
// up to a few passes over the graph.
func (j *job[W]) probeSearches(ctx context.Context, sample []Pair) (probed, error) {
	const jobShare, mostPasses = 0.02, 3
	reach, err := j.reachability(ctx)
	if err != nil {
		return probed{}, err
	}
	known := j.hubsWorthFinding()
	return j.probeOnce(sample, known, func() (probed, error) {
		s := newBidirectionalSearch(j.graph, j.limit, known)
		slowdown := search.CacheFactor(&j.graph.Topology)
		var probes, spent, pathNodes float64
		for _, pair := range sample {
			if spent > probeSeconds && (spent > mostPasses*j.wholeSeconds() || probes > jobShare*float64(j.query.Len())) {
				break
			}
			// A run does not search for the pairs that are ruled out.
			if probes++; reach.needsSearch(pair) {
				s.start(pair.Source, false)
				if s.distance(ctx, pair.Target, 0) < graph.Infinity[W]() {
					pathNodes += float64(len(s.path()))
				}
				spent = 1e-9 * float64(s.nanoseconds()) * slowdown
			}
		}
		return probed{max(spent/probes, 1e-9*hopPairTime), pathNodes / probes}, context.Cause(ctx)
	})
}

func estimateBidirectional[W graph.Length](ctx context.Context, j *job[W]) (algo.Cost, error) {
	sample := j.samplePairs()
	alone, err := j.probeSearches(ctx, sample)
	if err != nil {
		return algo.Cost{}, err
	}
	whole := j.searchSeconds()
	var seconds float64
	for _, groupSize := range j.groupSizes(sample) {
		// The time for each pair falls slowly as a small group grows. A very large
		// group costs one single-source search in all.
		seconds += 1 / (math.Pow(groupSize, 0.3)/alone.seconds + max(groupSize-2, 0)/whole)
	}
	return algo.Cost{
		Parallel: seconds / float64(len(sample)) * float64(j.query.Len()),
		Memory:   j.searchMemory(2),
	}, context.Cause(ctx)
}
