package through

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/capacity"
	"github.com/graphdist/graphdist/algo/graph"
)

// Network is a network of capacities with nodes that no path may cross.
type Network[W graph.Length] struct {
	*numbering
	network *capacity.Network[W]
}

// NewNetwork is [capacity.NewNetwork] on split nodes. It returns nil if there are none.
func NewNetwork[W graph.Length](edges graph.Edges[W], limits []float64, nodes []int32) (_ *Network[W], err error) {
	if len(nodes) == 0 {
		return nil, nil
	}
	if !edges.Directed {
		edges.Tails, edges.Heads = slices.Concat(edges.Tails, edges.Heads), slices.Concat(edges.Heads, edges.Tails)
		edges.Weights, limits = append(slices.Clone(edges.Weights), edges.Weights...), append(slices.Clone(limits), limits...)
	}
	n := &Network[W]{numbering: newNumbering(edges.Nodes, nodes)}
	edges.Nodes, edges.Directed = len(n.original), true
	edges.Tails, edges.Heads = n.lists(edges.Tails, edges.Heads, false)
	n.network, _, err = capacity.NewNetwork(edges, limits)
	return n, err
}

// Bytes returns the memory of the numbers, and of the arcs in both directions.
func (n *Network[W]) Bytes() int64 {
	if n == nil {
		return 0
	}
	return 16*int64(len(n.original)) + 2*16*n.network.Edges()
}

// CapacityMethod is a [capacity.Method], or one that searches a split network.
type CapacityMethod[W graph.Length] interface {
	Estimate(context.Context, *capacity.Network[W], capacity.Query, algo.Options) (algo.Cost, int64, error)
	Run(context.Context, *capacity.Network[W], capacity.Query, algo.Options, func(*capacity.Steps[W]) error) error
}

// Capacity wraps a method for distances under limits.
func (n *Network[W]) Capacity(method capacity.Method[W]) CapacityMethod[W] {
	if n == nil {
		return method
	}
	return splitCapacity[W]{n, method}
}

// PathNodes is [capacity.PathNodes].
func (n *Network[W]) PathNodes(ctx context.Context, net *capacity.Network[W], q capacity.Query, opts algo.Options) (int64, error) {
	if n != nil {
		net, q, opts = n.network, splitCapacity[W]{Network: n}.query(q), n.shard(opts)
	}
	return capacity.PathNodes(ctx, net, q, opts)
}

type splitCapacity[W graph.Length] struct {
	*Network[W]
	method capacity.Method[W]
}

func (s splitCapacity[W]) query(q capacity.Query) capacity.Query {
	if len(q.Pairs) > 0 {
		return capacity.Query{Pairs: mapped(q.Pairs, func(p capacity.Pair) capacity.Pair {
			return capacity.Pair{Source: s.start(p.Source), Target: s.end(p.Target)}
		})}
	}
	for _, list := range []*[]int32{&q.Sources, &q.Targets} {
		if len(*list) == 0 { // which stands for all nodes
			*list = slices.Compact(slices.Clone(s.original))
		}
	}
	q.Sources, q.Targets = s.lists(q.Sources, q.Targets, false)
	return q
}

func (s splitCapacity[W]) Estimate(ctx context.Context, _ *capacity.Network[W], q capacity.Query, opts algo.Options) (algo.Cost, int64, error) {
	return s.method.Estimate(ctx, s.network, s.query(q), s.shard(opts))
}

func (s splitCapacity[W]) Run(ctx context.Context, _ *capacity.Network[W], q capacity.Query, opts algo.Options, emit func(*capacity.Steps[W]) error) error {
	var rows []int
	return s.method.Run(ctx, s.network, s.query(q), s.shard(opts), func(found *capacity.Steps[W]) error {
		// A node has no steps to itself.
		if rows = s.appendDistinct(rows[:0], found.Sources, found.Targets); len(rows) == 0 {
			return nil
		}
		return emit(&capacity.Steps[W]{
			Sources: mapped(picked(found.Sources, rows), s.nodeOf), Targets: mapped(picked(found.Targets, rows), s.nodeOf),
			Capacities: picked(found.Capacities, rows), Legs: picked(found.Legs, rows),
			Distances: picked(found.Distances, rows), Paths: s.paths(picked(found.Paths, rows)),
		})
	})
}

// appendDistinct appends the rows whose two copies are of different nodes.
func (n *numbering) appendDistinct(rows []int, sources, targets []int32) []int {
	for row, source := range sources {
		if n.nodeOf(source) != n.nodeOf(targets[row]) {
			rows = append(rows, row)
		}
	}
	return rows
}

// picked returns some rows of a column, or nil if the column is.
func picked[T any](column []T, rows []int) []T {
	if column == nil {
		return nil
	}
	kept := make([]T, len(rows))
	for i, row := range rows {
		kept[i] = column[row]
	}
	return kept
}
