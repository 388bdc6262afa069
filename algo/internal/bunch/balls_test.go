package bunch_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestABallHoldsWhatIsNearerThanThePivot(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := testgraph.Draw[int64](t, 60, false, rapid.Bool().Draw(t, "weighted"))
		pivots := bunch.Sample(&g.Topology, testgraph.Random(rapid.Uint64().Draw(t, "pivots")), 0.15)[0]
		forest, _ := bunch.Nearest(context.Background(), g, pivots)
		balls, clusters, err := bunch.Balls(context.Background(), g, forest, 2)
		if err != nil {
			t.Fatal(err)
		}
		for owner, distances := range reference.AllDistances(g) {
			radius := graph.Infinity[int64]()
			for _, pivot := range pivots {
				radius = min(radius, distances[pivot])
			}
			for node, distance := range distances {
				want := distance < radius || node == owner
				inBall := slices.Contains(balls[owner], bunch.Member[int64]{Key: distance, Node: int32(node)})
				inCluster := slices.Contains(clusters[node], bunch.Member[int64]{Key: distance, Node: int32(owner)})
				if inBall != want || inCluster != want || forest.Radius[owner] != radius {
					t.Fatalf("%d is %d from %d, whose radius is %d: in its ball %v, in the cluster %v", node, distance, owner, radius, inBall, inCluster)
				}
			}
		}
	})
}
