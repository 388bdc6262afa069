package graph

import (
	"errors"
	"fmt"
	"math"
)

const (
	maxNodes = math.MaxInt32 - 1
	maxArcs  = math.MaxUint32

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
// parallel edges. The result does not depend on the order of the edges. It takes
// linear time, and refuses weights that are negative or not finite, more than
// 2³¹−2 nodes, and more than 2³²−1 arcs, of which an undirected edge is two.
func Build[W Length](edges Edges[W]) (*Graph[W], Dropped, error) {
	if err := edges.validate(); err != nil {
		return nil, Dropped{}, err
	}
	arcs, selfLoops := edges.inBuckets()
	g := arcs.simplify(edges.Nodes, edges.Directed)
	g.boundPaths()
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
	case e.Nodes < 0 || e.Nodes > maxNodes:
		return fmt.Errorf("a graph has 0 to %d nodes, not %d", maxNodes, e.Nodes)
	case arcs > maxArcs:
		return fmt.Errorf("a graph has at most %d arcs, not %d", int64(maxArcs), arcs)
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

// boundPaths sets pathBound. A simple path or cycle leaves each node at most once,
// so it is no longer than the sum of each node's heaviest arc.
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
