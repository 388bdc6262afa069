// Package rings is the job that lists each distinct shortest cycle once.
package rings

import (
	"context"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/rings"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/ruled"
)

var methods = []algo.Info{{
	Name: ruled.Method, Accepts: algo.AnyGraph, Promise: "exact", Splits: true,
	Source: "Bidirectional label-setting search from each node, with ties broken by keys",
}}

// Kind is the job's entry in the catalogue.
var Kind = kind.New(config.Rings, "ring length", shape[int64](storage.TimeColumn), methods, newWorkload[int64], newWorkload[float64])

func shape[W graph.Length](times storage.ColumnType) storage.Shape {
	return storage.Shape{Columns: []storage.Column{
		{Name: "ring", Type: storage.TextColumn, Role: storage.KeyRole}, kind.LengthColumn[W]("length", storage.ValueRole), kind.PathColumn("nodes"), kind.EdgesColumn,
		{Name: "started", Type: times, Role: storage.DetailRole, IsEdgeTime: true}, {Name: "ended", Type: times, Role: storage.DetailRole, IsEdgeTime: true},
		{Name: "first_seen", Type: storage.TimeColumn, Role: storage.FirstSeenRole}, kind.SumColumns,
	}}
}

type workload[W graph.Length] struct {
	ruled.Workload[W]
	edges load.EdgeColumns
	scale kind.Scale
}

func newWorkload[W graph.Length](in kind.Input[W]) (kind.Workload, error) {
	base, err := ruled.New(in, true)
	return &workload[W]{base, load.EdgeColumns{EdgeKeys: in.EdgeKeys, KeyOf: in.KeyOf}, in.Scale}, err
}

func (w *workload[W]) Result() storage.Result {
	isTimed := w.Times != nil
	result := w.Routes.Extend(storage.Result{Shape: shape[W](w.timeType()).Keep("started", isTimed).Keep("ended", isTimed), Keys: w.Keys})
	if result.EdgeKeys != nil { // they belong beside the nodes
		result.Columns = slices.Insert(result.Keep(storage.EdgesName, false).Columns, nodesColumn+1, kind.EdgesColumn)
	}
	return result
}

func (w *workload[W]) timeType() storage.ColumnType {
	switch t := w.Times; {
	case t == nil || t.Zoned:
		return storage.TimeColumn
	case t.Clock:
		return storage.LocalTimeColumn
	case t.Fractional || t.Decimals > 0:
		return storage.RealColumn
	}
	return storage.IntColumn
}

func (w *workload[W]) Strategies() []kind.Strategy {
	return w.Among(methods, kind.Strategy{
		Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
			// A ring's id is held to write it once, and again with the time it was first seen.
			const bytesPerRing, secondsPerCycle = 128, 1e-6
			opts.Paths = true
			forecast, err := w.Query.EstimateEach(ctx, opts)
			forecast.Memory += bytesPerRing * forecast.OnCycle
			forecast.Serial += secondsPerCycle * float64(forecast.OnCycle)
			// Nodes share a ring where the graph has few independent cycles, as a single loop does.
			independent := max(len(w.Query.Tails)-w.Query.Nodes, 0) + 1
			share := min(float64(independent)/float64(max(forecast.OnCycle, 1)), 1)
			return forecast.Cost, kind.ItemsOf(forecast.OnCycle, int64(share*float64(forecast.CycleNodes))), err
		},
		Run: w.run,
	})
}

// run writes the rings in the order of the first node that has each.
func (w *workload[W]) run(ctx context.Context, opts algo.Options, out *kind.Output) error {
	opts.Paths = true
	rows, seen := newWriter(w, out), distinct[W]{}
	_, err := w.Each(ctx, opts, out, func(_ int32, cycle rings.Cycle[W]) error {
		if cycle.Nodes == nil {
			return nil
		}
		cycle = w.Query.Canonical(cycle)
		if id := w.idOf(cycle); seen.add(id, cycle.Length) {
			return rows.add(ctx, id, cycle)
		}
		return nil
	})
	if err == nil {
		err = rows.flush(ctx)
	}
	if err != nil {
		return err
	}
	return seen.summarize(&out.Stats)
}

// Advice adds a way to the longer rings, if most go to a neighbour and straight back.
func (w *workload[W]) Advice(stats kind.Stats) string {
	note := w.Workload.Advice(stats)
	if bins := stats.Histogram; w.Spec.MinEdges == 0 && w.Query.Weights == nil && len(bins) > 0 && bins[0].To <= 3 && 2*bins[0].Count > *stats.Rows {
		note += " Most of these rings are an edge and its return, which hide a node's longer rings. --min-edges 3 finds those."
	}
	return strings.TrimSpace(note)
}
