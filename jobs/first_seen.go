package jobs

import (
	"context"
	"errors"
	"fmt"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/history"
	"github.com/graphdist/graphdist/jobs/internal/progress"
)

// track reads when the published rows were first seen. It returns nil if the job's rows have no
// such time, or the destination keeps no results. previous may be nil.
func (r *run) track(ctx context.Context, sink storage.Sink, lock storage.Lock, previous *published) (*history.Tracker, error) {
	store, keepsResults := sink.(storage.Store)
	if !keepsResults || r.kind.Shape.Index(storage.FirstSeenRole) < 0 {
		return nil, nil
	}
	defer progress.Time(&r.summary.Seconds.Write)()
	tracker := history.NewTracker(lock, r.summary.Started)
	if previous != nil && previous.Job != r.summary.Job {
		return tracker, nil
	}
	// Rows may be left of a result that is no longer whole, and so has no run to its name.
	err := tracker.Read(ctx, store, r.job.Name, r.summary.Job, r.kind.Shape)
	if err == nil || previous == nil && errors.Is(err, fault.ErrInput) {
		return tracker, nil
	}
	return nil, fmt.Errorf("reading first_seen from the published result, which graphdist drop would remove: %w", err)
}

func ringChanges(changes history.Changes) *RingChanges {
	rings := &RingChanges{New: changes.New, Gone: changes.Gone}
	for _, row := range changes.Listed {
		rings.NewRings = append(rings.NewRings, Ring{Ring: row.ID, Length: row.Value, Nodes: row.Nodes})
	}
	return rings
}
