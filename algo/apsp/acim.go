package apsp

// Method acim: +2 on undirected hops.
//
// Aingworth, Chekuri, Indyk and Motwani, "Fast Estimation of Diameter and
// Shortest Paths (Without Matrix Multiplication)".
//
// Call a node heavy if its degree is s or more, and an edge light if one of its
// ends is not heavy. The hubs are a hitting set: every heavy node is a hub or next
// to one. So if a shortest path has a heavy node, the best route through a hub is
// at most 2 too long. Any other path has only light edges, and those are searched
// from every node. With s = √n and h hubs, that is O(h·n²/64) vector steps and n
// searches of n·s edges: Õ(n^2.5).
//
// The hubs come in classes of doubling degree. A class is responsible only for the
// paths whose nodes all have degrees below the class's upper end, so its hubs are
// searched in a sparser graph.

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hitting"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/minplus"
)

func acimMethod[W graph.Length]() Method[W] { return acimWith(acimThresholds[W]) }

func acimWith[W graph.Length](rule func(*problem[W]) thresholds) Method[W] {
	return Method[W]{
		Info:     plusTwo("acim", "Aingworth, Chekuri, Indyk and Motwani 1996"),
		prepare:  inNarrowestCells(rule, acimLevel[uint8, W], acimLevel[uint16, W], acimLevel[uint32, W]),
		forecast: func(ctx context.Context, p *problem[W]) (forecast, error) { return forecastLevels(ctx, p, rule(p)) },
	}
}

func acimThresholds[W graph.Length](p *problem[W]) thresholds {
	return thresholds{top: balancedTop(&p.graph.Topology, math.Sqrt(float64(p.graph.Nodes())))}
}

func acimLevel[T hops.Count, W graph.Length](ctx context.Context, p *problem[W], degrees thresholds, horizon T) (level[T], footprint, error) {
	t := &p.graph.Topology
	hubs, memory, err := hubsByClass(ctx, p, degrees, horizon)
	if err != nil {
		return level[T]{}, memory, err
	}
	light, err := hitting.LightGraph(t, degrees.top, nil)
	return level[T]{hops.Task[T]{Graph: light, Horizon: horizon}, []improver[T]{hubs}}, memory, err
}

// hubsByClass returns an improver that tries the routes through the hubs, with each
// half of a route at most horizon long. They come within 2 of every shortest path
// that has a node of degree degrees.top or more.
func hubsByClass[T hops.Count, W graph.Length](ctx context.Context, p *problem[W], degrees thresholds, horizon T) (improver[T], footprint, error) {
	t := &p.graph.Topology
	classes, _, err := hitting.Classes(ctx, t, hitting.Doubling(t, degrees.top))
	if err != nil {
		return nil, footprint{}, err
	}
	var count int
	for _, class := range classes {
		count += len(class.Nodes)
	}
	memory := levelsFootprint(p, thresholds{top: degrees.top}, []int{count}, p.horizon())
	if err := p.checkMemory(memory); err != nil {
		return nil, memory, err
	}
	var tables []*hops.Table[T]
	task := hops.Task[T]{Graph: t, Horizon: horizon}
	for len(classes) > 0 {
		// Building a graph costs more than many searches of one, so a class shares
		// the graph of the class above unless its own would be far smaller.
		const worthBuilding = 16
		var sources []int32
		for len(classes) > 0 && worthBuilding*hitting.LightArcs(t, classes[0].Below) >= task.Graph.Arcs() {
			sources, classes = append(sources, classes[0].Nodes...), classes[1:]
		}
		rows, err := task.Table(ctx, p.workersWithin(memory), sources)
		if err == nil && len(classes) > 0 {
			task.Graph, err = hitting.LightGraph(t, classes[0].Below, nil)
		}
		if err != nil {
			return nil, memory, err
		}
		tables = append(tables, rows)
	}
	route := func(row []T, source int32) {
		for _, table := range tables {
			table.Route(row, source)
		}
	}
	return rowByRow(t.Nodes(), func() minplus.Router[T] { return route }), memory, nil
}
