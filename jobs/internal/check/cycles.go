package check

import (
	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
)

const (
	// cutBytes is the memory of a [reference.Cut] for each node.
	cutBytes = 16
	// valuesPerCutNode is the number of single searches that each node of a cut must save.
	valuesPerCutNode = 10
)

// CycleBytes is the memory of a [NewCycleSampler].
func CycleBytes(nodes int) int64 {
	return ScratchBytes(nodes, reference.CycleSearchBytes+1) + cutBytes*int64(nodes)
}

// NewCycleSampler returns a sampler of the shortest cycles through nodes, up to a length.
func NewCycleSampler[W graph.Length](c *Checker[W], g *graph.Graph[W], horizon W) *Sampler[W, *reference.CycleSearch[W]] {
	network, peeled := reference.NetworkOf(g), reference.Peeled(g)
	var cut *reference.Cut[W]
	if horizon >= graph.Infinity[W]() {
		if cut = reference.NewCut(g, peeled, int(min(c.Budget.Values, int64(g.Nodes()))/valuesPerCutNode)); cut != nil {
			peeled = cut.Peeled
		}
	}
	return NewSampler(c, reference.CycleSearchBytes*int64(g.Nodes()), func() *reference.CycleSearch[W] {
		search := network.NewCycleSearch(peeled, horizon)
		search.Cut = cut
		return search
	})
}

// Cycle makes sure that a cycle is simple, starts at node and has the stated length.
func (c *Checker[W]) Cycle(g *graph.Graph[W], cycle []int32, length W, node int32) error {
	walked, err := reference.CycleLength(g, cycle)
	return c.Walked(cycle, walked, err, length, node)
}

// Walked is [Checker.Cycle] for a cycle that a reference has walked, or has refused with err.
func (c *Checker[W]) Walked(cycle []int32, walked W, err error, length W, node int32) error {
	switch {
	case err != nil:
		return c.Broken([]int32{node}, "the stored cycle is none: %v", err)
	case cycle[0] != node || !algo.Keeps(algo.Exact(), walked, length):
		return c.Broken([]int32{node}, "the stored cycle starts elsewhere, or has length %v and not %v", walked, length)
	}
	return nil
}
