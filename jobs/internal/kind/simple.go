package kind

import (
	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/memory"
	"github.com/graphdist/graphdist/jobs/internal/spec"
	"github.com/graphdist/graphdist/jobs/internal/through"
)

// Simple is what the workloads on a simple graph share. One that embeds it only
// has to add its Result and its Strategies. Its Nodes counts the listed nodes, and
// the higher ones of G are via nodes.
type Simple[W graph.Length] struct {
	ByNode
	Spec spec.Spec
	G    *graph.Graph[W]
	Keys *storage.Keys
	// Split wraps the methods for distances. It is nil if paths may cross every node.
	Split *through.Split[W]

	info GraphInfo
}

// NewSimple builds the graph, without self-loops and parallel edges.
func NewSimple[W graph.Length](in Input[W]) (Simple[W], error) {
	g, dropped, err := graph.Build(in.Edges)
	if err != nil {
		return Simple[W]{}, err
	}
	spec.AddGraph(in.Fingerprint, g)
	info := GraphInfo{Shape: algo.ShapeOf(g), Edges: g.Edges(), Dropped: dropped, Fingerprint: in.Fingerprint.String()}
	return Simple[W]{ByNode: ByNode{in.Listed}, Spec: in.Spec, G: g, Keys: in.Keys, info: info}, nil
}

// NewForDistances is [NewSimple] for a job that asks only for paths between nodes. To such
// a job, a directed graph whose arcs all have equal twins is undirected.
func NewForDistances[W graph.Length](in Input[W]) (Simple[W], error) {
	s, err := NewSimple(in)
	if err != nil {
		return s, err
	}
	if undirected, symmetric := s.G.AsUndirected(); symmetric {
		s.G, s.info.Shape, s.info.TwinArcs = undirected, algo.ShapeOf(undirected), in.Edges.Directed
	}
	s.Split, err = through.NewSplit(s.G, in.NoThrough)
	s.info.IsSplit = s.Split != nil
	return s, err
}

// NewForCycles is [NewSimple] for a job whose values are lengths of cycles, with [NewRoutes].
func NewForCycles[W graph.Length](in Input[W], withEdges bool) (Simple[W], *Routes, error) {
	s, err := NewSimple(in)
	if err != nil {
		return s, nil, err
	}
	s.info.FewestHops = PlainMinEdges(in.Edges.Directed)
	routes, err := NewRoutes(in, s.G, withEdges)
	return s, routes, err
}

// PlainMinEdges returns the least number of edges in a cycle of a simple graph.
func PlainMinEdges(directed bool) int {
	if directed {
		return 2
	}
	return 3
}

// Graph describes the graph.
func (s *Simple[W]) Graph() GraphInfo { return s.info }

// Network is what the check's reference searches run on.
func (s *Simple[W]) Network() *reference.Network[W] {
	return reference.NetworkOf(s.G).NoThrough(s.Split.Nodes())
}

// Resident counts the graph and its keys.
func (s *Simple[W]) Resident() int64 {
	bytes := s.G.Bytes() + s.Split.Bytes() + memory.OfKeys(s.Keys)
	if s.G.Directed() {
		return bytes + s.G.Bytes() // most methods reverse the graph
	}
	return bytes
}
