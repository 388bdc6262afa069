package jobs

import (
	"context"
	"errors"
	"time"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
)

// publish computes the result into a stage, and switches to it once it has
// passed the check.
func (r *run) publish(ctx context.Context, claim connectors.Claim, chosen *option) error {
	stop := timed(&r.summary.Seconds.Write)
	stage, err := claim.Stage(ctx, r.describeChoice(chosen))
	stop()
	if err != nil {
		return err
	}
	defer r.tidy("discarding the unpublished result", stage.Discard)
	r.Progress.Begin(r.job.Name, "computing with "+chosen.method.Name)
	options := r.options(chosen.want)
	options.Progress = r.Progress.Advance
	out, err := r.compute(ctx, chosen, options, stage)
	if err != nil {
		return err
	}
	r.summary.Outcome = *out.outcome
	seconds := &r.summary.Seconds
	seconds.Compute, seconds.Check, seconds.Write = out.seconds.Compute, out.seconds.Check, seconds.Write+out.seconds.Write
	return r.switchTo(ctx, stage)
}

func (r *run) switchTo(ctx context.Context, stage connectors.Stage) error {
	r.Progress.Begin(r.job.Name, "publishing")
	before, writtenBefore, start := r.summary.Published, r.summary.Seconds.Write, time.Now()
	notes := r.summary.Notes
	err := stage.Publish(ctx, func(receipt connectors.Receipt) connectors.Run {
		r.summary.Bytes, r.summary.Where, r.summary.Query = receipt.Bytes, receipt.Where, receipt.Query
		r.summary.MissingNodes = receipt.MissingNodes
		r.summary.Notes = append(notes[:len(notes):len(notes)], receipt.Notes...)
		r.summary.Seconds.Write = writtenBefore + time.Since(start).Seconds()
		return r.record(connectors.Done)
	})
	r.summary.Seconds.Write = writtenBefore + time.Since(start).Seconds()
	if err != nil {
		r.summary.Published = before
	}
	return err
}

// describeResult returns all that is known of the result before planning.
func (r *run) describeResult() connectors.Result {
	result := r.work.result()
	result.Name, result.Job = r.job.Name, connectors.Job(r.job.Kind)
	result.Directed, result.Bounded = r.summary.Directed, r.job.MaxDistance != nil
	result.WriteColumn, result.NodeKey = r.job.WriteColumn, r.job.NodeKey
	if r.sink.kind == neo4jStore && !isDataFile(r.job.Nodes) {
		result.NodeLabel = r.job.Nodes
	}
	return result
}

func (r *run) describeChoice(chosen *option) connectors.Result {
	result := r.describeResult()
	result.Layout = chosen.layout
	result.Stretch, result.Additive = chosen.promise.Stretch, chosen.promise.Additive
	if result.Bounded {
		result.Cutoff = r.work.cutoff(chosen.promise)
	}
	return result
}

func (r *run) newOutput(stage batchWriter, chosen *option) *output {
	return &output{
		stage: stage, promise: chosen.promise, outcome: chosen.blankOutcome(), seconds: &Seconds{},
		maxItems: chosen.maxItems, maxBytes: r.job.MaxResultSize,
	}
}

// compute runs the chosen method into a stage. It returns as soon as ctx ends,
// even if the method is in a long step, and nothing is written after that.
func (r *run) compute(ctx context.Context, chosen *option, options algo.Options, stage batchWriter) (*output, error) {
	out, start := r.newOutput(stage, chosen), time.Now()
	_, err := interruptible(ctx, func() (*output, error) { return out, chosen.run(ctx, options, out) })
	out.writing.Lock()
	defer out.writing.Unlock()
	switch {
	case errors.Is(err, algo.ErrMemoryLimit):
		return nil, fault.Input("%s outgrew its estimate and reached --max-memory (%v); raise that, or accept more error with --additive or --stretch",
			chosen.method.Name, r.job.MaxMemory)
	case err != nil:
		return nil, err
	}
	out.seconds.Compute = time.Since(start).Seconds() - out.seconds.Write - out.seconds.Check
	return out, nil
}
