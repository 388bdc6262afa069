// Package rings finds the shortest cycle through each node under rules that package
// cycles does not have: a least number of edges, edges in time order, and nodes that may
// not be crossed. It takes self-loops and parallel edges, and is always exact.
//
// Of equally short cycles a node gets the first: by the numbers of the nodes, from its own
// on, and then by the edges. So no edge outside two cycles can change which of them wins.
package rings

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Query is a graph, with the rules that a node's cycle must follow. It must not change
// once it has been used.
type Query[W graph.Length] struct {
	graph.Edges[W]
	// MinEdges is 1 if self-loops count, and 2 if a cycle may go to a neighbour and back by
	// another edge. With 3, neither counts. 0 stands for 2 if the graph is directed, and else 3.
	MinEdges int
	// Times, if not nil, has a time for each edge. A node's cycle then starts at that node,
	// and none of its edges is earlier than the one before.
	Times []int64
	// Window, if set, is the most time from a cycle's first edge to its last.
	Window *int64
	// NoThrough lists the nodes that may lie on no cycle but their own.
	NoThrough []int32
	// CompareEdges, if set, orders parallel edges, which it gets by position. Where it sees
	// no difference, the earlier edge comes first, and then the lighter.
	CompareEdges func(a, b int32) int
}

// Cycle is a simple cycle. Its Length is infinite if there is none.
type Cycle[W graph.Length] struct {
	Length W
	// Nodes lists each node once. Edges[i] is the position of the edge that leaves Nodes[i].
	// Both are nil unless the options ask for Paths.
	Nodes, Edges []int32
}

func noCycle[W graph.Length]() Cycle[W] { return Cycle[W]{Length: graph.Infinity[W]()} }

func (q *Query[W]) validate() error {
	switch {
	case q.MinEdges < 0 || q.MinEdges > 3:
		return fmt.Errorf("MinEdges is %d, and must be from 0 to 3", q.MinEdges)
	case q.Times != nil && len(q.Times) != len(q.Tails):
		return fmt.Errorf("%d times do not pair up with %d edges", len(q.Times), len(q.Tails))
	case q.Window != nil && (*q.Window < 0 || q.Times == nil && len(q.Tails) > 0):
		return errors.New("a window needs times, and may not be negative")
	case slices.ContainsFunc(q.NoThrough, func(node int32) bool { return node < 0 || int(node) >= q.Nodes }):
		return fmt.Errorf("NoThrough has a node outside the %d nodes", q.Nodes)
	}
	return nil
}

// CycleBound returns a length that no cycle exceeds. It refuses the edges that [graph.Build] would.
func (q *Query[W]) CycleBound() (float64, error) {
	if len(q.Heads) != len(q.Tails) || q.Weights != nil && len(q.Weights) != len(q.Tails) || len(q.Tails) > math.MaxInt32 {
		return 0, fmt.Errorf("%d tails, %d heads and %d weights do not pair up, or are too many", len(q.Tails), len(q.Heads), len(q.Weights))
	}
	var heaviest, total float64
	for edge, tail := range q.Tails {
		head, weight := q.Heads[edge], float64(q.weight(int32(edge)))
		if min(tail, head) < 0 || int(max(tail, head)) >= q.Nodes || !(weight >= 0) {
			return 0, fmt.Errorf("edge %d joins %d and %d at %v; there are %d nodes, and weights are not negative", edge, tail, head, weight, q.Nodes)
		}
		if total += weight; weight > heaviest {
			heaviest = weight
		}
	}
	const mostInteger, mostReal = 1 << 60, 1e300
	longest := min(total, heaviest*float64(q.Nodes))
	if longest > mostReal || longest > mostInteger && !graph.IsReal[W]() {
		return 0, fmt.Errorf("%w: a cycle may reach %.3g", graph.ErrWeightsTooLarge, longest)
	}
	return longest, nil
}

func (q *Query[W]) minEdges() int {
	if q.Directed {
		return cmp.Or(q.MinEdges, 2)
	}
	return cmp.Or(q.MinEdges, 3)
}

func (q *Query[W]) weight(edge int32) W {
	if q.Weights == nil {
		return 1
	}
	return q.Weights[edge]
}

// compareEdges is a total order. Edges that only their positions tell apart look alike in any result.
func (q *Query[W]) compareEdges(a, b int32) (order int) {
	if q.CompareEdges != nil {
		order = q.CompareEdges(a, b)
	}
	if order == 0 && q.Times != nil {
		order = cmp.Compare(q.Times[a], q.Times[b])
	}
	return cmp.Or(order, cmp.Compare(q.weight(a), q.weight(b)), cmp.Compare(a, b))
}

// compareLightest puts the lighter of two parallel edges first.
func (q *Query[W]) compareLightest(a, b int32) int {
	if order := cmp.Compare(q.weight(a), q.weight(b)); order != 0 {
		return order
	}
	return q.compareEdges(a, b)
}

// compareTied orders equally short cycles of one node.
func (q *Query[W]) compareTied(a, b Cycle[W]) int {
	if order := slices.Compare(a.Nodes, b.Nodes); order != 0 {
		return order
	}
	return slices.CompareFunc(a.Edges, b.Edges, q.compareEdges)
}

// Canonical returns a cycle in the form that is the same whichever of its nodes it was found
// for. That is the first, by nodes and then by edges, of the rotations and reversals that
// follow the edges' directions and keep their times in order.
func (q *Query[W]) Canonical(c Cycle[W]) Cycle[W] {
	if len(c.Nodes) < 2 {
		return c
	}
	first, _ := q.rotated(c)
	if q.Directed {
		return first
	}
	c.Nodes, c.Edges = slices.Clone(c.Nodes), slices.Clone(c.Edges)
	slices.Reverse(c.Nodes[1:])
	slices.Reverse(c.Edges)
	if reversed, isInOrder := q.rotated(c); isInOrder && q.compareTied(reversed, first) < 0 {
		return reversed
	}
	return first
}

// rotated starts a cycle where its times fall or, if they are all equal, at its least node.
// It reports whether they are then in order.
func (q *Query[W]) rotated(c Cycle[W]) (_ Cycle[W], isInOrder bool) {
	start, falls := slices.Index(c.Nodes, slices.Min(c.Nodes)), 0
	for i := 0; q.Times != nil && i < len(c.Edges); i++ {
		if next := (i + 1) % len(c.Edges); q.Times[c.Edges[next]] < q.Times[c.Edges[i]] {
			start, falls = next, falls+1
		}
	}
	c.Nodes, c.Edges = slices.Concat(c.Nodes[start:], c.Nodes[:start]), slices.Concat(c.Edges[start:], c.Edges[:start])
	return c, falls < 2
}
