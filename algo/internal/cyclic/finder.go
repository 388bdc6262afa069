package cyclic

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/graph"
)

// NoBudget lets a search run to its end.
const NoBudget = math.MaxInt64

// heapStepCost is the work of following an arc with a heap, in steps of a
// breadth-first search.
const heapStepCost = 4

// These number the branches of a search. A directed search has just these two. In
// an undirected search, the further branches of the forward side count on from
// forwardBranch.
const (
	backwardBranch int32 = iota
	forwardBranch
)

// Finder finds the shortest cycle through a node by a bidirectional search. Only
// one goroutine may use it.
//
// A cycle leaves the node by one edge and returns by another. So the search has a
// forward and a backward side, and always grows the one that is cheaper. In a
// directed graph the forward side follows the arcs out, and the backward side the
// arcs in.
//
// In an undirected graph each of the node's edges starts a branch, and any two
// branches that meet close a cycle. The backward side is the costliest branch,
// which is therefore seldom expanded. The forward side is all the other branches.
// If it has several, they can close cycles among themselves. To find those in time,
// the forward side then never falls behind the backward side.
type Finder[W graph.Length] struct {
	// Cycle is the cycle that the last search found. It skips the inner nodes of
	// long chains, which [Core.Expand] puts back.
	Cycle []int32
	// Work counts the steps of all searches so far.
	Work int64

	ctx context.Context
	// A search ends when Work passes workLimit, and looks at ctx when Work passes
	// nextCheck.
	workLimit, nextCheck int64

	core    *Core[W]
	hops    hopSearch
	weights weightSearch[W]
}

// Outcome bounds the shortest cycle through a node.
type Outcome[W graph.Length] struct {
	// Length is that of the shortest cycle seen, or infinity.
	Length W
	// LowerBound is a length that no cycle through the node is shorter than.
	LowerBound W
}

// NewFinder returns scratch space for searches of a core. Once ctx ends, a long
// search stops as if it had used up its budget.
func NewFinder[W graph.Length](ctx context.Context, core *Core[W]) *Finder[W] {
	return &Finder[W]{ctx: ctx, core: core}
}

// Search looks for the shortest cycle through one of the core's representatives. It
// ends when LowerBound reaches Length or passes limit, or after about budget steps.
func (f *Finder[W]) Search(node int32, limit W, budget int64) Outcome[W] {
	f.workLimit = f.Work + min(budget, NoBudget-f.Work)
	f.nextCheck = min(f.workLimit, f.Work+stepsPerCheck)
	if f.core.Weighted() {
		return f.searchWeights(node, limit)
	}
	// BFS counts a shortcut as one hop, which can only make a cycle look shorter.
	// So if the shortest cycle that it finds takes no shortcut, that is the answer.
	// Otherwise Dijkstra's search must decide.
	outcome := f.searchHops(node, limit)
	if f.core.takesShortcut(f.Cycle) {
		lowerBound := outcome.LowerBound
		outcome = f.searchWeights(node, limit)
		outcome.LowerBound = max(outcome.LowerBound, lowerBound)
	}
	return outcome
}

// mustStop reports whether the search has used up its budget or its context has
// ended.
func (f *Finder[W]) mustStop() bool { return f.Work > f.nextCheck && !f.mayContinue() }

func (f *Finder[W]) mayContinue() bool {
	if f.Work > f.workLimit || f.ctx.Err() != nil {
		return false
	}
	f.nextCheck = min(f.workLimit, f.Work+stepsPerCheck)
	return true
}
