package neo4j

import (
	"errors"
	"testing"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

func TestAShapeThatWouldLoseValuesIsRefused(t *testing.T) {
	node := storage.Column{Name: "node", Type: storage.NodeColumn, Role: storage.KeyRole}
	rank := storage.Column{Name: "rank", Type: storage.IntColumn, Role: storage.KeyRole}
	value := func(name string) storage.Column { return storage.Column{Name: name, Type: storage.IntColumn} }
	for name, c := range map[string]struct {
		columns []storage.Column
		refused bool
	}{
		"one row for each node":             {[]storage.Column{node, value("items")}, false},
		"several rows for a node":           {[]storage.Column{node, rank, value("length")}, true},
		"several rows for a pair":           {[]storage.Column{node, node, rank, value("length")}, true},
		"several rows for the graph":        {[]storage.Column{rank, value("length")}, true},
		"a name in the result's definition": {[]storage.Column{value("label")}, true},
		"a name in the result's state":      {[]storage.Column{value("items")}, true},
		"the mark of our own relationships": {[]storage.Column{node, node, value(markerProperty)}, true},
	} {
		_, err := define(storage.Result{Name: "r", Layout: storage.RowsLayout, Shape: storage.Shape{Columns: c.columns}})
		if errors.Is(err, fault.ErrInput) != c.refused {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
