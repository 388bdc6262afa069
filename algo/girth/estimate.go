package girth

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
)

// Rough seconds of one core, taken from the benchmark's graphs.
const (
	secondsPerSweep = 30e-9
	secondsPerArc   = 5e-9
)

// sweepBytes bounds the memory of one sweep.
func (t task[W]) sweepBytes() int64 { return 12 * int64(t.core.Nodes()) }

// sweepSeconds predicts one call of firstCycle.
func (t task[W]) sweepSeconds(beat int) float64 {
	const mostProbes = 16
	s := newSweep(t.core.CSR())
	probes := 0
	for ; probes < mostProbes && s.work < t.core.Arcs(); probes++ {
		s.firstCycle(t.core.Leaders[int64(probes)*int64(len(t.core.Leaders))/mostProbes], beat)
	}
	return secondsPerSweep + secondsPerArc*float64(s.work)/float64(probes)
}

// likelyHops returns the length that the sweeps will soon have to beat.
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
