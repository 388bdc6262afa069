package girth

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
)

// Rough seconds of one core, taken from the benchmark's graphs.
const (
	secondsPerBFS = 30e-9
	secondsPerArc = 5e-9
)

// bfsBytes bounds the memory of one [cycleBFS].
func (t task[W]) bfsBytes() int64 { return 12 * int64(t.core.Nodes()) }

// bfsSeconds predicts one call of firstCycle.
func (t task[W]) bfsSeconds(toBeat int) float64 {
	const mostProbes = 16
	s := newCycleBFS(t.core.CSR())
	probes := 0
	for ; probes < mostProbes && s.work < t.core.Arcs(); probes++ {
		s.firstCycle(t.core.Representatives[int64(probes)*int64(len(t.core.Representatives))/mostProbes], toBeat)
	}
	return secondsPerBFS + secondsPerArc*float64(s.work)/float64(probes)
}

// likelyHops predicts the length that most searches of a run will have to beat:
// that of the best cycle after the first few.
func (t task[W]) likelyHops(ctx context.Context) int {
	return int(min(t.shortestProbed(ctx), W(t.hopsToBeat())))
}

// shortestProbed returns the shortest cycle that a few searches find, or infinity.
func (t task[W]) shortestProbed(ctx context.Context) W {
	shortest := graph.Infinity[W]()
	for _, probe := range t.core.Probes(ctx, t.limit) {
		shortest = min(shortest, probe.Length)
	}
	return shortest
}
