package neo4j

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/internal/fault"
)

// nodeTable holds the keys of a set of nodes, so that relationships can travel
// as pairs of internal ids, which cost the server no property reads.
type nodeTable struct {
	set    nodeSet
	ids    []int64
	keys   []any
	places placeIndex
	// admitted marks the nodes whose keys are valid and in taken.
	admitted []bool
	taken    map[any]struct{}
}

func readNodeTable(ctx context.Context, tx *transaction, set nodeSet) (*nodeTable, error) {
	t := &nodeTable{set: set}
	err := set.scan(ctx, tx, "true", set.keyOf("n"), func(id int64, key any) error {
		t.ids, t.keys = append(t.ids, id), append(t.keys, key)
		return nil
	})
	if err != nil {
		return nil, err
	}
	t.places = newPlaceIndex(t.ids)
	t.admitted = make([]bool, len(t.ids))
	t.taken = make(map[any]struct{}, len(t.ids))
	if set.Label == "" { // then a node is in the graph only if a relationship reaches it
		return t, nil
	}
	for place := range t.ids {
		if err := t.admit(int32(place)); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// admit lets a node into the graph, unless its key is unfit or another's. A
// missing key is for the receiver to refuse or skip.
func (t *nodeTable) admit(place int32) error {
	if t.admitted[place] || t.keys[place] == nil || t.set.Key == "" {
		return nil
	}
	key := canonical(t.keys[place])
	if key == nil {
		return t.set.badKeyError(t.keys[place])
	}
	if _, isTaken := t.taken[key]; isTaken {
		return t.set.sharedKeyError(t.keys[place])
	}
	if _, isReal := t.keys[place].(float64); isReal {
		t.keys[place] = key
	}
	t.admitted[place], t.taken[key] = true, struct{}{}
	return nil
}

// blameMissingKey adds to a receiver's refusal of a row which node lacks its key, if one does.
func (t *nodeTable) blameMissingKey(refusal error, places ...int32) error {
	for _, place := range places {
		if t.keys[place] == nil && errors.Is(refusal, fault.ErrInput) {
			return fmt.Errorf("the node with id(n) = %d has no property %s: %w", t.ids[place], quote(t.set.Key), refusal)
		}
	}
	return refusal
}

// placeIndex finds an id's place in a list. Ids are mostly close together, and
// then an array does it several times faster than a map.
type placeIndex struct {
	first int64
	// dense holds each place plus one.
	dense  []int32
	sparse map[int64]int32
}

func newPlaceIndex(ids []int64) (x placeIndex) {
	const widestSpread = 8
	if len(ids) == 0 {
		return x
	}
	x.first = slices.Min(ids)
	if span := slices.Max(ids) - x.first; span < widestSpread*int64(len(ids)) {
		x.dense = make([]int32, span+1)
		for place, id := range ids {
			x.dense[id-x.first] = int32(place) + 1
		}
		return x
	}
	x.sparse = make(map[int64]int32, len(ids))
	for place, id := range ids {
		x.sparse[id] = int32(place)
	}
	return x
}

func (x *placeIndex) find(id int64) (place int32, found bool) {
	if offset := uint64(id - x.first); offset < uint64(len(x.dense)) {
		return x.dense[offset] - 1, x.dense[offset] > 0
	}
	place, found = x.sparse[id]
	return place, found
}
