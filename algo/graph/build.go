package graph

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Limits of a [Graph].
const (
	MaxNodes = math.MaxInt32 - 1
	MaxArcs  = math.MaxUint32

	// These leave room to add several path lengths below [Infinity].
	maxIntegerPath = 1 << 60
	maxRealPath    = 1e300
)

// ErrWeightsTooLarge means that the length of some path might not fit its type.
var ErrWeightsTooLarge = errors.New("the weights are too large to add up safely")

// Edges lists a graph's edges in any order. Edge i joins Tails[i] to Heads[i].
type Edges[W Length] struct {
	Nodes        int
	Directed     bool
	Tails, Heads []int32
	// Weights is nil for a graph whose distances are hops.
	Weights []W
}

// Dropped counts the edges that [Build] left out to make the graph simple.
type Dropped struct {
	SelfLoops, Parallel int64
}

// Build makes a simple graph: it drops self-loops and keeps the shortest of
// parallel edges. The result does not depend on the order of the edges.
func Build[W Length](edges Edges[W]) (*Graph[W], Dropped, error) {
	if err := edges.validate(); err != nil {
		return nil, Dropped{}, err
	}
	g, selfLoops := edges.groupByTail()
	g.sortArcs()
	g.collapseParallel()
	if g.pathBound > pathLimit[W]() {
		return nil, Dropped{}, fmt.Errorf("%w: a path may reach %.3g and the limit is %.3g",
			ErrWeightsTooLarge, g.pathBound, pathLimit[W]())
	}
	return g, Dropped{selfLoops, int64(len(edges.Tails)) - selfLoops - g.Edges()}, nil
}

func pathLimit[W Length]() float64 {
	if IsReal[W]() {
		return maxRealPath
	}
	return maxIntegerPath
}

func (e Edges[W]) validate() error {
	arcs := int64(len(e.Tails))
	if !e.Directed {
		arcs *= 2
	}
	switch {
	case e.Nodes < 0 || e.Nodes > MaxNodes:
		return fmt.Errorf("a graph has 0 to %d nodes, not %d", MaxNodes, e.Nodes)
	case arcs > MaxArcs:
		return fmt.Errorf("a graph has at most %d arcs, not %d", int64(MaxArcs), arcs)
	case len(e.Heads) != len(e.Tails) || e.Weights != nil && len(e.Weights) != len(e.Tails):
		return fmt.Errorf("%d tails, %d heads and %d weights do not pair up",
			len(e.Tails), len(e.Heads), len(e.Weights))
	}
	for i, tail := range e.Tails {
		if head := e.Heads[i]; min(tail, head) < 0 || int(max(tail, head)) >= e.Nodes {
			return fmt.Errorf("edge %d joins %d and %d, outside the %d nodes", i, tail, head, e.Nodes)
		}
	}
	for i, weight := range e.Weights {
		if weight < 0 || math.IsNaN(float64(weight)) || math.IsInf(float64(weight), 0) {
			return fmt.Errorf("edge %d has weight %v; weights are finite and not negative", i, weight)
		}
	}
	return nil
}

// groupByTail returns the arcs, unsorted and with parallel ones kept.
func (e Edges[W]) groupByTail() (g *Graph[W], selfLoops int64) {
	offsets := make([]uint32, e.Nodes+1)
	for i, tail := range e.Tails {
		if tail == e.Heads[i] {
			selfLoops++
			continue
		}
		offsets[tail+1]++
		if !e.Directed {
			offsets[e.Heads[i]+1]++
		}
	}
	g, next := allocate[W](offsets, e.Directed, e.Weights != nil)
	place := func(owner, other int32, edge int) {
		g.heads[next[owner]] = other
		if e.Weights != nil {
			g.weights[next[owner]] = max(e.Weights[edge], 0) // -0.0 becomes 0
		}
		next[owner]++
	}
	for i, tail := range e.Tails {
		if head := e.Heads[i]; tail != head {
			place(tail, head, i)
			if !e.Directed {
				place(head, tail, i)
			}
		}
	}
	return g, selfLoops
}

// allocate turns degrees, stored one place up, into the offsets of an unfilled
// graph. It also returns each node's first free slot.
func allocate[W Length](degrees []uint32, directed, weighted bool) (g *Graph[W], next []uint32) {
	nodes := len(degrees) - 1
	next = make([]uint32, nodes)
	for node := range nodes {
		next[node] = degrees[node]
		degrees[node+1] += degrees[node]
	}
	g = &Graph[W]{Topology: Topology{degrees, make([]int32, degrees[nodes]), directed}}
	if weighted {
		g.weights = make([]W, degrees[nodes])
	}
	return g, next
}

// sortArcs sorts each node's arcs in place, which brings parallel ones together.
func (g *Graph[W]) sortArcs() {
	var order []uint64 // a head, then its place among the node's arcs
	var unsorted []W
	for node := range int32(g.Nodes()) {
		heads, weights := g.Neighbors(node), g.Weights(node)
		if weights == nil {
			slices.Sort(heads)
			continue
		}
		order, unsorted = order[:0], append(unsorted[:0], weights...)
		for i, head := range heads {
			order = append(order, uint64(head)<<32|uint64(i))
		}
		slices.Sort(order)
		for i, arc := range order {
			heads[i], weights[i] = int32(arc>>32), unsorted[uint32(arc)]
		}
	}
}

// collapseParallel keeps the lightest of equal neighbouring arcs.
func (g *Graph[W]) collapseParallel() {
	var kept, begin uint32
	for node := range g.Nodes() {
		first, end := kept, g.offsets[node+1]
		for arc := begin; arc < end; arc++ {
			if kept > first && g.heads[kept-1] == g.heads[arc] {
				if g.weights != nil {
					g.weights[kept-1] = min(g.weights[kept-1], g.weights[arc])
				}
				continue
			}
			g.heads[kept] = g.heads[arc]
			if g.weights != nil {
				g.weights[kept] = g.weights[arc]
			}
			kept++
		}
		begin, g.offsets[node+1] = end, kept
	}
	g.heads = g.heads[:kept]
	if g.weights != nil {
		g.weights = g.weights[:kept]
	}
	g.boundPaths()
}

// boundPaths uses that a simple path or cycle leaves each node at most once.
func (g *Graph[W]) boundPaths() {
	if g.weights == nil {
		g.pathBound = float64(g.Nodes())
		return
	}
	g.pathBound = 0
	for node := range int32(g.Nodes()) {
		var heaviest W
		for _, weight := range g.Weights(node) {
			heaviest = max(heaviest, weight)
		}
		g.pathBound += float64(heaviest)
	}
}
