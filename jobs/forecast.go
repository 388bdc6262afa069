package jobs

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/jobs/internal/planner"
)

// longRun is the forecast beyond which a run says what would be quicker.
const longRun = time.Hour

// announce logs a plan's forecast, and warns if it passes --timeout or an hour.
func (r *run) announce(ctx context.Context, plan *planner.Plan) error {
	forecast := roughly(plan.Seconds)
	r.runner.Logger.Info("forecast", "name", r.job.Name, "method", plan.Method, "time", forecast.String(),
		"memory", config.Bytes(plan.Memory).String(), "size", config.Bytes(plan.Bytes).String())
	within, limit := longRun, "over an hour"
	if left := r.job.Timeout - time.Since(r.summary.Started); r.job.Timeout > 0 && left < longRun {
		within, limit = left, fmt.Sprintf("more than --timeout %v leaves", r.job.Timeout)
	}
	// The forecast is for one machine, and a cluster may have any number.
	if plan.Seconds <= within.Seconds() || r.ends.Cluster != nil {
		return nil
	}
	remedies, err := planner.Quicker(ctx, r.request, plan, within)
	if err != nil {
		return err
	}
	warning := fmt.Sprintf("the forecast is about %v, which is %s", forecast, limit)
	if remedies != "" {
		warning += ". To be quicker, " + remedies
	}
	r.runner.Logger.Warn(warning, "name", r.job.Name)
	r.summary.Notes = append(r.summary.Notes, warning)
	return nil
}

// roughly keeps about two digits of a time, and no more than a duration can hold.
func roughly(seconds float64) time.Duration {
	duration := time.Duration(math.Min(seconds*float64(time.Second), math.MaxInt64/2))
	for _, unit := range []time.Duration{time.Hour, time.Minute, time.Second} {
		if duration >= 10*unit {
			return duration.Round(unit)
		}
	}
	return duration.Round(10 * time.Millisecond)
}
