package apsp

import (
	"context"
	"math/bits"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/prepared"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/storage/packed"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// These are the keys of what the estimates leave in [algo.Options.Prepared]. The
// planner makes a new one for each workload.
type (
	costKey struct {
		method  string
		promise algo.Tolerance
		threads int
		fills   bool
	}
	pairCountKey struct{}
	longestKey   struct{}
)

// estimate probes a method once for both of its layouts, unless rows need not fill every cell.
func (w *workload[W]) estimate(method apsp.Method[W], layout storage.Layout) func(context.Context, algo.Options) (algo.Cost, int64, error) {
	return func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
		promise, err := method.Admit(w.Graph().Shape, opts.Tolerance)
		if err != nil {
			return algo.Cost{}, 0, err
		}
		fills := layout == storage.PackedLayout || opts.MaxDistance == nil
		cost, err := prepared.Forecast(opts.Prepared, costKey{method.Name, promise, opts.Threads, fills}, func() (algo.Cost, error) {
			if fills {
				return w.split.Method(method).EstimateMatrix(ctx, w.arranged, opts)
			}
			return w.split.Method(method).Estimate(ctx, w.arranged, opts)
		})
		return cost, 0, err
	}
}

func (w *workload[W]) countPairs(ctx context.Context, opts algo.Options) (int64, error) {
	return prepared.Get(opts.Prepared, pairCountKey{}, func() (int64, error) { return w.split.CountPairs(ctx, w.arranged, opts) })
}

// longest returns the longest distance that a few searches find within the limit.
func (w *workload[W]) longest(opts algo.Options) W {
	found, _ := prepared.Get(opts.Prepared, longestKey{}, func() (longest W, _ error) {
		search := w.Network().NewSearch()
		search.Horizon = algo.Limit[W](opts)
		for settled := range search.Probe(w.listed, false) {
			longest = max(longest, search.Distances()[settled[len(settled)-1]])
		}
		return longest, nil
	})
	return found
}

// connectedPairs counts the ordered pairs within components.
func (w *workload[W]) connectedPairs() (pairs int64) {
	bounds := w.components
	for i := 1; i < len(bounds); i++ {
		size := int64(bounds[i] - bounds[i-1])
		pairs += size * (size - 1)
	}
	return pairs
}

// packedBytes takes the width of a cell from the longest distance that a few
// searches find. Chunks without a distance are not stored.
func (w *workload[W]) packedBytes(ctx context.Context, opts algo.Options) (int64, error) {
	cells := float64(w.connectedPairs())
	if !fillsComponents(w.G, w.Split, opts) {
		pairs, err := w.countPairs(ctx, opts)
		if err != nil {
			return 0, err
		}
		cells = min(cells, float64(pairs)*packed.ChunkCells)
	}
	if graph.IsReal[W]() {
		return kind.Saturate(8 * cells), nil
	}
	bytes := (bits.Len64(uint64(w.longest(opts))+1) + 7) / 8
	return kind.Saturate(cells * float64(int(1)<<bits.Len(uint(bytes-1)))), nil
}
