package neo4j

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/internal/storage"
)

// resultNode is the GraphdistResult node that describes a stored result. Its
// definition always covers whatever part of the result is in the database, so that all
// of it can be found and removed.
type resultNode struct {
	definition
	// run is the last run to change the result, and whole is set if it finished.
	run   string
	whole bool
	// keys is the number of nodes in the run's graph. items is the number of nodes or
	// relationships that the run left with values. matchedAmong is 0 unless some keys
	// matched no node. Then it is the number of nodes in the database that had a key.
	keys, items, matchedAmong int64
}

// readResultNode returns nil if there is no such result.
func readResultNode(ctx context.Context, tx *transaction, name string) (*resultNode, error) {
	p, err := selectOne[params](ctx, tx, "MATCH (r:GraphdistResult {name: $name}) RETURN properties(r)", params{"name": name})
	if err != nil || p == nil {
		return nil, err
	}
	result := &resultNode{
		definition: definition{
			name:    name,
			job:     field[string](p, "job"),
			layout:  storage.Layout(field[string](p, "layout")),
			form:    form(field[string](p, "form")),
			nodes:   nodeSet{field[string](p, "label"), field[string](p, "key")},
			columns: listOf[string](p["columns"]), realColumns: listOf[string](p["real_columns"]),
			properties: listOf[string](p["properties"]), cutoff: p["cutoff"],
		},
		run: field[string](p, "run"), whole: field[bool](p, "whole"),
		keys: field[int64](p, "keys"), items: field[int64](p, "items"), matchedAmong: field[int64](p, "matched_among"),
	}
	// Check the stored names. They go into statements, and anyone with write access
	// could have edited them.
	for _, stored := range slices.Concat(result.columns, result.properties, []string{result.nodes.Label, result.nodes.Key}) {
		if err := checkName("stored name", stored); err != nil {
			return nil, err
		}
	}
	return result, nil
}

// updateResultNode sets properties of a result's GraphdistResult node.
func updateResultNode(ctx context.Context, tx *transaction, name string, properties params) error {
	return tx.run(ctx, "MATCH (r:GraphdistResult {name: $name}) SET r += $properties", params{"name": name, "properties": properties})
}

// countItems counts the nodes or relationships that hold the result now.
func (d *definition) countItems(ctx context.Context, tx *transaction) (int64, error) {
	switch d.form {
	case asProperties:
		return selectOne[int64](ctx, tx, "MATCH "+d.nodes.pattern("n")+" WHERE "+d.hasValues()+" RETURN count(n)", nil)
	case asRelationships:
		return selectOne[int64](ctx, tx, "MATCH ()-[r:"+quote(d.name)+"]->() RETURN count(r)", nil)
	default:
		return 0, nil
	}
}

// isIntact reports whether the result's nodes and relationships are as its run left
// them, and no node that was missing then has been added since. It only compares
// counts.
func (r *resultNode) isIntact(ctx context.Context, tx *transaction) (bool, error) {
	items, err := r.countItems(ctx, tx)
	if err != nil || items != r.items || r.matchedAmong == 0 {
		return items == r.items, err
	}
	nodes, err := r.nodes.countKeyed(ctx, tx)
	return nodes == r.matchedAmong, err
}
