package check

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
)

// A check makes as many reference searches as fit its budget of arc visits,
// within these bounds.
const (
	checkBudget    = 8 << 20
	fewestSearches = 4
	mostSearches   = 64
	// weightedVisit is what a visit with a heap costs against one with a queue.
	weightedVisit = 8
)

// AffordableSearches returns how many reference searches a graph of this size gets.
func AffordableSearches(nodes int, arcs int64, weighted bool) int {
	visits := int64(nodes) + arcs + 1
	if weighted {
		visits *= weightedVisit
	}
	return int(min(max(checkBudget/visits, fewestSearches), mostSearches))
}

// SearchesOn is [AffordableSearches] for g.
func SearchesOn[W graph.Length](g *graph.Graph[W]) int {
	return AffordableSearches(g.Nodes(), g.Arcs(), g.Weighted())
}

// SampleBytes is the memory of [SampleDistances]: a row and a queue for each search.
func SampleBytes[W graph.Length](g *graph.Graph[W]) int64 {
	return (8 + 4) * int64(SearchesOn(g)) * int64(g.Nodes())
}

// SampleNodes draws up to count distinct nodes from the pool, or from all if
// the pool is nil. It favours the informative ones, such as those with edges.
func SampleNodes(seed uint64, count, nodes int, pool []int32, informative func(node int32) bool) []int32 {
	if pool != nil {
		nodes = len(pool)
	}
	random := Random(seed)
	var sample []int32
	const drawsPerNode = 64
	for draw := 0; nodes > 0 && len(sample) < count && draw < drawsPerNode*count; draw++ {
		node := int32(random.IntN(nodes))
		if pool != nil {
			node = pool[node]
		}
		// One node in four is taken as it comes, since an empty answer can be wrong too.
		if (len(sample)%4 == 3 || informative(node) || draw >= drawsPerNode*(count-1)) && !slices.Contains(sample, node) {
			sample = append(sample, node)
		}
	}
	slices.Sort(sample)
	return sample
}

// SearchFrom runs a reference search from each node.
func SearchFrom[T any](ctx context.Context, opts algo.Options, nodes []int32, search func(node int32) T) (map[int32]T, error) {
	found := make([]T, len(nodes))
	var group errgroup.Group
	group.SetLimit(opts.Workers())
	for i, node := range nodes {
		group.Go(func() error {
			if ctx.Err() == nil {
				found[i] = search(node)
			}
			return context.Cause(ctx)
		})
	}
	err := group.Wait()
	byNode := make(map[int32]T, len(nodes))
	for i, node := range nodes {
		byNode[node] = found[i]
	}
	return byNode, err
}

// SampleDistances returns the true distances from a sample of the listed nodes to all
// nodes of g. A source is known by its position in listed, as it is in a shard. Each
// shard draws the same sample, and searches from the sources that it has.
func SampleDistances[W graph.Length](ctx context.Context, g *graph.Graph[W], listed []int32, opts algo.Options) (map[int32][]W, error) {
	sources := SampleNodes(opts.Seed, SearchesOn(g), len(listed), nil, func(source int32) bool { return g.Degree(listed[source]) > 0 })
	return SearchFrom(ctx, opts, InShard(opts.Shard, sources), func(source int32) []W { return reference.Distances(g, listed[source]) })
}

// InShard returns those of the nodes that a shard holds.
func InShard(shard *algo.Shard, nodes []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(nodes), func(node int32) bool { return !shard.Holds(int64(node)) })
}
