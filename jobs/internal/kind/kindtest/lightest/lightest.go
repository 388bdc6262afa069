// Package lightest is a toy kind of job, which finds the lightest edge that
// leaves each node. It is not in the catalogue: tests/extension adds it to a
// build of the program, and docs/architecture.md uses it as the example.
package lightest

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

var scan = algo.Info{Name: "scan", Accepts: algo.AnyGraph, Promise: "exact", Source: "one pass over the edges", Splits: true}

// Kind is the job's entry in the catalogue.
var Kind = kind.New("lightest", "weight", shape[int64](), []algo.Info{scan}, newWorkload[int64], newWorkload[float64])

// shape has what no real job has yet: a node as a value, and two lists.
func shape[W graph.Length]() storage.Shape {
	return storage.Shape{Columns: []storage.Column{
		kind.NodeKey("node"), kind.LengthColumn[W]("weight", storage.ValueRole),
		kind.PathColumn("tied"), kind.PathColumn("neighbours"), {Name: "nearest", Type: storage.NodeColumn},
	}}
}

type workload[W graph.Length] struct{ kind.Simple[W] }

func newWorkload[W graph.Length](in kind.Input[W]) (kind.Workload, error) {
	base, err := kind.NewSimple(in)
	return &workload[W]{base}, err
}

func (w *workload[W]) Result() storage.Result { return storage.Result{Shape: shape[W](), Keys: w.Keys} }

func (w *workload[W]) Strategies() []kind.Strategy {
	return []kind.Strategy{{
		Method: scan,
		Layout: storage.RowsLayout,
		Rows:   new(int64(w.Nodes)),
		Estimate: func(context.Context, algo.Options) (algo.Cost, int64, error) {
			const secondsPerArc = 5e-9
			return algo.Cost{Serial: secondsPerArc * float64(w.G.Arcs()), Memory: 2 * w.G.Bytes()}, 0, nil
		},
		Run: w.run,
	}}
}

func (w *workload[W]) run(ctx context.Context, opts algo.Options, out *kind.Output) error {
	first, end := opts.Shard.Clip(0, int64(w.Nodes))
	var (
		nodes            []int32
		weights          []W
		tied, neighbours [][]int32
		nearest          storage.Vector
	)
	for node := int32(first); node < int32(end); node++ {
		weight, ends := w.lightestAt(node, algo.Limit[W](opts))
		nodes, weights = append(nodes, node), append(weights, weight)
		tied, neighbours = append(tied, ends), append(neighbours, w.G.Neighbors(node))
		nearest.Nodes, nearest.Nulls = append(nearest.Nodes, append(ends, 0)[0]), append(nearest.Nulls, ends == nil || int(ends[0]) >= w.Nodes)
	}
	if err := out.Check(func() error { return w.verify(ctx, opts, out, int32(first), weights) }); err != nil {
		return err
	}
	var tally algo.Tally[W]
	tally.AddAll(weights)
	out.Stats.Rows = new(end - first)
	if err := kind.Summarize(&out.Stats, &tally); err != nil {
		return err
	}
	return out.WriteRows(ctx, len(nodes), kind.NodeVector(nodes), kind.NullableVector(weights), kind.PathVector(tied), kind.PathVector(neighbours), nearest)
}

// lightestAt returns the least weight within the limit, and the ends of the edges that have it.
func (w *workload[W]) lightestAt(node int32, limit W) (least W, ends []int32) {
	least = graph.Infinity[W]()
	for _, head := range w.G.Neighbors(node) {
		switch weight, _ := w.G.Weight(node, head); {
		case weight > limit:
		case weight < least:
			least, ends = weight, []int32{head}
		case weight == least:
			ends = append(ends, head)
		}
	}
	return least, ends
}

// verify relies on the lightest edge being the shortest way to any other node.
func (w *workload[W]) verify(ctx context.Context, opts algo.Options, out *kind.Output, first int32, weights []W) error {
	checker := kind.NewChecker[W](out, opts, w.Keys)
	goal := checker.Budget.Share(int64(len(weights)), int64(w.Nodes))
	return check.NewDistanceSampler(checker, w.Network()).Draw(ctx, goal, len(weights), func(search *reference.Search[W], row int) func() error {
		node, truth := first+int32(row), graph.Infinity[W]()
		if nearest := search.Settle(node, false, 2); len(nearest) == 2 {
			truth = search.Distances()[nearest[1]]
		}
		return func() error { return checker.Compare(truth, weights[row], node) }
	})
}
