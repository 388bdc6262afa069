package capacity

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo/graph"
)

// promiseProperty holds a method to whatever it promises for a drawn tolerance.
func promiseProperty[W graph.Length](m Method[W], maxNodes int, stretches ...float64) func(*testing.T) {
	return rapid.MakeCheck(func(t *rapid.T) {
		in := drawInput[W](t, maxNodes)
		net := in.network(t)
		q, asked := drawQuery(t, in.edges.Nodes)
		opts := stretch(rapid.SampledFrom(stretches).Draw(t, "stretch"))
		opts.Tolerance.Additive = rapid.SampledFrom([]float64{0, 0, 0, 1.5}).Draw(t, "additive")
		opts.Paths = rapid.Bool().Draw(t, "paths")
		if limit := rapid.SampledFrom([]float64{-1, -1, -1, 0, 2, 3.5, 20, 1e6}).Draw(t, "limit"); limit >= 0 {
			opts.MaxDistance = &limit
		}
		promise, err := m.Admit(net.Shape(), opts.Tolerance)
		if err == nil && !opts.Tolerance.Covers(promise) {
			t.Fatalf("asked for %v, the method promises %v", opts.Tolerance, promise)
		}
		if err != nil {
			// The method cannot keep this tolerance, so it runs at its tightest promise.
			opts.Tolerance = nil
			if promise, err = m.Admit(net.Shape(), nil); err != nil {
				t.Skip(err)
			}
		}
		steps := gather(t, m, net, q, opts)
		opts.Tolerance = &promise
		verify(t, in, asked, opts, steps)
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

// nodesFor returns many nodes, or few for the methods that are slow on many.
func nodesFor(name string, many, few int) int {
	if name != "pareto" {
		return few
	}
	return many
}

func TestEveryMethodKeepsItsPromise(t *testing.T) {
	t.Run("integers", checkMethods[int64])
	t.Run("reals", checkMethods[float64])
}

func checkMethods[W graph.Length](t *testing.T) {
	for _, m := range Methods[W]() {
		t.Run(m.Name, promiseProperty(m, nodesFor(m.Name, 24, 18), 1, 1.1, 1, 1.001, 1.01, 1.5, 4, 1e30))
	}
}

func TestProductsKeepsItsPromiseWithEitherExactProduct(t *testing.T) {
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
