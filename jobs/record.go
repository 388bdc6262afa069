package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/graphdist/graphdist/internal/connectors"
)

// failureGrace bounds the recording of a run that was told to stop.
const failureGrace = time.Second

// record returns the run's record, with the summary as it now stands.
func (r *run) record(status connectors.Status) connectors.Run {
	now := time.Now()
	r.summary.Status = string(status)
	r.summary.Seconds.Total = now.Sub(r.summary.Started).Seconds()
	if status == connectors.Done {
		r.summary.Published = now
	}
	summary, err := json.Marshal(r.summary)
	if err != nil {
		panic(err) // a summary holds only finite numbers
	}
	record := connectors.Run{
		ID: r.summary.ID, Name: r.job.Name, Job: connectors.Job(r.job.Kind), Status: status,
		Started: r.summary.Started, Fingerprint: r.fingerprint, Error: r.summary.Error, Summary: summary,
	}
	if status != connectors.Running {
		record.Finished = now
	}
	return record
}

func (r *run) noteFailure(err error) {
	r.summary.Status, r.summary.Error = StatusFailed, err.Error()
	if errors.Is(err, ErrBusy) {
		r.summary.Status = StatusBusy
	}
}

// recordFailure does its best: if the store is out of reach, the next run to
// claim the name marks this one as failed.
func (r *run) recordFailure(ctx context.Context, claim connectors.Claim, failure error) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), failureGrace)
	defer cancel()
	r.summary.Error = failure.Error()
	record := r.record(connectors.Failed)
	r.summary.Error = ""
	r.tidy("recording the failure", func() error {
		// A switch whose answer was lost may have gone through.
		if current, err := claim.Current(ctx); err != nil || current != nil && current.ID == record.ID {
			return err
		}
		return claim.Record(ctx, record)
	})
}

// published is the run whose result stands under a name.
type published struct {
	Summary
	fingerprint string
}

func readPublished(ctx context.Context, claim connectors.Claim) (*published, error) {
	current, err := claim.Current(ctx)
	if err != nil || current == nil {
		return nil, err
	}
	summary, err := summaryOf(*current)
	return &published{summary, current.Fingerprint}, err
}

// summaryOf trusts the record over its summary, which a run that died never updated.
func summaryOf(record connectors.Run) (Summary, error) {
	var summary Summary
	if len(record.Summary) > 0 {
		if err := json.Unmarshal(record.Summary, &summary); err != nil {
			return summary, fmt.Errorf("the record of run %s is damaged: %w", record.ID, err)
		}
	}
	summary.ID, summary.Name, summary.Job = record.ID, record.Name, string(record.Job)
	summary.Status, summary.Error, summary.Started = string(record.Status), record.Error, record.Started
	return summary, nil
}
