// Package compute runs a plan, or one shard of it, into a writer.
package compute

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/planner"
	"github.com/graphdist/graphdist/jobs/internal/progress"
	"github.com/graphdist/graphdist/jobs/internal/stop"
)

// Task is a run of a plan's method.
type Task struct {
	Plan *planner.Plan
	// Shard is nil for the whole result.
	Shard *algo.Shard
	// Progress, if set, is told of each further share of the work that is done.
	Progress func(share float64)
}

// Run computes and checks the result, and says how the time was divided. It
// returns as soon as ctx ends, even if the method is in a long step, and nothing
// is written after that. The lengths in the statistics are still scaled, so that
// those of shards can be merged.
func (t Task) Run(ctx context.Context, to kind.BatchWriter) (kind.Stats, progress.Seconds, error) {
	plan, opts, start := t.Plan, t.Plan.Options(), time.Now()
	opts.Shard, opts.Progress = t.Shard, t.Progress
	writer := &guardedWriter{to: to}
	out := plan.Work.Output(writer, plan.Promise)
	out.MaxItems, out.TooLarge = plan.MaxItems, TooLarge(plan.Choice)
	out.Budget = plan.Check
	_, err := stop.Interruptible(ctx, func() (struct{}, error) { return struct{}{}, plan.Strategy.Run(ctx, opts, out) })
	// A method that was left behind may be in the middle of a write.
	writer.mutex.Lock()
	defer writer.mutex.Unlock()
	if errors.Is(err, algo.ErrMemoryLimit) {
		err = fault.Input("%s outgrew its estimate and reached --max-memory (%v); raise that, or accept more error with --additive or --stretch",
			plan.Method, plan.Machine.MaxMemory)
	}
	if err != nil {
		return kind.Stats{}, progress.Seconds{}, err
	}
	seconds := progress.Seconds{Check: out.CheckSeconds, Write: writer.seconds}
	seconds.Compute = time.Since(start).Seconds() - seconds.Write - seconds.Check
	return out.Stats, seconds, nil
}

// TooLarge returns the error for a result of more items than a choice allows.
func TooLarge(choice planner.Choice) error {
	return fault.Input("the result outgrew its estimate and reached --max-result-size (%v); raise that, or narrow the job with --max-distance or a wider tolerance",
		choice.MaxResultSize)
}

// guardedWriter times the writes, and refuses those that come after the context
// has ended, when the run may have given the writer up.
type guardedWriter struct {
	to      kind.BatchWriter
	mutex   sync.Mutex
	seconds float64
}

func (w *guardedWriter) Write(ctx context.Context, batch storage.Batch) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	defer progress.Time(&w.seconds)()
	return w.to.Write(ctx, batch)
}
