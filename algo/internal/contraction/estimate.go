package contraction

import (
	"math"
	"math/rand/v2"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// Forecast predicts a hierarchy without building it. Times are seconds of one core.
type Forecast struct {
	// Build is the cost of [Build], whose memory covers the hierarchy's too.
	Build algo.Cost
	// Core is the number of nodes expected to stay uncontracted.
	Core int
	// AccessNodes is the cost of [Hierarchy.FindAccessNodes].
	AccessNodes algo.Cost
	// UpwardSearch is the time of one upward search, outside the core.
	UpwardSearch float64
	// Sweep is the time of [Sweeper.Rows] for each source, and SweeperMemory the
	// bytes of one [Sweeper].
	Sweep         float64
	SweeperMemory int64
}

// Fitted to road maps, grids, and geometric, random and social graphs.
const (
	mapSecondsPerArc      = 1.7e-6
	otherSecondsPerArc    = 10e-6
	upwardSecondsPerWidth = 20e-9
	sweepSecondsPerArc    = 2.5e-9
	coreSecondsPerArc     = 6e-9
	coreSecondsPerNode    = 120e-9
	accessSecondsPerNode  = 1.5e-6
	accessBytesPerNode    = 256
	// Without weights, many paths tie. No node then stands out as important, and the
	// hierarchy costs this many times as much.
	hopPenalty = 2
	// A graph counts as a map if its width is at most this many times √n.
	mostMapWidth = 16
	probeArcs    = 1 << 21
)

// Estimate predicts the hierarchy of g from its width, which is the size of the
// largest level of a breadth-first search. Each level is a separator of the graph, and
// a graph with small separators has a small hierarchy.
func Estimate[W graph.Length](g *graph.Graph[W], opts algo.Options) Forecast {
	nodes, arcs := float64(g.Nodes()), float64(g.Arcs())
	width := widthOf(&g.Topology, opts.Seed)
	copies, effort := 1.0, 1.0
	if !isSymmetric(g) {
		copies = 2
	}
	if !g.Weighted() {
		effort = hopPenalty
	}
	var seconds float64
	f := Forecast{SweeperMemory: int64(nodes) * (8*Lanes + 16)}
	if width <= mostMapWidth*math.Sqrt(nodes) && arcs <= mostNeighbors*nodes/2 {
		seconds = mapSecondsPerArc * effort * arcs * math.Sqrt(max(arcs/max(nodes, 1)/3, 1))
		f.UpwardSearch = 1e-6 + upwardSecondsPerWidth*effort*width
		f.Sweep = sweepSecondsPerArc * (arcs + nodes)
	} else {
		var contractibleArcs float64
		for node := range int32(g.Nodes()) {
			if g.Degree(node) <= mostNeighbors {
				contractibleArcs += float64(g.Degree(node))
			}
			if g.Degree(node) > 4 {
				f.Core++
			}
		}
		seconds = otherSecondsPerArc*contractibleArcs + 20e-9*arcs
		f.UpwardSearch = 2e-6
		f.Sweep = sweepSecondsPerArc*nodes + coreSecondsPerArc*arcs + coreSecondsPerNode*float64(f.Core)
	}
	seconds = copies * (seconds + 100e-9*nodes)
	f.Build = algo.Cost{
		Parallel: 0.9 * seconds, Serial: 0.1 * seconds,
		Memory: int64(copies*arcs*4*bytesPerLink + nodes*float64(bytesPerNode+16*opts.Workers())),
	}
	f.AccessNodes = algo.Cost{Parallel: copies * accessSecondsPerNode * nodes, Memory: int64(copies * accessBytesPerNode * nodes)}
	return f
}

// widthOf measures the width by breadth-first searches from the heads of a few random
// arcs, which mostly lie in the large components. If a search runs out of budget,
// widthOf assumes that its levels keep growing at the rate seen so far.
func widthOf(g *graph.Topology, seed uint64) (width float64) {
	_, heads := g.CSR()
	if len(heads) == 0 {
		return 0
	}
	random := rand.New(rand.NewPCG(seed, 0x7769647468))
	seen := make([]bool, g.Nodes())
	var level, next []int32
	for probes, followed := 0, 0; probes < 8 && followed < probeArcs; probes++ {
		start := heads[random.IntN(len(heads))]
		level, seen[start] = append(level[:0], start), true
		reached := 1
		for ; len(level) > 0 && followed < probeArcs; level, next = next, level[:0] {
			for i := 0; i < len(level) && followed < probeArcs; i++ {
				followed += g.Degree(level[i])
				for _, head := range g.Neighbors(level[i]) {
					if !seen[head] {
						seen[head], next = true, append(next, head)
					}
				}
			}
			reached += len(next)
			width = max(width, float64(len(next)))
		}
		if len(level) > 0 && width > 1 {
			width = math.Pow(width, math.Log(float64(g.Nodes()))/math.Log(max(float64(reached), width)))
		}
	}
	return width
}
