package capacity

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo/graph"
)

func promiseProperty[W graph.Length](m Method[W], maxNodes int, stretches ...float64) func(*testing.T) {
	return rapid.MakeCheck(func(t *rapid.T) {
		in := drawInput[W](t, maxNodes)
		q, asked := drawQuery(t, in.edges.Nodes)
		opts := stretch(rapid.SampledFrom(stretches).Draw(t, "stretch"))
		opts.Tolerance.Additive = rapid.SampledFrom([]float64{0, 0, 0, 1.5}).Draw(t, "additive")
		opts.Paths = rapid.Bool().Draw(t, "paths")
		if limit := rapid.SampledFrom([]float64{-1, -1, -1, 0, 2, 3.5, 20, 1e6}).Draw(t, "limit"); limit >= 0 {
			opts.MaxDistance = &limit
		}
		verify(t, in, asked, opts, gather(t, m, in.network(t), q, opts))
	})
}

// productsWith changes the parameters that products has derived.
func productsWith[W graph.Length](change func(*squarer[W])) Method[W] {
	m := products[W]()
	m.run = func(ctx context.Context, j *job[W], emit func(*Steps[W]) error) error {
		s := newSquarer(j)
		change(s)
		return s.run(ctx, emit)
	}
	return m
}

func TestParetoKeepsItsPromise(t *testing.T) {
	t.Run("integers", promiseProperty(pareto[int64](), 24, 1, 1, 1.01, 1.1, 1.5, 1e30))
	t.Run("reals", promiseProperty(pareto[float64](), 24, 1, 1, 1.01, 1.1, 1.5, 1e30))
}

func TestProductsKeepsItsPromise(t *testing.T) {
	t.Run("integers", promiseProperty(products[int64](), 18, 1.1, 1.001, 1.5, 4, 1e30))
	t.Run("reals", promiseProperty(products[float64](), 18, 1.1, 1.001, 1.5, 4, 1e30))
	t.Run("layers alone", promiseProperty(productsWith(func(s *squarer[int64]) { s.mostLayers = 1 << 30 }), 10, 1.1, 1.5, 4))
	t.Run("dominance alone", promiseProperty(productsWith(func(s *squarer[int64]) { s.mostLayers, s.blockSize = 0, 2 }), 18, 1.1, 1.001, 1.5, 4))
}

func TestParetoWithSeveralRootsInATask(t *testing.T) {
	in, opts := randomNetwork(130), stretch(1)
	for i := range in.capacities {
		in.capacities[i] = float64(i % 4)
	}
	opts.Paths = true
	verify(t, in, func(Pair) bool { return true }, opts, gather(t, pareto[int64](), in.network(t), Query{}, opts))
}
