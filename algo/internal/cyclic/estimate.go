package cyclic

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// Rough seconds of one core, taken from the benchmark's graphs.
const (
	// secondsPerStep is the price of one unit of [Finder.Work].
	secondsPerStep = 8e-9
	// secondsPerSearch is the price of starting a search and keeping its result.
	secondsPerSearch = 80e-9

	coreSecondsPerNode = 40e-9
	coreSecondsPerArc  = 7e-9
	// copySecondsPerArc is the part of making a core that all threads share.
	copySecondsPerArc = 4e-9
)

// CoreCost predicts [NewCore].
func CoreCost[W graph.Length](g *graph.Graph[W]) algo.Cost {
	const bytesPerNode, bytesPerArc = 48, 8
	graphCopies := int64(2)
	if g.Directed() {
		graphCopies++ // the reverse
	}
	return algo.Cost{
		Parallel: copySecondsPerArc * float64(g.Arcs()),
		Serial:   coreSecondsPerNode*float64(g.Nodes()) + coreSecondsPerArc*float64(2*g.Edges()),
		Memory:   bytesPerNode*int64(g.Nodes()) + bytesPerArc*2*g.Edges() + graphCopies*g.Bytes(),
	}
}

// FinderBytes bounds the memory of one [Finder].
func (c *Core[W]) FinderBytes() int64 {
	const hopBytes, weightBytes = 16, 56
	if c.out.weights == nil {
		return hopBytes * int64(c.Nodes())
	}
	return (hopBytes + weightBytes) * int64(c.Nodes())
}

// Probe is one search that an estimate has made.
type Probe[W graph.Length] struct {
	Outcome[W]
	Node int32
	Work int64
	// Hops counts the nodes of the cycle found, without those that a shortcut
	// bypasses.
	Hops int
}

// Probes searches from representatives spread over the core, until the work comes
// to about one pass over it.
func (c *Core[W]) Probes(ctx context.Context, limit W) []Probe[W] {
	const (
		mostProbes, leastProbes = 256, 3
		// The stride is a prime above any number of nodes, so its multiples visit
		// each representative once.
		stride = 2654435761
	)
	finder := NewFinder(ctx, c)
	var probes []Probe[W]
	for i := range min(len(c.Representatives), mostProbes) {
		before := finder.Work
		if i >= leastProbes && before > c.Arcs() {
			break
		}
		node := c.Representatives[int64(i+1)*stride%int64(len(c.Representatives))]
		outcome := finder.Search(node, limit, NoBudget)
		probes = append(probes, Probe[W]{outcome, node, finder.Work - before, len(finder.Cycle)})
	}
	return probes
}

// SearchSeconds predicts a search from every representative, each within the
// budget.
func (c *Core[W]) SearchSeconds(probes []Probe[W], budget int64) float64 {
	var seconds float64
	for _, probe := range probes {
		seconds += secondsPerSearch + secondsPerStep*float64(min(probe.Work, budget))
	}
	return seconds * float64(len(c.Representatives)) / float64(max(len(probes), 1))
}
