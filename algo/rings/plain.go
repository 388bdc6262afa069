package rings

// Where MinEdges is the only rule, most nodes have the same length as in package cycles, whose
// search keeps one label a node and crosses a chain as one edge. So that search goes first,
// unless the cycles themselves are wanted: it does not break ties by keys.

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/cycles"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// plainSearch is the search of package cycles, with what it keeps from call to call.
type plainSearch[W graph.Length] struct {
	method   cycles.Method[W]
	g        *graph.Graph[W]
	prepared algo.Prepared
	shared   algo.Shared
}

func (n *network[W]) startsPlain(opts algo.Options) bool { return n.plain != nil && !opts.Paths }

// options returns those to call the method with.
func (p *plainSearch[W]) options(opts algo.Options) algo.Options {
	opts.Tolerance, opts.Progress, opts.Prepared = nil, nil, &p.prepared
	if opts.Shard != nil {
		opts.Shard = &algo.Shard{First: opts.Shard.First, End: opts.Shard.End, Shared: &p.shared}
	}
	return opts
}

func simplify[W graph.Length](ctx context.Context, edges graph.Edges[W]) (*graph.Graph[W], error) {
	return parallel.Detach(ctx, int64(len(edges.Tails)), func() (*graph.Graph[W], error) {
		g, _, err := graph.Build(edges)
		return g, err
	})
}

// mayTurnBack reports whether a node's plain cycle, which is no longer than most, may be one
// of two edges that does not count.
func (n *network[W]) mayTurnBack(node int32, most W) bool {
	if !n.Directed || n.minEdges() < 3 {
		return false
	}
	g := n.plain.g
	for i, head := range g.Neighbors(node) {
		length, isMutual := g.Weight(head, node)
		if g.Weighted() {
			length += g.Weights(node)[i]
		} else {
			length++
		}
		if isMutual && length <= n.withRounding(most) {
			return true
		}
	}
	return false
}

// fromPlain returns a node's length, given its length in the simple graph.
func (f *finder[W]) fromPlain(node int32, plain, limit W) Cycle[W] {
	if plain < graph.Infinity[W]() && (f.Weights != nil || plain == 2) && f.mayTurnBack(node, plain) {
		return f.shortest(node, limit)
	}
	other := graph.Infinity[W]()
	if edge, hasLoop := f.loops[node]; hasLoop {
		other = f.weight(edge)
	}
	for at := node; at != none && !f.Directed && f.minEdges() < 3; at = f.nextCopy[at] {
		for i := f.out.offsets[at] + 1; i < f.out.offsets[at+1]; i++ {
			if f.out.arcs[i].head == f.out.arcs[i-1].head {
				other = min(other, f.out.weight(i)+f.out.weight(i-1))
			}
		}
	}
	if other > limit {
		return Cycle[W]{Length: plain}
	}
	return Cycle[W]{Length: min(plain, other)}
}
