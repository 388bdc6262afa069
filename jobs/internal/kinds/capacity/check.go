package capacity

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/capacity"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// watchedPairs is how many of the pairs asked are watched for having no rows at all.
const watchedPairs = 1 << 10

// sampleCheck keeps the steps of some pairs. At the end it looks them up under loads, as a
// reader would, and compares that with searches of the edges that carry the load. A leg
// counts as a negative capacity. A row is one value, however many lookups find it.
type sampleCheck[W graph.Length] struct {
	*check.Checker[W]
	work *workload[W]
	opts algo.Options
	kept *check.Reservoir[staircase[W]]
	// watched has pairs that the result has not come to yet, in its order, and absent
	// those that it has passed over.
	watched, absent []capacity.Pair
	// offered counts the steps that were kept at some time.
	offered int64
}

type staircase[W graph.Length] struct {
	capacity.Pair
	steps []step[W]
}

type step[W graph.Length] struct {
	capacity float64
	distance W
	counted  bool
}

// at returns the shortest step that carries a load, or nil.
func (s staircase[W]) at(load float64) (best *step[W]) {
	for i := range s.steps {
		if step := &s.steps[i]; step.capacity >= load && (best == nil || step.distance < best.distance) {
			best = step
		}
	}
	return best
}

// referenceNetwork builds the check's own arcs from the rows.
func (w *workload[W]) referenceNetwork() *reference.Network[W] {
	capacities := w.capacities
	if capacities == nil {
		capacities = slices.Repeat([]float64{-1}, len(w.edges.Tails))
		for i, weight := range w.edges.Weights {
			capacities[i] = -float64(weight)
		}
	}
	return reference.NetworkWithCapacities(w.edges, capacities).NoThrough(w.noThrough)
}

func (w *workload[W]) startCheck(opts algo.Options, out *kind.Output) *sampleCheck[W] {
	c := &sampleCheck[W]{Checker: kind.NewChecker[W](out, opts, w.keys), work: w, opts: opts}
	c.kept = check.NewReservoir[staircase[W]](opts.Seed, c.Budget)
	random := check.Random(opts.Seed)
	draw := func(list []int32) int32 {
		if len(list) == 0 {
			return random.Int32N(int32(w.edges.Nodes))
		}
		return list[random.IntN(len(list))]
	}
	for range min(watchedPairs, w.edges.Nodes*w.edges.Nodes) {
		pair := capacity.Pair{Source: draw(w.query.Sources), Target: draw(w.query.Targets)}
		if listed := w.query.Pairs; len(listed) > 0 {
			pair = listed[random.IntN(len(listed))]
		}
		if pair.Source != pair.Target && opts.Shard.Holds(c.place(pair)>>32) {
			c.watched = append(c.watched, pair)
		}
	}
	slices.SortFunc(c.watched, func(a, b capacity.Pair) int { return cmp.Compare(c.place(a), c.place(b)) })
	c.watched = slices.Compact(c.watched)
	return c
}

// place rises with a pair's position in the result. Its upper half is the unit of shards.
func (c *sampleCheck[W]) place(pair capacity.Pair) int64 {
	if c.work.rootsAreTargets() {
		return int64(pair.Target)<<32 | int64(pair.Source)
	}
	return int64(pair.Source)<<32 | int64(pair.Target)
}

func (c *sampleCheck[W]) steps(steps *capacity.Steps[W]) error {
	rows := len(steps.Sources)
	pairAt := func(row int) capacity.Pair {
		return capacity.Pair{Source: steps.Sources[row], Target: steps.Targets[row]}
	}
	for ; len(c.watched) > 0; c.watched = c.watched[1:] {
		row := sort.Search(rows, func(row int) bool { return c.place(pairAt(row)) >= c.place(c.watched[0]) })
		if row == rows {
			break
		}
		if pairAt(row) != c.watched[0] {
			c.absent = append(c.absent, c.watched[0])
		}
	}
	for first, end := 0, 0; first < rows; first = end {
		pair := pairAt(first)
		for end < rows && pairAt(end) == pair {
			end++
		}
		if c.kept.Wants(pair.Source, pair.Target) {
			if err := c.keep(pair, steps, first, end); err != nil {
				return err
			}
		}
	}
	return nil
}

// keep also walks paths. Each hop scans a node's arcs, so it soon takes only a few.
func (c *sampleCheck[W]) keep(pair capacity.Pair, steps *capacity.Steps[W], first, end int) error {
	const walkOneIn = 16
	kept := staircase[W]{pair, make([]step[W], end-first)}
	for row := first; row < end; row++ {
		s := &kept.steps[row-first]
		if s.distance = steps.Distances[row]; c.work.capacities == nil {
			s.capacity = -float64(steps.Legs[row])
		} else {
			s.capacity = steps.Capacities[row]
		}
		if c.offered++; !c.opts.Paths || c.offered > c.Budget.Values && c.offered%walkOneIn != 0 {
			continue
		}
		// The load may also allow a parallel edge shorter than the path's own.
		path := steps.Paths[row]
		if len(path) == 0 || path[0] != pair.Source || path[len(path)-1] != pair.Target || !algo.AtMost(c.work.reference().Walk(path, s.capacity), s.distance) {
			return c.Broken([]int32{pair.Source, pair.Target}, "the stored path does not give its step")
		}
	}
	c.kept.Add(pair.Source, pair.Target, len(kept.steps), kept)
	return nil
}

// lookup is a load, and the pairs that one search looks up under it.
type lookup struct {
	group *check.Group
	load  float64
	// cost orders the lookups at the capacity of a step. It is infinite for the others.
	cost float64
}

// lookupsOf returns the loads at which a group's answers can change: none at all, the capacity
// of each step, and a little more.
func lookupsOf[W graph.Length](group *check.Group, kept []staircase[W]) []lookup {
	never := math.Inf(1)
	lookups := []lookup{{group, math.Inf(-1), never}}
	for _, member := range group.Members {
		for _, s := range kept[member].steps {
			lookups = append(lookups, lookup{group, s.capacity, float64(s.distance) / float64(len(group.Members))}, lookup{group, math.Nextafter(s.capacity, never), never})
		}
	}
	slices.SortFunc(lookups, func(a, b lookup) int { return cmp.Or(cmp.Compare(a.load, b.load), cmp.Compare(a.cost, b.cost)) })
	return slices.CompactFunc(lookups, func(a, b lookup) bool { return a.load == b.load })
}

// finish tries some pairs without rows, then lookups at random, and then the cheapest.
func (c *sampleCheck[W]) finish(ctx context.Context) error {
	first, end := c.opts.Shard.Clip(0, int64(c.work.Nodes))
	goal, kept := c.Budget.UnevenShare(end-first, int64(c.work.Nodes)), c.kept.Items
	sampler, absent := check.NewDistanceSampler(c.Checker, c.work.reference()), append(c.absent, c.watched...)
	err := sampler.Draw(ctx, goal.Time(0.1), len(absent), func(search *reference.Search[W], unit int) func() error {
		pair := absent[unit]
		truth := search.Between(pair.Source, pair.Target)
		return func() error { return c.Uncounted().Compare(truth, graph.Infinity[W](), pair.Source, pair.Target) }
	})
	if err != nil {
		return err
	}
	var lookups []lookup
	for _, group := range check.GroupByEnd(len(kept), func(i int) (int32, int32) { return kept[i].Source, kept[i].Target }) {
		lookups = append(lookups, lookupsOf(&group, kept)...)
	}
	done := make([]bool, len(lookups))
	err = sampler.Draw(ctx, goal.Time(0.5), len(lookups), func(search *reference.Search[W], unit int) func() error {
		done[unit] = true
		return c.search(search, lookups[unit], false)
	})
	if err != nil {
		return err
	}
	cheapest := check.Cheapest(done, func(unit int) float64 { return lookups[unit].cost })
	goal.Seconds /= 4
	return sampler.InOrder(ctx, goal, len(cheapest), func(search *reference.Search[W], i int) func() error {
		return c.search(search, lookups[cheapest[i]], true)
	})
}

// search compares a lookup's pairs or, if onlyNew is set, those whose step is not yet counted.
func (c *sampleCheck[W]) search(search *reference.Search[W], l lookup, onlyNew bool) func() error {
	var members, others []int32
	for i, member := range l.group.Members {
		if s := c.kept.Items[member].at(l.load); !onlyNew || s != nil && !s.counted {
			members, others = append(members, member), append(others, l.group.Others[i])
		}
	}
	search.Load = l.load
	truths := search.ToEach(l.group.Root, l.group.Inward, others)
	return func() error {
		uncounted := c.Uncounted()
		for i, member := range members {
			pair, checker, distance := c.kept.Items[member], uncounted, graph.Infinity[W]()
			if s := pair.at(l.load); s != nil {
				if distance = s.distance; !s.counted {
					checker, s.counted = c.Checker, true
				}
			}
			if err := checker.Compare(truths[i], distance, pair.Source, pair.Target); err != nil {
				return err
			}
		}
		return nil
	}
}
