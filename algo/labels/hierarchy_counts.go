package labels

// In the order of a contraction hierarchy, a label has nearly as many entries as an upward
// search expands nodes. With a tolerance or a short reach, only some nodes can be a label's
// hubs, and it is as long as in a graph of that many nodes.

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
	"github.com/graphdist/graphdist/internal/prepared"
)

const (
	entriesPerExpanded = 0.85
	// A label's length follows about this power of the number of hubs.
	labelGrowth = 0.27
	// A label seldom has more than this share of a few hubs, besides its own.
	mostHubShare = 0.1
)

// countByHierarchy predicts the counts of a layer whose hubs come in the hierarchy's order.
func (p *problem[W]) countByHierarchy(ctx context.Context, bounds searchBounds[W]) (labelCounts, error) {
	plan, err := p.planByDegree(ctx, bounds.detour)
	if err != nil {
		return labelCounts{}, err
	}
	// A hierarchy already stops at the problem's limit.
	whole, err := p.shareWithin(ctx, p.limit)
	if err != nil {
		return labelCounts{}, err
	}
	within, err := p.shareWithin(ctx, bounds.reach)
	nodes, hubs := float64(p.graph.Nodes()), within*float64(len(plan.hubs))
	space := p.hierarchy.SearchSpace + float64(p.hierarchy.Core)/4
	length := min(entriesPerExpanded*space*math.Pow(hubs/(whole*nodes), labelGrowth), 1+math.Sqrt(hubs)/2+mostHubShare*hubs)
	entries := max(length, 1) * nodes * float64(len(sidesOf(p.graph)))
	return labelCounts{entries: entries, visits: entries, reads: entries * length / 2}, err
}

type shareKey[W graph.Length] struct {
	graph *graph.Graph[W]
	reach W
}

// shareWithin returns the share of all nodes that lie within reach of one, from a few searches.
func (p *problem[W]) shareWithin(ctx context.Context, reach W) (float64, error) {
	if float64(reach) >= p.graph.PathBound() {
		return 1, nil
	}
	return prepared.Get(p.opts.Prepared, shareKey[W]{p.graph, reach}, func() (float64, error) {
		s, nodes := search.New(p.graph), p.graph.Nodes()
		reached, searches := 0, 0
		for node, stride := nodes/2, goldenStride(nodes); searches < mostProbes && s.Scanned < cheapBudget; node = (node + stride) % nodes {
			s.Start(int32(node))
			for next, ok := s.Next(); ok && s.Distance[next] <= reach && (reached%pollEvery != 0 || ctx.Err() == nil); next, ok = s.Next() {
				s.Expand(next)
				reached++
			}
			searches++
		}
		return float64(max(reached, 1)) / float64(searches) / float64(nodes), context.Cause(ctx)
	})
}
