package jobs

import (
	"context"
	"slices"
	"time"

	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/compute"
	"github.com/graphdist/graphdist/jobs/internal/history"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/memory"
	"github.com/graphdist/graphdist/jobs/internal/planner"
	"github.com/graphdist/graphdist/jobs/internal/progress"
	"github.com/graphdist/graphdist/jobs/internal/shards"
	"github.com/graphdist/graphdist/jobs/internal/stop"
)

// publisher has a plan computed, and switches readers over to the result once it
// has passed its check.
type publisher struct {
	name    string
	plan    *planner.Plan
	lock    storage.Lock
	summary *Summary
	runner  Runner
	cleanUp *stop.CleanUp
	// tracker, if set, is also the lock.
	tracker *history.Tracker
}

func (p publisher) fromThisMachine(ctx context.Context) error {
	defer memory.Reserve(p.plan.Buffers)()
	total := &p.summary.Seconds
	stopClock := progress.Time(&total.Write)
	stage, err := p.lock.Stage(ctx, p.plan.Describe(p.name))
	stopClock()
	if err != nil {
		return err
	}
	defer p.cleanUp.Do("discarding the unpublished result", stage.Discard)
	p.runner.Progress.Begin(p.name, "computing with "+p.plan.Method)
	stats, seconds, err := compute.Task{Plan: p.plan, Progress: p.runner.Progress.Advance, MayStop: true}.Run(ctx, stage)
	total.Compute, total.Check, total.Write = total.Compute+seconds.Compute, total.Check+seconds.Check, total.Write+seconds.Write
	if err != nil {
		return err
	}
	p.setStats(stats)
	return p.switchTo(ctx, stage)
}

func (p publisher) fromCluster(ctx context.Context, sink storage.Sink, job shards.Job) error {
	coordinator := shards.Coordinator{
		Job: job, Sink: sink, Lock: p.lock, OnComputed: p.setStats, Publish: p.switchTo,
		OnStatus: func(ctx context.Context, status shards.Status) error {
			p.summary.Shards = new(Shards(status))
			return p.lock.Record(ctx, p.record(storage.Running))
		},
		Progress: p.runner.Progress, Seconds: (*progress.Seconds)(&p.summary.Seconds), Logger: p.runner.Logger, CleanUp: p.cleanUp,
	}
	return coordinator.Run(ctx)
}

func (p publisher) setStats(stats kind.Stats) {
	p.summary.setStats(p.plan.Work.Scale.Unscaled(stats))
	if adviser, ok := p.plan.Work.Workload.(kind.Adviser); ok {
		if note := adviser.Advice(stats); note != "" && !slices.Contains(p.summary.Notes, note) {
			p.summary.Notes = append(p.summary.Notes, note)
		}
	}
}

func (p publisher) switchTo(ctx context.Context, stage storage.Stage) error {
	p.runner.Progress.Begin(p.name, "publishing")
	s := p.summary
	if p.tracker != nil {
		s.Rings = ringChanges(p.tracker.Changes())
	}
	publishedBefore, writtenBefore, notes, start := s.Published, s.Seconds.Write, s.Notes, time.Now()
	err := stage.Publish(ctx, func(receipt storage.Receipt) storage.Run {
		s.Bytes, s.Where, s.Query, s.Changed = receipt.Bytes, receipt.Where, receipt.Query, receipt.Changed
		s.Lookups = receipt.Lookups
		s.MissingNodes, s.MissingRows = receipt.MissingNodes, receipt.MissingRows
		s.Notes = slices.Concat(notes, receipt.Notes)
		s.Seconds.Write = writtenBefore + time.Since(start).Seconds()
		return p.record(storage.Done)
	})
	s.Seconds.Write = writtenBefore + time.Since(start).Seconds()
	if err != nil {
		s.Published = publishedBefore
	}
	return err
}

func (p publisher) record(status storage.Status) storage.Run {
	return p.summary.record(p.plan.Work.Graph().Fingerprint, status)
}
