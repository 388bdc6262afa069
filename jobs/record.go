package jobs

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/stop"
)

// record sets the summary's status, and returns the run's record as it now stands.
func (s *Summary) record(fingerprint string, status storage.Status) storage.Run {
	now := time.Now()
	s.Status = string(status)
	s.Seconds.Total = now.Sub(s.Started).Seconds()
	if status == storage.Done {
		s.Published = now
	}
	encoded, err := json.Marshal(s)
	if err != nil {
		panic(err) // a summary holds only finite numbers
	}
	record := storage.Run{
		ID: s.ID, Name: s.Name, Job: s.Job, Status: status, Started: s.Started, Fingerprint: fingerprint, Error: s.Error, Summary: encoded,
	}
	if status != storage.Running {
		record.Finished = now
	}
	return record
}

// failedRecord leaves the summary as it is, since a later attempt may succeed.
func (s *Summary) failedRecord(fingerprint string, failure error) storage.Run {
	failed := *s
	failed.Error = failure.Error()
	return failed.record(fingerprint, storage.Failed)
}

// recordFailure does its best: if the store is out of reach, the next run to
// lock the name marks this one as failed.
func recordFailure(ctx context.Context, cleanUp *stop.CleanUp, lock storage.Lock, record storage.Run) {
	ctx, cancel := stop.Grace(ctx)
	defer cancel()
	cleanUp.Do("recording the failure", func() error {
		// A switch whose answer was lost may have gone through.
		if current, err := lock.Current(ctx); err != nil || current != nil && current.ID == record.ID {
			return err
		}
		return lock.Record(ctx, record)
	})
}

// published is the run whose result stands under a name.
type published struct {
	Summary
	fingerprint string
}

func readPublished(ctx context.Context, lock storage.Lock) (*published, error) {
	current, err := lock.Current(ctx)
	if err != nil || current == nil {
		return nil, err
	}
	summary, err := summaryOf(*current)
	return &published{summary, current.Fingerprint}, err
}

// refuseShrinking catches the night on which an import stopped halfway. The
// receiver is nil if nothing is published.
func (p *published) refuseShrinking(now *Summary, job config.Job) error {
	if p == nil || now.Edges == 0 && job.AllowEmpty {
		return nil
	}
	for _, count := range []struct {
		what        string
		before, now int64
	}{{"edges", p.Edges, now.Edges}, {"nodes", p.Nodes, now.Nodes}} {
		if float64(count.before-count.now) > job.MaxShrink*float64(count.before) {
			return fault.Input("the graph has shrunk from %d to %d %s since %q was published, so that result stays; if this is right, add --max-shrink 1",
				count.before, count.now, count.what, job.Name)
		}
	}
	return nil
}

// covers reports whether a published result's check is as thorough as --check asks. The
// receiver is nil if the result had nothing to check.
func (c *Check) covers(values int) bool {
	return c == nil || c.Stored == c.Total || max(c.Asked, c.Stored) >= int64(cmp.Or(values, check.DefaultValues))
}

// summaryOf trusts the record over its summary, which a run that died never updated.
func summaryOf(record storage.Run) (Summary, error) {
	var summary Summary
	if len(record.Summary) > 0 {
		if err := json.Unmarshal(record.Summary, &summary); err != nil {
			return summary, fmt.Errorf("the record of run %s is damaged: %w", record.ID, err)
		}
	}
	summary.ID, summary.Name, summary.Job = record.ID, record.Name, record.Job
	summary.Status, summary.Error, summary.Started = string(record.Status), record.Error, record.Started
	return summary, nil
}
