package labels

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// Estimate predicts the cost of [Build] and the number of entries, from the
// labels of a few nodes, which it finds without building the others.
func Estimate[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options) (cost algo.Cost, entries int64, err error) {
	terms, err := newTerms(g, opts)
	if err != nil {
		return algo.Cost{}, 0, err
	}
	p, err := schedule(ctx, g, byDegree(g), terms.radius)
	if err != nil {
		return algo.Cost{}, 0, err
	}
	size, err := probeLabels(ctx, g, p, terms.reach, opts.Seed)
	if err != nil {
		return algo.Cost{}, 0, err
	}
	sides := len(sidesOf(&g.Topology))
	cost.Parallel = size.entries*100e-9 + size.squares*2e-9 + float64(g.Arcs())*10e-9
	cost.Memory = emptyBytes[int32](g.Nodes(), sides) + int64(16*size.entries)
	return cost, int64(size.entries), nil
}
