package capacity

import (
	"cmp"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// path is a walk without its loops.
type path[W graph.Length] struct {
	level  int32
	length W
	// nodes runs from the end back to the root.
	nodes []int32
}

// tracer turns walks into simple paths. Rounding can hide a short loop inside a walk,
// and cutting the loop out makes the path neither longer nor narrower.
type tracer[W graph.Length] struct {
	network matrix[W]
	// edges is the path so far. For each node on it, after holds the number of edges
	// up to that node.
	edges []*walk[W]
	after []int32
	root  int32
}

func newTracer[W graph.Length](network matrix[W]) *tracer[W] {
	return &tracer[W]{network: network, after: make([]int32, len(network))}
}

// trace returns the paths of walks from root, widest first.
func (t *tracer[W]) trace(root int32, walks []walk[W]) []path[W] {
	t.root = root
	paths := make([]path[W], len(walks))
	for i := range walks {
		t.follow(&walks[i])
		paths[i] = t.measure()
		t.cutTo(0)
	}
	slices.SortStableFunc(paths, func(a, b path[W]) int {
		return cmp.Or(cmp.Compare(a.level, b.level), cmp.Compare(a.length, b.length))
	})
	return paths
}

func (t *tracer[W]) follow(w *walk[W]) {
	switch {
	case w.first != nil:
		t.follow(w.first)
		t.follow(w.second)
	case w.end == t.root || t.after[w.end] > 0:
		t.cutTo(t.after[w.end])
	default:
		t.edges = append(t.edges, w)
		t.after[w.end] = int32(len(t.edges))
	}
}

// measure returns the current path with its level and length. Among parallel edges it
// takes the shortest that the path's level allows, so that the path's nodes and limit
// alone determine its length.
func (t *tracer[W]) measure() path[W] {
	p := path[W]{nodes: make([]int32, len(t.edges)+1)}
	for _, edge := range t.edges {
		p.level = max(p.level, edge.level)
	}
	tail := t.root
	p.nodes[len(t.edges)] = tail
	for i, edge := range t.edges {
		length := edge.length
		for _, parallel := range t.network.cell(tail, edge.end) {
			if parallel.level <= p.level {
				length = parallel.length
			}
		}
		tail = edge.end
		p.nodes[len(t.edges)-1-i], p.length = tail, p.length+length
	}
	return p
}

func (t *tracer[W]) cutTo(edges int32) {
	for _, edge := range t.edges[edges:] {
		t.after[edge.end] = 0
	}
	t.edges = t.edges[:edges]
}
