package neo4j

import (
	"context"
	"slices"
	"time"

	"github.com/graphdist/graphdist/internal/storage"
)

// resultNode is the GraphdistResult node that describes a stored result. Its
// definition always covers whatever part of the result is in the database, so that all
// of it can be found and removed.
type resultNode struct {
	definition
	resultState
	// stableFrom is zero in a partial result. readAt is the server's time of reading.
	stableFrom, readAt time.Time
	// stored holds all of the node's properties.
	stored params
}

// resultState is what a run leaves on the result node, beside the definition.
type resultState struct {
	// run is the last run to change the result, and whole is set if it finished.
	run   string
	whole bool
	// keys is the number of nodes in the run's graph. items is the number of nodes or
	// relationships that the run left with values. matchedAmong is 0 unless some keys
	// matched no node. Then it is the number of nodes in the database that had a key.
	keys, items, matchedAmong int64
}

func (s resultState) encodeState() params {
	properties := params{"run": s.run, "whole": s.whole, "keys": s.keys, "items": s.items, "matched_among": nil}
	if s.matchedAmong > 0 {
		properties["matched_among"] = s.matchedAmong
	}
	if !s.whole {
		properties[stableProperty] = nil
	}
	return properties
}

// readResultNode returns nil if there is no such result.
func readResultNode(ctx context.Context, tx *transaction, name string) (*resultNode, error) {
	// The node's other properties are read after stable_from, which vouches for them.
	rows, err := tx.rows(ctx, "MATCH (r:GraphdistResult {name: $name}) WITH r, max(r."+stableProperty+") AS since "+
		"RETURN properties(r), since, datetime()", params{"name": name})
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	p, _ := rows[0][0].(params)
	times := listOf[time.Time](rows[0][1:])
	result := &resultNode{
		definition: definition{
			name:        name,
			job:         field[string](p, "job"),
			layout:      storage.Layout(field[string](p, "layout")),
			form:        form(field[string](p, "form")),
			realColumns: listOf[string](p["real_columns"]),
			properties:  listOf[string](p["properties"]), cutoff: p["cutoff"],
		},
		resultState: resultState{
			run: field[string](p, "run"), whole: field[bool](p, "whole"),
			keys: field[int64](p, "keys"), items: field[int64](p, "items"), matchedAmong: field[int64](p, "matched_among"),
		},
		stableFrom: times[0], readAt: times[1], stored: p,
	}
	result.readColumns(listOf[string](p["columns"]))
	// Check the stored names. They go into statements, and anyone with write access
	// could have edited them.
	if err := checkNames("stored name", slices.Concat(result.columns, result.properties)); err != nil {
		return nil, err
	}
	result.nodes, err = decodeNodeSet(p)
	return result, err
}

// updateResultNode sets properties of a result's GraphdistResult node, and leaves any
// others that it has.
func updateResultNode(ctx context.Context, tx *transaction, name string, properties params) error {
	return tx.run(ctx, "MERGE (r:GraphdistResult {name: $name}) SET r += $properties", params{"name": name, "properties": properties})
}

// countItems counts the nodes or relationships that hold the result now.
func (d *definition) countItems(ctx context.Context, tx *transaction) (int64, error) {
	switch d.form {
	case asProperties:
		return selectOne[int64](ctx, tx, "MATCH "+d.nodes.pattern("n")+" WHERE "+d.hasValues()+" RETURN count(n)", nil)
	case asRelationships:
		return selectOne[int64](ctx, tx, "MATCH ()-[r:"+quote(d.name)+"]->() RETURN count(r)", nil)
	case asRowNodes:
		return selectOne[int64](ctx, tx, "MATCH "+d.rowPattern()+" RETURN count(r)", nil)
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
