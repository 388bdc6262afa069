package cycles

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cyclic"
)

// survey is what an estimate knows: the core, and exact searches from a few of its nodes.
type survey[W graph.Length] struct {
	settings[W]
	probes      []cyclic.Probe[W]
	nodes, arcs float64
	// newFinder serves a cost that needs further searches.
	newFinder func() *cyclic.Finder[W]
}

func newSurvey[W graph.Length](ctx context.Context, s settings[W]) *survey[W] {
	return &survey[W]{
		settings: s, probes: s.core.Probes(ctx, s.limit), nodes: float64(s.core.Nodes()), arcs: float64(s.core.Arcs()),
		newFinder: func() *cyclic.Finder[W] { return cyclic.NewFinder(ctx, s.core) },
	}
}

func sum(costs ...algo.Cost) (total algo.Cost) {
	for _, cost := range costs {
		total.Parallel += cost.Parallel
		total.Serial += cost.Serial
		total.Memory += cost.Memory
	}
	return total
}

// resultBytes predicts the ledger and the result.
func (s *survey[W]) resultBytes(originalNodes int) int64 {
	const boundBytes, witnessBytes = 16, 96
	bytes := boundBytes * (int64(originalNodes) + int64(s.nodes))
	if s.opts.Paths {
		bytes += witnessBytes * int64(s.nodes)
	}
	return bytes
}

// localCost predicts searchLocally.
func (s *survey[W]) localCost(budget int64) algo.Cost {
	return algo.Cost{Parallel: s.core.SearchSeconds(s.probes, budget), Memory: int64(s.opts.Workers()) * s.core.FinderBytes()}
}

// Rough seconds of one core, taken from the benchmark's graphs.
const (
	secondsPerSearchArc = 6e-9
	secondsPerTreeArc   = 40e-9
	secondsPerSubgraph  = 40e-9 // for each arc of the graph that it is taken from
	// weightsSlowdown is how much longer a search takes with a heap.
	weightsSlowdown = 4

	treeBytesPerNode, treeBytesPerArc = 80, 16
	subgraphBytesPerArc               = 16
)

// searchSeconds predicts a plain search of that many arcs.
func (s *survey[W]) searchSeconds(arcs float64) float64 {
	if s.core.Weighted() {
		return weightsSlowdown * secondsPerSearchArc * arcs
	}
	return secondsPerSearchArc * arcs
}

// treeSeconds predicts growing a tree of that many arcs and offering its cycles.
func (s *survey[W]) treeSeconds(arcs float64) float64 {
	return s.searchSeconds(arcs) + secondsPerTreeArc*arcs
}

func (s *survey[W]) treesCost(trees, arcs float64) algo.Cost {
	workers := min(float64(s.opts.Workers()), math.Ceil(trees))
	return algo.Cost{Parallel: trees * s.treeSeconds(arcs), Memory: int64(workers * (treeBytesPerNode*s.nodes + treeBytesPerArc*arcs))}
}

// subgraphsCost predicts making that many spanners or cores.
func (s *survey[W]) subgraphsCost(count int) algo.Cost {
	return algo.Cost{Serial: float64(count) * secondsPerSubgraph * s.arcs, Memory: int64(count) * int64(subgraphBytesPerArc*s.arcs)}
}

// spannerArcs predicts the size of a spanner of about k·n^(1+1/k) edges.
func (s *survey[W]) spannerArcs(k int) float64 {
	return min(s.arcs, 2*float64(k)*math.Pow(s.nodes, 1+1/float64(k)))
}

// onSpannerCost predicts onSpanner, as if the spanner kept every edge.
func (s *survey[W]) onSpannerCost(stretch int) algo.Cost {
	if stretch > 2 {
		return s.ballsCost(float64(stretch), stretch-1)
	}
	return sampleCost(s)
}
