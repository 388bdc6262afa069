package jobs

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/labels"
	"github.com/graphdist/graphdist/internal/connectors"
)

const (
	labelsPerBatch = 1 << 10
	// labelLookups is about how many pairs the check looks up.
	labelLookups = 1 << 16
)

// labelsRoute stores the labels themselves, and leaves the sums to the reader's query.
func (w *apspWorkload[W]) labelsRoute() route {
	return route{
		method: labels.Info(),
		layout: connectors.LabelsLayout,
		estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
			return labels.Estimate(ctx, w.graph, opts)
		},
		run: w.runLabels,
	}
}

func (w *apspWorkload[W]) runLabels(ctx context.Context, opts algo.Options, out *output) error {
	index, err := labels.BuildWithin(ctx, w.graph, opts, out.maxItems)
	if errors.Is(err, labels.ErrEntryLimit) {
		return out.tooLarge()
	} else if err != nil {
		return err
	}
	if err := out.check(func() error { return w.checkLabels(ctx, index, opts, out) }); err != nil {
		return err
	}
	out.outcome.LabelEntries = index.Entries()
	if !w.graph.Directed() && opts.MaxDistance == nil {
		out.outcome.Rows = new(w.connectedPairs())
	}
	for first := 0; first < w.graph.Nodes(); first += labelsPerBatch {
		batch := &connectors.Labels{FirstNode: int32(first), Nodes: min(labelsPerBatch, w.graph.Nodes()-first)}
		batch.Out = gatherLabels(batch, index.Out)
		if batch.In = batch.Out; w.graph.Directed() {
			batch.In = gatherLabels(batch, index.In)
		}
		// BuildWithin has held the entries to the limit.
		if err := out.write(ctx, batch, 0); err != nil {
			return err
		}
	}
	return nil
}

func gatherLabels[W graph.Length](batch *connectors.Labels, label func(node int32) ([]int32, []W)) connectors.LabelLists {
	lists := connectors.LabelLists{Starts: make([]int, 1, batch.Nodes+1)}
	var lengths []W
	for i := range int32(batch.Nodes) {
		hubs, distances := label(batch.FirstNode + i)
		lists.Hubs, lengths = append(lists.Hubs, hubs...), append(lengths, distances...)
		lists.Starts = append(lists.Starts, len(lists.Hubs))
	}
	vector := lengthVector(lengths)
	lists.Ints, lists.Reals = vector.Ints, vector.Reals
	return lists
}

// checkLabels looks up evenly spaced targets of the sampled sources. What it
// finds is also the only histogram that labels have.
func (w *apspWorkload[W]) checkLabels(ctx context.Context, index *labels.Index[W], opts algo.Options, out *output) error {
	truths, err := w.sampleOnce(ctx, opts)
	if err != nil {
		return err
	}
	check := newChecker[W](out, opts, w.keys)
	nodes := w.graph.Nodes()
	stride := nodes*len(truths)/labelLookups + 1
	var tally algo.Tally[W]
	for i, source := range slices.Sorted(maps.Keys(truths)) {
		for target := i % stride; target < nodes; target += stride {
			if int32(target) == source {
				continue
			}
			estimate := index.Distance(source, int32(target))
			if err := check.compare(truths[source][target], estimate, source, int32(target)); err != nil {
				return err
			}
			if estimate < graph.Infinity[W]() {
				tally.Add(estimate, 1)
			}
		}
	}
	out.outcome.Histogram, out.outcome.HistogramSampled = histogram(&tally), true
	return nil
}
