package reach

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/reach"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

const (
	// rounding is the relative error allowed in a sum of many real numbers.
	rounding = 1e-8
	// fixedColumns counts the values of a row besides those of --within. Closeness is the
	// ratio of two others, and is not counted.
	fixedColumns = 4
)

// sampleCheck compares every column of the sampled rows. Each column is one value.
type sampleCheck[W graph.Length] struct {
	*check.Checker[W]
	work  *workload[W]
	found *reach.Result[W]
	// sources has the node of each row.
	sources []int32
	// limits has a low and a high limit for the row, and then for each of --within. Rounding
	// may put a real distance on either side of a limit, so both are allowed.
	limits  []W
	allMass float64
}

// check takes a result that starts at the source whose position is first.
func (w *workload[W]) check(ctx context.Context, found *reach.Result[W], first int32, opts algo.Options, out *kind.Output) error {
	c := &sampleCheck[W]{Checker: kind.NewChecker[W](out, opts, w.Keys), work: w, found: found, sources: w.Sources[first:][:len(found.Sums)]}
	c.addLimit(c.Limit)
	for _, distance := range w.query.Within {
		c.addLimit(min(c.Limit, algo.Limit[W](algo.Options{MaxDistance: &distance})))
	}
	for _, mass := range w.query.Mass {
		c.allMass += math.Abs(mass)
	}
	columns, network := int64(fixedColumns+len(w.within)), w.Network()
	c.Seen.Total = columns * int64(len(c.sources))
	goal := c.Budget.Share(int64(len(c.sources)), int64(len(w.Sources)))
	rows := int(min((goal.Values-1)/columns+1, int64(len(c.sources))))
	return out.Check(func() error {
		// Where they pay, lanes are about this many times as quick as single searches.
		const laneGain = 8
		if !w.G.Weighted() && len(w.Targets) > rows/laneGain {
			return c.byLanes(ctx, network, goal)
		}
		if len(w.Targets) < rows {
			return c.fromTargets(ctx, check.NewDistanceSampler(c.Checker, network), min(max(rows, rowsFromTargets), len(c.sources)))
		}
		return c.fromSources(ctx, check.NewDistanceSampler(c.Checker, network), goal)
	})
}

func (c *sampleCheck[W]) addLimit(limit W) {
	var margin W
	if graph.IsReal[W]() && limit < graph.Infinity[W]() {
		margin = W(float64(limit) * 1e-13)
	}
	c.limits = append(c.limits, limit-margin, limit+margin)
}

// add counts a target, given by its position, in a source's sums for each limit.
func (c *sampleCheck[W]) add(sums []reference.Sums[W], source, target int32, distance W) {
	if query := &c.work.query; distance > 0 || query.CountSelf || query.Targets[target] != source {
		c.addWithin(sums, distance, 1, c.massOf(target))
	}
}

func (c *sampleCheck[W]) addWithin(sums []reference.Sums[W], distance W, count int64, mass float64) {
	for i, limit := range c.limits {
		if distance <= limit {
			sums[i].Add(distance, count, mass)
		}
	}
}

func (c *sampleCheck[W]) massOf(target int32) float64 {
	if c.work.query.Mass == nil {
		return 1
	}
	return c.work.query.Mass[target]
}

func (c *sampleCheck[W]) fromSources(ctx context.Context, sampler *check.DistanceSampler[W], goal check.Budget) error {
	targetAt := check.Positions(c.work.G.Nodes(), c.work.Targets)
	return sampler.Draw(ctx, goal, len(c.sources), func(search *reference.Search[W], row int) func() error {
		sums := make([]reference.Sums[W], len(c.limits))
		for node, distance := range search.From(c.sources[row], c.work.Spec.Inbound) {
			if target := targetAt[node]; target >= 0 {
				c.add(sums, c.sources[row], target, distance)
			}
		}
		return func() error { return c.compareRow(row, sums) }
	})
}

// rowsFromTargets is how many rows the searches from the targets fill. More would cost only memory.
const rowsFromTargets = 1 << 10

// fromTargets needs a search from every target, and is for fewer of them than rows.
func (c *sampleCheck[W]) fromTargets(ctx context.Context, sampler *check.DistanceSampler[W], rows int) error {
	rowAt, width, targets := check.Shuffled(c.work.Spec.Seed, len(c.sources)), len(c.limits), c.work.Targets
	sums := make([]reference.Sums[W], rows*width)
	err := sampler.InOrder(ctx, check.Budget{Values: math.MaxInt32}, len(targets), func(search *reference.Search[W], target int) func() error {
		search.Settle(targets[target], !c.work.Spec.Inbound, math.MaxInt)
		distances := make([]W, rows)
		for i := range distances {
			distances[i] = search.Distances()[c.sources[rowAt(i)]]
		}
		return func() error {
			for i, distance := range distances {
				if distance < graph.Infinity[W]() {
					c.add(sums[i*width:], c.sources[rowAt(i)], int32(target), distance)
				}
			}
			return nil
		}
	})
	for i := 0; i < rows && err == nil; i++ {
		err = c.compareRow(rowAt(i), sums[i*width:])
	}
	return err
}

func (c *sampleCheck[W]) compareRow(row int, truths []reference.Sums[W]) (err error) {
	compare := func(column string, got, low, high, slack float64) {
		if err == nil && !(got >= min(low, high)-slack && got <= max(low, high)+slack) {
			err = c.Broken([]int32{c.sources[row]}, "%s is %v, and the true value %v", column, got, high)
		}
		c.CountExact(1)
	}
	got, low, high, lengthSlack := c.found.Sums[row], truths[0], truths[1], 0.0
	if graph.IsReal[W]() {
		lengthSlack = rounding
	}
	compare("reached", float64(got.Reached), float64(low.Reached), float64(high.Reached), 0)
	compare("total_distance", float64(got.Total), float64(low.Total), float64(high.Total), lengthSlack*float64(high.Total))
	compare("eccentricity", float64(got.Eccentricity), float64(low.Farthest), float64(high.Farthest), lengthSlack*float64(high.Farthest))
	compare("harmonic", got.Harmonic, low.Harmonic, high.Harmonic, rounding*high.Harmonic)
	for j, column := range c.work.within {
		compare(column.Name, c.found.Within[j][row], truths[2*j+2].Mass, truths[2*j+3].Mass, rounding*c.allMass)
	}
	return err
}
