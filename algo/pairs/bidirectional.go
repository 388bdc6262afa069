package pairs

// The bidirectional method searches from both ends of a pair, always growing
// the side that is cheaper to grow. Pairs that share an end keep that end's
// search, and grow it the more, the more pairs will use it: one pair gets a
// plain two-sided search, and very many get a single-source search.

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

func bidirectional[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "bidirectional", Accepts: algo.AnyGraph, Promise: "exact",
			Source: "Pohl, Bi-directional Search; Borassi and Natale, KADABRA",
		},
		estimate: estimateBidirectional[W],
		prepare: func(_ context.Context, j *job[W]) (solver[W], error) {
			return func(ctx context.Context, r *round[W]) error { return searchBothWays(ctx, j, r) }, nil
		},
	}
}

// twoSided finds the distances between one root and several other nodes.
type twoSided[W graph.Length] interface {
	// start sets the root. If inward is set, paths lead to it, not from it.
	start(root int32, inward bool)
	// distance returns infinity if no path is within the limit. The caller
	// means to ask for this many more nodes before it starts again.
	distance(ctx context.Context, node int32, more int) W
	// path returns the nodes of the last distance, from the root on.
	path() []int32
	// seconds prices the work counted so far.
	seconds() float64
}

func newTwoSided[W graph.Length](g *graph.Graph[W], limit W) twoSided[W] {
	if g.Weighted() {
		return newTwoHeaps(g, limit)
	}
	return newTwoQueues(g, limit)
}

func searchBothWays[W graph.Length](ctx context.Context, j *job[W], r *round[W]) error {
	nodes := j.graph.Nodes()
	shared := groupBySharedEnd(r.pairs, nodes, j.graph.Directed())
	perTask := min(pairsPerTask, len(r.pairs)/(16*j.opts.Workers())+1)
	return shared.each(ctx, j.opts.Workers(), perTask, r.report, func() func(int, []int32) {
		s := newTwoSided(j.graph, j.limit)
		return func(key int, members []int32) {
			root := int32(key % nodes)
			s.start(root, key >= nodes)
			for done, i := range members {
				pair := r.pairs[i]
				r.upper[i] = s.distance(ctx, pair.Source^pair.Target^root, len(members)-done-1)
				if r.paths != nil && r.upper[i] < graph.Infinity[W]() {
					r.paths[i] = s.path()
					if pair.Source != root {
						slices.Reverse(r.paths[i])
					}
				}
			}
		}
	})
}

func estimateBidirectional[W graph.Length](ctx context.Context, j *job[W]) (algo.Cost, error) {
	s := newTwoSided(j.graph, j.limit)
	probes := 0
	for _, pair := range j.samplePairs(256) {
		if s.seconds() > probeSeconds {
			break
		}
		if probes++; pair.Source != pair.Target {
			s.start(pair.Source, false)
			s.distance(ctx, pair.Target, 0)
		}
	}
	return algo.Cost{
		Parallel: s.seconds() / float64(probes) * float64(j.query.Len()),
		Memory:   int64(j.opts.Workers()) * 40 * int64(j.graph.Nodes()),
	}, context.Cause(ctx)
}
