package reference_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestLanesAgreeWithSingleSearches(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := testgraph.Draw[int64](t, 48, rapid.Bool().Draw(t, "directed"), false)
		node := rapid.Int32Range(0, int32(g.Nodes())-1)
		network := reference.NetworkOf(g).NoThrough(rapid.SliceOfN(node, 0, 3).Draw(t, "not crossed"))
		single := network.NewSearch()
		single.Horizon = drawHorizon(t, g)
		lanes := network.NewLaneSearch(single.Horizon)
		for range 2 {
			roots, inward := rapid.SliceOfN(node, 1, reference.Lanes).Draw(t, "roots"), rapid.Bool().Draw(t, "inward")
			got := slices.Repeat([]int64{graph.Infinity[int64]()}, len(roots)*g.Nodes())
			for distance, arrivals := range lanes.From(roots, inward) {
				for _, arrival := range arrivals {
					for lane := range roots {
						if arrival.Lanes>>lane&1 == 1 {
							got[lane*g.Nodes()+int(arrival.Node)] = distance
						}
					}
				}
			}
			for lane, root := range roots {
				if single.Settle(root, inward, g.Nodes()+1); !slices.Equal(got[lane*g.Nodes():][:g.Nodes()], single.Distances()) {
					t.Fatalf("lane %d gives %v, want %v", lane, got[lane*g.Nodes():][:g.Nodes()], single.Distances())
				}
			}
		}
	})
}
