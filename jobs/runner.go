package jobs

import (
	"context"
	"io"
	"log/slog"
	"os"
	"slices"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/connectors"
	"github.com/graphdist/graphdist/jobs/internal/input"
	"github.com/graphdist/graphdist/jobs/internal/progress"
	"github.com/graphdist/graphdist/jobs/internal/shards"
)

// Runner runs jobs. The zero value is silent and uses the process's stdin and stdout.
type Runner struct {
	// Stdin and Stdout stand behind "-" as a source or a destination.
	Stdin  io.Reader
	Stdout io.Writer
	// Logger is told of retries and waits.
	Logger   *slog.Logger
	Progress Progress

	// drivers is a pointer so that runners can be compared.
	drivers *[]connectors.Driver
}

// Progress follows a run. Several goroutines may call it.
type Progress interface {
	// Begin starts a phase, such as "reading", and ends the one before.
	Begin(job, phase string)
	// Advance adds a finished share of the phase.
	Advance(share float64)
	// Count sets the number of rows handled in a phase of unknown length.
	Count(rows int64)
	// End ends the last phase.
	End()
}

// Run runs one job. It returns a summary also if the job fails. While it runs,
// it lowers the runtime's soft memory limit to the job's MaxMemory.
func (r Runner) Run(ctx context.Context, job config.Job) (*Summary, error) {
	return r.withDefaults().run(ctx, job, &input.Cache{})
}

// RunAll runs jobs one after another and reports on each. One job's failure
// does not stop the rest, and jobs on the same graph share one read.
func (r Runner) RunAll(ctx context.Context, jobs []config.Job, report func(*Summary, error)) {
	r = r.withDefaults()
	caches := input.Caches{}
	for i, job := range jobs {
		report(r.run(ctx, job, caches.For(job, jobs[i+1:])))
	}
}

// Serve works on the shards of a cluster's jobs until ctx ends, which is no error.
func (r Runner) Serve(ctx context.Context, settings config.Worker) error {
	return shards.Serve(ctx, settings, Version(), r.withDefaults().Logger)
}

// WithDrivers returns a runner that also reads and writes through the given
// drivers. They take precedence over those that it has, built-in ones included.
// Passing a built-in driver changes nothing.
func (r Runner) WithDrivers(drivers ...connectors.Driver) Runner {
	r.drivers = new(slices.Concat(drivers, r.ownDrivers()))
	return r
}

func (r Runner) ownDrivers() []connectors.Driver {
	if r.drivers == nil {
		return nil
	}
	return *r.drivers
}

func (r Runner) withDefaults() Runner {
	if r.Stdin == nil {
		r.Stdin = os.Stdin
	}
	if r.Stdout == nil {
		r.Stdout = os.Stdout
	}
	if r.Logger == nil {
		r.Logger = slog.New(slog.DiscardHandler)
	}
	if r.Progress == nil {
		r.Progress = progress.Silent
	}
	return r
}
