package load

import (
	"slices"

	"github.com/graphdist/graphdist/internal/storage"
)

// nodeReader receives the node list of a graph.
type nodeReader struct {
	scan
	keys *keySet
	held heldRows
	// edgeKeys counts the keys in the table that the edge list brought.
	edgeKeys int
}

// Begin chooses the key column.
func (r *nodeReader) Begin(header storage.Header) ([]int, error) {
	if len(header.Columns) == 0 {
		return nil, nil
	}
	wanted, err := newChooser(header).nodeKey(r.opts)
	if err != nil {
		return nil, err
	}
	r.want(header, wanted)
	r.keys.addColumn(r.columns[0].Field)
	return wanted, nil
}

// Row adds a node.
func (r *nodeReader) Row(row int64, values []storage.Value) error {
	if ok, err := r.admit(row, values); !ok {
		return err
	}
	if !r.keys.hasWords && r.nullWordIn(values) >= 0 {
		r.held.hold(row, values)
		return nil
	}
	return r.add(row, values)
}

func (r *nodeReader) add(_ int64, values []storage.Value) error {
	if !r.keys.hasWords {
		ungroupKey(&values[0], &r.columns[0])
	}
	if r.columns[0].Untyped && values[0].Kind == storage.TextValue && r.isAnEdgesKey(values[0].Text) {
		return nil
	}
	r.keys.add(&values[0], &r.columns[0], &r.keys.unused)
	return nil
}

// isAnEdgesKey reports whether the edge list has this key in another spelling.
func (r *nodeReader) isAnEdgesKey(text []byte) bool {
	return slices.ContainsFunc(lookalikes(text), func(other []byte) bool {
		id, found := r.keys.others.wait().find(textKey(other))
		return found && int(id) < r.edgeKeys
	})
}
