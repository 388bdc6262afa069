package search_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestOneSearchServesEverySource(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := testgraph.Draw[int64](t, 50, rapid.Bool().Draw(t, "directed"), rapid.Bool().Draw(t, "weighted"))
		s := search.New(g)
		for source, want := range reference.AllDistances(g) {
			s.Run(int32(source), graph.Infinity[int64]())
			if !slices.Equal(s.Distance, want) {
				t.Fatalf("from %d: got %v, want %v", source, s.Distance, want)
			}
			for _, node := range s.Touched {
				path := s.AppendPathBack(nil, node)
				slices.Reverse(path)
				if length, err := reference.WalkLength(g, path); err != nil || length != want[node] || path[0] != int32(source) {
					t.Fatalf("the path %v has length %d, not %d: %v", path, length, want[node], err)
				}
			}
		}
	})
}
