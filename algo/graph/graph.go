// Package graph holds the read-only graph that every method searches.
//
// Nodes are numbered from 0. Make a [Graph] with [Build]; it is safe for
// concurrent use, and callers must not change the slices that it returns.
package graph

import (
	"math"
	"slices"
	"sync"
)

// Length is the type of weights and distances. Hop counts are int64.
type Length interface{ int64 | float64 }

// Infinity is the distance between nodes that no path joins. Two infinities
// add up without wrapping.
func Infinity[W Length]() W {
	if IsReal[W]() {
		return W(math.Inf(1))
	}
	return 1<<62 - 1
}

// IsReal reports whether W is float64.
func IsReal[W Length]() bool { return W(1)/2 != 0 }

// Topology is a simple graph without its weights, in compressed sparse rows.
// An undirected edge is stored as two arcs.
type Topology struct {
	offsets  []uint32
	heads    []int32
	directed bool
}

// Nodes returns the number of nodes.
func (t *Topology) Nodes() int { return len(t.offsets) - 1 }

// Arcs returns the number of stored arcs.
func (t *Topology) Arcs() int64 { return int64(len(t.heads)) }

// Edges returns the number of edges, counting an undirected one once.
func (t *Topology) Edges() int64 {
	if t.directed {
		return t.Arcs()
	}
	return t.Arcs() / 2
}

// Directed reports whether edges run one way.
func (t *Topology) Directed() bool { return t.directed }

// Degree returns the number of arcs that leave node.
func (t *Topology) Degree(node int32) int { return int(t.offsets[node+1] - t.offsets[node]) }

// Neighbors returns the heads of the arcs that leave node, in rising order.
func (t *Topology) Neighbors(node int32) []int32 {
	return t.heads[t.offsets[node]:t.offsets[node+1]]
}

// CSR returns the raw arrays: the arcs of u are heads[offsets[u]:offsets[u+1]].
func (t *Topology) CSR() (offsets []uint32, heads []int32) { return t.offsets, t.heads }

// Graph is a [Topology] with a non-negative weight on each arc, or with none,
// in which case distances count hops.
type Graph[W Length] struct {
	Topology
	weights   []W
	pathBound float64

	reverseOnce sync.Once
	reverse     *Graph[W]
}

// Weighted reports whether the arcs carry weights.
func (g *Graph[W]) Weighted() bool { return g.weights != nil }

// Weights returns the weights that go with Neighbors(node), or nil if the
// graph has none.
func (g *Graph[W]) Weights(node int32) []W {
	if g.weights == nil {
		return nil
	}
	return g.weights[g.offsets[node]:g.offsets[node+1]]
}

// ArcWeights returns the weights that go with the heads of [Topology.CSR], or
// nil if the graph has none.
func (g *Graph[W]) ArcWeights() []W { return g.weights }

// Weight returns the length of the arc from tail to head, if there is one.
func (g *Graph[W]) Weight(tail, head int32) (W, bool) {
	i, found := slices.BinarySearch(g.Neighbors(tail), head)
	switch {
	case !found:
		return 0, false
	case g.weights == nil:
		return 1, true
	}
	return g.Weights(tail)[i], true
}

// PathBound returns a length that no simple path or cycle exceeds.
func (g *Graph[W]) PathBound() float64 { return g.pathBound }

// Bytes returns the memory that the graph's arrays take.
func (g *Graph[W]) Bytes() int64 {
	return 4*int64(len(g.offsets)) + 4*int64(len(g.heads)) + 8*int64(len(g.weights))
}
