package jobs

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/connectors"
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

// checker holds values to the promise, and records the errors that it sees.
type checker[W graph.Length] struct {
	promise algo.Tolerance
	limit   W
	keys    *connectors.Keys

	seen     Check
	errorSum float64
}

func newChecker[W graph.Length](out *output, opts algo.Options, keys *connectors.Keys) *checker[W] {
	c := &checker[W]{promise: out.promise, limit: algo.Limit[W](opts), keys: keys, seen: Check{MaxStretch: 1}}
	out.outcome.Check = &c.seen
	return c
}

// compare checks the estimate for the given nodes. An infinite estimate stands
// for one that the result leaves out.
func (c *checker[W]) compare(truth, estimate W, nodes ...int32) error {
	infinity := graph.Infinity[W]()
	c.seen.Values++
	if estimate >= infinity {
		// Rounding may put a float64 sum on either side of the limit.
		if tooFar := truth > c.limit || graph.IsReal[W]() && algo.AtMost(c.limit, truth); truth < infinity && !tooFar {
			return c.broken(nodes, "there is no value, but the true one is %v", truth)
		}
		c.seen.Exact++
		return nil
	}
	switch {
	case truth >= infinity:
		return c.broken(nodes, "the value is %v, but there should be none", estimate)
	case !algo.Keeps(c.promise, truth, estimate):
		return c.broken(nodes, "the value is %v, the true one %v, and the promise %v", estimate, truth, c.promise)
	case !algo.AtMost(algo.LowerBound(c.promise, estimate), c.limit):
		return c.broken(nodes, "the value %v is beyond --max-distance", estimate)
	case algo.AtMost(estimate, truth):
		c.seen.Exact++
	default:
		excess := float64(estimate - truth)
		c.errorSum += excess
		c.seen.MaxError = max(c.seen.MaxError, excess)
		if truth > 0 {
			c.seen.MaxStretch = max(c.seen.MaxStretch, float64(estimate)/float64(truth))
		}
	}
	c.seen.MeanError = c.errorSum / float64(c.seen.Values)
	return nil
}

// compareBounds is compare for a value that comes with a lower bound.
func (c *checker[W]) compareBounds(truth, lowerBound, estimate W, nodes ...int32) error {
	if lowerBound < graph.Infinity[W]() && !algo.AtMost(lowerBound, truth) {
		return c.broken(nodes, "the lower bound is %v, but the true value is %v", lowerBound, truth)
	}
	return c.compare(truth, estimate, nodes...)
}

func (c *checker[W]) broken(nodes []int32, format string, args ...any) error {
	keys := make([]string, len(nodes))
	for i, node := range nodes {
		keys[i] = c.keys.Text(node)
	}
	return fmt.Errorf("%w: for %q, %s. This is a fault in graphdist: please report it, and choose another --method meanwhile",
		ErrBrokenPromise, keys, fmt.Sprintf(format, args...))
}

// walk returns a path's length, if it leads along edges from source to target.
func walk[W graph.Length](g *graph.Graph[W], path []int32, source, target int32) (length W, joins bool) {
	length, err := reference.WalkLength(g, path)
	return length, err == nil && len(path) > 0 && path[0] == source && path[len(path)-1] == target
}
