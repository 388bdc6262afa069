package jobs

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/compute"
	"github.com/graphdist/graphdist/jobs/internal/planner"
	"github.com/graphdist/graphdist/jobs/internal/progress"
)

// publishReplanning publishes from this machine, and plans again for as long as the method is
// stopped by its budget or a limit. That ends, since each setback doubles a budget or rules an
// option out.
func (r *run) publishReplanning(ctx context.Context, sink storage.Sink, p publisher) error {
	notes := slices.Clone(r.inputNotes)
	for {
		err := p.fromThisMachine(ctx)
		setback, stopped := errors.AsType[compute.SetbackError](err)
		if !stopped {
			return err
		}
		note := fmt.Sprintf("%s was stopped and the job planned again, because %v.", p.plan.Method, setback)
		r.runner.Logger.Warn(note, "name", r.job.Name)
		notes = append(notes, note)
		if p.plan, err = r.replan(ctx, sink, p.plan, setback.Cause, notes); err != nil {
			return err
		}
	}
}

func (r *run) replan(ctx context.Context, sink storage.Sink, stopped *planner.Plan, cause error, notes []string) (*planner.Plan, error) {
	r.runner.Progress.Begin(r.job.Name, "planning")
	defer progress.Time(&r.summary.Seconds.Plan)()
	plan, err := planner.Replan(ctx, r.request, stopped, cause)
	if err != nil {
		return nil, err
	}
	r.summary.setChoice(plan.Choice, notes)
	if err := r.announce(ctx, plan); err != nil {
		return nil, err
	}
	return plan, r.inspectPlan(ctx, sink, plan, nil)
}
