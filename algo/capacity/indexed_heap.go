package capacity

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// indexedHeap is a 4-ary min-heap of nodes with decrease-key. An [incrementalDijkstra]
// lowers most keys several times. With search.Heap, which leaves stale entries, it
// would spend a third of its time popping.
type indexedHeap[W graph.Length] struct {
	// keys is infinity from size on, so that every parent has four children.
	keys  []W
	nodes []int32
	size  int
	// positions holds each node's index in the heap plus one, or 0 if it is not in the
	// heap.
	positions []int32
}

func newIndexedHeap[W graph.Length](nodes int) indexedHeap[W] {
	return indexedHeap[W]{
		keys:  slices.Repeat([]W{graph.Infinity[W]()}, nodes+4),
		nodes: make([]int32, nodes), positions: make([]int32, nodes),
	}
}

// lower adds node, or lowers its key.
func (q *indexedHeap[W]) lower(node int32, key W) {
	hole := int(q.positions[node]) - 1
	if hole < 0 {
		hole = q.size
		q.size++
	}
	q.rise(hole, node, key)
}

func (q *indexedHeap[W]) rise(hole int, node int32, key W) {
	keys, nodes, positions := q.keys, q.nodes, q.positions
	for hole > 0 {
		parent := (hole - 1) >> 2
		if keys[parent] <= key {
			break
		}
		keys[hole], nodes[hole], positions[nodes[parent]] = keys[parent], nodes[parent], int32(hole+1)
		hole = parent
	}
	keys[hole], nodes[hole], positions[node] = key, node, int32(hole+1)
}

// pop removes the node with the least key. The hole sinks to a leaf, and each child is
// chosen by arithmetic, because branches on the keys would be mispredicted.
func (q *indexedHeap[W]) pop() int32 {
	keys, nodes, positions := q.keys, q.nodes, q.positions
	q.size--
	size, top := q.size, nodes[0]
	lastKey, last := keys[size], nodes[size]
	keys[size], positions[top] = graph.Infinity[W](), 0
	if size == 0 {
		return top
	}
	hole := 0
	for first := 1; first < size; first = 4*hole + 1 {
		children := (*[4]W)(keys[first:])
		left, right := oneIf(children[1] < children[0]), 2+oneIf(children[3] < children[2])
		least := first + left + (right-left)&-oneIf(children[right&3] < children[left&3])
		keys[hole], nodes[hole], positions[nodes[least]] = keys[least], nodes[least], int32(hole+1)
		hole = least
	}
	q.rise(hole, last, lastKey)
	return top
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
