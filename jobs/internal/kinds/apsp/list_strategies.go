package apsp

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/labels"
	"github.com/graphdist/graphdist/algo/matrix"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// Strategies has an entry for every method of all pairs, so that a plan can say why one
// does not serve.
func (w *listWorkload[W]) Strategies() (strategies []kind.Strategy) {
	for _, known := range apsp.Methods[W]() {
		method, err := matrix.MethodNamed[W](known.Name)
		switch {
		case err == nil:
			strategies = append(strategies, w.strategiesOf(method)...)
		case slices.ContainsFunc(labels.Methods[W](), func(m labels.Method[W]) bool { return m.Name == known.Name }):
			strategies = append(strategies, ruledOut(known.Info, "serves --sources and --targets only in the layout labels; use --method auto")...)
		default:
			strategies = append(strategies, ruledOut(known.Info, "computes all pairs, and cannot keep to --sources or --targets; use --method auto")...)
		}
	}
	stored := &labelsJob[W]{w.grid, w.G, w.Split, w.listed, w.ends(), w.countPairs}
	return append(strategies, stored.strategies()...)
}

func (w *listWorkload[W]) strategiesOf(method matrix.Method[W]) []kind.Strategy {
	// With far fewer targets the searches start there, and every shard would repeat them. A
	// shard's sweeps cover only its own sources.
	const mostSourcesPerTarget = 8
	info := method.Info
	info.Splits = info.Preprocesses || len(w.Sources) <= mostSourcesPerTarget*len(w.Targets)
	// Every cell of a packed row is filled and looked at, however few have a distance.
	const secondsPerByte = 0.1e-9
	return []kind.Strategy{{
		Method: info, Layout: storage.PackedLayout, Size: w.packedBytes,
		Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
			size, err := w.size(ctx, opts)
			if err != nil {
				return algo.Cost{}, 0, err
			}
			cost, err := w.Split.Matrix(method).Estimate(ctx, w.G, w.query, opts)
			cost.Serial += secondsPerByte * float64(size.Width) * w.cells()
			return cost, 0, err
		},
		Run: func(ctx context.Context, opts algo.Options, out *kind.Output) error {
			return w.runPacked(ctx, method, opts, out)
		},
	}, {
		Method: info, Layout: storage.RowsLayout, Size: w.countPairs,
		Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
			cost, err := w.Split.Matrix(method).Estimate(ctx, w.G, w.query, opts)
			return cost, 0, err
		},
		Run: func(ctx context.Context, opts algo.Options, out *kind.Output) error {
			return w.runRows(ctx, method, opts, out)
		},
	}}
}

func ruledOut(method algo.Info, reason string) []kind.Strategy {
	return []kind.Strategy{kind.RuledOut(method, storage.PackedLayout, reason), kind.RuledOut(method, storage.RowsLayout, reason)}
}
