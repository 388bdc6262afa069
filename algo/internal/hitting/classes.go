package hitting

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// Class is the part of a hitting set that was chosen for one range of degrees.
type Class struct {
	// Below is the degree at which the range ends.
	Below int
	Nodes []int32
}

// Doubling returns falling thresholds, each half of the one before. The last is
// least, and the first is more than half of the highest degree.
func Doubling(t *graph.Topology, least int) []int {
	thresholds := []int{max(least, 1)}
	for node := range int32(t.Nodes()) {
		for 2*thresholds[0] <= t.Degree(node) {
			thresholds = slices.Insert(thresholds, 0, 2*thresholds[0])
		}
	}
	return thresholds
}

// Classes is [Greedy] for each of the falling thresholds in turn, covering only
// the nodes that no earlier class has. So every node of degree from the i-th
// threshold up has its pivot in one of the first i classes.
func Classes(ctx context.Context, t *graph.Topology, thresholds []int) (classes []Class, pivots []int32, err error) {
	set := Set{Pivot: slices.Repeat([]int32{Light}, t.Nodes())}
	// served gives a member for each node that is one or is next to one.
	served, gains := slices.Clone(set.Pivot), make([]int32, t.Nodes())
	below := t.Nodes()
	for _, least := range thresholds {
		for node := range int32(t.Nodes()) {
			if t.Degree(node) < least || set.Pivot[node] != Light {
				continue
			}
			if set.Pivot[node] = served[node]; served[node] == Light {
				set.Pivot[node] = uncovered
				addGain(gains, t, node, 1)
			}
		}
		set.Nodes = nil
		if err := set.complete(ctx, t, gains); err != nil {
			return nil, nil, err
		}
		for _, member := range set.Nodes {
			served[member] = member
			for _, node := range t.Neighbors(member) {
				served[node] = member
			}
		}
		classes, below = append(classes, Class{below, set.Nodes}), least
	}
	return classes, set.Pivot, nil
}
