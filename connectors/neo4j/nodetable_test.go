package neo4j

import (
	"slices"
	"testing"
)

func TestPositionIndex(t *testing.T) {
	for _, ids := range [][]int64{nil, {5}, {9, 3, 4}, {7, 1 << 40, 0}} {
		index := newPositionIndex(ids)
		for _, id := range []int64{0, 2, 3, 4, 5, 7, 9, 10, 1 << 40} {
			want := slices.Index(ids, id)
			if position, found := index.find(id); found != (want >= 0) || found && int(position) != want {
				t.Errorf("in %v, %d is at %d, found: %t", ids, id, position, found)
			}
		}
	}
}
