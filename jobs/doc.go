// Package jobs runs jobs: it reads a graph, plans, computes, checks and
// publishes the result, and records the run. It alone knows both the methods
// and the stores.
//
// Describe a job with [config.Job] and pass it to [Runner.Run]. [OpenStore]
// gives access to what has been published. [Runner.WithDrivers] adds a program's
// own sources and sinks.
package jobs
