package main

import (
	"context"
	"fmt"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func againstBFS() {
	harness.Heading("Graph", "One BFS pass", "`search`, one thread", "Passes", "`search`, all threads", "Passes")
	withEachOrRandom([]public{gowalla, paradise}, 200_000, func(p public, g *graph.Graph[int64]) {
		hops, queue := make([]int32, g.Nodes()), make([]int32, g.Nodes())
		pass := harness.Seconds(9, func() { breadthFirst(&g.Topology, hops, queue) })
		_, alone := timed(5, exact(), g, algo.Options{Threads: 1})
		result, together := timed(5, exact(), g, algo.Options{})
		agreeWithReference(p.name, g, result.Lengths)
		harness.Row(p.name, harness.Time(pass), harness.Time(alone), harness.Number(alone/pass),
			harness.Time(together), harness.Number(together/pass))
	})
}

func threads() {
	harness.ScalingHeading()
	withEachOrRandom([]public{gowalla, paradise, gnutella}, 200_000, func(p public, g *graph.Graph[int64]) {
		harness.ScalingRow("`search` on "+p.name, 7, func(threads int) {
			harness.Must(exact().Run(context.Background(), g, algo.Options{Threads: threads}))
		})
	})
}

// breadthFirst visits every component once, in memory that it is given.
func breadthFirst(g *graph.Topology, hops, queue []int32) {
	clear(hops)
	for root := range int32(len(hops)) {
		if hops[root] != 0 {
			continue
		}
		hops[root], queue[0] = 1, root
		for next, end := 0, 1; next < end; next++ {
			onward := hops[queue[next]] + 1
			for _, head := range g.Neighbors(queue[next]) {
				if hops[head] == 0 {
					hops[head], queue[end] = onward, head
					end++
				}
			}
		}
	}
}

func againstIgraph() {
	harness.Heading("Graph", "`search`", "igraph, plain loop", "Ratio", "igraph, best loop", "Ratio")
	withEachOrRandom([]public{enron, gnutella}, 10_000, func(p public, g *graph.Graph[int64]) {
		path, kind := harness.Scratch("cycles.txt"), "undirected"
		if g.Directed() {
			kind = "directed"
		}
		harness.WriteEdges(path, g)
		var peer struct {
			Plain, Best float64
			Count, Sum  int64
		}
		harness.Peer(&peer, "cycles_igraph.py", path, fmt.Sprint(g.Nodes()), kind)
		result, seconds := timed(9, exact(), g, algo.Options{})
		got := figuresOf(result.Lengths)
		harness.Agree(p.name, [2]int64{got.Count, got.Sum}, [2]int64{peer.Count, peer.Sum})
		harness.Row(p.name, harness.Time(seconds), harness.Time(peer.Plain), harness.Ratio(peer.Plain, seconds),
			harness.Time(peer.Best), harness.Ratio(peer.Best, seconds))
		harness.Lead("Cycles, "+p.name, "igraph", peer.Best/seconds)
	})
}

func growth() {
	harness.Heading("Graph", "100,000 nodes", "1,000,000 nodes", "Ratio")
	row := func(name string, sketch func(nodes int) testgraph.Sketch, directed bool, length func(nodes int64) int64) {
		var seconds [2]float64
		for i, nodes := range []int64{1e5, 1e6} {
			result, took := timed(7, exact(), sketch(int(nodes)).Hops(directed), algo.Options{})
			harness.Agree(name, figuresOf(result.Lengths), figures{nodes, nodes * length(nodes), length(nodes)})
			seconds[i] = took
		}
		harness.Row(name, harness.Time(seconds[0]), harness.Time(seconds[1]), harness.Ratio(seconds[1], seconds[0]))
	}
	all := func(nodes int64) int64 { return nodes }
	row("Ring", testgraph.Ring, false, all)
	row("Ring, directed", testgraph.Ring, true, all)
	row("Grid, 1,000 wide", func(nodes int) testgraph.Sketch { return testgraph.Grid(nodes/1000, 1000) }, false, func(int64) int64 { return 4 })
}
