package apsp

// Method labels: exact on any graph, or +2k on an undirected one.
//
// It builds the hub labels of package labels and reads each row from them, in
// time proportional to all their entries. This serves a result that must list
// every pair; where the labels themselves can be stored, no row is needed.

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/labels"
)

const labelEntryBytes = 8

func labelsMethod[W graph.Length]() Method[W] {
	return Method[W]{Info: labels.Info(), prepare: prepareLabels[W], forecast: forecastLabels[W]}
}

func prepareLabels[W graph.Length](ctx context.Context, p *problem[W]) (*solver, error) {
	index, err := labels.Build(ctx, p.graph, p.options())
	if err != nil {
		return nil, err
	}
	nodes := p.graph.Nodes()
	batch := rowsPerBatch(nodes, 8)
	memory := footprint{labelEntryBytes * index.Entries(), rowBufferBytes(p, 8, batch) + 8*int64(nodes)}
	return &solver{batch: batch, footprint: memory, newFiller: func() filler {
		fillRow := index.RowFiller()
		return func(ctx context.Context, source, _ int32, out *rowBuffer) error {
			for row := range slices.Chunk(takeCells[W](out), nodes) {
				if ctx.Err() != nil {
					return context.Cause(ctx)
				}
				fillRow(source, 0, row)
				source++
			}
			out.withinCutoff = true
			return nil
		}
	}}, nil
}

func forecastLabels[W graph.Length](ctx context.Context, p *problem[W]) (forecast, error) {
	const setupTime, entryTime, targetTime = 10000, 1, 5
	// Probing a large graph's labels is slow. It is also pointless: however short
	// they are, reading n² cells from them is slower than any search. So a typical
	// length is assumed.
	const mostProbedNodes, usualEntries = 1 << 14, 100
	nodes := int64(p.graph.Nodes())
	f := forecastBlocks(p, 8, rowsPerBatch(int(nodes), 8))
	entries := usualEntries * nodes
	if nodes > mostProbedNodes {
		f.footprint.shared = labelEntryBytes * entries
	} else {
		build, probed, err := labels.Estimate(ctx, p.graph, p.options())
		if err != nil {
			return forecast{}, err
		}
		f.add(build)
		if entries = probed; p.graph.Directed() {
			entries /= 2 // a row reads only the targets' side
		}
	}
	f.parallel += setupTime + float64(nodes)*(entryTime*float64(entries)+targetTime*float64(nodes))
	return f, nil
}
