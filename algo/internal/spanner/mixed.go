package spanner

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Mixed returns a spanner of an unweighted graph in which a distance d is at most kd +
// k-1, for k ≥ 2. It takes O(km) time (after Baswana, Kavitha, Mehlhorn and Pettie,
// "Additive Spanners and (α, β)-Spanners").
//
// It grows clusters for t = ⌊k/2⌋ rounds. A node that drops out of the clustering
// keeps an edge to each adjacent cluster, so an edge between two such nodes has a
// detour of at most 2t-1. Every other node is within t of the centre of its late
// cluster, the one of round t, and within k-1-t of the centre of its early cluster,
// the one of round k-1-t. The spanner keeps one edge for each pair of a late and an
// early cluster that are adjacent. So it can follow a path from centre to centre,
// early and late in turn, with at most k edges for each edge of the path.
//
// In those pairs, a node that has dropped out counts as a cluster of its own. That
// replaces the paper's later rounds, and for k > 3 gives up its bound on the size.
func Mixed[W graph.Length](ctx context.Context, g *graph.Graph[W], k int, seed uint64) (*graph.Graph[W], error) {
	random := rand.New(rand.NewPCG(seed, 0x6d69786564))
	share := math.Pow(float64(g.Nodes()), -1/float64(k))
	kept := Select(g)
	rounds := [][]int32{make([]int32, g.Nodes())}
	for node := range rounds[0] {
		rounds[0][node] = int32(node)
	}
	for range k / 2 {
		survives := make([]bool, g.Nodes())
		for centre := range survives {
			survives[centre] = random.Float64() < share
		}
		next, err := growClusters(ctx, kept, rounds[len(rounds)-1], survives)
		if err != nil {
			return nil, err
		}
		rounds = append(rounds, next)
	}
	if err := joinClusters(ctx, kept, rounds[k/2], rounds[k-1-k/2]); err != nil {
		return nil, err
	}
	return kept.Graph(), nil
}

// growClusters returns each node's centre after one more round.
func growClusters[W graph.Length](ctx context.Context, kept *Selection[W], centres []int32, survives []bool) ([]int32, error) {
	next := slices.Clone(centres)
	stays := func(node int32) bool { return centres[node] != noCluster && survives[centres[node]] }
	joinedBy := slices.Repeat([]int32{noCluster}, len(centres))
	for node := range int32(len(centres)) {
		if node%nodesPerCheck == 0 && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if centres[node] == noCluster || stays(node) {
			continue
		}
		neighbors := kept.graph.Neighbors(node)
		if i := slices.IndexFunc(neighbors, stays); i >= 0 {
			next[node] = centres[neighbors[i]]
			kept.Add(node, neighbors[i])
			continue
		}
		next[node] = noCluster
		for _, neighbor := range neighbors {
			if centre := centres[neighbor]; centre != noCluster && joinedBy[centre] != node {
				joinedBy[centre] = node
				kept.Add(node, neighbor)
			}
		}
	}
	return next, nil
}

// joinClusters keeps one edge for each pair of a late and an early cluster that are
// adjacent.
func joinClusters[W graph.Length](ctx context.Context, kept *Selection[W], late, early []int32) error {
	// A node that has dropped out is a cluster of its own. It may still be the centre
	// of other nodes, so that cluster gets the negative number ^node.
	cluster := func(centres []int32, node int32) int32 {
		if late[node] == noCluster {
			return ^node
		}
		return centres[node]
	}
	joined := map[[2]int32]bool{}
	for node := range int32(len(late)) {
		if node%nodesPerCheck == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		for _, neighbor := range kept.graph.Neighbors(node) {
			pair := [2]int32{cluster(late, node), cluster(early, neighbor)}
			if max(pair[0], pair[1]) >= 0 && !joined[pair] {
				joined[pair] = true
				kept.Add(node, neighbor)
			}
		}
	}
	return nil
}
