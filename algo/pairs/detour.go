package pairs

// Every approximate method sends some pairs by way of a pivot. A distance
// oracle would store each pivot's distances. The pairs are known in advance
// here, so each pivot is searched once for those that need it, and nothing of
// size n·pivots is ever held.

import (
	"context"
	"fmt"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/search"
	"github.com/graphdist/graphdist/algo/internal/share"
)

// pivotQuery asks for the distance from a pivot to a node, if it is within radius.
type pivotQuery[W graph.Length] struct {
	// pivot is negative where nothing is asked.
	pivot, node int32
	radius      W
}

// searchFromPivots searches each pivot's cluster, or all of the graph if above is nil,
// until the nodes asked for are found. It calls deliver, from several
// goroutines, with each errand's number and distance, which is infinite if the
// node is outside the cluster or the radius, and the search that found it.
func (j *job[W]) searchFromPivots(ctx context.Context, count int, queryAt func(int) pivotQuery[W], above *bunch.Forest[W],
	progress func(float64), deliver func(e int, distance W, s *search.Search[W]),
) error {
	byPivot := groupBy(j.graph.Nodes(), count, func(e int) int { return int(queryAt(e).pivot) })
	return byPivot.each(ctx, j.opts.Workers(), progress, func() func(int, []int32) {
		s, wanted := search.New(j.graph), make([]bool, j.graph.Nodes())
		return func(pivot int, queries []int32) {
			missing, radius := 0, W(0)
			for _, e := range queries {
				asked := queryAt(int(e))
				if radius = max(radius, asked.radius); !wanted[asked.node] {
					wanted[asked.node] = true
					missing++
				}
			}
			s.Start(int32(pivot))
			for node := range bunch.Cluster(ctx, s, above) {
				if wanted[node] {
					wanted[node] = false
					missing--
				}
				if missing == 0 || s.Distance[node] > radius {
					break
				}
			}
			for _, e := range queries {
				if node := queryAt(int(e)).node; wanted[node] {
					deliver(int(e), graph.Infinity[W](), s)
				} else {
					deliver(int(e), s.Distance[node], s)
				}
			}
			for _, e := range queries {
				wanted[queryAt(int(e)).node] = false
			}
		}
	})
}

// detour offers each pending pair the route through the pivot of whichever end
// is nearer to its own. That route is at most twice the end's radius longer
// than the pair's distance. Only if the other end is outside the pivot's
// cluster does the pair stay pending.
func (j *job[W]) detour(ctx context.Context, r *round[W], pending []bool, forest, above *bunch.Forest[W]) error {
	ends := func(i int) (near, far int32) {
		near, far = r.pairs[i].Source, r.pairs[i].Target
		if forest.Radius[far] < forest.Radius[near] {
			return far, near
		}
		return near, far
	}
	// A pair within the limit needs no pivot farther off than its own estimate.
	farthest := algo.UpperBound(j.promise, j.limit)
	for i := range pending {
		near, _ := ends(i)
		radius := forest.Radius[near]
		pending[i] = pending[i] && r.isOpen(i, j.limit) && radius <= farthest && radius < graph.Infinity[W]()
	}
	queryAt := func(i int) pivotQuery[W] {
		if !pending[i] {
			return pivotQuery[W]{pivot: -1}
		}
		near, far := ends(i)
		return pivotQuery[W]{forest.Pivot[near], far, forest.Radius[near] + j.limit}
	}
	arrived := make([]bool, len(pending))
	err := j.searchFromPivots(ctx, len(pending), queryAt, above, r.progress, func(i int, distance W, s *search.Search[W]) {
		near, far := ends(i)
		radius := forest.Radius[near]
		switch {
		case distance < graph.Infinity[W]():
			r.improveLower(i, gap(distance, radius))
			r.improveUpper(i, radius+distance, func() []int32 { return joinWalks(forest.AppendPath(nil, near), s.AppendPathBack(nil, far)) })
			arrived[i] = true
		case above != nil:
			// The far end has a higher pivot no farther than this one, or the limit stopped the search.
			r.improveLower(i, min(gap(above.Radius[far], radius), j.limit))
		}
	})
	for i := range pending {
		pending[i] = pending[i] && !arrived[i]
	}
	return err
}

// detourByLevels tries a detour at each level in turn. A pair that misses at one
// level has a radius at the next that is at most its distance larger, and the
// top level never misses.
func (j *job[W]) detourByLevels(ctx context.Context, r *round[W], forests []*bunch.Forest[W]) error {
	pending := make([]bool, len(r.pairs))
	for i, pair := range r.pairs {
		pending[i] = true
		for _, forest := range forests {
			r.improveLower(i, radiusGap(forest, pair))
		}
	}
	for level, forest := range forests {
		var above *bunch.Forest[W]
		if level+1 < len(forests) {
			above = forests[level+1]
		}
		if err := j.detour(ctx, r.stage(1/float64(len(forests))), pending, forest, above); err != nil {
			return err
		}
	}
	return nil
}

// pivotForests samples levels of pivots with the given shares of the nodes.
func (j *job[W]) pivotForests(ctx context.Context, shares ...float64) ([]*bunch.Forest[W], error) {
	if j.tuning.pivotShare > 0 {
		for level := range shares {
			shares[level] = math.Pow(j.tuning.pivotShare, float64(level+1))
		}
	}
	return share.Plain(j.opts.Shard, fmt.Sprint("pivots of seed ", j.opts.Seed), func() ([]*bunch.Forest[W], error) {
		return bunch.Forests(ctx, j.graph, bunch.Sample(&j.graph.Topology, j.random(), shares...))
	})
}

// radiusGap bounds a pair's distance: its ends' radii differ by no more.
func radiusGap[W graph.Length](forest *bunch.Forest[W], pair Pair) W {
	a, b := forest.Radius[pair.Source], forest.Radius[pair.Target]
	if max(a, b) >= graph.Infinity[W]() {
		return 0
	}
	return gap(max(a, b), min(a, b))
}

// gap returns a lower bound on a - b, and at least 0. The difference of two long
// float64 sums carries the rounding errors of both.
func gap[W graph.Length](a, b W) W {
	if graph.IsReal[W]() && b > 0 {
		a = W(float64(a) * (1 - 1e-9))
	}
	return max(a-b, 0)
}

// joinWalks joins two walks that end at the same node, turning the second round.
func joinWalks(first, second []int32) []int32 {
	for i := len(second) - 2; i >= 0; i-- {
		first = append(first, second[i])
	}
	return first
}
