package pairs

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/internal/budget"
)

const pairsPerTask = 128

// groups holds item numbers grouped by a small key, as a counting sort leaves them.
type groups struct {
	// The items of key k are items[bounds[k]:bounds[k+1]].
	bounds, items []int32
}

// groupBy groups the items from 0 up to count. It leaves out those with a negative key.
func groupBy(keys, count int, keyOf func(item int) int) groups {
	bounds := make([]int32, keys+2)
	for item := range count {
		if key := keyOf(item); key >= 0 {
			bounds[key+2]++
		}
	}
	for key := range keys {
		bounds[key+2] += bounds[key+1]
	}
	items := make([]int32, bounds[keys+1])
	for item := range count {
		if key := keyOf(item); key >= 0 {
			items[bounds[key+1]] = int32(item)
			bounds[key+1]++
		}
	}
	return groups{bounds[:keys+1], items}
}

func (g groups) of(key int) []int32 { return g.items[g.bounds[key]:g.bounds[key+1]] }

// startingIn returns the items of the groups whose first index in items is at least
// from and less than to.
func (g groups) startingIn(from, to int32) []int32 {
	first, _ := slices.BinarySearch(g.bounds, from)
	end, _ := slices.BinarySearch(g.bounds, to)
	return g.items[g.bounds[first]:g.bounds[end]]
}

// each processes the non-empty groups in parallel. It calls newWorker once for each
// goroutine, and reports its progress in shares that add up to 1.
func (g groups) each(ctx context.Context, workers int, report func(float64), newWorker func() func(key int, items []int32)) error {
	if len(g.items) == 0 {
		report(1)
		return nil
	}
	cuts, itemsPerTask := []int{0}, min(pairsPerTask, len(g.items)/(16*workers)+1)
	for key := 1; key < len(g.bounds); key++ {
		if int(g.bounds[key]-g.bounds[cuts[len(cuts)-1]]) >= itemsPerTask || key == len(g.bounds)-1 {
			cuts = append(cuts, key)
		}
	}
	return parallel.Each(ctx, workers, len(cuts)-1, func() func(int) error {
		work := newWorker()
		return func(task int) error {
			for key := cuts[task]; key < cuts[task+1]; key++ {
				if items := g.of(key); len(items) > 0 && ctx.Err() == nil {
					work(key, items)
				}
			}
			report(float64(g.bounds[cuts[task+1]]-g.bounds[cuts[task]]) / float64(len(g.items)))
			return cmp.Or(context.Cause(ctx), budget.Spend(ctx, 0))
		}
	})
}

// endCounts says how many pairs have each node as an end.
type endCounts struct {
	uses []int32
	// uses[node] counts a node as a source, and uses[targets+node] as a target. On an
	// undirected graph targets is 0, so the two share one count.
	targets int
}

func newEndCounts(g *graph.Topology) *endCounts {
	if g.Directed() {
		return &endCounts{make([]int32, 2*g.Nodes()), g.Nodes()}
	}
	return &endCounts{uses: make([]int32, g.Nodes())}
}

func countEnds(g *graph.Topology, pairs []Pair) *endCounts {
	ends := newEndCounts(g)
	for _, pair := range pairs {
		ends.add(pair)
	}
	return ends
}

func (e *endCounts) add(pair Pair) {
	e.uses[pair.Source]++
	e.uses[e.targets+int(pair.Target)]++
}

// sharedEnd returns the key of whichever end of a pair occurs in more pairs. The key
// is the node, plus the number of nodes if it is the target of a directed pair.
func (e *endCounts) sharedEnd(pair Pair) int {
	source, target := int(pair.Source), e.targets+int(pair.Target)
	if e.uses[target] > e.uses[source] {
		return target
	}
	return source
}
