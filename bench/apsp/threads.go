package main

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/bench/internal/allpairs"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
)

func threads() {
	if runtime.GOMAXPROCS(0) < 2 {
		fmt.Println("This machine has one core.")
		return
	}
	harness.Heading("Work", "One thread", "Two threads", "Ratio", "Two separate runs", "Renumbering")
	for _, c := range slices.Concat([]contest{social()}, weighted(), longerJobs()) {
		alone := func() { allpairs.Run(c.graph, c.method, algo.Options{Threads: 1}) }
		best := inTurns(alone, func() { allpairs.Run(c.graph, c.method, algo.Options{Threads: 2}) }, func() {
			var other sync.WaitGroup
			other.Go(alone)
			alone()
			other.Wait()
		})
		one, two, sideBySide := best[0], best[1], best[2]
		harness.Row("`"+c.method+"` on "+c.name, harness.Time(one), harness.Time(two), harness.Ratio(one, two),
			harness.Ratio(2*one, sideBySide), harness.Time(harness.Seconds(tries, func() { apsp.Arrange(c.graph) })))
	}
}

// longerJobs take about a second, so that starting and ending count for less. They meet no library.
func longerJobs() (jobs []contest) {
	if path, found := harness.Public("p2p-Gnutella31.txt.gz"); found {
		jobs = append(jobs, contest{name: "p2p-Gnutella31, undirected", method: "bfs", graph: harness.Load[int64](path, load.Options{})})
	}
	return append(jobs, contest{name: "110 × 110 grid", method: "dijkstra", graph: weightedGrid(110)})
}

// inTurns returns the best time of each work. They take turns, so that a busy
// spell of the machine falls on all.
func inTurns(works ...func()) []float64 {
	const mostRounds, enough = 20, 7 * time.Second
	best, start := slices.Repeat([]float64{math.Inf(1)}, len(works)), time.Now()
	for round := 0; round < mostRounds && time.Since(start) < enough; round++ {
		for i, work := range works {
			best[i] = min(best[i], harness.Seconds(1, work))
		}
	}
	return best
}
