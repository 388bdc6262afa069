// Command cluster measures how a job scales over workers, and the rates from
// which the manual projects larger clusters.
package main

import (
	"fmt"
	"os"
	"time"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func main() {
	harness.Main(harness.Section{Name: "Speed-up", Run: speedUp}, harness.Section{Name: "Rates", Run: rates})
}

// pairsJob returns the command for so many random pairs of a graph in the table "edges".
func pairsJob(db *harness.Postgres, g *graph.Graph[int64], pairs int) []string {
	random := testgraph.Random(1)
	text := []byte("source,target\n")
	for range pairs {
		text = fmt.Appendf(text, "%d,%d\n", random.IntN(g.Nodes()), random.IntN(g.Nodes()))
	}
	list := harness.Scratch("pairs.csv")
	harness.Check(os.WriteFile(list, text, 0o600))
	return []string{"pairs", "--from", db.URL, "--edges", "edges", "--pairs", list, "--method", "bidirectional", "--threads", "1", "--force"}
}

func speedUp() {
	const probePairs, aimSeconds = 300, 64
	db := harness.NewPostgres()
	defer db.Close()
	random := testgraph.Random(1)
	g := testgraph.Build(testgraph.Grid(300, 300), false, func() int64 { return 1 + random.Int64N(1000) })
	db.LoadEdges("edges", g)
	job := func(pairs int) []string { return append(pairsJob(db, g, pairs), "--weight", "weight") }
	pairs := int(probePairs * aimSeconds / harness.Graphdist(job(probePairs)...).Seconds.Compute)
	alone := harness.Graphdist(job(pairs)...)

	harness.Heading("Run", "Whole command", "Ratio", "Bar")
	harness.Row(fmt.Sprintf("%d pairs without `--cluster`", pairs), harness.Time(alone.Wall), "", "")
	var times []float64
	for range 2 {
		defer startWorker(db).stop()
		shared := harness.Graphdist(append(job(pairs), "--cluster", db.URL)...)
		harness.Agree("the sum of the distances", shared.Sum, alone.Sum)
		times = append(times, shared.Wall)
	}
	harness.Row("One worker", harness.Time(times[0]), harness.Ratio(times[0], alone.Wall)+" the time without", "at most 1.15×")
	harness.Row("Two workers", harness.Time(times[1]), harness.Ratio(times[0], times[1])+" as fast as one", "at least 1.7×")
}

func rates() {
	const nodes, edges, pairs = 1_000_000, 8_000_000, 200_000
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
		time.Sleep(20 * time.Millisecond)
		db.Scan(`SELECT coalesce(sum(length(data)), 0)::bigint FROM graphdist_cluster.snapshots`, &snapshot)
	}
	loading := w.await("joined the job").Sub(opened).Seconds()
	outcome, peak := <-finished, w.peakMemory()
	perEdge := func(amount float64) string { return harness.Number(amount / float64(g.Edges())) }

	harness.Heading("Measured on 1M nodes and 8M edges", "In all", "For each edge")
	harness.Row("The coordinator reads the graph", harness.Time(outcome.Seconds.Read), perEdge(1e9*outcome.Seconds.Read)+" ns")
	harness.Row("The coordinator's peak memory", harness.Size(outcome.PeakMemory), perEdge(float64(outcome.PeakMemory))+" bytes")
	harness.Row("The stored snapshot", harness.Size(snapshot), perEdge(float64(snapshot))+" bytes")
	harness.Row("A worker fetches and loads it", harness.Time(loading), perEdge(1e9*loading)+" ns")
	harness.Row("A worker's peak memory", harness.Size(peak), perEdge(float64(peak))+" bytes")

	ring := testgraph.Ring(15_000).Hops(false)
	db.LoadEdges("ring", ring)
	packed := harness.Graphdist("apsp", "--from", db.URL, "--edges", "ring", "--layout", "packed", "--cluster", db.URL)
	fmt.Printf("\nOne worker writes a packed result of %s into the server at %s a second.\n",
		harness.Size(packed.Bytes), harness.Size(int64(float64(packed.Bytes)/packed.Seconds.Compute)))
}
