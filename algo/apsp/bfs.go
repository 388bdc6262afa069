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
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/kernel"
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

func wideSolver[W graph.Length](p *problem[W], memory footprint) *solver {
	out, in := &p.graph.Topology, &p.graph.Reverse().Topology
	twins := findTwins(out)
	return &solver{batch: hops.Batch, twins: twins, footprint: memory, newFiller: func() filler {
		return (&wideSearch[W]{problem: p, twins: twins, wide: hops.NewWide(out, in)}).search
	}}
}

// wideSearch is one worker's searches.
type wideSearch[W graph.Length] struct {
	*problem[W]
	twins twins
	wide  *hops.Wide
	// leaders are the sources of the last search.
	leaders []int32
	counts  [256]int64
}

// search leaves the distances in their bit planes, which take a fraction of the
// memory of rows. A few rows at a time are written when they can be passed on.
func (s *wideSearch[W]) search(ctx context.Context, first, end int32, out *sheet) error {
	s.leaders = s.twins.leaders(first, end)
	cutShort, err := s.wide.Search(ctx, s.leaders, nil, int(min(s.cutoff, hops.MostHops)))
	if cutShort && s.cutoff > hops.MostHops { // a directed graph can hide a long path from the probe
		return unfencedFiller[uint32](s.problem)(ctx, first, end, out)
	}
	out.later = &postponed{everyNth(s.leaders, leadersPerBlock(s.graph.Nodes()), end), s.write}
	return err
}

// leadersPerBlock makes blocks of whole groups that stay in the cache.
func leadersPerBlock(nodes int) int { return max(1, rowsPerBatch(nodes, 2)/hops.Group) * hops.Group }

func (s *wideSearch[W]) write(_ context.Context, first, end int32, out *sheet) error {
	cells, nodes := take[uint8](out), s.graph.Nodes()
	row := func(source int32) []uint8 { return cells[int(source-first)*nodes:][:nodes] }
	from, _ := slices.BinarySearch(s.leaders, first)
	to, _ := slices.BinarySearch(s.leaders, end)
	for ; from < to; from += hops.Group {
		rows := make([][]uint8, 0, hops.Group)
		for _, leader := range s.leaders[from:min(from+hops.Group, to)] {
			rows = append(rows, row(leader))
		}
		s.wide.Write(rows, from)
	}
	clear(s.counts[:])
	if first == s.leaders[0] {
		copy(s.counts[:], s.wide.Counts[:])
	}
	for leader, source := first, first+1; s.twins != nil && source < end; leader, source = source, source+1 {
		for ; source < end && s.twins[source]; source++ {
			own := row(source)
			copy(own, row(leader))
			own[leader], own[source] = own[source], 0
		}
		s.countAgain(row(leader), int64(source-leader-1))
	}
	out.withinCutoff, out.counts = true, s.counts[:math.MaxUint8]
	return nil
}

// countAgain counts the distances in a leader's row for each of its twins.
func (s *wideSearch[W]) countAgain(row []uint8, twins int64) {
	if twins == 0 {
		return
	}
	var counts [256]int64
	kernel.CountBytes(&counts, row)
	for distance := 1; distance <= hops.MostHops; distance++ {
		s.counts[distance] += twins * counts[distance]
	}
}

// span lists the nodes from first up to end.
func span(first, end int32) []int32 {
	nodes := make([]int32, end-first)
	for i := range nodes {
		nodes[i] = first + int32(i)
	}
	return nodes
}

func forecastWide[W graph.Length](p *problem[W], d depth) forecast {
	g := p.graph
	f := forecast{parallel: wideTime(g.Nodes(), g.Nodes(), g.Arcs(), d.mean)}
	f.footprint.perWorker = sheetBytes(p, 1, hops.Batch) + hops.WideBytes(g.Nodes(), min(2*d.most, hops.MostHops))
	if g.Directed() {
		f.footprint.shared = g.Bytes()
	}
	if graph.IsReal[W]() {
		f.parallel += widenTime * float64(g.Nodes()) * float64(g.Nodes())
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
