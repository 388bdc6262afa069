package apsp

// Method hierarchy: exact, on any graph, and meant for road maps.
//
// It builds a contraction hierarchy. A row is then one short upward search and
// one pass over the shortcuts from the top down, with no queue, which several
// sources share: O(n) for each row where the shortcuts are few.

import (
	"context"
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/contraction"
	"github.com/graphdist/graphdist/internal/budget"
)

func hierarchyMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "hierarchy", Accepts: algo.AnyGraph, Promise: "exact", Preprocesses: true,
			Source: "Delling, Goldberg, Nowatzyk and Werneck, PHAST",
		},
		prepare: prepareHierarchy[W], forecast: forecastHierarchy[W],
	}
}

func prepareHierarchy[W graph.Length](ctx context.Context, p *problem[W]) (*solver, error) {
	opts := p.options()
	opts.Shard = p.shard
	hierarchy, err := contraction.BuildOnce(ctx, p.graph, opts, fmt.Sprint(p.first))
	if err != nil {
		return nil, err
	}
	if err := budget.Expect(ctx, hierarchy.Forecast(opts).Sweep*float64(p.sources())); err != nil {
		return nil, err
	}
	const bytesPerArc, bytesPerNode = 24, 8*contraction.Lanes + 16
	nodes, batch := p.graph.Nodes(), sweepBatch(p)
	memory := footprint{bytesPerArc * int64(hierarchy.Arcs()), rowBufferBytes(p, 8, batch) + bytesPerNode*int64(nodes)}
	return &solver{batch: batch, footprint: memory, newFiller: func() filler {
		sweeper := hierarchy.NewSweeper()
		return func(_ context.Context, first, end int32, out *rowBuffer) error {
			sweeper.Rows(nodeRange(first, end), 0, slices.Collect(slices.Chunk(takeCells[W](out), nodes)))
			out.withinCutoff = true
			return nil
		}
	}}, nil
}

// sweepBatch returns the rows in a batch. It is a multiple of the number of sources
// that share a PHAST sweep, so that no sweep runs partly empty.
func sweepBatch[W graph.Length](p *problem[W]) int {
	return (rowsPerBatch(p.graph.Nodes(), 8) + contraction.Lanes - 1) / contraction.Lanes * contraction.Lanes
}

func forecastHierarchy[W graph.Length](ctx context.Context, p *problem[W]) (forecast, error) {
	expected, err := contraction.Estimate(ctx, p.graph, p.options())
	f := forecastBlocks(p, 8, sweepBatch(p))
	f.parallel *= float64(p.sources()) / float64(p.graph.Nodes())
	f.add(expected.Build)
	f.parallel += expected.Sweep * nanosecondsPerSecond * float64(p.sources())
	f.footprint.perWorker += expected.SweeperMemory
	return f, err
}
