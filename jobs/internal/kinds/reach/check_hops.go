package reach

import (
	"context"
	"math/bits"

	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/jobs/internal/check"
)

// byLanes is [sampleCheck.fromSources] by hops. The method for hops makes
// hundreds at once, so single ones would take far longer than the run.
func (c *sampleCheck[W]) byLanes(ctx context.Context, network *reference.Network[W], goal check.Budget) error {
	w, width := c.work, len(c.limits)
	sampler := check.NewSampler(c.Checker, reference.SearchBytes*int64(network.Nodes()), func() *reference.LaneSearch[W] { return network.NewLaneSearch(c.Horizon()) })
	targetAt, rowAt := check.Positions(network.Nodes(), w.Targets), check.Shuffled(w.Spec.Seed, len(c.sources))
	return sampler.InOrder(ctx, goal, (len(c.sources)+reference.Lanes-1)/reference.Lanes, func(search *reference.LaneSearch[W], batch int) func() error {
		first := batch * reference.Lanes
		roots := make([]int32, min(reference.Lanes, len(c.sources)-first))
		for lane := range roots {
			roots[lane] = c.sources[rowAt(first+lane)]
		}
		sums := make([]reference.Sums[W], len(roots)*width)
		for distance, arrivals := range search.From(roots, w.Spec.Inbound) {
			if distance > 0 || w.query.CountSelf {
				c.addLevel(sums, distance, arrivals, targetAt)
			}
		}
		return func() (err error) {
			c.Seen.Searches += int64(len(roots) - 1)
			for lane := 0; lane < len(roots) && err == nil; lane++ {
				err = c.compareRow(rowAt(first+lane), sums[lane*width:])
			}
			return err
		}
	})
}

// addLevel counts the targets at one distance in the sums of each lane.
func (c *sampleCheck[W]) addLevel(sums []reference.Sums[W], distance W, arrivals []reference.Arrival, targetAt []int32) {
	var (
		counts [reference.Lanes]int64
		masses [reference.Lanes]float64
	)
	for _, arrival := range arrivals {
		target := targetAt[arrival.Node]
		if target < 0 {
			continue
		}
		for lanes, mass := arrival.Lanes, c.massOf(target); lanes != 0; lanes &= lanes - 1 {
			lane := bits.TrailingZeros64(lanes) % reference.Lanes
			counts[lane], masses[lane] = counts[lane]+1, masses[lane]+mass
		}
	}
	for lane, count := range counts {
		if count > 0 {
			c.addWithin(sums[lane*len(c.limits):], distance, count, masses[lane])
		}
	}
}
