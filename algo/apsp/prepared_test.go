package apsp

import (
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/prepared"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// A job's other estimates may have left work in the set, which must not stay alive during the run.
func TestARunEmptiesPrepared(t *testing.T) {
	m, a, opts := named[int64]("bfs"), Arrange(testgraph.Ring(5).Hops(false)), algo.Options{Prepared: &algo.Prepared{}}
	builds := 0
	get := func(_ algo.Tally[int64], err error) {
		if err != nil {
			t.Fatal(err)
		}
		_, _ = prepared.Get(opts.Prepared, "key", func() (int, error) {
			builds++
			return 0, nil
		})
	}
	get(algo.Tally[int64]{}, nil)
	get(m.Matrix(t.Context(), a, opts, discard))
	get(m.Rows(t.Context(), a, opts, discard))
	if builds != 3 {
		t.Errorf("the value was built %d times, want once at first and once after each run", builds)
	}
}
