package jobs

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/cluster"
	"github.com/graphdist/graphdist/internal/connectors"
)

// By default a shard is about this many seconds of one core, within these counts.
const secondsPerShard, fewestShards, mostShards = 2, 8, 256

// defaultTaper makes the last shards short, so that workers finish together.
const defaultTaper = 0.8

// split cuts the chosen option's work into shards.
func (r *run) split(chosen *option) {
	count, grain := r.work.units()
	if work, ok := r.work.(interface{ grainOf(method string) int64 }); ok {
		grain = work.grainOf(chosen.method.Name)
	}
	grains := max((count+grain-1)/grain, 1)
	switch name := chosen.method.Name; {
	case !chosen.method.Splits:
		grains, grain = 1, max(count, 1)
		r.summary.Notes = append(r.summary.Notes, fmt.Sprintf("%s cannot be split, so it runs as one shard", name))
	case grains == 1 && count > 1:
		r.summary.Notes = append(r.summary.Notes, fmt.Sprintf("%s splits only past %d pairs, so it runs as one shard", name, grain))
	}
	shards, taper := int64(r.job.Shards), 0.0
	if shards == 0 {
		shards, taper = int64(min(max(chosen.divisible/secondsPerShard, fewestShards), mostShards)), defaultTaper
	}
	for _, cut := range taperedCuts(grains, min(shards, grains), taper) {
		chosen.bounds = append(chosen.bounds, min(count, cut*grain))
	}
	r.summary.Shards = &Shards{Total: len(chosen.bounds) - 1}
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

// shardRunner does the shards of one job, in the coordinator or in a worker.
type shardRunner struct {
	*run
	chosen *option
	shared *algo.Shared
	// parts is set if shards go straight to the destination, as parts of the build.
	parts connectors.PartSink
	build string
}

// preprocess does the work that the shards share, by running none of them.
func (s *shardRunner) preprocess(ctx context.Context) error {
	if !s.chosen.method.Preprocesses || len(s.chosen.bounds) <= 2 {
		return nil
	}
	options := s.options(s.chosen.want)
	options.Shard, options.Progress = &algo.Shard{Shared: s.shared}, s.Progress.Advance
	defer timed(&s.summary.Seconds.Compute)()
	_, err := s.compute(ctx, s.chosen, options, nil)
	return err
}

func (s *shardRunner) execute(ctx context.Context, number int, stage func([]byte) error) ([]byte, error) {
	report, err := s.writeShard(ctx, number, stage)
	if errors.Is(err, ErrBrokenPromise) {
		err = fmt.Errorf("%w (%w)", err, cluster.ErrHopeless)
	}
	return report, err
}

func (s *shardRunner) writeShard(ctx context.Context, number int, stage func([]byte) error) ([]byte, error) {
	if s.parts == nil {
		return s.computeShard(ctx, number, batchEncoder(stage))
	}
	bounds := s.chosen.bounds
	part, err := s.parts.StagePart(ctx, s.describeChoice(s.chosen),
		connectors.Part{Build: s.build, Number: number, First: int32(bounds[number]), End: int32(max(bounds[number+1], 1))})
	if err != nil {
		return nil, err
	}
	defer s.tidy("discarding the shard", part.Discard)
	report, err := s.computeShard(ctx, number, part)
	if err != nil {
		return nil, err
	}
	return report, part.Commit(ctx)
}

func (s *shardRunner) computeShard(ctx context.Context, number int, to batchWriter) ([]byte, error) {
	options := s.options(s.chosen.want)
	if bounds := s.chosen.bounds; len(bounds) > 2 {
		options.Shard = &algo.Shard{First: bounds[number], End: bounds[number+1], Shared: s.shared}
	}
	out, err := s.compute(ctx, s.chosen, options, to)
	if err != nil {
		return nil, err
	}
	return reportOf(out)
}
