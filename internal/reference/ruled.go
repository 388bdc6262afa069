package reference

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"
	"sync"

	"github.com/graphdist/graphdist/algo/graph"
)

// Ruled is a graph with its self-loops and parallel edges, and the rules of its cycles.
type Ruled[W graph.Length] struct {
	graph.Edges[W]
	// MinEdges is the least number of edges in a cycle.
	MinEdges int
	// Times, if not nil, must not fall along a cycle, nor rise by more than a Window.
	Times  []int64
	Window *int64
	// NoThrough lists, in rising order, the nodes that lie on no cycle but their own.
	NoThrough []int32
}

func (r *Ruled[W]) weight(edge int32) W {
	if r.Weights == nil {
		return 1
	}
	return r.Weights[edge]
}

func (r *Ruled[W]) time(edge int32) int64 {
	if r.Times == nil {
		return 0
	}
	return r.Times[edge]
}

// isInWindow takes two times in order.
func (r *Ruled[W]) isInWindow(first, last int64) bool {
	return r.Window == nil || uint64(last-first) <= uint64(*r.Window)
}

func (r *Ruled[W]) isClosed(node int32) bool {
	_, found := slices.BinarySearch(r.NoThrough, node)
	return found
}

func (r *Ruled[W]) otherEnd(edge, node int32) int32 { return r.Tails[edge] ^ r.Heads[edge] ^ node }

// CycleLength adds up the edges of a cycle, of which edges[i] leaves nodes[i]. It fails
// unless the cycle is simple and follows the rules. The owner is the node whose cycle it is.
func (r *Ruled[W]) CycleLength(owner int32, nodes, edges []int32) (length W, err error) {
	isDistinct := func(list []int32) bool { return len(slices.Compact(slices.Sorted(slices.Values(list)))) == len(list) }
	switch {
	case len(edges) != len(nodes) || len(edges) < r.MinEdges:
		return 0, fmt.Errorf("it has %d nodes and %d edges", len(nodes), len(edges))
	case !isDistinct(nodes) || !isDistinct(edges):
		return 0, errors.New("it has a node or an edge twice")
	case !slices.Contains(nodes, owner):
		return 0, errors.New("it misses its own node")
	}
	for i, edge := range edges {
		from, to, tail, head := nodes[i], nodes[(i+1)%len(nodes)], r.Tails[edge], r.Heads[edge]
		switch {
		case (tail != from || head != to) && (r.Directed || tail != to || head != from):
			return 0, fmt.Errorf("edge %d does not lead from node %d to node %d", edge, from, to)
		case from != owner && r.isClosed(from):
			return 0, fmt.Errorf("it crosses node %d", from)
		case i > 0 && (r.time(edge) < r.time(edges[i-1]) || !r.isInWindow(r.time(edges[0]), r.time(edge))):
			return 0, fmt.Errorf("edge %d is too early or too late", edge)
		}
		length += r.weight(edge)
	}
	return length, nil
}

// RuledIndex lists the edges at each node of a [Ruled] graph.
type RuledIndex[W graph.Length] struct {
	*Ruled[W]
	leaving, entering *incidence
}

// incidence has a list of edges for each node, which is sorted by time when it is first used.
type incidence struct {
	starts []uint32
	edges  []int32
	sorted []sync.Once
}

// IndexBytes is the memory of [Ruled.Index].
func (r *Ruled[W]) IndexBytes() int64 { return 8*int64(len(r.Tails)) + 40*int64(r.Nodes) }

// Index prepares the graph for searches.
func (r *Ruled[W]) Index() *RuledIndex[W] {
	index := &RuledIndex[W]{Ruled: r}
	if !r.Directed {
		index.leaving = newIncidence(r.Nodes, r.Tails, r.Heads)
		index.entering = index.leaving
		return index
	}
	var both sync.WaitGroup
	both.Go(func() { index.leaving = newIncidence(r.Nodes, r.Tails) })
	index.entering = newIncidence(r.Nodes, r.Heads)
	both.Wait()
	return index
}

func newIncidence(nodes int, ends ...[]int32) *incidence {
	lists := &incidence{starts: make([]uint32, nodes+1), edges: make([]int32, len(ends)*len(ends[0])), sorted: make([]sync.Once, nodes)}
	for _, end := range ends {
		for _, node := range end {
			lists.starts[node]++
		}
	}
	for node := range nodes {
		lists.starts[node+1] += lists.starts[node]
	}
	for _, end := range ends {
		for edge, node := range end {
			lists.starts[node]--
			lists.edges[lists.starts[node]] = int32(edge)
		}
	}
	return lists
}

func (l *incidence) degree(node int32) int64 { return int64(l.starts[node+1] - l.starts[node]) }

// at returns a node's edges, by time.
func (x *RuledIndex[W]) at(lists *incidence, node int32) []int32 {
	edges := lists.edges[lists.starts[node]:lists.starts[node+1]]
	if x.Times != nil {
		lists.sorted[node].Do(func() {
			slices.SortFunc(edges, func(a, b int32) int { return cmp.Compare(x.Times[a], x.Times[b]) })
		})
	}
	return edges
}

// during returns those of a node's edges that are neither before first nor too late.
func (x *RuledIndex[W]) during(lists *incidence, node int32, first int64, isTooLate func(time int64) bool) []int32 {
	edges := x.at(lists, node)
	if x.Times == nil {
		return edges
	}
	edges = edges[sort.Search(len(edges), func(i int) bool { return x.Times[edges[i]] >= first }):]
	return edges[:sort.Search(len(edges), func(i int) bool { return isTooLate(x.Times[edges[i]]) })]
}
