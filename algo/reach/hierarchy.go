package reach

// Method hierarchy: meant for road maps with no maximum distance, or a long one.
//
// It builds a contraction hierarchy, and sweeps it for eight nodes of the shorter list at
// a time. Each sweep's distances are added to the sums and then overwritten.

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/contraction"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/internal/budget"
)

func hierarchyMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "hierarchy", Accepts: algo.AnyGraph, Promise: "exact", Splits: true, Preprocesses: true,
			Source: "Delling, Goldberg, Nowatzyk and Werneck, PHAST",
		},
		solve: solveBySweeps[W], cost: hierarchyCost[W],
	}
}

func solveBySweeps[W graph.Length](ctx context.Context, t *task[W]) error {
	building := t.opts
	building.Progress = nil
	hierarchy, err := contraction.BuildOnce(ctx, t.g, building, "reach")
	if err != nil {
		return err
	}
	roots, others, backward := t.sides(t.fromTargets)
	if err := budget.Expect(ctx, float64(len(roots))*hierarchy.Forecast(t.opts).Sweep); err != nil {
		return err
	}
	groups := slices.Collect(slices.Chunk(roots, contraction.Lanes))
	sweepers := make([]*contraction.Sweeper[W], min(t.opts.Workers(), len(groups)))
	for i := range sweepers {
		sweepers[i] = hierarchy.NewSweeper()
	}
	for done := 0; done < len(groups); done += len(sweepers) {
		round := groups[done:min(done+len(sweepers), len(groups))]
		err := parallel.Each(ctx, len(round), len(round), func() func(int) error {
			return func(i int) error {
				if sweepers[i].Sweep(round[i], backward); !t.fromTargets {
					t.addSweep(sweepers[i], done+i, len(round[i]), 0, len(others))
				}
				return nil
			}
		})
		if err == nil && t.fromTargets {
			// Each source takes its targets in order, so the rounding does not depend on the threads.
			err = parallel.Ranges(ctx, t.opts.Workers(), len(others), 1<<12, func() func(first, end int) error {
				return func(first, end int) error {
					for i, group := range round {
						t.addSweep(sweepers[i], done+i, len(group), first, end)
					}
					return nil
				}
			})
		}
		if err != nil {
			return err
		}
		t.opts.Report(float64(len(round)) / float64(len(groups)))
	}
	return nil
}

// addSweep adds the distances between a group of roots and a range of the other list.
func (t *task[W]) addSweep(sweeper *contraction.Sweeper[W], group, lanes, first, end int) {
	_, others, _ := t.sides(t.fromTargets)
	for other := int32(first); other < int32(end); other++ {
		for lane, distance := range sweeper.Distances(others[other])[:lanes] {
			switch root := int32(group*contraction.Lanes + lane); {
			case distance > t.limit || distance >= graph.Infinity[W]():
			case t.fromTargets:
				t.add(other, root, distance)
			default:
				t.add(root, other, distance)
			}
		}
	}
}

func hierarchyCost[W graph.Length](ctx context.Context, t *task[W]) (algo.Cost, error) {
	roots, others, _ := t.sides(t.fromTargets)
	expected, err := contraction.Estimate(ctx, t.g, t.opts)
	cost := expected.Build
	cost.Parallel += float64(len(roots)) * (expected.Sweep + expected.CoreSearch*(t.slowdown(float64(expected.Core))-1) + secondsPerSum*float64(len(others)))
	cost.Memory += expected.SweeperMemory * int64(t.opts.Workers())
	return cost, err
}
