package labels

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/contraction"
)

// The budgets of a probe, in arcs scanned. Approximate labels are built too quickly to
// repay many samples, and labels on a road map vary too little in size to need many.
const exactBudget, toleranceBudget, mapBudget = 14_000_000, 6_000_000, 2_000_000

// Estimate predicts the cost of [Build] and the number of entries, from the
// labels of a few nodes, which it finds without building the others.
func Estimate[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options) (cost algo.Cost, entries int64, err error) {
	bounds, err := newSearchBounds(g, opts)
	if err != nil || g.Nodes() == 0 {
		return algo.Cost{}, 0, err
	}
	order, err := degreeOrder(ctx, g)
	if err != nil {
		return algo.Cost{}, 0, err
	}
	mapLike, budget := isMapLike(&g.Topology, order), int64(exactBudget)
	if mapLike {
		budget = mapBudget
	} else if bounds.radius > 0 {
		budget = toleranceBudget
	}
	p, err := schedule(ctx, g, order, bounds.radius)
	if err != nil {
		return algo.Cost{}, 0, err
	}
	c, err := probe(ctx, g, p, bounds, budget, opts.Seed)
	if err != nil {
		return algo.Cost{}, 0, err
	}
	var ordering algo.Cost
	if mapLike {
		c = c.inHierarchyOrder(g.Nodes()*len(sidesOf(g)), len(p.hubs))
		ordering = contraction.Estimate(g, opts).Build
	}
	cost = price(g, c, opts.Workers())
	return algo.Cost{
		Parallel: cost.Parallel + ordering.Parallel,
		Serial:   cost.Serial + ordering.Serial,
		Memory:   max(cost.Memory, ordering.Memory),
	}, int64(math.Round(c.entries)) * copiesOf(g), nil
}

// inHierarchyOrder converts counts that were sampled on a road map with the hubs in
// order of degree. It predicts the counts for the order of a contraction hierarchy,
// which would take too long to build for a probe. Those labels are no longer, and on
// road maps and grids their size follows a power of the number of hubs.
func (c labelCounts) inHierarchyOrder(labels, hubs int) labelCounts {
	share := min(3.3*math.Pow(float64(hubs), 0.275)*float64(labels)/c.entries, 1)
	return labelCounts{c.entries * share, c.visits * share, c.reads * share * share}
}

// rates holds the seconds for each unit of work while the graph fits in the cache.
// overhead is the ratio of peak memory to the memory of the entries. It exceeds 1
// because growing labels leave spare capacity and garbage.
type rates struct{ entry, visitedArc, read, overhead float64 }

// price converts counts into a cost. Its constants are fitted to social, road and
// dense graphs.
func price[W graph.Length](g *graph.Graph[W], c labelCounts, workers int) algo.Cost {
	const (
		nodeSeconds, arcSeconds = 80e-9, 8e-9
		cachedNodes             = 20_000
	)
	nodes, sides := g.Nodes(), len(sidesOf(g))
	rate, scratch := rates{70e-9, 1e-9, 1.5e-9, 2.4}, int64(nodes*sides)*(multiSourceBytes+propagationBytes)
	if g.Weighted() {
		rate, scratch = rates{150e-9, 25e-9, 2e-9, 2}, int64(workers)*dijkstraScratchBytes[W](nodes, nodes, sides)
	}
	size, empty := entryBytes[W](), emptyBytes[W](nodes, sides)
	if isNarrow(g) {
		size, empty = entryBytes[int32](), emptyBytes[int32](nodes, sides)
	}
	arcs := float64(g.Arcs())
	slowdown := 1 + 1.5*math.Log10(max(float64(nodes)/cachedNodes, 1))
	return algo.Cost{
		Parallel: slowdown * (c.entries*rate.entry + c.visits*arcs/float64(nodes)*rate.visitedArc + c.reads*rate.read),
		Serial:   float64(sides) * (float64(nodes)*nodeSeconds + arcs*arcSeconds),
		Memory:   empty + scratch + size*int64(rate.overhead*max(c.entries-float64(nodes*sides), 0)),
	}
}
