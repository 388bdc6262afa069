package bunch

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// Member is a node of a ball or a cluster, and its distance from the owner.
type Member[W graph.Length] = search.Entry[W]

// Balls returns each node's ball: itself, and the nodes that are nearer to it
// than its pivot. It also returns each node's cluster: the nodes whose balls
// hold it.
func Balls[W graph.Length](ctx context.Context, g *graph.Graph[W], forest *Forest[W], workers int) (balls, clusters [][]Member[W], err error) {
	// An edge on a path inside a ball is shorter than the radius of its end nearer to
	// the owner. So the searches can skip each edge that is at least as long as the
	// radii of both its ends.
	short := g.Filter(func(a, b int32, weight W) bool { return weight < max(forest.Radius[a], forest.Radius[b]) })
	balls, clusters = make([][]Member[W], g.Nodes()), make([][]Member[W], g.Nodes())
	const nodesPerTask = 32
	err = parallel.Ranges(ctx, workers, g.Nodes(), nodesPerTask, func() func(first, end int) error {
		s := search.New(short)
		var ball []Member[W]
		return func(first, end int) error {
			for owner := first; owner < end; owner++ {
				ball = ball[:0]
				s.Start(int32(owner))
				for node, ok := s.Next(); ok && (len(ball) == 0 || s.Distance[node] < forest.Radius[owner]); node, ok = s.Next() {
					ball = append(ball, Member[W]{Key: s.Distance[node], Node: node})
					s.Expand(node)
				}
				balls[owner] = append([]Member[W](nil), ball...)
			}
			return nil
		}
	})
	sizes := make([]int, g.Nodes())
	for _, ball := range balls {
		for _, member := range ball {
			sizes[member.Node]++
		}
	}
	for node, size := range sizes {
		clusters[node] = make([]Member[W], 0, size)
	}
	for owner, ball := range balls {
		for _, member := range ball {
			clusters[member.Node] = append(clusters[member.Node], Member[W]{Key: member.Key, Node: int32(owner)})
		}
	}
	return balls, clusters, err
}
