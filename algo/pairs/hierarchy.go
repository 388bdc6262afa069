package pairs

// The hierarchy method builds a contraction hierarchy once, and then answers the pairs
// in the cheapest of three ways: a query for each pair, buckets for a cross, or one
// PHAST sweep for all the pairs that share an end.

import (
	"cmp"
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/contraction"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/internal/budget"
)

const (
	// A table of this many nodes takes 128 MB.
	mostTransitNodes = 4096
	// A core of up to this many nodes adds little to an upward search.
	smallCore         = 256
	bucketPairSeconds = 60e-9
	bytesPerBucketed  = 8 << 10
	// transitCellSeconds is the time to fill a cell of the table.
	transitCellSeconds = 12e-9
	// Where searches reach more transit nodes, the lists of access nodes overflow.
	mostEntriesForAccess = 48
	// accessPairSeconds is the time to answer a pair from its access nodes. nearShare
	// is the share of pairs that are too near for that, and need a search.
	accessPairSeconds, nearShare = 0.8e-6, 0.1
)

func hierarchy[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "hierarchy", Accepts: algo.AnyGraph, Promise: "exact", Splits: true, Preprocesses: true,
			Source: "Geisberger, Sanders, Schultes and Delling, contraction hierarchies",
		},
		estimate:        estimateHierarchy[W],
		prepare:         prepareHierarchy[W],
		sumsByShortcuts: true,
	}
}

// hierarchyPlan decides how a hierarchy with a given core answers a query.
type hierarchyPlan struct {
	contraction.Forecast
	// transitNodes is the number of nodes in the distance table, or 0 for no table.
	transitNodes int
	// accessNodes is set if there are enough pairs to repay finding the access nodes.
	accessNodes bool
	// pairSeconds is the time of a query for one pair. bucketSeconds is the time of
	// the whole cross by buckets, or 0 if buckets are not used.
	pairSeconds, bucketSeconds float64
	// tableSeconds is the time to fill the table and to find the access nodes.
	tableSeconds float64
}

// querySeconds is the time of all that follows the build, for pairs in so many groups.
func (plan hierarchyPlan) querySeconds(pairs int64, groups float64) float64 {
	if plan.bucketSeconds > 0 {
		return plan.bucketSeconds
	}
	return plan.tableSeconds + min(float64(pairs)*plan.pairSeconds, groups*plan.Sweep)
}

func planHierarchy[W graph.Length](j *job[W], forecast contraction.Forecast) hierarchyPlan {
	plan := hierarchyPlan{Forecast: forecast, pairSeconds: forecast.PairQuery}
	if j.opts.Paths {
		plan.Sweep = math.Inf(1)
	}
	if j.opts.Paths && j.summer == nil {
		return plan
	}
	nodes, pairs, sweeps := j.graph.Nodes(), j.query.Len(), j.groupCount()
	size := cmp.Or(j.tuning.transitNodes, int(min(max(min(float64(contraction.TransitNodes(nodes)), 10*math.Sqrt(float64(pairs))), float64(plan.Core)), mostTransitNodes)))
	if size = min(size, nodes); plan.Core <= size {
		tabled := plan
		tabled.transitNodes, tabled.tableSeconds = size, float64(size)*(plan.CoreSearch+transitCellSeconds*float64(size))
		tabled.pairSeconds = plan.TransitQuery
		accessed := tabled
		accessed.accessNodes, accessed.tableSeconds = true, tabled.tableSeconds+plan.AccessNodes.Parallel
		if plan.TransitEntries <= mostEntriesForAccess {
			accessed.pairSeconds = accessPairSeconds + nearShare*tabled.pairSeconds
		}
		for _, other := range []hierarchyPlan{tabled, accessed} {
			if other.querySeconds(pairs, sweeps) < plan.querySeconds(pairs, sweeps) || j.tuning.transitNodes > 0 && !other.accessNodes {
				plan = other
			}
		}
	}
	if j.summer != nil {
		plan.pairSeconds += sumPairSeconds
	} else if j.query.isCross() && plan.Core <= smallCore {
		ends := float64(len(j.query.Sources) + len(j.query.Targets))
		if seconds := ends*plan.UpwardSearch + float64(pairs)*bucketPairSeconds; seconds < sweeps*plan.Sweep {
			plan.transitNodes, plan.accessNodes, plan.bucketSeconds = 0, false, seconds
		}
	}
	return plan
}

func estimateHierarchy[W graph.Length](ctx context.Context, j *job[W]) (algo.Cost, error) {
	forecast, err := contraction.Estimate(ctx, j.graph, j.opts)
	if err == nil && forecast.PairQuery == 0 {
		// A search of a large core is slower than one of the original graph, which can prune.
		var plain probed
		plain, err = j.probeSearches(ctx, j.samplePairs())
		forecast.PairQuery = 2 * plain.seconds
	}
	plan := planHierarchy(j, forecast)
	cost := plan.Build
	cost.Parallel += plan.querySeconds(j.query.Len(), j.groupCount())
	cost.Memory += 8*int64(plan.transitNodes*plan.transitNodes) + j.searchMemory(2)
	cost.Memory += j.sumMemory(hierarchyArcsPerArc * j.graph.Arcs())
	switch {
	case plan.bucketSeconds > 0:
		cost.Memory += bytesPerBucketed * int64(len(j.query.Targets))
	case plan.accessNodes:
		cost.Memory += plan.AccessNodes.Memory
	case float64(j.query.Len())*plan.pairSeconds > j.groupCount()*plan.Sweep/4:
		cost.Memory += int64(j.opts.Workers()) * plan.SweeperMemory
	}
	return cost, err
}

func prepareHierarchy[W graph.Length](ctx context.Context, j *job[W]) (solver[W], error) {
	building := 0.6
	if j.opts.Progress != nil && j.opts.Shard == nil {
		forecast, err := contraction.Estimate(ctx, j.graph, j.opts)
		if err != nil {
			return nil, err
		}
		seconds := forecast.Build.Seconds(1)
		building = seconds / (seconds + planHierarchy(j, forecast).querySeconds(j.query.Len(), j.groupCount()) + 1e-9)
	}
	h, err := contraction.BuildOnce(ctx, j.graph, j.preprocessingOptions(building), "whole")
	if err != nil {
		return nil, err
	}
	plan := planHierarchy(j, h.Forecast(j.opts))
	if err := budget.Expect(ctx, plan.querySeconds(j.query.Len(), j.groupCount())); err != nil {
		return nil, err
	}
	if plan.bucketSeconds > 0 {
		return bucketSolver(ctx, j, h)
	}
	if j.summer != nil {
		return sumSolver(ctx, j, h, plan)
	}
	return pairSolver(ctx, j, h, plan)
}

func bucketSolver[W graph.Length](ctx context.Context, j *job[W], h *contraction.Hierarchy[W]) (solver[W], error) {
	j.cuts = anywhere
	buckets, err := h.NewBuckets(ctx, j.query.Targets, j.opts.Workers())
	columnOf := positionsIn(j.query.Targets, j.graph.Nodes())
	return func(ctx context.Context, r *round[W]) error {
		bySource := groupBy(j.graph.Nodes(), len(r.pairs), func(i int) int { return int(r.pairs[i].Source) })
		return bySource.each(ctx, j.opts.Workers(), r.progress, func() func(int, []int32) {
			scan := buckets.NewScanner()
			return func(source int, members []int32) {
				row := scan(int32(source))
				for _, i := range members {
					r.upper[i] = row[columnOf[r.pairs[i].Target]]
				}
			}
		})
	}, err
}

// positionsIn returns the position of each listed node in the list.
func positionsIn(list []int32, nodes int) []int32 {
	positions := make([]int32, nodes)
	for position, node := range list {
		positions[node] = int32(position)
	}
	return positions
}

func newTransitTable[W graph.Length](ctx context.Context, h *contraction.Hierarchy[W], plan hierarchyPlan, workers int) (*contraction.TransitTable[W], error) {
	table, err := h.NewTransitTable(ctx, plan.transitNodes, workers)
	if err == nil && plan.accessNodes {
		err = h.FindAccessNodes(ctx, table, workers)
	}
	return table, err
}

// pairSolver runs a sweep from each end that enough pairs share to repay it, and
// answers the other pairs by one query each.
func pairSolver[W graph.Length](ctx context.Context, j *job[W], h *contraction.Hierarchy[W], plan hierarchyPlan) (solver[W], error) {
	j.cuts = betweenGroups
	var table *contraction.TransitTable[W]
	if plan.transitNodes > 0 {
		var err error
		if table, err = newTransitTable(ctx, h, plan, j.opts.Workers()); err != nil {
			return nil, err
		}
	}
	nodes, sweepFrom := j.graph.Nodes(), plan.Sweep/plan.pairSeconds
	return func(ctx context.Context, r *round[W]) error {
		shared := r.bySharedEnd(&j.graph.Topology)
		var roots [2][]int32 // outward and inward
		for key := range len(shared.bounds) - 1 {
			if float64(len(shared.of(key))) > sweepFrom {
				roots[key/nodes] = append(roots[key/nodes], int32(key%nodes))
			}
		}
		for side := range roots {
			if err := sweepGroups(ctx, j, h, r, shared, roots[side], side); err != nil {
				return err
			}
		}
		return shared.each(ctx, j.opts.Workers(), r.progress, func() func(int, []int32) {
			query := h.NewPairQuery(table)
			return func(_ int, members []int32) {
				for k := 0; k < len(members) && float64(len(members)) <= sweepFrom && ctx.Err() == nil; k++ {
					pair := r.pairs[members[k]]
					r.improveUpper(int(members[k]), query.Distance(pair.Source, pair.Target), query.Path)
				}
			}
		})
	}, nil
}

// sweepGroups answers the groups of the given roots by sweeps. The roots are sources
// if side is 0, and targets if it is 1.
func sweepGroups[W graph.Length](ctx context.Context, j *job[W], h *contraction.Hierarchy[W], r *round[W], shared groups, roots []int32, side int) error {
	return parallel.Ranges(ctx, j.opts.Workers(), len(roots), contraction.Lanes, func() func(int, int) error {
		sweeper := h.NewSweeper()
		return func(first, end int) error {
			sweeper.Sweep(roots[first:end], side == 1)
			for lane, root := range roots[first:end] {
				for _, i := range shared.of(side*j.graph.Nodes() + int(root)) {
					r.upper[i] = sweeper.Distance(lane, r.pairs[i].otherEnd(root))
				}
			}
			return nil
		}
	})
}
