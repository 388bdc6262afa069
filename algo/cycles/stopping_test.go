package cycles

import (
	"context"
	"errors"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestStoredCyclesCountTowardsTheMemoryLimit(t *testing.T) {
	g := subdivided(testgraph.Gnm(testgraph.Random(1), 30, 60), 20).Hops(false)
	for _, m := range []Method[int64]{searchMethod[int64](), sampleMethod[int64](), ballGrowingMethod[int64](), nearExactMethod[int64]()} {
		if _, err := m.Run(t.Context(), g, algo.Options{Paths: true, MaxMemory: 200}); !errors.Is(err, algo.ErrMemoryLimit) {
			t.Errorf("%s: got %v", m.Name, err)
		}
	}
}

func TestTheMemoryLimitStopsADirectedRun(t *testing.T) {
	g := testgraph.Conveyor(testgraph.Random(1), 50, 4).Hops(true)
	eachAdmitted(g, func(m Method[int64], _ algo.Tolerance) {
		if _, err := m.Run(t.Context(), g, algo.Options{Paths: true, MaxMemory: 1000}); !errors.Is(err, algo.ErrMemoryLimit) {
			t.Errorf("%s: got %v", m.Name, err)
		}
	})
}

func TestACancelledRunStops(t *testing.T) {
	for _, directed := range []bool{false, true} {
		g := testgraph.Gnm(testgraph.Random(1), 300, 700).Hops(directed)
		eachAdmitted(g, func(m Method[int64], _ algo.Tolerance) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			if _, err := m.Run(ctx, g, algo.Options{Threads: 1, Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
				t.Errorf("%s: got %v", m.Name, err)
			}
		})
	}
}

// fuse is a context that ends once it has been looked at a given number of times.
type fuse struct {
	context.Context
	cancel func()
	looks  int
}

func (f *fuse) Err() error {
	if f.looks--; f.looks == 0 {
		f.cancel()
	}
	return f.Context.Err()
}

// A search that is cut short leaves its tree or its cells half made.
func TestARunCancelledAtAnyPointGivesNoResult(t *testing.T) {
	sketch := testgraph.Eared(testgraph.Random(1), 8, 8, 12)
	for _, directed := range []bool{false, true} {
		g := sketch.Hops(directed)
		eachAdmitted(g, func(m Method[int64], _ algo.Tolerance) {
			m.tuning.threshold = 3
			for looks, cancelled := 1, true; cancelled; looks += 1 + looks/8 {
				ctx, cancel := context.WithCancel(t.Context())
				_, err := m.Run(&fuse{ctx, cancel, looks}, g, algo.Options{Threads: 1, Paths: true})
				if cancelled = ctx.Err() != nil; cancelled != errors.Is(err, context.Canceled) {
					t.Errorf("%s, with a context that ends at look %d: got %v", m.Name, looks, err)
				}
				cancel()
			}
		})
	}
}

func TestATreeStopsGrowingWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	grid := newTree(testgraph.Grid(30, 30).Hops(false))
	grid.start(0)
	if grid.growTo(&fuse{ctx, cancel, 10}, none); len(grid.nodes) > 10 {
		t.Errorf("the tree has %d nodes", len(grid.nodes))
	}
}
