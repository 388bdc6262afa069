package apsp

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/kernel"
)

// ballRoutes describes the routes that lead through the ball of their start, along
// at most one edge, and through the ball of their end. Clusters are the inverse of
// balls: a node's cluster lists the nodes in whose balls it lies.
type ballRoutes[W graph.Length] struct {
	graph           *graph.Graph[W]
	balls, clusters [][]bunch.Member[W]
}

// newBallRouter returns a function that lowers a row to the lengths of those routes
// from the given starts. A start's Key is added to the length of its routes. Only
// one goroutine may use the function.
func newBallRouter[T kernel.Cell, W graph.Length](c ballRoutes[W]) func(row []T, starts []bunch.Member[W]) {
	inside, across := newLeastLengths[W](c.graph.Nodes()), newLeastLengths[W](c.graph.Nodes())
	return func(row []T, starts []bunch.Member[W]) {
		for _, start := range starts {
			for _, member := range c.balls[start.Node] {
				inside.relax(member.Node, start.Key+member.Key)
			}
		}
		inside.drain(func(node int32, length W) {
			across.relax(node, length)
			weights := c.graph.Weights(node)
			for i, neighbor := range c.graph.Neighbors(node) {
				if weights == nil {
					across.relax(neighbor, length+1)
				} else {
					across.relax(neighbor, length+weights[i])
				}
			}
		})
		across.drain(func(node int32, length W) {
			for _, end := range c.clusters[node] {
				lower(&row[end.Node], length+end.Key)
			}
		})
	}
}

// leastLengths keeps the least length seen for each of a few nodes.
type leastLengths[W graph.Length] struct {
	lengths []W
	nodes   []int32
}

func newLeastLengths[W graph.Length](nodes int) *leastLengths[W] {
	return &leastLengths[W]{lengths: slices.Repeat([]W{graph.Infinity[W]()}, nodes)}
}

func (l *leastLengths[W]) relax(node int32, length W) {
	if known := l.lengths[node]; length < known {
		if l.lengths[node] = length; known == graph.Infinity[W]() {
			l.nodes = append(l.nodes, node)
		}
	}
}

// drain visits the nodes and forgets them.
func (l *leastLengths[W]) drain(visit func(node int32, length W)) {
	for _, node := range l.nodes {
		visit(node, l.lengths[node])
		l.lengths[node] = graph.Infinity[W]()
	}
	l.nodes = l.nodes[:0]
}
