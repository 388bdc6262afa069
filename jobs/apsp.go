package jobs

import (
	"context"
	"math/bits"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/connectors/packed"
)

// apspWorkload computes all distances. Its graph and keys are in the arranged order.
type apspWorkload[W graph.Length] struct {
	loaded[W]
	arranged *apsp.Arranged[W]

	// These are worked out on first use.
	sample map[int32][]W
	pairs  *int64
}

func newAPSPWorkload[W graph.Length](base loaded[W]) *apspWorkload[W] {
	arranged := apsp.Arrange(base.graph)
	return &apspWorkload[W]{
		loaded:   loaded[W]{base.job, arranged.Graph, base.keys.Select(arranged.Order)},
		arranged: arranged,
	}
}

func (w *apspWorkload[W]) resident() int64 { return w.loaded.resident() + sampleBytes(w.graph) }

func (w *apspWorkload[W]) result() connectors.Result {
	return connectors.Result{
		Columns:    []connectors.Column{nodeColumn("source"), nodeColumn("target"), lengthColumn[W]("distance")},
		Keys:       w.keys,
		Components: w.arranged.Components,
	}
}

// units keeps a large graph's shards to whole vectors of sources.
func (w *apspWorkload[W]) units() (count, grain int64) {
	const vector, fewestShards = 512, 16
	if count = int64(w.graph.Nodes()); count < fewestShards*vector {
		return count, 1
	}
	return count, vector
}

func (w *apspWorkload[W]) routes() []route {
	var routes []route
	for _, method := range apsp.Methods[W]() {
		estimate := w.estimateOnce(method)
		routes = append(routes,
			route{method.Info, connectors.PackedLayout, w.packedBytes, estimate,
				func(ctx context.Context, opts algo.Options, out *output) error {
					return w.runPacked(ctx, method, opts, out)
				}},
			route{method.Info, connectors.RowsLayout, w.countPairs, estimate,
				func(ctx context.Context, opts algo.Options, out *output) error {
					return w.runRows(ctx, method, opts, out)
				}},
		)
	}
	return append(routes, w.labelsRoute())
}

// estimateOnce lets a method's layouts share one probe.
func (w *apspWorkload[W]) estimateOnce(method apsp.Method[W]) func(context.Context, algo.Options) (algo.Cost, int64, error) {
	type request struct {
		promise algo.Tolerance
		threads int
	}
	costs := map[request]algo.Cost{}
	return func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
		promise, err := method.Admit(w.shape(), opts.Tolerance)
		cost, known := costs[request{promise, opts.Threads}]
		if !known {
			if cost, err = method.Estimate(ctx, w.arranged, opts); err == nil {
				costs[request{promise, opts.Threads}] = cost
			}
		}
		return cost, 0, err
	}
}

func (w *apspWorkload[W]) countPairs(ctx context.Context, opts algo.Options) (int64, error) {
	if w.pairs == nil {
		pairs, err := apsp.CountPairs(ctx, w.arranged, opts)
		if err != nil {
			return 0, err
		}
		w.pairs = &pairs
	}
	return *w.pairs, nil
}

// connectedPairs counts the ordered pairs within components.
func (w *apspWorkload[W]) connectedPairs() (pairs int64) {
	bounds := w.arranged.Components
	for i := 1; i < len(bounds); i++ {
		size := int64(bounds[i] - bounds[i-1])
		pairs += size * (size - 1)
	}
	return pairs
}

// packedBytes takes the width of a cell from the longest distance in the
// check's sample. Chunks without a distance are not stored.
func (w *apspWorkload[W]) packedBytes(ctx context.Context, opts algo.Options) (int64, error) {
	cells := float64(w.connectedPairs())
	if w.graph.Directed() || opts.MaxDistance != nil {
		pairs, err := w.countPairs(ctx, opts)
		if err != nil {
			return 0, err
		}
		cells = min(cells, float64(pairs)*packed.ChunkCells)
	}
	if graph.IsReal[W]() {
		return saturate(8 * cells), nil
	}
	sample, err := w.sampleOnce(ctx, opts)
	var seen algo.Tally[W]
	for _, distances := range sample {
		seen.AddAll(distances)
	}
	bytes := (bits.Len64(uint64(min(seen.Max, algo.Limit[W](opts)))+1) + 7) / 8
	return saturate(cells * float64(int(1)<<bits.Len(uint(bytes-1)))), err
}

func (w *apspWorkload[W]) sampleOnce(ctx context.Context, opts algo.Options) (map[int32][]W, error) {
	if w.sample != nil && opts.Shard == nil {
		return w.sample, nil
	}
	sample, err := sampleDistances(ctx, w.graph, opts, nil, holds(opts.Shard))
	if err == nil && opts.Shard == nil {
		w.sample = sample
	}
	return sample, err
}

func (w *apspWorkload[W]) runPacked(ctx context.Context, method apsp.Method[W], opts algo.Options, out *output) error {
	check, err := w.startCheck(ctx, opts, out)
	if err != nil {
		return err
	}
	grid := packed.NewGrid(w.arranged.Components)
	tally, err := method.Matrix(ctx, w.arranged, opts, func(block *apsp.Block) error {
		matrix := &connectors.Matrix{
			FirstSource: block.FirstSource, FirstTarget: block.FirstTarget,
			Sources: block.Sources, Targets: block.Targets, Width: block.Width, Cells: block.Cells,
		}
		if err := out.check(func() error { return check.matrix(matrix) }); err != nil {
			return err
		}
		if w.graph.Directed() || opts.MaxDistance != nil { // chunks without a distance take no room
			return out.write(ctx, matrix, storedBytes(grid, matrix))
		}
		return out.write(ctx, matrix, len(matrix.Cells))
	})
	if err != nil {
		return err
	}
	return finishAPSP(check, &tally, out)
}

func storedBytes(grid *packed.Grid, matrix *connectors.Matrix) (bytes int) {
	for chunk := range grid.Chunks(matrix) {
		bytes += len(chunk.Cells)
	}
	return bytes
}

func (w *apspWorkload[W]) runRows(ctx context.Context, method apsp.Method[W], opts algo.Options, out *output) error {
	check, err := w.startCheck(ctx, opts, out)
	if err != nil {
		return err
	}
	tally, err := method.Rows(ctx, w.arranged, opts, func(rows *apsp.Rows[W]) error {
		if err := out.check(func() error { return check.rows(rows) }); err != nil {
			return err
		}
		return out.writeRows(ctx, len(rows.Sources), nodeVector(rows.Sources), nodeVector(rows.Targets), lengthVector(rows.Distances))
	})
	if err != nil {
		return err
	}
	return finishAPSP(check, &tally, out)
}

func finishAPSP[W graph.Length](check *apspCheck[W], tally *algo.Tally[W], out *output) error {
	out.outcome.Rows = new(tally.Count)
	describeValues(out, tally)
	return out.check(check.finish)
}
