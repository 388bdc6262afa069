package nearest

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/nearest"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// sampleCheck walks every path and keeps the matches of some sources, which it compares at the end.
type sampleCheck[W graph.Length] struct {
	*check.Checker[W]
	work *workload[W]
	// The sources without a match are kept apart, so that they crowd out no rows.
	matched, unmatched *check.Reservoir[ranking[W]]
	sources            int64
}

// ranking is a source's matches, nearest first.
type ranking[W graph.Length] struct {
	source    int32
	targets   []int32
	distances []W
	counted   bool
}

func (w *workload[W]) startCheck(opts algo.Options, out *kind.Output) *sampleCheck[W] {
	// The more rows are kept, the more a search from a target compares.
	const leastKept = 10_000
	kept := check.Budget{Values: max(out.Budget.Values, leastKept)}
	return &sampleCheck[W]{
		Checker: kind.NewChecker[W](out, opts, w.Keys), work: w,
		matched: check.NewReservoir[ranking[W]](opts.Seed, kept), unmatched: check.NewReservoir[ranking[W]](opts.Seed, check.Budget{}),
	}
}

func (c *sampleCheck[W]) matches(source int32, matches []nearest.Match[W]) error {
	w, kept := c.work, c.matched
	for i := 0; i < len(matches) && w.Spec.Paths; i++ {
		from, to := source, matches[i].Target
		if w.Spec.Inbound {
			from, to = to, from
		}
		if length, joins := check.Walk(w.G, matches[i].Path, from, to); !joins || !algo.Keeps(algo.Exact(), length, matches[i].Distance) {
			return c.Broken([]int32{source, matches[i].Target}, "the stored path is none, or has another length than %v", matches[i].Distance)
		}
	}
	if c.sources++; len(matches) == 0 {
		kept = c.unmatched
	}
	if !kept.Wants(source, 0) {
		return nil
	}
	r := ranking[W]{source: source, targets: make([]int32, len(matches)), distances: make([]W, len(matches))}
	for i, match := range matches {
		r.targets[i], r.distances[i] = match.Target, match.Distance
		if _, isTarget := slices.BinarySearch(w.Targets, match.Target); !isTarget || i > 0 && !algo.AtMost(r.distances[i-1], match.Distance) {
			return c.wrongRank(&r, i)
		}
	}
	kept.Add(source, 0, max(len(matches), 1), r)
	return nil
}

func (c *sampleCheck[W]) wrongRank(r *ranking[W], rank int) error {
	return c.Broken([]int32{r.source, r.targets[rank]}, "another target should have the rank %d", rank+1)
}

// finish searches from sources, which settles all their ranks. Where targets are few such
// searches are long, and those from the targets supply the rest of the values.
func (c *sampleCheck[W]) finish(ctx context.Context) error {
	w := c.work
	goal := c.Budget.UnevenShare(c.sources, int64(len(w.Sources)))
	sampler, targetAt := check.NewDistanceSampler(c.Checker, w.Network()), check.Positions(w.G.Nodes(), w.Targets)
	fromSources := func(goal check.Budget, kept []ranking[W]) error {
		return sampler.Draw(ctx, goal, len(kept), func(search *reference.Search[W], unit int) func() error {
			return c.fromSource(search, &kept[unit], targetAt)
		})
	}
	if err := fromSources(goal.Time(0.1), c.unmatched.Items); err != nil {
		return err
	}
	if goal.Seconds *= 0.6; len(c.matched.Items) <= len(w.Targets) {
		return fromSources(goal, c.matched.Items)
	}
	if err := fromSources(goal.Time(0.5), c.matched.Items); err != nil {
		return err
	}
	goal.Seconds /= 2
	return c.fromTargets(ctx, sampler, goal)
}

func (c *sampleCheck[W]) fromSource(search *reference.Search[W], r *ranking[W], targetAt []int32) func() error {
	var found []int32
	truths, radius, count := map[int32]W{}, graph.Infinity[W](), min(c.work.Spec.Count, len(c.work.Targets))
	for node, distance := range search.From(r.source, c.work.Spec.Inbound) {
		if distance > radius {
			break
		}
		if targetAt[node] >= 0 {
			if found, truths[node] = append(found, node), distance; len(found) == count {
				radius = check.Beyond(distance)
			}
		}
	}
	wanted := reference.Nearest(search.Distances(), r.source, found, count, c.Limit)
	return func() error {
		r.counted = true
		for rank, target := range r.targets {
			// Rounding may order two real distances either way, so only their values must agree.
			truth, isNear := truths[target]
			if !isNear || rank >= count || rank < len(wanted) && target != wanted[rank] && (!graph.IsReal[W]() || !algo.AtMost(truth, truths[wanted[rank]])) {
				return c.wrongRank(r, rank)
			}
			if err := c.Compare(truth, r.distances[rank], r.source, target); err != nil {
				return err
			}
		}
		if len(wanted) > len(r.targets) {
			missing := wanted[len(r.targets)]
			return c.Uncounted().Compare(truths[missing], graph.Infinity[W](), r.source, missing)
		}
		return nil
	}
}

// fromTargets searches from each target as far as the kept sources that list it. That gives
// their distances, and finds the sources on the way that should list it and do not.
func (c *sampleCheck[W]) fromTargets(ctx context.Context, sampler *check.DistanceSampler[W], goal check.Budget) error {
	type row struct {
		source   int32
		distance W
	}
	open := slices.DeleteFunc(slices.Concat(c.matched.Items, c.unmatched.Items), func(r ranking[W]) bool { return r.counted })
	spare := -goal.Values
	sources, rowsOf := make([]int32, len(open)), map[int32][]row{}
	for i, r := range open {
		sources[i], spare = r.source, spare+int64(len(r.targets))
		for rank, target := range r.targets {
			rowsOf[target] = append(rowsOf[target], row{r.source, r.distances[rank]})
		}
	}
	targets, sourceAt := slices.Sorted(maps.Keys(rowsOf)), check.Positions(c.work.G.Nodes(), sources)
	searchesBefore := c.Seen.Searches
	return sampler.Draw(ctx, goal, len(targets), func(search *reference.Search[W], unit int) func() error {
		target := targets[unit]
		rows := rowsOf[target]
		slices.SortFunc(rows, func(a, b row) int { return cmp.Compare(a.distance, b.distance) })
		// The farthest rows take most of a search, so after the first few it stops halfway.
		if spare >= goal.Values && c.Seen.Searches > searchesBefore {
			rows = rows[:(len(rows)+1)/2]
		}
		radius := check.Beyond(rows[len(rows)-1].distance)
		for node, distance := range search.From(target, !c.work.Spec.Inbound) {
			if distance > radius {
				break
			}
			if at := sourceAt[node]; at >= 0 && c.leavesOut(&open[at], target, distance) {
				return func() error {
					return c.Broken([]int32{node, target}, "the target is left out, but is only %v away", distance)
				}
			}
		}
		truths := make([]W, len(rows))
		for i, row := range rows {
			truths[i] = search.Distances()[row.source] // if it is not final, it is too long to pass
		}
		return func() error {
			for i, row := range rows {
				if err := c.Compare(truths[i], row.distance, row.source, target); err != nil {
					return err
				}
			}
			return nil
		}
	})
}

// leavesOut reports whether a ranking lacks a target that belongs in it.
func (c *sampleCheck[W]) leavesOut(r *ranking[W], target int32, distance W) bool {
	last := len(r.targets) - 1
	switch {
	case check.Beyond(distance) > c.Limit:
		return false
	case last+1 < c.work.Spec.Count || !algo.AtMost(r.distances[last], distance):
		return !slices.Contains(r.targets, target)
	}
	losesTie := !graph.IsReal[W]() && r.distances[last] == distance && r.targets[last] > target && r.targets[last] != r.source
	return losesTie && !slices.Contains(r.targets, target)
}
