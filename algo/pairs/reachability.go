package pairs

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// reachability tells which pairs a path joins, so that a search that stops at a
// limit need not find out.
type reachability struct {
	graph     *graph.Topology
	component []int32
	// strong numbers a directed graph's strongly connected components so that
	// arcs only lead to equal or lower numbers.
	strong    []int32
	condensed *condensed
}

func newReachability(g *graph.Topology) *reachability {
	r := &reachability{graph: g}
	r.component, _ = g.Components()
	if g.Directed() {
		r.strong = strongComponents(g)
	}
	return r
}

// rulesOut takes constant time. It is exact on an undirected graph, and may
// miss some pairs without a path on a directed one.
func (r *reachability) rulesOut(pair Pair) bool {
	return r.component[pair.Source] != r.component[pair.Target] ||
		r.strong != nil && r.strong[pair.Source] < r.strong[pair.Target]
}

// joins decides a pair that is not ruled out.
func (r *reachability) joins(ctx context.Context, pair Pair) bool {
	if r.strong == nil || r.strong[pair.Source] == r.strong[pair.Target] {
		return true
	}
	if r.condensed == nil {
		r.condensed = condense(r.graph, r.strong)
	}
	return r.condensed.joins(ctx, r.strong[pair.Source], r.strong[pair.Target])
}

// condensed is the acyclic graph of the strongly connected components. Its 64
// busiest nodes serve as beacons, which settle most pairs without a search.
type condensed struct {
	// A bit for each beacon that reaches a node, and for each that it reaches.
	upstream, downstream []uint64
	search               *twoQueues[int64]
}

func condense(g *graph.Topology, strong []int32) *condensed {
	edges := graph.Edges[int64]{Nodes: int(slices.Max(strong)) + 1, Directed: true}
	for node, tail := range strong {
		for _, head := range g.Neighbors(int32(node)) {
			if strong[head] != tail {
				edges.Tails, edges.Heads = append(edges.Tails, tail), append(edges.Heads, strong[head])
			}
		}
	}
	acyclic, _, _ := graph.Build(edges) // cannot fail on a part of a valid graph
	c := &condensed{make([]uint64, edges.Nodes), make([]uint64, edges.Nodes), newTwoQueues(acyclic, graph.Infinity[int64](), nil)}

	traffic := func(node int32) int { return (acyclic.Degree(node) + 1) * (acyclic.Reverse().Degree(node) + 1) }
	busiest := everyNode(edges.Nodes)
	slices.SortFunc(busiest, func(a, b int32) int { return cmp.Compare(traffic(b), traffic(a)) })
	for bit, beacon := range busiest[:min(64, len(busiest)/8)] {
		c.upstream[beacon], c.downstream[beacon] = 1<<bit, 1<<bit
	}
	for low := range int32(edges.Nodes) {
		high := int32(edges.Nodes) - 1 - low
		for _, head := range acyclic.Neighbors(low) {
			c.downstream[low] |= c.downstream[head]
		}
		for _, head := range acyclic.Neighbors(high) {
			c.upstream[head] |= c.upstream[high]
		}
	}
	return c
}

func (c *condensed) joins(ctx context.Context, source, target int32) bool {
	switch {
	case c.downstream[source]&c.upstream[target] != 0:
		return true
	case c.upstream[source]&^c.upstream[target] != 0, c.downstream[target]&^c.downstream[source] != 0:
		return false
	}
	c.search.start(source, false)
	return c.search.distance(ctx, target, 0) < graph.Infinity[int64]()
}

// strongComponents is Tarjan's algorithm, without recursion.
func strongComponents(g *graph.Topology) []int32 {
	type frame struct{ node, arc, entered int32 }
	const unassigned = -1
	strong := slices.Repeat([]int32{unassigned}, g.Nodes())
	// low is the lowest height in waiting that a node is known to reach, or 0 before its visit.
	low := make([]int32, g.Nodes())
	var frames []frame
	var waiting []int32
	var count int32
	enter := func(node int32) {
		waiting = append(waiting, node)
		low[node] = int32(len(waiting))
		frames = append(frames, frame{node, 0, low[node]})
	}
	for root := range int32(g.Nodes()) {
		if low[root] == 0 {
			enter(root)
		}
		for len(frames) > 0 {
			top := &frames[len(frames)-1]
			if heads := g.Neighbors(top.node); int(top.arc) < len(heads) {
				if head := heads[top.arc]; low[head] == 0 {
					enter(head)
				} else if top.arc++; strong[head] == unassigned {
					low[top.node] = min(low[top.node], low[head])
				}
				continue
			}
			if low[top.node] == top.entered {
				for _, member := range waiting[top.entered-1:] {
					strong[member] = count
				}
				waiting, count = waiting[:top.entered-1], count+1
			}
			frames = frames[:len(frames)-1]
		}
	}
	return strong
}

func everyNode(nodes int) []int32 {
	all := make([]int32, nodes)
	for node := range all {
		all[node] = int32(node)
	}
	return all
}
