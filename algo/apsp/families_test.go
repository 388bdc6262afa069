package apsp

import (
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cluster"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/minplus"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// On these graphs approximation matters: they are dense, and far across.
func TestEveryApproximationErrsWithinItsPromise(t *testing.T) {
	for family, sketch := range map[string]testgraph.Sketch{
		"geometric":      testgraph.Geometric(testgraph.Random(1), 400, 0.25),
		"cliques":        testgraph.CliqueChain(testgraph.Random(1), 6, 70),
		"degree classes": testgraph.Beads(testgraph.Random(1), 10, 0.7, 110, 4, 45, 9, 20),
	} {
		a := Arrange(sketch.Hops(false))
		exact := collect(t, named[int64]("bfs"), a, algo.Options{})
		for _, m := range Methods[int64]() {
			if m.Tightest == nil || m.Tightest(algo.Shape{}).IsExact() {
				continue
			}
			for _, want := range []*algo.Tolerance{nil, {Stretch: 3, Additive: 4}, {Stretch: 3, Additive: 8}} {
				if slices.EqualFunc(checkMatrix(t, m, a, algo.Options{Tolerance: want}), exact, slices.Equal) {
					t.Errorf("%s within %v is exact on the %s graph", m.Name, want, family)
				}
			}
		}
	}
}

func TestNearAdditiveRoundsOnlyWhatIsFar(t *testing.T) {
	a := Arrange(testgraph.CliqueChain(testgraph.Random(1), 110, 6).Hops(false))
	m := named[int64]("near-additive")
	for _, stretch := range []float64{1.2, 2} {
		opts := algo.Options{Tolerance: &algo.Tolerance{Stretch: stretch, Additive: 2}}
		degrees := thresholds{top: 4, perLevel: []int{2}, product: product{kind: scaledProduct, resolution: int(8/(stretch-1)) + 1}}
		rounded := checkMatrix(t, dhzMethod(m.Info, always(degrees)), a, opts)
		degrees.product = product{}
		if slices.EqualFunc(rounded, checkMatrix(t, dhzMethod(m.Info, always(degrees)), a, opts), slices.Equal) {
			t.Errorf("nothing was rounded at stretch %v", stretch)
		}
		checkMatrix(t, m, a, opts)
	}
}

func TestEachProductIsNeededAndTheRemainderToo(t *testing.T) {
	g := layered()
	task := hops.Task[uint8]{Graph: &g.Topology, Horizon: hops.MostHops}
	degrees := thresholds{top: 12, perLevel: []int{4}}
	sets, err := degrees.hittingSets(t.Context(), task.Graph)
	if err != nil {
		t.Fatal(err)
	}
	hubs, err := task.Table(t.Context(), 1, sets[0].Nodes)
	if err != nil {
		t.Fatal(err)
	}
	for _, kind := range []productKind{tourProduct, clusterProduct, jointProduct} {
		degrees.product = product{kind: kind, clusterDegree: 8}
		last, err := lastLevel(t.Context(), task.Graph, degrees, sets, task.Horizon, 2)
		if err != nil {
			t.Fatal(err)
		}
		if worst := worstError(t, g, last); worst > 2 {
			t.Errorf("product %d errs by %d", kind, worst)
		}
		last.improvers = nil
		if worst := worstError(t, g, last); worst <= 2 {
			t.Errorf("the levels err by only %d without product %d", worst, kind)
		}
		if kind != clusterProduct {
			continue
		}
		clusters, _ := cluster.Decompose(task.Graph, degrees.product.clusterDegree)
		tiled, err := minplus.NewTiled(t.Context(), 1, hubs, task.Horizon, clusters)
		if err != nil {
			t.Fatal(err)
		}
		last.improvers = []improver[uint8]{rowByRow(g.Nodes(), tiled.NewRouter)}
		if worst := worstError(t, g, last); worst <= 2 {
			t.Errorf("clusters errs by only %d without the search of the remainder", worst)
		}
	}
}

// The methods that join several estimates need each of them.
func TestEachEstimateOfTheHybridsIsNeeded(t *testing.T) {
	g := testgraph.Beads(testgraph.Random(3), 20, 0.7, 40, 3, 20, 6, 10, 3, 5, 4, 3, 5).Hops(false)
	p := &problem[int64]{graph: g, promise: algo.Tolerance{Stretch: 2}, cutoff: graph.Infinity[int64](), workers: 2}
	degrees := thresholds{top: 12, perLevel: []int{10, 8, 6, 4, 3, 2}}
	for name, build := range map[string]func() (level[uint8], footprint, error){
		"acim": func() (level[uint8], footprint, error) {
			return acimLevel(t.Context(), p, thresholds{top: degrees.top}, uint8(hops.MostHops))
		},
		"two-approx": func() (level[uint8], footprint, error) {
			return twoApproxLevel(t.Context(), p, degrees, uint8(hops.MostHops))
		},
		"long-paths": func() (level[uint8], footprint, error) {
			return longPathsLevel(t.Context(), p, thresholds{top: degrees.top}, uint8(hops.MostHops))
		},
	} {
		last, _, err := build()
		if err != nil || !keepsStretchTwo(t, g, last) {
			t.Fatalf("%s breaks its promise: %v", name, err)
		}
		for i := range last.improvers {
			if keepsStretchTwo(t, g, level[uint8]{last.Task, slices.Delete(slices.Clone(last.improvers), i, i+1)}) {
				t.Errorf("%s keeps its promise without improver %d", name, i)
			}
		}
		if last.Graph.Arcs() > 0 {
			last.Graph, last.Seeds = &testgraph.Sketch{Nodes: g.Nodes()}.Hops(false).Topology, nil
			if keepsStretchTwo(t, g, last) {
				t.Errorf("%s keeps its promise without its searches", name)
			}
		}
	}
}

func keepsStretchTwo(t *testing.T, g *graph.Graph[int64], last level[uint8]) bool {
	t.Helper()
	return slices.EqualFunc(slices.Concat(reference.AllDistances(g)...), cellsOf(t, g, last), func(d int64, cell uint8) bool {
		return excess(t, int64(cell), d) <= d
	})
}
