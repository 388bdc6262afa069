package apsp

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// mixed has one component that the workers share, and many small ones.
func mixed() testgraph.Sketch {
	random := testgraph.Random(1)
	s := testgraph.PowerLaw(random, smallComponent+60, 800, 2.2)
	for node := range s.Nodes - 1 {
		s.Join(random.IntN(node+1), node+1)
	}
	for range 40 {
		s.Add(testgraph.Gnp(random, 1+random.IntN(6), 0.5))
	}
	return s
}

func TestLargeComponentsKeepThePromise(t *testing.T) {
	a := Arrange(mixed().Hops(false))
	for _, m := range Methods[int64]() {
		checkMatrix(t, m, a, algo.Options{Threads: 3})
	}
}

func TestThreadsChangeNoByte(t *testing.T) {
	random := testgraph.Random(2)
	sameAtAnyThreads(t, Arrange(mixed().Hops(false)))
	sameAtAnyThreads(t, Arrange(testgraph.Build(mixed(), true, random.Float64)))
}

func sameAtAnyThreads[W graph.Length](t *testing.T, a *Arranged[W]) {
	t.Helper()
	for _, m := range Methods[W]() {
		if _, err := m.Admit(algo.ShapeOf(a.Graph), nil); err != nil {
			continue
		}
		digest := func(threads int) string {
			hash := sha256.New()
			tally, err := m.Matrix(t.Context(), a, algo.Options{Threads: threads}, func(b *Block) error {
				fmt.Fprintln(hash, b.FirstSource, b.Sources, b.Width)
				_, err := hash.Write(b.Cells)
				return err
			})
			if err != nil {
				t.Fatal(err)
			}
			return fmt.Sprintf("%x %v", hash.Sum(nil), tally)
		}
		if one, many := digest(1), digest(4); one != many {
			t.Errorf("%s gives %s on one thread and %s on four", m.Name, one, many)
		}
	}
}

func TestCancellingOrAFailedEmitStopsARun(t *testing.T) {
	a, stop := Arrange(mixed().Hops(false)), errors.New("stop")
	for _, m := range Methods[int64]() {
		ctx, cancel := context.WithCancelCause(t.Context())
		calls, opts := 0, algo.Options{Threads: 2}
		_, during := m.Matrix(ctx, a, opts, func(*Block) error { calls++; cancel(stop); return nil })
		_, before := m.Matrix(ctx, a, opts, func(*Block) error { calls++; return nil })
		_, estimate := m.Estimate(ctx, a, opts)
		opts.MaxDistance = new(1.0)
		_, bounded := m.Rows(ctx, a, opts, func(*Rows[int64]) error { calls++; return nil })
		_, failed := m.Rows(t.Context(), a, opts, func(*Rows[int64]) error { calls++; return stop })
		for i, err := range []error{during, before, estimate, bounded, failed} {
			if !errors.Is(err, stop) {
				t.Errorf("%s, call %d: got %v", m.Name, i, err)
			}
		}
		if calls != 2 {
			t.Errorf("%s emitted %d times, want 2", m.Name, calls)
		}
	}
}

func TestProgressAddsUpToOne(t *testing.T) {
	a := Arrange(mixed().Hops(false))
	for _, limit := range []*float64{nil, new(1.0)} {
		var progress testgraph.Progress
		opts := algo.Options{MaxDistance: limit, Progress: progress.Advance}
		if _, err := named[int64]("bfs").Rows(t.Context(), a, opts, discard); err != nil || math.Abs(progress.Total()-1) > 1e-9 {
			t.Errorf("the shares add up to %v: %v", progress.Total(), err)
		}
	}
}

func TestMemoryLimit(t *testing.T) {
	a := Arrange(mixed().Hops(false))
	for _, m := range Methods[int64]() {
		if _, err := m.Matrix(t.Context(), a, algo.Options{MaxMemory: 10_000}, discard); !errors.Is(err, algo.ErrMemoryLimit) {
			t.Errorf("%s in 10 kB: got %v", m.Name, err)
		}
	}
	const limit = 3 << 20
	opts := algo.Options{Threads: 64, MaxMemory: limit}
	if cost, err := named[int64]("bfs").Estimate(t.Context(), a, opts); err != nil || cost.Memory > limit {
		t.Errorf("bfs should use fewer workers, but expects %d bytes: %v", cost.Memory, err)
	}
	if taken := allocatedBy(func() { tallyOf(t, named[int64]("bfs"), a, opts) }); taken > limit {
		t.Errorf("bfs took %d bytes", taken)
	}
}
