package load

import (
	"slices"

	"github.com/graphdist/graphdist/internal/storage"
)

// nodeReader receives the node list of a graph.
type nodeReader struct {
	scan
	keys     *keySet
	deferred deferredRows
	// edgeKeys is the number of hashed keys that came from the edge list. They have the
	// lowest ids.
	edgeKeys int
}

// Begin chooses the key column.
func (r *nodeReader) Begin(header storage.Header) ([]int, error) {
	if len(header.Columns) == 0 {
		return nil, nil
	}
	wanted, err := newColumnFinder(header).nodeKey(r.opts)
	if err != nil {
		return nil, err
	}
	r.setColumns(header, wanted)
	r.keys.addColumn(r.columns[0].Field)
	return wanted, nil
}

// Row adds a node.
func (r *nodeReader) Row(row int64, values []storage.Value) error {
	if ok, err := r.checkKeys(row, values); !ok {
		return err
	}
	if !r.keys.hasNonInteger && r.findNullMarker(values) >= 0 {
		r.deferred.add(row, values)
		return nil
	}
	return r.add(row, values)
}

func (r *nodeReader) add(_ int64, values []storage.Value) error {
	if !r.keys.hasNonInteger {
		ungroupKey(&values[0], &r.columns[0])
	}
	if r.columns[0].Untyped && values[0].Kind == storage.TextValue && r.isInEdgeList(values[0].Text) {
		return nil
	}
	r.keys.add(&values[0], &r.columns[0], &r.keys.discard)
	return nil
}

// isInEdgeList reports whether the edge list has this key in another spelling.
func (r *nodeReader) isInEdgeList(text []byte) bool {
	return slices.ContainsFunc(equivalentSpellings(text), func(other []byte) bool {
		id, found := r.keys.hashed.wait().find(textKey(other))
		return found && int(id) < r.edgeKeys
	})
}
