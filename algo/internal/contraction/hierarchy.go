// Package contraction builds and searches contraction hierarchies (Geisberger,
// Sanders, Schultes and Delling, "Contraction Hierarchies: Faster and Simpler
// Hierarchical Routing in Road Networks").
//
// Nodes are contracted, that is removed, starting with the least important. Shortcuts
// preserve the distances among the remaining nodes. Every connected pair then has a
// shortest path that first goes only up, to more important nodes, and then only down.
// Where shortcuts would multiply, as among the hubs of a social graph, contraction
// stops. The nodes that are left form the core, which is searched like a plain graph.
package contraction

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// original stands in the via field of an arc that is not a shortcut.
const original = -1

// Hierarchy is a contraction hierarchy. It is read-only, and safe for concurrent use.
// Internally a node is identified by its rank. Rank 0 is the most important, so
// searches stay near the front of the arrays.
type Hierarchy[W graph.Length] struct {
	rankOf, nodeAt []int32
	// up holds the arcs from each node to more important ones, and down the arcs
	// from those to it. A core node lists all its arcs within the core.
	up, down adjacency[W]
	// If symmetric is set, down is up.
	symmetric bool
	core      int32
	// limit is the longest distance that the hierarchy keeps.
	limit W
	// effort is zero if another machine built the hierarchy.
	effort effort
}

// arc is stored at one of its ends, and other is its other end. For a shortcut, via is
// the contracted node that it bypasses.
type arc[W graph.Length] struct {
	other, via int32
	weight     W
}

type adjacency[W graph.Length] struct {
	offsets []int
	arcs    []arc[W]
}

func (a *adjacency[W]) of(rank int32) []arc[W] { return a.arcs[a.offsets[rank]:a.offsets[rank+1]] }

func (a *adjacency[W]) via(rank, other int32) int32 {
	arcs := a.of(rank)
	return arcs[slices.IndexFunc(arcs, func(found arc[W]) bool { return found.other == other })].via
}

// Core returns the number of nodes that were not contracted.
func (h *Hierarchy[W]) Core() int { return int(h.core) }

// Arcs returns the number of arcs, shortcuts included, that a sweep follows.
func (h *Hierarchy[W]) Arcs() int { return len(h.down.arcs) }

// sides returns the arcs that an upward search relaxes, and those that it checks for
// stall-on-demand. An inward search runs against the direction of the graph's arcs.
func (h *Hierarchy[W]) sides(inward bool) (relaxed, stalling *adjacency[W]) {
	if inward {
		return &h.down, &h.up
	}
	return &h.up, &h.down
}

// unpack expands the shortcuts of a walk in the hierarchy, and returns the walk's
// nodes in the original graph. The ranks list the walk from its end to its start, and
// unpack overwrites them.
func (h *Hierarchy[W]) unpack(ranks []int32) []int32 {
	var nodes []int32
	for len(ranks) > 1 {
		last := len(ranks) - 1
		tail, head := ranks[last], ranks[last-1]
		var via int32
		if head < tail {
			via = h.up.via(tail, head)
		} else {
			via = h.down.via(head, tail)
		}
		if via == original {
			nodes, ranks = append(nodes, h.nodeAt[tail]), ranks[:last]
		} else {
			ranks = append(ranks[:last], via, tail)
		}
	}
	return append(nodes, h.nodeAt[ranks[0]])
}

// within returns length, or infinity if it exceeds the limit. The hierarchy lacks the
// shortcuts for longer paths, so such a length may be wrong.
func (h *Hierarchy[W]) within(length W) W {
	if length > h.limit {
		return graph.Infinity[W]()
	}
	return length
}
