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
	// seconds converts the work counted so far into predicted time.
	seconds() float64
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
			s.start(root, key >= nodes)
			for done, i := range members {
				r.improveUpper(int(i), s.distance(ctx, r.pairs[i].otherEnd(root), len(members)-done-1), s.path)
			}
		}
	})
}

// probeSearches returns the mean predicted time of a bidirectional search for one
// sampled pair on its own.
func (j *job[W]) probeSearches(ctx context.Context, sample []Pair) (float64, error) {
	reach, err := j.reachability(ctx)
	if err != nil {
		return 0, err
	}
	known := j.hubsWorthFinding()
	return j.probeOnce(sample, known, func() (float64, error) {
		s, probes := newBidirectionalSearch(j.graph, j.limit, known), 0
		for ; probes < len(sample) && s.seconds() < probeSeconds; probes++ {
			if reach.rulesOut(sample[probes]) {
				continue // a run does not search for these
			}
			s.start(sample[probes].Source, false)
			s.distance(ctx, sample[probes].Target, 0)
		}
		return max(s.seconds()/float64(probes), hopPairSeconds), context.Cause(ctx)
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
		seconds += 1 / (math.Pow(groupSize, 0.3)/alone + max(groupSize-2, 0)/whole)
	}
	return algo.Cost{
		Parallel: seconds / float64(len(sample)) * float64(j.query.Len()),
		Memory:   j.searchMemory(2),
	}, context.Cause(ctx)
}
