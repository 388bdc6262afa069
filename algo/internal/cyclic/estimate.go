package cyclic

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/prepared"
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
	// sortSecondsPerArc is added to that if there are weights.
	sortSecondsPerArc = 20e-9
)

// CoreCost predicts [NewCore].
func CoreCost[W graph.Length](g *graph.Graph[W]) algo.Cost {
	const bytesPerNode, bytesPerArc = 48, 8
	graphCopies := int64(2)
	if g.Directed() {
		graphCopies++ // the reverse
	}
	sharedSeconds := copySecondsPerArc
	if g.Weighted() {
		sharedSeconds += sortSecondsPerArc
	}
	return algo.Cost{
		Parallel: sharedSeconds * float64(g.Arcs()),
		Serial:   coreSecondsPerNode*float64(g.Nodes()) + coreSecondsPerArc*float64(2*g.Edges()),
		Memory:   bytesPerNode*int64(g.Nodes()) + bytesPerArc*2*g.Edges() + graphCopies*g.Bytes(),
	}
}

// CacheSlowdown is the factor by which cache misses slow the core's searches down.
func (c *Core[W]) CacheSlowdown() float64 { return c.cacheSlowdown }

// sampleCacheSlowdown predicts how much longer a weighted search takes because its arcs lead
// to labels that are not in the cache. It counts, in a sample, the arcs between nodes
// whose numbers are far apart. The prices for hops already include the misses.
func (c *Core[W]) sampleCacheSlowdown() float64 {
	const samples, cachedNodes, missCost = 512, 1 << 15, 2
	if !c.weighted || c.Nodes() <= cachedNodes {
		return 1
	}
	far := 0
	for i := range int64(samples) {
		tail := int32(i * int64(c.Nodes()) / samples)
		heads := c.whole.from(tail)
		if gap := heads[i%int64(len(heads))] - tail; max(gap, -gap) > cachedNodes {
			far++
		}
	}
	return 1 + missCost*float64(far)/samples
}

// StepSeconds returns the price of one unit of [Finder.Work] in this core.
func (c *Core[W]) StepSeconds() float64 { return secondsPerStep * c.CacheSlowdown() }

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
	// Cycle lists those nodes.
	Cycle []int32
}

// Probes is a sample of the searches from some representatives.
type Probes[W graph.Length] struct {
	Sample []Probe[W]
	// Each probe stands for weight searches, and a step takes stepSeconds.
	weight, stepSeconds float64
}

// Probes samples the searches from all representatives. The estimates of all methods
// start from it, so the core keeps the result.
func (c *Core[W]) Probes(ctx context.Context, limit W) Probes[W] {
	probes, _ := prepared.Get(&c.probes, limit, func() (Probes[W], error) {
		return NewFinder(ctx, c).Probes(c.Representatives, c.Arcs(), limit), ctx.Err()
	})
	return probes
}

// Probes searches from some of the representatives, spread over the list, until the
// work comes to about one pass over that many arcs.
func (f *Finder[W]) Probes(representatives []int32, arcs int64, limit W) Probes[W] {
	const (
		mostProbes, leastProbes = 256, 3
		// The stride is a prime above any number of nodes, so its multiples visit
		// each representative once.
		stride = 2654435761
	)
	if f.core.Weighted() {
		arcs *= heapStepCost
	}
	var sample []Probe[W]
	for i, start := 0, f.Work; i < min(len(representatives), mostProbes) && (i < leastProbes || f.Work-start <= arcs); i++ {
		sample = append(sample, f.Probe(representatives[int64(i+1)*stride%int64(len(representatives))], limit))
	}
	return Probes[W]{sample, float64(len(representatives)) / float64(max(len(sample), 1)), f.core.StepSeconds()}
}

// Probe makes one search without a budget, and counts its work.
func (f *Finder[W]) Probe(node int32, limit W) Probe[W] {
	before := f.Work
	outcome := f.Search(node, limit, NoBudget)
	return Probe[W]{outcome, node, f.Work - before, len(f.Cycle), slices.Clone(f.Cycle)}
}

// Seconds predicts all the searches that the probes stand for, each within the budget.
func (p Probes[W]) Seconds(budget int64) (seconds float64) {
	for _, probe := range p.Sample {
		seconds += secondsPerSearch + p.stepSeconds*float64(min(probe.Work, budget))
	}
	return seconds * p.weight
}
