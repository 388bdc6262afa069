package apsp

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/labels"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

const (
	labelsPerBatch = 1 << 10
	// labelLookups is about how many pairs the check looks up.
	labelLookups = 1 << 16
)

// labelsStrategy stores the labels themselves, and leaves the sums to the reader's query.
func (w *workload[W]) labelsStrategy() kind.Strategy {
	return kind.Strategy{
		Method: labels.Info(),
		Layout: storage.LabelsLayout,
		Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
			return labels.Estimate(ctx, w.G, opts)
		},
		Run: w.runLabels,
	}
}

func (w *workload[W]) runLabels(ctx context.Context, opts algo.Options, out *kind.Output) error {
	index, err := labels.BuildWithin(ctx, w.G, opts, out.MaxItems)
	if errors.Is(err, labels.ErrEntryLimit) {
		return out.TooLarge
	} else if err != nil {
		return err
	}
	if err := out.Check(func() error { return w.checkLabels(ctx, index, opts, out) }); err != nil {
		return err
	}
	out.Stats.LabelEntries = index.Entries()
	if !w.G.Directed() && opts.MaxDistance == nil {
		out.Stats.Rows = new(w.connectedPairs())
	}
	for first := 0; first < w.G.Nodes(); first += labelsPerBatch {
		batch := &storage.Labels{FirstNode: int32(first), Nodes: min(labelsPerBatch, w.G.Nodes()-first)}
		batch.Out = gatherLabels(batch, index.Out)
		if batch.In = batch.Out; w.G.Directed() {
			batch.In = gatherLabels(batch, index.In)
		}
		// BuildWithin has held the entries to the limit.
		if err := out.Write(ctx, batch, 0); err != nil {
			return err
		}
	}
	return nil
}

func gatherLabels[W graph.Length](batch *storage.Labels, label func(node int32) ([]int32, []W)) storage.LabelLists {
	lists := storage.LabelLists{Starts: make([]int, 1, batch.Nodes+1)}
	var lengths []W
	for i := range int32(batch.Nodes) {
		hubs, distances := label(batch.FirstNode + i)
		lists.Hubs, lengths = append(lists.Hubs, hubs...), append(lengths, distances...)
		lists.Starts = append(lists.Starts, len(lists.Hubs))
	}
	vector := kind.LengthVector(lengths)
	lists.Ints, lists.Reals = vector.Ints, vector.Reals
	return lists
}

// checkLabels looks up evenly spaced targets of the sampled sources. What it
// finds is also the only histogram that labels have.
func (w *workload[W]) checkLabels(ctx context.Context, index *labels.Index[W], opts algo.Options, out *kind.Output) error {
	truths, err := w.sample(ctx, opts)
	if err != nil {
		return err
	}
	checker := kind.NewChecker[W](out, opts, w.Keys)
	nodes := w.G.Nodes()
	stride := nodes*len(truths)/labelLookups + 1
	var tally algo.Tally[W]
	for i, source := range slices.Sorted(maps.Keys(truths)) {
		for target := i % stride; target < nodes; target += stride {
			if int32(target) == source {
				continue
			}
			estimate := index.Distance(source, int32(target))
			if err := checker.Compare(truths[source][target], estimate, source, int32(target)); err != nil {
				return err
			}
			if estimate < graph.Infinity[W]() {
				tally.Add(estimate, 1)
			}
		}
	}
	out.Stats.Histogram, out.Stats.HistogramSampled = kind.Histogram(&tally), true
	return nil
}
