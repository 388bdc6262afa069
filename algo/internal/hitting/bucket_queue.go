package hitting

// bucketQueue is a priority queue with one bucket for each gain. Gains only fall,
// so it updates lazily: a node is moved to its right bucket only when it is popped
// from a higher one.
type bucketQueue struct {
	gains []int32
	// Each bucket is a linked list, which starts at first[gain] and goes on by
	// next[node].
	first, next []int32
}

const endOfList = -1

func newBucketQueue(gains []int32) *bucketQueue {
	q := &bucketQueue{gains: gains, next: make([]int32, len(gains))}
	for node := int32(len(gains)) - 1; node >= 0; node-- {
		for int(gains[node]) >= len(q.first) {
			q.first = append(q.first, endOfList)
		}
		q.insert(node)
	}
	return q
}

func (q *bucketQueue) insert(node int32) {
	list := &q.first[q.gains[node]]
	q.next[node], *list = *list, node
}

func (q *bucketQueue) popBest() int32 {
	for {
		top := len(q.first) - 1
		node := q.first[top]
		if node == endOfList {
			q.first = q.first[:top]
			continue
		}
		q.first[top] = q.next[node]
		if int(q.gains[node]) == top {
			return node
		}
		q.insert(node)
	}
}
