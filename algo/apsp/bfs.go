package apsp

// Method bfs: exact hops, directed or not.
//
// One pass over the graph advances 512 breadth-first searches, with a bit for
// each (see hops.Wide). For a diameter D that is O(n·m·D/512) vector operations
// at worst, and nodes with the same neighbours share a bit (see twins.go).
// Searches on a long, thin graph share too few rounds for that to pay, so there
// they run one at a time and reuse finished rows (see reuse.go).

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
	if p.graph.Nodes() >= hops.LeastWideNodes {
		if f, wide := chooseSearch(p); wide {
			return wideSolver(p, f.footprint), nil
		}
	}
	return prepareReuse(ctx, p)
}

func forecastBFS[W graph.Length](_ context.Context, p *problem[W]) (forecast, error) {
	f, _ := chooseSearch(p)
	return f, nil
}

// chooseSearch reports whether wide searches suit the graph better than single
// ones, and what the better kind costs.
func chooseSearch[W graph.Length](p *problem[W]) (f forecast, wide bool) {
	const surelyShallow = 7 // the mean distance up to which a second probe is wasted
	d := p.depth()
	f = forecastWide(p, d)
	fits := p.graph.Nodes() >= hops.LeastWideNodes && 2*d.most <= hops.MostHops && p.afford(f.footprint) == nil
	if fits && d.mean <= surelyShallow {
		return f, true
	}
	if single := forecastReuse(p); !fits || single.work() < f.work() {
		return single, false
	}
	return f, true
}

func forecastWide[W graph.Length](p *problem[W], d depth) forecast {
	const twinCellTime = 0.04
	g, nodes := p.graph, p.graph.Nodes()
	twins := findTwins(&g.Topology)
	leaders := len(twins.leaders(0, int32(nodes)))
	f := forecast{parallel: wideTime(leaders, nodes, g.Arcs(), d.mean) + twinCellTime*float64(nodes-leaders)*float64(nodes)}
	rows := twins.mostRows(leadersPerBlock(nodes))
	if g.Directed() { // with no twins, but room to fall back on single searches
		f.footprint.shared, rows = g.Bytes(), hops.Batch
	}
	f.footprint.perWorker = sheetBytes(p, 1, rows) + hops.WideBytes(nodes, min(2*d.most, hops.MostHops))
	if graph.IsReal[W]() {
		f.serial += widenTime * float64(nodes) * float64(nodes)
	}
	return f
}

// wideTime predicts wide searches from so many sources, given the mean distance.
func wideTime(sources, nodes int, arcs int64, meanDistance float64) float64 {
	const batchTime, nodeTime, roundTime, arcTime, cellTime = 20000, 20, 4.5, 1, 0.12
	// The first round pushes from the sources alone, and the last stops early.
	n, m := float64(nodes), float64(arcs)
	followed := min(m, 2*m*float64(min(sources, hops.Batch))/n) + max(0, meanDistance-1.3)*m
	batch := batchTime + n*(nodeTime+roundTime*(meanDistance+2)) + arcTime*followed
	return math.Ceil(float64(sources)/hops.Batch)*batch + cellTime*float64(sources)*n
}
