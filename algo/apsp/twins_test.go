package apsp

import (
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// twinned is a connected graph of several batches, in which some nodes have
// up to 40 twins: joined to it, or not.
func twinned() (g *graph.Graph[int64], twins int) {
	const nodes = 600
	random := testgraph.Random(1)
	s := testgraph.Ring(nodes)
	for range nodes {
		s.Join(random.IntN(nodes), random.IntN(nodes))
	}
	core := s.Hops(false)
	var taken [nodes]bool // the twins of two neighbours would have to be joined too
	for node := range int32(nodes) {
		if slices.ContainsFunc(core.Neighbors(node), func(neighbor int32) bool { return taken[neighbor] }) {
			continue
		}
		taken[node] = true
		class, joined := []int{int(node)}, random.IntN(2) == 0
		for range []int{0, 1, 1, 2, 3, 0, 1, 1, 2, 3, 0, 1, mostTwins, 40}[random.IntN(14)] {
			twin := s.Nodes
			s.Nodes++
			for _, neighbor := range core.Neighbors(node) {
				s.Join(twin, int(neighbor))
			}
			if joined {
				for _, other := range class {
					s.Join(twin, other)
				}
			}
			class = append(class, twin)
		}
	}
	return s.Hops(false), s.Nodes - nodes
}

func TestArrangeBringsTwinsTogether(t *testing.T) {
	g, twins := twinned()
	found := g.Nodes() - len(findTwins(&Arrange(g).Graph.Topology).representatives(0, int32(g.Nodes())))
	if found < twins*9/10 { // a long run has a representative in every mostTwins
		t.Errorf("%d of %d twins share a search", found, twins)
	}
}

func TestTwinsGetTheirOwnRows(t *testing.T) {
	g, _ := twinned()
	for _, limit := range []*float64{nil, new(0.0), new(1.0), new(4.0)} {
		checkMatrix(t, named[int64]("bfs"), Arrange(g), algo.Options{MaxDistance: limit, Threads: 3})
	}
}

func TestShardsMayPartTwins(t *testing.T) {
	g, _ := twinned()
	a, m := Arrange(g), named[int64]("bfs")
	cells := func(shard *algo.Shard, tally *algo.Tally[int64]) (cells []byte) {
		own, err := m.Matrix(t.Context(), a, algo.Options{Shard: shard}, func(b *Block) error {
			cells = append(cells, b.Cells...)
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		tally.Merge(&own)
		return cells
	}
	var whole, parts algo.Tally[int64]
	twin := int64(slices.Index(findTwins(&a.Graph.Topology), true))
	joined := append(cells(&algo.Shard{End: twin}, &parts), cells(&algo.Shard{First: twin, End: int64(g.Nodes())}, &parts)...)
	if !slices.Equal(joined, cells(nil, &whole)) {
		t.Error("the shards' cells are not those of the whole")
	}
	checkTally(t, parts, whole)
}
