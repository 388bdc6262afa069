package main

import (
	"fmt"
	"math"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

// The cluster that is projected.
const (
	projectedEdges, projectedWorkers = 1e9, 100
	serverCores                      = 16
	linkBytesPerSecond               = 10e9 / 8
)

func project() {
	r := measureRates()
	scale := projectedEdges / r.edges
	pairs := r.pairs / math.Sqrt(scale)
	sending := scale * r.snapshot / linkBytesPerSecond

	harness.Heading("Step", "**Measured**: "+count(r.edges)+" edges", "**Projected**: a billion edges", "Projected as")
	for _, step := range []struct {
		name     string
		measured float64
		format   func(float64) string
	}{
		{"The coordinator reads the graph", r.reading, duration},
		{"The coordinator's peak memory", r.coordinatorMemory, size},
		{"It stores the snapshot", r.storing, duration},
		{"The stored snapshot", r.snapshot, size},
		{"One worker fetches and loads it", r.loading, duration},
		{"A worker's peak memory", r.workerMemory, size},
	} {
		harness.Row(step.name, step.format(step.measured), step.format(scale*step.measured), "Linear in the edges")
	}
	harness.Row("Pairs that one thread answers and writes", count(r.pairs)+" a second", count(pairs)+" a second", "A search grows as the root of the edges")
	harness.Row("Rows that one connection writes", count(r.rows)+" a second", count(serverCores*r.rows)+" a second in all", "One connection for each core of the server")
	packed := min(serverCores*r.packedBytes, linkBytesPerSecond)
	harness.Row("Packed cells that one connection writes", size(r.packedBytes)+" a second", size(packed)+" a second in all", "The same, up to the link")

	fmt.Printf("\nWhere a server with %d cores and a link of %g Gbit/s becomes the limit. **All of this is projected.**\n\n", serverCores, 8*linkBytesPerSecond/1e9)
	harness.Heading("Phase", "The database is the limit from", fmt.Sprint("With ", projectedWorkers, " workers of one thread"))
	harness.Row("Loading the snapshot", count(scale*r.loading/sending)+" workers at once",
		"All have it after "+duration(scale*r.loading+(projectedWorkers-1)*sending))
	harness.Row("`pairs`", count(serverCores*r.rows/pairs)+" threads", count(min(projectedWorkers*pairs, serverCores*r.rows))+" pairs a second")
	harness.Row("A packed result that is quick to compute", count(packed/r.packedBytes)+" workers", size(packed)+" a second")
}

func duration(seconds float64) string {
	if seconds < 120 {
		return harness.Time(seconds)
	}
	return harness.Number(seconds/60) + " minutes"
}

func size(bytes float64) string {
	if bytes < 1e9 {
		return harness.Size(int64(bytes))
	}
	return harness.Number(bytes/1e9) + " GB"
}

func count(number float64) string {
	switch {
	case number >= 1e6:
		return harness.Number(number/1e6) + "M"
	case number >= 1e4:
		return harness.Number(number/1e3) + "k"
	}
	return fmt.Sprintf("%.0f", number)
}
