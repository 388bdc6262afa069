package main

import (
	"time"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// rates is what one worker with one thread does on a graph of so many edges.
type rates struct {
	edges float64
	// Seconds.
	reading, storing, loading float64
	// Bytes.
	coordinatorMemory, workerMemory, snapshot float64
	// For each second.
	pairs, rows, packedBytes float64
}

func measureRates() rates {
	const nodes, edges, pairs = 1_000_000, 8_000_000, 400_000
	db := harness.NewPostgres()
	defer db.Close()
	g := testgraph.PowerLaw(testgraph.Random(1), nodes, edges, 3).Hops(false)
	db.LoadEdges("edges", g)
	w := startWorker(db)
	defer w.stop()

	finished := make(chan harness.Outcome)
	go func() { finished <- harness.Graphdist(append(pairsJob(db, g, pairs), "--cluster", db.URL)...) }()
	var snapshot int64
	var opened time.Time
	for ; snapshot == 0; opened = time.Now() {
		time.Sleep(50 * time.Millisecond)
		db.Scan(`SELECT coalesce(sum(length(data)), 0)::bigint FROM graphdist_cluster.snapshots`, &snapshot)
	}
	joined, left := w.await("joined the job"), w.await("left the job")
	outcome := <-finished
	r := rates{
		edges: float64(g.Edges()), reading: outcome.Seconds.Read, storing: outcome.Seconds.Write, loading: joined.Sub(opened).Seconds(),
		coordinatorMemory: float64(outcome.PeakMemory), workerMemory: float64(w.peakMemory()), snapshot: float64(snapshot),
		pairs: pairs / left.Sub(joined).Seconds(),
	}

	// The distances of a ring cost next to nothing, which leaves the writing.
	write := func(layout string, nodes int) harness.Outcome {
		db.LoadEdges(layout+"_ring", testgraph.Ring(nodes).Hops(false))
		return harness.Graphdist("apsp", "--from", db.URL, "--edges", layout+"_ring", "--name", layout, "--layout", layout, "--cluster", db.URL)
	}
	rows, packed := write("rows", 2000), write("packed", 12_000)
	r.rows, r.packedBytes = float64(rows.Rows)/rows.Seconds.Compute, float64(packed.Bytes)/packed.Seconds.Compute
	return r
}
