package pairs

// Every approximate method answers some pairs by a detour through a pivot. A distance
// oracle would store each pivot's distances. Here the pairs are known in advance, so
// one search from each pivot serves all the pairs that need it, and no table of size
// n·pivots is ever held.

import (
	"context"
	"fmt"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/search"
	"github.com/graphdist/graphdist/algo/internal/share"
	"github.com/graphdist/graphdist/internal/budget"
)

// pivotQuery asks for the distance from a pivot to a node, if it is within radius.
type pivotQuery[W graph.Length] struct {
	// pivot is negative where nothing is asked.
	pivot, node int32
	radius      W
}

// searchFromPivots answers count queries with one search from each of their pivots. A
// search stops once it has found all its nodes. It stays within the pivot's cluster
// with respect to above, or covers the whole graph if above is nil.
//
// It calls deliver, from several goroutines, with each query's number, its distance
// and the search that found it. The distance is infinite if the node is outside the
// cluster or the radius.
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
			scanned := s.Scanned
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
			budget.Count(ctx, searchNanoseconds(j.graph, s, scanned))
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

// detour tries, for each pending pair, the path through the pivot of the end that has
// the smaller radius. That path exceeds the pair's distance by at most twice that
// radius. A pair stays pending only if its other end is outside the pivot's cluster.
func (j *job[W]) detour(ctx context.Context, r *round[W], pending []bool, forest, above *bunch.Forest[W]) error {
	ends := func(i int) (near, far int32) {
		near, far = r.pairs[i].Source, r.pairs[i].Target
		if forest.Radius[far] < forest.Radius[near] {
			return far, near
		}
		return near, far
	}
	// A pair within the limit has no use for a pivot that is farther away than its
	// longest allowed estimate.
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
			// Either the far end has a pivot of the next level that is no farther than
			// this one, or the limit stopped the search.
			r.improveLower(i, min(gap(above.Radius[far], radius), j.limit))
		}
	})
	for i := range pending {
		pending[i] = pending[i] && !arrived[i]
	}
	return err
}

// detourByLevels tries a detour at each level of pivots in turn, from the lowest. If a
// pair's detour fails at one level, its radius at the next level is larger by at most
// its distance. The detour at the top level never fails.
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

// radiusGap returns a lower bound on a pair's distance. By the triangle inequality,
// the radii of its ends differ by no more than that distance.
func radiusGap[W graph.Length](forest *bunch.Forest[W], pair Pair) W {
	a, b := forest.Radius[pair.Source], forest.Radius[pair.Target]
	if max(a, b) >= graph.Infinity[W]() {
		return 0
	}
	return gap(max(a, b), min(a, b))
}

// gap returns a lower bound on a - b that is at least 0. For float64 it leaves a
// margin, because the difference of two long sums carries the rounding errors of both.
func gap[W graph.Length](a, b W) W {
	if graph.IsReal[W]() && b > 0 {
		a = W(float64(a) * (1 - 1e-9))
	}
	return max(a-b, 0)
}

// joinWalks joins two walks that end at the same node, by appending the second in
// reverse.
func joinWalks(first, second []int32) []int32 {
	for i := len(second) - 2; i >= 0; i-- {
		first = append(first, second[i])
	}
	return first
}
