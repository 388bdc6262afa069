package jobs

import (
	"bytes"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/cluster"
	"github.com/graphdist/graphdist/internal/connectors"
)

// By default a shard is about this many seconds of one core, within these counts.
const secondsPerShard, fewestShards, mostShards = 2, 8, 256

// split cuts the chosen option's work into shards.
func (r *run) split(chosen *option) {
	count, grain := r.work.units()
	shards := int64(r.job.Shards)
	if shards == 0 {
		shards = int64(min(max(chosen.divisible/secondsPerShard, fewestShards), mostShards))
	}
	grains := (count + grain - 1) / grain
	if shards = max(min(shards, grains), 1); !chosen.method.Splits {
		shards = 1
		r.summary.Notes = append(r.summary.Notes, fmt.Sprintf("%s cannot be split, so it runs as one shard", chosen.method.Name))
	}
	for shard := range shards + 1 {
		chosen.bounds = append(chosen.bounds, min(count, (grains/shards*shard+grains%shards*shard/shards)*grain))
	}
	r.summary.Shards = &Shards{Total: int(shards)}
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

// shardReport is what a shard has learnt about its part of the result.
type shardReport struct {
	Outcome Outcome
	Tally   []byte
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
	report := shardReport{Outcome: *out.outcome}
	if out.tally != nil {
		report.Tally, err = out.tally.MarshalBinary()
	}
	if err != nil {
		return nil, err
	}
	return json.Marshal(report)
}

// stagedBatch is a batch on its way through the cluster. One member is set.
type stagedBatch struct {
	Rows   *connectors.Rows
	Matrix *connectors.Matrix
	Labels *connectors.Labels
}

type batchEncoder func([]byte) error

func (stage batchEncoder) Write(_ context.Context, batch connectors.Batch) error {
	var staged stagedBatch
	staged.Rows, _ = batch.(*connectors.Rows)
	staged.Matrix, _ = batch.(*connectors.Matrix)
	staged.Labels, _ = batch.(*connectors.Labels)
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(staged); err != nil {
		return err
	}
	return stage(encoded.Bytes())
}

func decodeBatch(encoded []byte) (connectors.Batch, error) {
	var staged stagedBatch
	switch err := gob.NewDecoder(bytes.NewReader(encoded)).Decode(&staged); {
	case staged.Matrix != nil:
		return staged.Matrix, err
	case staged.Labels != nil:
		return staged.Labels, err
	default:
		return staged.Rows, err
	}
}
