package apsp

// Method bfs: exact hops, directed or not.
//
// One pass over the graph advances 512 breadth-first searches, with a bit for
// each (see hops.Wide). For a diameter D that is O(n·m·D/512) vector operations
// at worst. Searches on a long, thin graph share too few rounds for that to pay,
// so there they run one at a time and reuse finished rows (see reuse.go).

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hops"
)

func bfsMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "bfs", Accepts: algo.Undirected | algo.Directed, Promise: "exact",
			Source: "Then et al. 2015, multi-source breadth-first search",
		},
		prepare: prepareBFS[W], forecast: forecastBFS[W], searches: true,
	}
}

func prepareBFS[W graph.Length](ctx context.Context, p *problem[W]) (*solver, error) {
	const surelyShallow = 8
	wide, depth, suits := forecastWide(p)
	if suits && depth.most > surelyShallow {
		reuse, err := forecastReuse(ctx, p)
		if err != nil {
			return nil, err
		}
		suits = wide.work() <= reuse.work()
	}
	if !suits {
		return prepareReuse(ctx, p)
	}
	return wideSolver(p, wide.footprint), nil
}

func forecastBFS[W graph.Length](ctx context.Context, p *problem[W]) (forecast, error) {
	reuse, err := forecastReuse(ctx, p)
	if wide, _, suits := forecastWide(p); suits && wide.work() <= reuse.work() {
		return wide, err
	}
	return reuse, err
}

func wideSolver[W graph.Length](p *problem[W], memory footprint) *solver {
	out, in := &p.graph.Topology, &p.graph.Reverse().Topology
	horizon := int(min(p.cutoff, hops.MostHops))
	return &solver{batch: hops.Batch, footprint: memory, newFiller: func() filler {
		wide := hops.NewWide(out, in)
		return func(ctx context.Context, first, end int32, sheet *sheet) error {
			cutShort, err := wide.Rows(ctx, take[uint8](sheet), span(first, end), nil, horizon)
			if cutShort && p.cutoff > hops.MostHops { // a directed graph can hide a long path from the probe
				return unfencedFiller[uint32](p)(ctx, first, end, sheet)
			}
			sheet.withinCutoff, sheet.counts = true, wide.Counts[:]
			return err
		}
	}}
}

// span lists the nodes from first up to end.
func span(first, end int32) []int32 {
	nodes := make([]int32, end-first)
	for i := range nodes {
		nodes[i] = first + int32(i)
	}
	return nodes
}

// forecastWide also reports whether the graph is large and shallow enough for
// wide searches, and whether they fit the memory limit.
func forecastWide[W graph.Length](p *problem[W]) (f forecast, d depth, suits bool) {
	const leastNodes = 32
	g := p.graph
	if g.Nodes() < leastNodes {
		return f, d, false
	}
	d = probeDepth(p)
	f = forecastSheets(p, 1, hops.Batch)
	f.parallel += wideTime(g.Nodes(), g.Nodes(), g.Arcs(), d.mean)
	f.footprint.perWorker += hops.WideBytes(g.Nodes(), 2*d.most)
	if g.Directed() {
		f.footprint.shared = g.Bytes()
	}
	return f, d, 2*d.most <= hops.MostHops && p.afford(f.footprint) == nil
}

// wideTime predicts wide searches from so many sources, given the mean distance.
func wideTime(sources, nodes int, arcs int64, meanDistance float64) float64 {
	const batchTime, nodeTime, roundTime, arcTime, cellTime = 20000, 20, 3.5, 0.5, 0.06
	// The first round pushes from the sources alone, and the last stops early.
	n, m := float64(nodes), float64(arcs)
	followed := min(m, 2*m*float64(min(sources, hops.Batch))/n) + max(0, meanDistance-1.6)*m
	batch := batchTime + n*(nodeTime+roundTime*(meanDistance+2)) + arcTime*followed
	return math.Ceil(float64(sources)/hops.Batch)*batch + cellTime*float64(sources)*n
}

// depth describes the distances, in hops, from a few nodes.
type depth struct {
	most int
	mean float64
}

// probeDepth searches from the first node, which is a hub if there is any, and
// from a middling one. On a directed graph it also searches towards the first.
func probeDepth[W graph.Length](p *problem[W]) (d depth) {
	var sum, reached float64
	probe := func(g *graph.Graph[W], sources ...int32) {
		s := newBallSearch(arcsOf(g), p.cutoff)
		for _, source := range sources {
			s.run(source, math.MaxInt64)
			for _, node := range s.ball {
				sum += float64(s.distance[node])
			}
			reached += float64(len(s.ball))
			d.most = max(d.most, int(s.distance[s.ball[len(s.ball)-1]]))
		}
	}
	if p.graph.Directed() {
		probe(p.graph.Reverse(), 0)
	}
	probe(p.graph, 0, int32(p.graph.Nodes()/2))
	d.mean = sum / reached
	return d
}
