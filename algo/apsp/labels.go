package apsp

// Methods labels and thorup-zwick, with the promises of package labels.
//
// Each builds the hub labels of that package and reads each row from them, in
// time proportional to all their entries. This serves a result that must list
// every pair; where the labels themselves can be stored, no row is needed.

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/labels"
)

const labelEntryBytes = 8

// fromLabels answers from the labels that a method builds.
type fromLabels[W graph.Length] struct{ labels.Method[W] }

func labelMethods[W graph.Length]() (methods []Method[W]) {
	for _, m := range labels.Methods[W]() {
		methods = append(methods, Method[W]{Info: m.Info, prepare: fromLabels[W]{m}.prepare, forecast: fromLabels[W]{m}.forecast})
	}
	return methods
}

func (m fromLabels[W]) prepare(ctx context.Context, p *problem[W]) (*solver, error) {
	index, err := m.Build(ctx, p.graph, p.options(), math.MaxInt64)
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

func (m fromLabels[W]) forecast(ctx context.Context, p *problem[W]) (forecast, error) {
	const setupTime, entryTime, targetTime = 10000, 1, 5
	build, entries, err := m.Estimate(ctx, p.graph, p.options())
	if err != nil {
		return forecast{}, err
	}
	nodes := p.graph.Nodes()
	f := forecastBlocks(p, 8, rowsPerBatch(nodes, 8))
	if f.add(build); p.graph.Directed() {
		entries /= 2 // a row reads only the targets' side
	}
	f.parallel += setupTime + float64(nodes)*(entryTime*float64(entries)+targetTime*float64(nodes))
	return f, nil
}
