package apsp

import (
	"errors"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/connectors/files"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// The figures, a count, a sum and a maximum, were computed with igraph and SciPy.
func TestPublicGraphs(t *testing.T) {
	if testing.Short() {
		t.Skip("a billion distances")
	}
	for _, c := range []struct {
		file, method string
		opts         load.Options
		want         string
	}{
		{"facebook_combined.txt.gz", "bfs", load.Options{}, "16309482 60222874 8"},
		{"ca-GrQc.txt.gz", "bfs", load.Options{}, "17288028 104566896 17"},
		{"email-Enron.txt.gz", "bfs", load.Options{}, "1135395466 4570129642 13"},
		{"wiki-Vote.txt.gz", "bfs", load.Options{Directed: true}, "11945832 39911161 10"},
		{"soc-sign-bitcoinotc.csv.gz", "bfs", load.Options{Directed: true}, "27684617 102956684 11"},
		{"rome99.gr.gz", "dijkstra", load.Options{}, "11239256 160839610183 77403"},
		{"rome99.gr.gz", "hierarchy", load.Options{}, "11239256 160839610183 77403"},
		{"flights.csv.gz", "dijkstra", load.Options{Directed: true, Weight: "km"}, "10030049 99775230271 42065"},
	} {
		t.Run(c.file+"/"+c.method, func(t *testing.T) {
			a, m, opts := Arrange(loadPublic(t, c.file, c.opts)), named[int64](c.method), algo.Options{Threads: 2}
			var got string
			taken := allocatedBy(func() { got = figures(tallyOf(t, m, a, opts)) })
			if got != c.want || taken > 100<<20 {
				t.Errorf("got %s in %d bytes, want %s", got, taken, c.want)
			}
		})
	}
}

func loadPublic(t *testing.T, name string, opts load.Options) *graph.Graph[int64] {
	t.Helper()
	source, err := storage.BuiltIn(files.Driver()).OpenSource(t.Context(), storage.Location{Address: testgraph.Public(t, name)})
	if err != nil {
		t.Fatal(err)
	}
	listed, err := load.Read(t.Context(), load.List{Source: source}, nil, opts)
	if err := errors.Join(err, source.Close()); err != nil {
		t.Fatal(err)
	}
	g, _, err := graph.Build(graph.Edges[int64]{
		Nodes: listed.Keys.Len(), Directed: listed.Directed, Tails: listed.Tails, Heads: listed.Heads, Weights: listed.Ints,
	})
	if err != nil {
		t.Fatal(err)
	}
	return g
}
