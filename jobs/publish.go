package jobs

import (
	"context"
	"encoding"
	"errors"
	"time"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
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
	if err := r.compute(ctx, chosen, options, r.newOutput(stage, chosen, &r.summary.Outcome, &r.summary.Seconds)); err != nil {
		return err
	}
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

func (r *run) newOutput(stage batchWriter, chosen *option, outcome *Outcome, seconds *Seconds) *output {
	return &output{
		stage: stage, promise: chosen.promise, outcome: outcome, seconds: seconds,
		maxItems: chosen.maxItems, maxBytes: r.job.MaxResultSize,
	}
}

func (r *run) compute(ctx context.Context, chosen *option, options algo.Options, out *output) error {
	seconds := out.seconds
	elsewhere, start := seconds.Write+seconds.Check, time.Now()
	err := chosen.run(ctx, options, out)
	seconds.Compute += time.Since(start).Seconds() - (seconds.Write + seconds.Check - elsewhere)
	if errors.Is(err, algo.ErrMemoryLimit) {
		return fault.Input("%s outgrew its estimate and reached --max-memory (%v); raise that, or accept more error with --additive or --stretch",
			chosen.method.Name, r.job.MaxMemory)
	}
	return err
}

type batchWriter interface {
	Write(ctx context.Context, batch connectors.Batch) error
}

// output is where a workload puts its result and what it learns about it.
type output struct {
	stage   batchWriter
	promise algo.Tolerance
	outcome *Outcome
	seconds *Seconds
	// tally is what the outcome's values were taken from, if it has any.
	tally encoding.BinaryMarshaler

	// maxItems is as many items as fit maxBytes, the job's limit.
	items, maxItems int64
	maxBytes        config.Bytes
}

// write passes on a batch of the given number of items; see [connectors.Offer].
func (o *output) write(ctx context.Context, batch connectors.Batch, items int) error {
	if o.items += int64(items); o.items > o.maxItems {
		return o.tooLarge()
	}
	defer timed(&o.seconds.Write)()
	return o.stage.Write(ctx, batch)
}

func (o *output) writeRows(ctx context.Context, count int, vectors ...connectors.Vector) error {
	if count == 0 {
		return nil
	}
	return o.write(ctx, &connectors.Rows{Count: count, Vectors: vectors}, count)
}

func (o *output) tooLarge() error {
	return fault.Input("the result outgrew its estimate and reached --max-result-size (%v); raise that, or narrow the job with --max-distance or a wider tolerance",
		o.maxBytes)
}

// check runs a step of the check, and books its time as such.
func (o *output) check(step func() error) error {
	defer timed(&o.seconds.Check)()
	return step()
}
