package labels

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/budget"
	"github.com/graphdist/graphdist/internal/prepared"
)

const (
	// The probe of a layer may take probeShare of the time to build it, and at most mostProbedArcs.
	probeShare, mostProbedArcs = 0.015, 14_000_000
	probedArcSeconds           = 8e-9
)

// forecast predicts the cost of building a design, and its entries.
func (p *problem[W]) forecast(ctx context.Context, d design[W]) (cost algo.Cost, entries int64, err error) {
	layers := []searchBounds[W]{d.far}
	if d.near != nil {
		layers = append(layers, *d.near)
	}
	var total float64
	for i, bounds := range layers {
		var c labelCounts
		rate := p.ratesOf(bounds)
		if i == 0 && d.pivots != nil {
			c, err = d.pivots.countBunches(ctx, p.graph, bounds.reach)
			rate = bunchRates
		} else {
			c, err = p.count(ctx, bounds)
		}
		if err != nil {
			return algo.Cost{}, 0, err
		}
		layer := price(p.graph, c, rate, p.opts.Workers())
		cost = algo.Cost{Parallel: cost.Parallel + layer.Parallel, Serial: cost.Serial + layer.Serial, Memory: cost.Memory + layer.Memory}
		total += c.entries
	}
	if d.near != nil {
		// Most of the nodes' own entries are dropped, or are in both layers.
		labels := float64(p.graph.Nodes() * len(sidesOf(p.graph)))
		total = max(total-labels, labels)
	}
	if p.needsHierarchy(d) {
		ordering := p.hierarchy.Build
		cost.Parallel += ordering.Parallel + coverSecondsPerNode*float64(topNodes(p.graph.Nodes()))
		// The finished hierarchy stays, and takes about a third of what its build does.
		cost.Serial, cost.Memory = cost.Serial+ordering.Serial, max(cost.Memory+ordering.Memory/3, ordering.Memory)
	}
	return cost, int64(math.Round(total)) * p.copies, nil
}

type countsKey[W graph.Length] struct {
	graph *graph.Graph[W]
	searchBounds[W]
}

// count predicts the counts of a layer of pruned landmark labels.
func (p *problem[W]) count(ctx context.Context, bounds searchBounds[W]) (labelCounts, error) {
	if p.byHierarchy {
		return p.countByHierarchy(ctx, bounds)
	}
	return p.countByDegree(ctx, bounds)
}

func (p *problem[W]) countByDegree(ctx context.Context, bounds searchBounds[W]) (labelCounts, error) {
	return prepared.Get(p.opts.Prepared, countsKey[W]{p.graph, bounds}, func() (labelCounts, error) {
		arcs := func(c labelCounts) int64 {
			return int64(min(probeShare*p.seconds(c, bounds)/probedArcSeconds, mostProbedArcs/float64(len(sidesOf(p.graph)))))
		}
		plan, err := p.planByDegree(ctx, bounds.detour)
		if err != nil {
			return labelCounts{}, err
		}
		first, err := p.searchFirstHub(ctx)
		if err != nil {
			return labelCounts{}, err
		}
		return probe(ctx, p.graph, plan, bounds, first, arcs, p.opts.Seed)
	})
}

// rates holds the seconds for each unit of work while the graph fits in the cache.
// A pruned search also reads the labels of the neighbours at which it stops, hence readPerArc.
// overhead is the ratio of peak memory to the memory of the entries. It exceeds 1
// because growing labels leave spare capacity and garbage.
type rates struct{ entry, visitedArc, read, readPerArc, overhead float64 }

// These are fitted to social, road, random and dense graphs.
var (
	hopRates       = rates{90e-9, 1e-9, 2e-9, 0, 2.4}
	dijkstraRates  = rates{150e-9, 45e-9, 0.5e-9, 0.4e-9, 2}
	hierarchyRates = rates{25e-9, 0, 1e-9, 0, 1.2}
	bunchRates     = rates{100e-9, 10e-9, 0, 0, 2}
)

const coverSecondsPerNode = 100e-6

func (p *problem[W]) ratesOf(bounds searchBounds[W]) rates {
	switch {
	case p.byHierarchy && bounds.detour == 0:
		return hierarchyRates
	case p.graph.Weighted():
		return dijkstraRates
	}
	return hopRates
}

// seconds is the time of a layer with these counts, on one core.
func (p *problem[W]) seconds(c labelCounts, bounds searchBounds[W]) float64 {
	return price(p.graph, c, p.ratesOf(bounds), 1).Seconds(1)
}

// price converts counts into a cost.
func price[W graph.Length](g *graph.Graph[W], c labelCounts, rate rates, workers int) algo.Cost {
	const (
		nodeSeconds, arcSeconds = 80e-9, 8e-9
		cachedNodes             = 20_000
	)
	nodes, sides := g.Nodes(), len(sidesOf(g))
	scratch := int64(nodes*sides) * (multiSourceBytes + propagationBytes)
	if g.Weighted() {
		scratch = int64(workers) * dijkstraScratchBytes[W](nodes, nodes, sides)
	}
	size, empty := entryBytes[W](), emptyBytes[W](nodes, sides)
	if isNarrow(g) {
		size, empty = entryBytes[int32](), emptyBytes[int32](nodes, sides)
	}
	arcs := float64(g.Arcs())
	slowdown := 1 + 1.5*math.Log10(max(float64(nodes)/cachedNodes, 1))
	return algo.Cost{
		Parallel: slowdown * (c.entries*rate.entry + c.visits*arcs/float64(nodes)*rate.visitedArc + c.reads*(rate.read+rate.readPerArc*arcs/float64(nodes))),
		Serial:   float64(sides) * (float64(nodes)*nodeSeconds + arcs*arcSeconds),
		Memory:   empty + scratch + size*int64(rate.overhead*max(c.entries-float64(nodes*sides), 0)),
	}
}

// budgetOf returns a function that holds a growing layer to the budget of ctx. It prices the
// entries as if the searches shared as many visits as they ever do.
func (p *problem[W]) budgetOf(ctx context.Context, bounds searchBounds[W]) func(entries int64) error {
	rate, labels, sharing := p.ratesOf(bounds), float64(p.graph.Nodes()*len(sidesOf(p.graph))), 1.0
	if !p.graph.Weighted() {
		sharing = 8
	}
	return func(count int64) error {
		entries := float64(max(count, 0))
		c := labelCounts{entries: entries, visits: entries / sharing, reads: entries / sharing * entries / labels / 2}
		return budget.Expect(ctx, price(p.graph, c, rate, 1).Parallel)
	}
}
