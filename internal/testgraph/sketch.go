// Package testgraph makes seeded graphs for tests and benchmarks.
package testgraph

import (
	"math/rand/v2"

	"github.com/graphdist/graphdist/algo/graph"
)

// Sketch is a graph before it has a direction or weights.
type Sketch struct {
	Nodes        int
	Tails, Heads []int32
}

// Join adds an edge, and any nodes up to its ends.
func (s *Sketch) Join(tail, head int) {
	s.Nodes = max(s.Nodes, tail+1, head+1)
	s.Tails, s.Heads = append(s.Tails, int32(tail)), append(s.Heads, int32(head))
}

// Ear joins two nodes by a new path of the given number of edges.
func (s *Sketch) Ear(from, to, edges int) {
	for range edges - 1 {
		next := max(s.Nodes, from+1, to+1)
		s.Join(from, next)
		from = next
	}
	s.Join(from, to)
}

// Add puts other beside s, unconnected, and returns the number of its first node.
func (s *Sketch) Add(other Sketch) (first int) {
	first = s.Nodes
	s.Nodes += other.Nodes
	for i, tail := range other.Tails {
		s.Join(first+int(tail), first+int(other.Heads[i]))
	}
	return first
}

// Hops builds the sketch without weights.
func (s Sketch) Hops(directed bool) *graph.Graph[int64] { return Build[int64](s, directed, nil) }

// Build builds the sketch, calling weigh, unless it is nil, once for each edge.
func Build[W graph.Length](s Sketch, directed bool, weigh func() W) *graph.Graph[W] {
	edges := graph.Edges[W]{Nodes: s.Nodes, Directed: directed, Tails: s.Tails, Heads: s.Heads}
	if weigh != nil {
		edges.Weights = make([]W, len(s.Tails))
		for i := range edges.Weights {
			edges.Weights[i] = weigh()
		}
	}
	g, _, err := graph.Build(edges)
	if err != nil {
		panic(err)
	}
	return g
}

// Random returns a generator with a fixed seed.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x6772617068)) }
