package matrix

// Method hierarchy: meant for road maps with no maximum distance, or a long one.
//
// It builds a contraction hierarchy, and keeps the part from which arcs lead down to one
// list. Up to 64 nodes of the other list then search upwards, and share one vector sweep of
// that part (Delling, Goldberg and Werneck, "Faster Batched Shortest Paths in Road Networks").

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/contraction"
)

func hierarchyMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "hierarchy", Accepts: algo.AnyGraph, Promise: "exact", Splits: true, Preprocesses: true,
			Source: "Delling, Goldberg and Werneck, RPHAST",
		},
		techniques: []technique[W]{{forecastSweeps[W], prepareSweeps[W]}},
		study: func(ctx context.Context, t *task[W]) (err error) {
			t.hierarchy, err = contraction.Estimate(ctx, t.g, t.opts)
			return err
		},
	}
}

func prepareSweeps[W graph.Length](ctx context.Context, p *plan[W]) (solver[W], error) {
	building := p.opts
	building.Progress = func(share float64) { p.opts.Report(p.setupShare * share) }
	hierarchy, err := algo.Keep(p.opts.Shard, "hierarchy", func() (*contraction.Hierarchy[W], error) {
		return contraction.BuildOnce(ctx, p.g, building, "matrix")
	})
	return func(others []int32) func() searcher[W] {
		restricted := hierarchy.Restrict(others, p.fromTargets)
		return func() searcher[W] {
			sweep, rows := restricted.NewSweep(p.batch), slices.Collect(slices.Chunk(make([]W, p.batch*len(others)), len(others)))
			return func(_ context.Context, roots []int32, out *table[W]) error {
				sweep(roots, rows[:len(roots)])
				for _, row := range rows[:len(roots)] {
					out.addRow(row)
				}
				return nil
			}
		}
	}, err
}

func forecastSweeps[W graph.Length](t *task[W], _ probed, roots, others int) work {
	expected := t.hierarchy
	// On road maps, the part above a share s of the nodes is about √s of the hierarchy.
	nodes, arcs := float64(t.g.Nodes()), float64(t.g.Arcs())
	swept := math.Sqrt(float64(others) / nodes)
	// A sweep takes as many roots as fit a fixed space, since each arc then costs them less.
	const mostLanes, mostScratch, restrictedBytesPerArc = 64, 48 << 20, 32
	perLane := 8 * (swept*nodes + float64(others))
	lanes := max(1, min(mostLanes, int(mostScratch/perLane), roots+contraction.Lanes-1)/contraction.Lanes) * contraction.Lanes
	w := work{dense: true, setup: expected.Build, batch: lanes, scratch: int64(16*nodes + float64(lanes)*perLane)}
	w.setup.Memory += int64(swept * restrictedBytesPerArc * arcs)
	const secondsPerArc, secondsPerLane, secondsPerCell = 12e-9, 0.3e-9, 3e-9
	perRoot := expected.UpwardSearch + swept*(arcs+nodes)*(secondsPerArc/float64(lanes)+secondsPerLane) + secondsPerCell*float64(others)
	if expected.Core > 0 {
		perRoot += expected.Sweep // each upward search crosses the whole core
	}
	w.seconds = float64(roots) * perRoot
	return w
}
