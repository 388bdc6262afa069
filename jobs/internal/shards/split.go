// Package shards runs a plan on a cluster: it cuts the work into shards, sends
// the problem to the workers, and joins what they computed. Package cluster
// carries the bytes.
package shards

import (
	"fmt"
	"math"

	"github.com/graphdist/graphdist/jobs/internal/planner"
)

// By default a shard is about this many seconds of one core, within these counts.
const secondsPerShard, fewestShards, mostShards = 2, 8, 256

// defaultTaper makes the last shards short, so that workers finish together.
const defaultTaper = 0.8

// Split cuts a plan's work into the given number of shards, or into as many as
// suit its size if that is 0. Shard i runs from bounds[i] to bounds[i+1]. The
// note, if there is one, tells the user why there is only one shard.
func Split(plan *planner.Plan, wanted int) (bounds []int64, note string) {
	count, units := plan.Work.Units()
	grain := max(plan.Strategy.Grain, 1)
	grains := max((count+grain-1)/grain, 1)
	switch {
	case !plan.Strategy.Method.Splits:
		grains, grain = 1, max(count, 1)
		note = fmt.Sprintf("%s cannot be split, so it runs as one shard", plan.Method)
	case grains == 1 && count > 1:
		note = fmt.Sprintf("%s splits only past %d %s, so it runs as one shard", plan.Method, grain, units)
	}
	shards, taper := int64(wanted), 0.0
	if shards == 0 {
		shards, taper = int64(min(max(plan.ParallelSeconds/secondsPerShard, fewestShards), mostShards)), defaultTaper
	}
	for _, cut := range taperedCuts(grains, min(shards, grains), taper) {
		bounds = append(bounds, min(count, cut*grain))
	}
	return bounds, note
}

// taperedCuts returns the bounds of so many parts of a total, none empty. Their
// sizes fall evenly, from about 1+taper times the mean to 1-taper times.
func taperedCuts(total, parts int64, taper float64) []int64 {
	cuts := make([]int64, parts+1)
	for i := range parts {
		done := float64(i) / float64(parts)
		cuts[i] = i + int64(math.Round(float64(total-parts)*(done+taper*done*(1-done))))
	}
	cuts[parts] = total
	return cuts
}
