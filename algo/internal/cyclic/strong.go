package cyclic

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/strong"
)

// splitStrong returns the strongly connected components of more than one node.
func splitStrong[W graph.Length](ctx context.Context, g *graph.Graph[W]) (components arcs[W], origin []int32, err error) {
	componentOf, sizes, err := strong.Components(ctx, &g.Topology)
	if err != nil {
		return components, nil, err
	}
	members := make([]membership, g.Nodes())
	for node, component := range componentOf {
		if members[node].block = component; sizes[component] == 1 {
			members[node].block = none
		}
	}
	origin = numberMembers(members, 0)
	components = emptyArcs(g, len(origin))
	for _, node := range origin {
		component, weights := members[node].block, g.Weights(node)
		for i, head := range g.Neighbors(node) {
			if other := members[head]; other.block == component {
				components.add(other.number, weights, i)
			}
		}
		components.endNode()
	}
	return components, origin, nil
}
