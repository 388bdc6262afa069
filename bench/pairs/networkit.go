package main

import (
	"strconv"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

const peerSample = 40_000

func againstNetworKit() {
	name, social := loadSocial()
	harness.Heading("Graph", "Pairs", "Method", "Cores of each side", "Compute", "Whole command", "Peak memory", "NetworKit, scaled", "Ratio")
	compareWithNetworKit(name, newWorkload(social))
	powerLaw := testgraph.PowerLaw(testgraph.Random(1), 1_000_000, 8_000_000, 2.5).Hops(false)
	compareWithNetworKit("Power law, 1M nodes", newWorkload(powerLaw))
}

func compareWithNetworKit(name string, w *workload) {
	ours, rows := w.run(false)
	alone, _ := w.run(false, "--threads", "1")
	harness.Agree("the sum on one thread", ours.Sum, alone.Sum)

	var peer struct {
		AllCores, OneCore float64
		Connected, Sum    int64
	}
	sample := w.pairs[:min(peerSample, len(w.pairs))]
	harness.Peer(&peer, "pairs_networkit.py", w.edges, w.listed, strconv.Itoa(len(sample)))
	var connected, sum int64
	for _, pair := range sample {
		if row, found := rows[pair]; found {
			connected, sum = connected+1, sum+row.distance
		}
	}
	harness.Agree("the connected pairs of the sample", connected, peer.Connected)
	harness.Agree("the sum of the sample", sum, peer.Sum)

	scale := float64(len(w.pairs)) / float64(len(sample))
	row := func(cores string, ours harness.Outcome, theirs float64) {
		harness.Row(name, strconv.Itoa(len(w.pairs)), "`"+ours.Method+"`", cores, harness.Time(ours.Seconds.Compute), harness.Time(ours.Wall),
			harness.Size(ours.PeakMemory), harness.Time(theirs), harness.Ratio(theirs, ours.Seconds.Compute))
	}
	row("all", ours, scale*peer.AllCores)
	row("one", alone, scale*peer.OneCore)
	harness.Lead("Pairs, "+name, "NetworKit", scale*peer.AllCores/ours.Seconds.Compute)
}
