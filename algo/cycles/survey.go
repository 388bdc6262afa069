package cycles

import (
	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cyclic"
)

// survey is what an estimate knows: the core, and exact searches from a few of its nodes.
type survey[W graph.Length] struct {
	settings[W]
	core        *cyclic.Core[W]
	probes      []cyclic.Probe[W]
	nodes, arcs float64
}

func newSurvey[W graph.Length](core *cyclic.Core[W], s settings[W]) *survey[W] {
	return &survey[W]{s, core, core.Probes(s.limit), float64(core.Graph.Nodes()), float64(core.Graph.Arcs())}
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
