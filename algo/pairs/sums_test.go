package pairs

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/algotest"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestSumsAreThoseOfThePathWhetherOrNotItIsKept(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(checkSums[int64]))
	t.Run("reals", rapid.MakeCheck(checkSums[float64]))
}

func checkSums[W graph.Length](t *rapid.T) {
	g := testgraph.Draw[W](t, 50, rapid.Bool().Draw(t, "directed"), graph.IsReal[W]() || rapid.Bool().Draw(t, "weighted"))
	q, tuning := drawQuery(t, g.Nodes()), drawTuning(t)
	for _, m := range Methods[W]() {
		opts := drawOptions(t, m, g)
		m.tuning, opts.Sums, opts.Paths = tuning, algotest.Sums(), true
		cost, err := m.Estimate(t.Context(), g, q, opts)
		if errors.Is(err, algo.ErrUnsuitable) {
			continue
		}
		compareSums(t, m, g, q, opts)
		opts.Paths = false
		if other, _ := m.Estimate(t.Context(), g, q, opts); other.Seconds(2) != cost.Seconds(2) || other.Memory > cost.Memory {
			t.Fatalf("%s costs %+v with paths, and %+v without", m.Name, cost, other)
		}
	}
}

func compareSums[W graph.Length](t rapid.TB, m Method[W], g *graph.Graph[W], q Query, opts algo.Options) {
	with := verify(t, m, g, q, opts)
	opts.Paths, opts.Threads = false, 3
	without := collect(t, m, g, q, opts)
	if !slices.Equal(with.Distances, without.Distances) {
		t.Fatalf("%s gives other distances without paths", m.Name)
	}
	for i, status := range with.Statuses {
		if status == OK && !algotest.SumsAgree(with.Paths[i], with.Sums[i], without.Paths[i], without.Sums[i]) || status != OK && without.Sums[i] != nil {
			t.Fatalf("%s gives %v the path %v and the sums %v, and without paths %v", m.Name, with.Pairs[i], with.Paths[i], with.Sums[i], without.Sums[i])
		}
	}
}
