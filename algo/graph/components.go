package graph

// Components labels each node with its connected component, ignoring
// direction. Components are numbered in the order of their lowest nodes.
func (t *Topology) Components() (labels []int32, count int) {
	// A union-find in which every node points at a lower one.
	labels = make([]int32, t.Nodes())
	for node := range labels {
		labels[node] = int32(node)
	}
	find := func(node int32) int32 {
		for labels[node] != node {
			labels[node] = labels[labels[node]]
			node = labels[node]
		}
		return node
	}
	for tail := range int32(t.Nodes()) {
		root := find(tail)
		for _, head := range t.Neighbors(tail) {
			if head > tail && !t.directed {
				break
			}
			if labels[head] == root {
				continue
			}
			other := find(head)
			labels[max(root, other)] = min(root, other)
			root = min(root, other)
		}
	}
	for node, parent := range labels {
		if int(parent) == node {
			labels[node] = int32(count)
			count++
		} else {
			labels[node] = labels[parent]
		}
	}
	return labels, count
}
