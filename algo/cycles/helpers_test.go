package cycles

import (
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cyclic"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func startRun[W graph.Length](t *testing.T, g *graph.Graph[W], promise algo.Tolerance, sizes tuning) *run[W] {
	t.Helper()
	core, err := cyclic.NewCore(t.Context(), g, 1)
	must(t, err)
	r := newRun(settings[W]{core, algo.Options{Paths: true, Threads: 1}, sizes, promise, graph.Infinity[W]()})
	r.g, err = core.Graph()
	must(t, err)
	return r
}

// misses counts the nodes whose estimates do not yet keep the run's promise.
func misses(r *run[int64]) (count int) {
	for node, length := range r.upperBounds {
		if !algo.Keeps(r.promise, reference.ShortestCycle(r.g, int32(node)), length) {
			count++
		}
	}
	return count
}

// subdivided returns a sketch in which each edge has become a path.
func subdivided(s testgraph.Sketch, edges int) testgraph.Sketch {
	long := testgraph.Sketch{Nodes: s.Nodes}
	for i, tail := range s.Tails {
		long.Ear(int(tail), int(s.Heads[i]), edges)
	}
	return long
}
