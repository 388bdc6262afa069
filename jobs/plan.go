package jobs

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/connectors"
)

// option is a route with the planner's findings.
type option struct {
	route
	// want is the tolerance to run it with, and promise what it then keeps.
	want    *algo.Tolerance
	promise algo.Tolerance
	// compute is for the job's threads, and price for ranking.
	compute, write, price float64
	memory, bytes         int64
	maxItems              int64
	// divisible is the work, in seconds of one core, that shards could share.
	divisible float64
	// bounds cut the work into shards.
	bounds []int64
	// unsuitable says why the method cannot serve at all; excess, which limit
	// it would pass; lost, why it fits but was not chosen.
	unsuitable, excess, lost string
}

func (o *option) fits() bool { return o.unsuitable == "" && o.excess == "" }

func (o *option) storagePrice() float64 { return o.write + storageSecondsPerByte*float64(o.bytes) }

// blankOutcome is what is known of a result before it is computed.
func (o *option) blankOutcome() *Outcome {
	return &Outcome{Method: o.method.Name, Layout: string(o.layout), Stretch: o.promise.Stretch, Additive: o.promise.Additive}
}

// plan chooses how to produce the result, and notes it in the summary.
func (r *run) plan(ctx context.Context, sink connectors.Sink) (*option, error) {
	r.Progress.Begin(r.job.Name, "planning")
	defer timed(&r.summary.Seconds.Plan)()
	offers, err := sink.Offers(ctx, r.describeResult())
	if err != nil {
		return nil, err
	}
	p := &planner{run: r, offers: map[connectors.Layout]connectors.Offer{}}
	if err := p.selectRoutes(offers); err != nil {
		return nil, err
	}
	options, err := p.weigh(ctx, r.tolerance())
	if err != nil {
		return nil, err
	}
	chosen := p.choose(options)
	if err := p.fitThreads(ctx, chosen); err != nil {
		return nil, err
	}
	if r.job.DryRun {
		r.summary.Plan = candidates(options, chosen)
	}
	if chosen == nil {
		return nil, p.refuse(ctx, options)
	}
	r.summary.Outcome = *chosen.blankOutcome()
	if r.job.Cluster != "" {
		r.split(chosen)
	}
	return chosen, nil
}

// tolerance returns the error that the user accepts, or nil if a named method
// is to run at its tightest.
func (r *run) tolerance() *algo.Tolerance {
	if r.job.Stretch == nil && r.job.Additive == nil && r.job.Method != config.Auto {
		return nil
	}
	want := algo.Exact()
	if r.job.Stretch != nil {
		want.Stretch = *r.job.Stretch
	}
	if r.job.Additive != nil {
		want.Additive = *r.job.Additive
	}
	return &want
}

func (r *run) options(want *algo.Tolerance) algo.Options {
	return algo.Options{
		Tolerance: want, MaxDistance: r.job.MaxDistance, Paths: r.job.Paths, Threads: r.job.Threads, Seed: r.job.Seed,
		MaxMemory: max(int64(r.job.MaxMemory)-baseMemory-r.work.resident(), 1),
	}
}
