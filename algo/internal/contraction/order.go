package contraction

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// staleDiscount lowers a node's cost each time that its links change. A cost is
// computed again only when its node looks like a local minimum. Without the discount,
// a node whose true cost has fallen would never be looked at again.
const staleDiscount = 0.9

// Order lists the nodes from the most important to the least. The core comes
// first, in no particular order.
func (h *Hierarchy[W]) Order() []int32 { return h.nodeAt }

// updateCosts computes the costs of the given nodes by simulating their contraction. A
// node is cheap if it needs few shortcuts, and if those stand for few original arcs.
func (b *builder[W]) updateCosts(ctx context.Context, nodes []int32) error {
	return b.each(ctx, len(nodes), func(s *scratch[W], i int) {
		node := nodes[i]
		b.isStale[node] = false
		if len(b.in[node])*len(b.out[node]) > b.mostNeighbors*b.mostNeighbors {
			b.cost[node] = float32(math.Inf(1))
			return
		}
		links, hops := float32(1), float32(1)
		for _, lists := range b.lists() {
			for _, l := range lists[node] {
				links, hops = links+1, hops+l.hops
			}
		}
		added, addedHops := s.shortcuts(node, false), float32(0)
		for i := range added {
			addedHops += added[i].hops
		}
		b.cost[node] = float32(costStride(len(b.in[node]))) * (8*float32(len(added))/links + 2*addedHops/hops)
	})
}

// isContractible is false for a node with too many neighbours to remove.
func (b *builder[W]) isContractible(node int32) bool { return b.cost[node] <= math.MaxFloat32 }

// independentSet returns the nodes to contract next, or none if no node can be
// contracted. Each has a lower priority than all its neighbours, so no two are
// adjacent.
//
// Computing costs takes most of the time of a build, so the updates are lazy: a stale
// cost is computed again only when its node would otherwise be chosen.
func (b *builder[W]) independentSet(ctx context.Context) ([]int32, error) {
	for {
		candidates, err := b.localMinima(ctx, b.live)
		if err != nil || len(candidates) == 0 {
			return nil, err
		}
		if err := b.updateCosts(ctx, slices.DeleteFunc(slices.Clone(candidates), func(node int32) bool { return !b.isStale[node] })); err != nil {
			return nil, err
		}
		if chosen, err := b.localMinima(ctx, candidates); err != nil || len(chosen) > 0 {
			return chosen, err
		}
	}
}

// localMinima returns those of the nodes whose priority is lower than that of all
// their neighbours.
func (b *builder[W]) localMinima(ctx context.Context, nodes []int32) ([]int32, error) {
	const dropped = -1
	kept := slices.Clone(nodes)
	err := parallel.Ranges(ctx, len(b.scratch), len(kept), quickNodesPerTask, func() func(int, int) error {
		return func(first, end int) error {
			for i := first; i < end; i++ {
				if node := kept[i]; !b.isContractible(node) || !b.isLocalMinimum(node, b.out[node]) || !b.symmetric && !b.isLocalMinimum(node, b.in[node]) {
					kept[i] = dropped
				}
			}
			return nil
		}
	})
	return slices.DeleteFunc(kept, func(node int32) bool { return node == dropped }), err
}

// isLocalMinimum compares a node's priority with those at the other ends of the links.
// The priority includes the depth, which spreads the contractions evenly over the
// graph.
func (b *builder[W]) isLocalMinimum(node int32, links []link[W]) bool {
	// A hash of the node breaks ties. With the plain node number, a path graph would
	// lose only one node in each round.
	scramble := func(node int32) uint32 {
		mixed := uint32(node) * 0x9e3779b1
		return (mixed ^ mixed>>15) * 0x85ebca6b
	}
	rating := b.cost[node] + b.depth[node]
	for i := range links {
		other := links[i].other
		if theirs := b.cost[other] + b.depth[other]; theirs < rating || theirs == rating && scramble(other) < scramble(node) {
			return false
		}
	}
	return true
}
