// Package hitting splits an undirected graph by degree. Nodes whose degree is at
// least a threshold are heavy, and the others light. A small hitting set has a
// member next to every heavy node, and the light nodes have few edges.
package hitting

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Light is the pivot of a node whose degree is below the threshold.
const Light int32 = -1

// Set is a hitting set for the neighbourhoods of the heavy nodes: those whose
// degree is at least a threshold.
type Set struct {
	// Nodes are in the order of their choice.
	Nodes []int32
	// Pivot gives each heavy node a member that is the node itself or next to it.
	Pivot []int32
}

// Greedy takes, again and again, the node that covers most of the heavy nodes
// that are left. For a threshold d that gives at most n·(1 + ln n)/(d + 1)
// members (Aingworth, Chekuri, Indyk and Motwani), in O(n + m) time.
func Greedy(ctx context.Context, t *graph.Topology, threshold int) (Set, error) {
	set := Set{Pivot: make([]int32, t.Nodes())}
	for node := range int32(t.Nodes()) {
		set.Pivot[node] = Light
		if t.Degree(node) >= threshold {
			set.Pivot[node] = uncovered
		}
	}
	err := set.complete(ctx, t, initialGains(t, threshold))
	return set, err
}

// uncovered is the pivot of a heavy node that has none yet.
const uncovered = Light - 1

// complete adds members until every heavy node is covered. A node's gain is the
// number of uncovered nodes that it would cover.
func (s *Set) complete(ctx context.Context, t *graph.Topology, gains []int32) error {
	left := 0
	for _, pivot := range s.Pivot {
		if pivot == uncovered {
			left++
		}
	}
	cover := func(node, pivot int32) {
		if s.Pivot[node] == uncovered {
			s.Pivot[node] = pivot
			left--
			addGain(gains, t, node, -1)
		}
	}
	for queue := newBucketQueue(gains); left > 0; {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		best := queue.popBest()
		s.Nodes = append(s.Nodes, best)
		cover(best, best)
		for _, node := range t.Neighbors(best) {
			cover(node, best)
		}
	}
	return nil
}

// initialGains counts the heavy nodes in each closed neighbourhood. It reads the
// arcs of the heavy nodes or those of the light ones, whichever are fewer.
func initialGains(t *graph.Topology, threshold int) []int32 {
	gains := make([]int32, t.Nodes())
	fromLight := 2*LightArcs(t, threshold) < t.Arcs()
	for node := range int32(t.Nodes()) {
		heavy := t.Degree(node) >= threshold
		if fromLight {
			gains[node] += int32(t.Degree(node)) + 1
		}
		if fromLight && !heavy {
			addGain(gains, t, node, -1)
		} else if !fromLight && heavy {
			addGain(gains, t, node, 1)
		}
	}
	return gains
}

// addGain adds change to the gains of a node and its neighbours.
func addGain(gains []int32, t *graph.Topology, node, change int32) {
	gains[node] += change
	for _, neighbor := range t.Neighbors(node) {
		gains[neighbor] += change
	}
}

// ExpectedSize predicts the size of the [Greedy] set in O(n) time. Each heavy node
// picks the one of highest degree among its first few neighbours. The picked nodes
// form a hitting set, which is about twice as large as the greedy one.
func ExpectedSize(t *graph.Topology, threshold int) int {
	const sampledArcs = 4
	named, count := make([]bool, t.Nodes()), 0
	for node := range int32(t.Nodes()) {
		if t.Degree(node) < max(threshold, 1) {
			continue
		}
		sample := t.Neighbors(node)[:min(t.Degree(node), sampledArcs)]
		largest := slices.MaxFunc(sample, func(a, b int32) int { return t.Degree(a) - t.Degree(b) })
		if !named[largest] {
			named[largest] = true
			count++
		}
	}
	return (count + 1) / 2
}
