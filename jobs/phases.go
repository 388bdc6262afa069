package jobs

import (
	"cmp"
	"context"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/input"
	"github.com/graphdist/graphdist/jobs/internal/planner"
	"github.com/graphdist/graphdist/jobs/internal/progress"
	"github.com/graphdist/graphdist/jobs/internal/shards"
)

// produce takes a run that holds its name through every phase.
func (r *run) produce(ctx context.Context, sink storage.Sink, lock storage.Lock) error {
	summary := r.summary
	previous, err := readPublished(ctx, lock)
	if err != nil {
		return err
	}
	if previous != nil {
		summary.Published = previous.Published
		if previous.ID == summary.ID {
			// The switch went through, and only the answer to it was lost.
			*summary = previous.Summary
			return nil
		}
	}
	if err := lock.Record(ctx, summary.record(r.fingerprint(), storage.Running)); err != nil {
		return err
	}
	if err := r.read(ctx, sink); err != nil {
		return err
	}
	if previous != nil && previous.fingerprint == r.fingerprint() && !r.job.Force && previous.Check.covers(r.job.Check) {
		summary.Outcome = previous.Outcome
		summary.Notes, summary.Changed = r.inputNotes, nil
		if summary.Rings != nil {
			summary.Rings = &RingChanges{}
		}
		if r.ends.Cluster != nil {
			r.cleanUp.Do("clearing the cluster", func() error { return shards.Clear(ctx, r.ends, r.job.Name, r.runner.Logger) })
		}
		return lock.Record(ctx, summary.record(r.fingerprint(), storage.Unchanged))
	}
	if err := previous.refuseShrinking(summary, r.job); err != nil {
		return err
	}
	plan, bounds, err := r.plan(ctx, sink)
	if err != nil {
		return err
	}
	p := publisher{name: r.job.Name, plan: plan, lock: lock, summary: summary, runner: r.runner, cleanUp: r.cleanUp}
	if p.tracker, err = r.track(ctx, sink, lock, previous); err != nil {
		return err
	} else if p.tracker != nil {
		p.lock = p.tracker
	}
	if r.ends.Cluster == nil {
		return r.publishReplanning(ctx, sink, p)
	}
	return p.fromCluster(ctx, sink, shards.Job{
		Name: r.job.Name, Version: Version(), Endpoints: r.ends, Problem: r.problem, Plan: plan, Bounds: bounds, RescueAfter: r.job.RescueAfter,
	})
}

func (r *run) dryRun(ctx context.Context, sink storage.Sink) error {
	if err := r.read(ctx, sink); err != nil {
		return err
	}
	_, _, err := r.plan(ctx, sink)
	r.summary.Status = StatusPlanned
	return err
}

// read loads the graph and the job's lists, unless an earlier attempt has.
func (r *run) read(ctx context.Context, sink storage.Sink) error {
	if r.work != nil {
		return nil
	}
	r.runner.Progress.Begin(r.job.Name, "reading")
	defer progress.Time(&r.summary.Seconds.Read)()
	problem, err := input.Reader{Job: r.job, Endpoints: r.ends, Progress: r.runner.Progress.Count, CleanUp: r.cleanUp}.Read(ctx, r.cache)
	if err != nil {
		return err
	}
	r.summary.setProblem(problem)
	if problem, err = r.settleTypes(ctx, sink, problem); err != nil {
		return err
	}
	r.inputNotes = r.summary.Notes
	if r.ends.Cluster != nil {
		r.problem = problem
	}
	work, err := r.kind.Load(ctx, problem, Version())
	if err != nil {
		return err
	}
	if r.summary.setGraph(work.Graph()); r.summary.Edges == 0 && !r.job.AllowEmpty {
		return fault.Input("the source has no edges, so the earlier result stays; add --allow-empty to publish an empty one")
	}
	r.work = work
	return nil
}

// plan chooses how to produce the result and, on a cluster, the bounds of its shards.
func (r *run) plan(ctx context.Context, sink storage.Sink) (plan *planner.Plan, bounds []int64, err error) {
	job := r.job
	r.runner.Progress.Begin(job.Name, "planning")
	defer progress.Time(&r.summary.Seconds.Plan)()
	layouts, refusal := sink.Layouts(ctx, r.work.Describe(job.Name))
	if refusal != nil && layouts == nil {
		return nil, nil, refusal
	}
	r.request = planner.Request{
		Work: r.work, Layouts: layouts, Machine: planner.Machine{Threads: job.Threads, MaxMemory: job.MaxMemory},
		MaxResultSize: job.MaxResultSize, Explain: job.DryRun, CheckValues: int64(job.Check),
	}
	plan, candidates, err := planner.Make(ctx, r.request)
	if job.DryRun {
		r.summary.setCandidates(candidates)
	}
	if err != nil {
		return nil, nil, cmp.Or(refusal, err)
	}
	r.summary.setChoice(plan.Choice, r.inputNotes)
	if err := r.announce(ctx, plan); err != nil {
		return nil, nil, err
	}
	if r.ends.Cluster != nil {
		var note string
		bounds, note = shards.Split(plan, job.Shards)
		r.summary.setSplit(len(bounds)-1, note)
	}
	return plan, bounds, r.inspectPlan(ctx, sink, plan, refusal)
}
