package apsp

import (
	"context"
	"errors"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/labels"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/through"
)

const (
	labelsPerBatch = 1 << 10
	// lookupSeconds is the time to keep a true distance and compare it with two labels.
	lookupSeconds = 1.5e-6
)

// labelsJob stores the labels themselves, and leaves the sums to the reader's query. Nodes
// that the result does not list serve as hubs, but their own labels are not stored.
type labelsJob[W graph.Length] struct {
	grid
	G     *graph.Graph[W]
	split *through.Split[W]
	// listed gives the graph's number for each node of the result.
	listed []int32
	ends   ends[W]
	// connectedPairs counts the rows of a result that fills its components.
	connectedPairs func(context.Context, algo.Options) (int64, error)
}

func (w *workload[W]) labelsJob() *labelsJob[W] {
	pairs := func(context.Context, algo.Options) (int64, error) { return w.connectedPairs(), nil }
	return &labelsJob[W]{grid{keys: w.Keys}, w.G, w.Split, w.listed, w.ends(), pairs}
}

func (w *labelsJob[W]) strategies() (strategies []kind.Strategy) {
	for _, method := range labels.Methods[W]() {
		strategies = append(strategies, w.strategy(method))
	}
	return strategies
}

func (w *labelsJob[W]) strategy(method labels.Method[W]) kind.Strategy {
	return kind.Strategy{
		Method: method.Info,
		Layout: storage.LabelsLayout,
		Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
			cost, entries, err := w.split.EstimateLabels(ctx, method, w.G, opts)
			return cost, int64(float64(entries) * (float64(len(w.listed)) / float64(max(w.G.Nodes(), 1)))), err
		},
		Run: func(ctx context.Context, opts algo.Options, out *kind.Output) error {
			return w.runLabels(ctx, method, opts, out)
		},
	}
}

func (w *labelsJob[W]) runLabels(ctx context.Context, method labels.Method[W], opts algo.Options, out *kind.Output) error {
	mostEntries := out.MaxItems
	if len(w.listed) < w.G.Nodes() {
		mostEntries = math.MaxInt64 // the stored entries are counted as they are written
	}
	index, err := w.split.BuildLabels(ctx, method, w.G, opts, mostEntries)
	if errors.Is(err, labels.ErrEntryLimit) {
		return out.TooLarge
	} else if err != nil {
		return err
	}
	if err := w.checkLabels(ctx, index, opts, out); err != nil {
		return err
	}
	if fillsComponents(w.G, w.split, opts) {
		pairs, err := w.connectedPairs(ctx, opts)
		if err != nil {
			return err
		}
		out.Stats.Rows = &pairs
	}
	room := 0
	for first := 0; first < len(w.listed); first += labelsPerBatch {
		batch := &storage.Labels{FirstNode: int32(first), Nodes: min(labelsPerBatch, len(w.listed)-first)}
		nodes := w.listed[first:][:batch.Nodes]
		batch.Out = gatherLabels(nodes, room, index.AppendOut)
		entries := len(batch.Out.Hubs)
		if batch.In = batch.Out; w.G.Directed() {
			batch.In = gatherLabels(nodes, room, index.AppendIn)
			entries += len(batch.In.Hubs)
		}
		room = max(len(batch.Out.Hubs), len(batch.In.Hubs)) * 5 / 4
		out.Stats.LabelEntries += int64(entries)
		if err := out.Write(ctx, batch, entries); err != nil {
			return err
		}
	}
	return nil
}

// gatherLabels starts with room for the given number of entries.
func gatherLabels[W graph.Length](nodes []int32, room int, appendLabel func([]int32, []W, int32) ([]int32, []W)) storage.LabelLists {
	lists, lengths := storage.LabelLists{Starts: make([]int, 1, len(nodes)+1), Hubs: make([]int32, 0, room)}, make([]W, 0, room)
	for _, node := range nodes {
		lists.Hubs, lengths = appendLabel(lists.Hubs, lengths, node)
		lists.Starts = append(lists.Starts, len(lists.Hubs))
	}
	vector := kind.LengthVector(lengths)
	lists.Ints, lists.Reals = vector.Ints, vector.Reals
	return lists
}

// checkLabels looks up the sampled pairs. Those of the whole searches also give the only
// histogram that labels have.
func (w *labelsJob[W]) checkLabels(ctx context.Context, index through.Index[W], opts algo.Options, out *kind.Output) error {
	checker, err := startCheck(ctx, w.grid, w.ends, lookupSeconds, opts, out)
	if err != nil {
		return err
	}
	if !fillsComponents(w.G, w.split, opts) { // the rows are not counted, and any pair can be looked up
		if checker.Seen.Total = int64(len(w.ends.sources)) * int64(len(w.ends.targets)); w.lists == nil {
			checker.Seen.Total -= int64(len(w.ends.sources))
		}
	}
	return out.Check(func() error {
		var tally algo.Tally[W]
		for _, pair := range checker.waiting.pairs {
			estimate := index.Distance(w.ends.sources[pair.source], w.ends.targets[pair.target])
			if err := checker.compareNext(estimate); err != nil {
				return err
			}
			if estimate < graph.Infinity[W]() {
				tally.Add(estimate, int64(pair.weight))
			}
		}
		out.Stats.Histogram, out.Stats.HistogramSampled = kind.Histogram(&tally), true
		return nil
	})
}
