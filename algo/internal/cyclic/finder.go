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

// The branch of the home side, and of a directed search's away side. The
// branches of an undirected search's away side count on from there.
const (
	backwardBranch int32 = iota
	forwardBranch
)

// Finder finds the shortest cycle through a node, for one goroutine.
//
// A cycle leaves the node by one edge and returns by another, so the search has
// two sides, and always grows the one that is cheaper. In a directed graph they
// are the arcs out and the arcs in. In an undirected one each edge starts a branch,
// and any two branches that meet close a cycle. The home side is the costliest
// branch, which is then seldom expanded, and the away side is all the others. To
// see their cycles in time, an away side with several never falls behind the home side.
type Finder[W graph.Length] struct {
	// Cycle is what the last search found, with long chains cut short: see [Core.Expand].
	Cycle []int32
	// Work counts the steps of all searches so far.
	Work int64

	ctx context.Context
	// A search ends when Work passes deadline, and looks at ctx when it passes pause.
	workLimit, nextCheck int64

	core    *Core[W]
	hops    hopSearch
	weights weightSearch[W]
}

// Outcome bounds the shortest cycle through a node.
type Outcome[W graph.Length] struct {
	// Length is that of the shortest cycle seen, or infinity.
	Length W
	// LowerBound is a length that no cycle through the node is below.
	LowerBound W
}

// NewFinder returns scratch space for searches of a core. Once ctx ends, a long
// search stops as if it had used up its budget.
func NewFinder[W graph.Length](ctx context.Context, core *Core[W]) *Finder[W] {
	return &Finder[W]{ctx: ctx, core: core}
}

// Search looks for the shortest cycle through one of the core's leaders. It ends
// when Floor reaches Length or passes limit, or after about budget steps.
func (f *Finder[W]) Search(node int32, limit W, budget int64) Outcome[W] {
	f.workLimit = f.Work + min(budget, NoBudget-f.Work)
	f.nextCheck = min(f.workLimit, f.Work+stepsPerCheck)
	if f.core.Weighted() {
		return f.searchWeights(node, limit)
	}
	// Counting a shortcut as one hop can only shorten a cycle, so a shortest
	// cycle that takes none stands. Only the others need the heap.
	outcome := f.searchHops(node, limit)
	if f.core.takesShortcut(f.Cycle) {
		lowerBound := outcome.LowerBound
		outcome = f.searchWeights(node, limit)
		outcome.LowerBound = max(outcome.LowerBound, lowerBound)
	}
	return outcome
}

// mustStop reports whether the search must stop.
func (f *Finder[W]) mustStop() bool { return f.Work > f.nextCheck && !f.mayContinue() }

func (f *Finder[W]) mayContinue() bool {
	if f.Work > f.workLimit || f.ctx.Err() != nil {
		return false
	}
	f.nextCheck = min(f.workLimit, f.Work+stepsPerCheck)
	return true
}
