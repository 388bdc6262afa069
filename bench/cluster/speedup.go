package main

import (
	"flag"
	"fmt"
	"slices"
	"sync"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

var leastSeconds = flag.Float64("seconds", 60, "the least length of the job that is shared")

// A long list shares more searches than its probe, so the aim is a little high.
const margin = 1.12

func speedUp() {
	db := harness.NewPostgres()
	defer db.Close()
	random := testgraph.Random(1)
	g := testgraph.Build(testgraph.Grid(300, 300), false, func() int64 { return 1 + random.Int64N(1000) })
	db.LoadEdges("edges", g)
	job := func(pairs int) []string { return append(pairsJob(db, g, pairs), "--weight", "weight") }

	pairs := 100
	alone := harness.Graphdist(job(pairs)...)
	lengthen := func(seconds float64) {
		pairs = int(float64(pairs) * seconds / alone.Seconds.Compute)
		alone = harness.Graphdist(job(pairs)...)
	}
	lengthen(*leastSeconds / 15)
	short, twins := alone.Wall, sideBySide(job(pairs))
	for alone.Wall < *leastSeconds {
		lengthen(margin * *leastSeconds)
	}

	var times []float64
	for range 2 {
		defer startWorker(db).stop()
		shared := harness.Graphdist(append(job(pairs), "--cluster", db.URL)...)
		harness.Agree("the sum of the distances", shared.Sum, alone.Sum)
		times = append(times, shared.Wall)
	}
	harness.Heading("Run", "Whole command", "Ratio")
	harness.Row(fmt.Sprintf("%d pairs without `--cluster`", pairs), harness.Time(alone.Wall), "")
	harness.Row("One worker", harness.Time(times[0]), harness.Ratio(times[0], alone.Wall)+" the time without")
	harness.Row("Two workers", harness.Time(times[1]), harness.Ratio(times[0], times[1])+" as fast as one")
	harness.Row("For scale: two short jobs at once, without `--cluster`", harness.Time(twins), harness.Ratio(2*short, twins)+" as fast as in turn")
}

// sideBySide times two copies of a job, which shows what the machine's second core gives.
func sideBySide(job []string) (seconds float64) {
	return harness.Seconds(1, func() {
		var running sync.WaitGroup
		for _, name := range []string{"left", "right"} {
			running.Go(func() { harness.Check(harness.Command(slices.Concat(job, []string{"--name", name})...).Run()) })
		}
		running.Wait()
	})
}
