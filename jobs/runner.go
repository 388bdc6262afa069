package jobs

import (
	"context"
	"io"
	"log/slog"
	"os"
	"slices"

	"github.com/graphdist/graphdist/config"
)

// Runner runs jobs. The zero value is silent and uses the process's stdin and stdout.
type Runner struct {
	// Stdin and Stdout stand behind "-" as a source or a destination.
	Stdin  io.Reader
	Stdout io.Writer
	// Logger is told of retries and waits.
	Logger   *slog.Logger
	Progress Progress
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
	return r.withDefaults().run(ctx, job, &edgeCache{})
}

// RunAll runs jobs one after another and reports on each. One job's failure
// does not stop the rest, and jobs on the same graph share one read.
func (r Runner) RunAll(ctx context.Context, jobs []config.Job, report func(*Summary, error)) {
	r = r.withDefaults()
	caches := map[reading]*edgeCache{}
	for i, job := range jobs {
		key := readingOf(job)
		if caches[key] == nil {
			caches[key] = &edgeCache{}
		}
		cache := caches[key]
		cache.wantedLater = slices.ContainsFunc(jobs[i+1:], func(later config.Job) bool { return readingOf(later) == key })
		report(r.run(ctx, job, cache))
		if !cache.wantedLater {
			delete(caches, key)
		}
	}
}

// reading is all that decides which graph a job reads.
type reading struct {
	config.Graph
	// to counts if it may hold the table of nodes, or make their name a label.
	to string
}

func readingOf(job config.Job) reading {
	if job.Nodes == "" || isDataFile(job.Nodes) {
		return reading{Graph: job.Graph}
	}
	return reading{job.Graph, job.To}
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
		r.Progress = silence{}
	}
	return r
}

type silence struct{}

func (silence) Begin(string, string) {}
func (silence) Advance(float64)      {}
func (silence) Count(int64)          {}
func (silence) End()                 {}
