package jobs

import (
	"context"
	"math/rand/v2"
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

func searchesToAfford(nodes int, arcs int64, weighted bool) int {
	visits := int64(nodes) + arcs + 1
	if weighted {
		visits *= weightedVisit
	}
	return int(min(max(checkBudget/visits, fewestSearches), mostSearches))
}

func searchesOn[W graph.Length](g *graph.Graph[W]) int {
	return searchesToAfford(g.Nodes(), g.Arcs(), g.Weighted())
}

// sampleBytes is the memory of [sampleDistances]: a row and a queue for each search.
func sampleBytes[W graph.Length](g *graph.Graph[W]) int64 {
	return (8 + 4) * int64(searchesOn(g)) * int64(g.Nodes())
}

func checkRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x636865636b)) }

// sampleNodes draws up to count distinct nodes from the pool, or from all if
// the pool is nil. It favours nodes that are telling, such as those with edges.
func sampleNodes(seed uint64, count, nodes int, pool []int32, telling func(node int32) bool) []int32 {
	if pool != nil {
		nodes = len(pool)
	}
	random := checkRandom(seed)
	var sample []int32
	const drawsPerNode = 64
	for draw := 0; nodes > 0 && len(sample) < count && draw < drawsPerNode*count; draw++ {
		node := int32(random.IntN(nodes))
		if pool != nil {
			node = pool[node]
		}
		// One node in four is taken as it comes, since an empty answer can be wrong too.
		if (len(sample)%4 == 3 || telling(node) || draw >= drawsPerNode*(count-1)) && !slices.Contains(sample, node) {
			sample = append(sample, node)
		}
	}
	slices.Sort(sample)
	return sample
}

// searchFrom runs a reference search from each node.
func searchFrom[T any](ctx context.Context, opts algo.Options, nodes []int32, search func(node int32) T) (map[int32]T, error) {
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

// sampleDistances returns the true distances from a sample of the pool. Each
// shard draws the same sample, and searches from the sources that it has.
func sampleDistances[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options, pool []int32, has func(int32) bool) (map[int32][]W, error) {
	sources := sampleNodes(opts.Seed, searchesOn(g), g.Nodes(), pool, func(node int32) bool { return g.Degree(node) > 0 })
	return searchFrom(ctx, opts, only(sources, has), func(source int32) []W { return reference.Distances(g, source) })
}

func holds(shard *algo.Shard) func(node int32) bool {
	return func(node int32) bool { return shard.Holds(int64(node)) }
}

func only(nodes []int32, wanted func(int32) bool) []int32 {
	return slices.DeleteFunc(slices.Clone(nodes), func(node int32) bool { return !wanted(node) })
}
