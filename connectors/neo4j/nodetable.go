package neo4j

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/internal/fault"
)

// nodeTable holds the keys of a set of nodes. With it, relationships can be read as
// pairs of internal ids, for which the server need not read any property.
type nodeTable struct {
	set       nodeSet
	ids       []int64
	keys      []any
	positions positionIndex
	// checked marks the nodes whose keys have passed checkKey, and seen holds those
	// keys.
	checked []bool
	seen    map[any]struct{}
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
	t.positions = newPositionIndex(t.ids)
	t.checked = make([]bool, len(t.ids))
	t.seen = make(map[any]struct{}, len(t.ids))
	if set.Label == "" { // A node is then in the graph, and checked, only once a relationship uses it.
		return t, nil
	}
	for position := range t.ids {
		if err := t.checkKey(int32(position)); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// checkKey fails if a node's key has an unusable type, or if another node in the graph
// has the same key. It converts a whole float to an integer. A missing key passes,
// because the receiver decides whether to refuse or skip such a row.
func (t *nodeTable) checkKey(position int32) error {
	if t.checked[position] || t.keys[position] == nil || t.set.Key == "" {
		return nil
	}
	key := canonical(t.keys[position])
	if key == nil {
		return t.set.badKeyError(t.keys[position])
	}
	if _, isSeen := t.seen[key]; isSeen {
		return t.set.sharedKeyError(t.keys[position])
	}
	if _, isReal := t.keys[position].(float64); isReal {
		t.keys[position] = key
	}
	t.checked[position], t.seen[key] = true, struct{}{}
	return nil
}

// explainMissingKey takes the error with which a receiver refused a row. If one of the
// row's nodes has no key, it adds which node that is.
func (t *nodeTable) explainMissingKey(refusal error, positions ...int32) error {
	for _, position := range positions {
		if t.keys[position] == nil && errors.Is(refusal, fault.ErrInput) {
			return fmt.Errorf("the node with id(n) = %d has no property %s: %w", t.ids[position], quote(t.set.Key), refusal)
		}
	}
	return refusal
}

// positionIndex maps an id to its position in a list. Ids are usually close together,
// and then it uses an array, which is several times faster than a map.
type positionIndex struct {
	first int64
	// dense holds, for each id from first on, its position plus one, or 0 if it is
	// absent.
	dense  []int32
	sparse map[int64]int32
}

func newPositionIndex(ids []int64) (x positionIndex) {
	const maxSpanPerID = 8
	if len(ids) == 0 {
		return x
	}
	x.first = slices.Min(ids)
	if span := slices.Max(ids) - x.first; span < maxSpanPerID*int64(len(ids)) {
		x.dense = make([]int32, span+1)
		for position, id := range ids {
			x.dense[id-x.first] = int32(position) + 1
		}
		return x
	}
	x.sparse = make(map[int64]int32, len(ids))
	for position, id := range ids {
		x.sparse[id] = int32(position)
	}
	return x
}

func (x *positionIndex) find(id int64) (position int32, found bool) {
	if offset := uint64(id - x.first); offset < uint64(len(x.dense)) {
		return x.dense[offset] - 1, x.dense[offset] > 0
	}
	position, found = x.sparse[id]
	return position, found
}
