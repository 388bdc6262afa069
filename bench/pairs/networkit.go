package main

import (
	"strconv"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/testgraph"
)

const peerSample = 10_000

func againstNetworKit() {
	harness.Heading("Graph", "Pairs", "Method", "Compute", "On one thread", "Whole command", "Peak memory",
		"NetworKit, scaled", "Ratio", "On one thread", "Bar")
	if path, found := harness.Public("email-Enron.txt.gz"); found {
		compareWithNetworKit("email-Enron", newWorkload(harness.Load[int64](path, load.Options{})), "none")
	}
	powerLaw := testgraph.PowerLaw(testgraph.Random(1), 1_000_000, 8_000_000, 2.5).Hops(false)
	compareWithNetworKit("Power law, 1M nodes, 8M edges", newWorkload(powerLaw), "10×, under 1 GB")
}

func compareWithNetworKit(name string, w *workload, bar string) {
	ours, rows := w.run(false)
	alone, _ := w.run(false, "--threads", "1")
	harness.Agree("the sum on one thread", ours.Sum, alone.Sum)

	var peer struct {
		Seconds        float64
		Connected, Sum int64
	}
	harness.Peer(&peer, "pairs_networkit.py", w.edges, w.listed, strconv.Itoa(peerSample))
	var connected, sum int64
	for _, pair := range w.pairs[:peerSample] {
		if row, found := rows[pair]; found {
			connected, sum = connected+1, sum+row.distance
		}
	}
	harness.Agree("the connected pairs of the sample", connected, peer.Connected)
	harness.Agree("the sum of the sample", sum, peer.Sum)

	scaled := peer.Seconds / peerSample * float64(len(w.pairs))
	harness.Row(name, strconv.Itoa(len(w.pairs)), "`"+ours.Method+"`", harness.Time(ours.Seconds.Compute),
		harness.Time(alone.Seconds.Compute), harness.Time(ours.Wall), harness.Size(ours.PeakMemory), harness.Time(scaled),
		harness.Ratio(scaled, ours.Seconds.Compute), harness.Ratio(scaled, alone.Seconds.Compute), bar)
}
