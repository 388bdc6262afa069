package neo4j

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/internal/storage"
)

// matchOwnRelationship binds r to the relationship whose id is in row[0], provided
// that graphdist created it and it has the type $type.
const matchOwnRelationship = "MATCH ()-[r]->() WHERE id(r) = row[0] AND type(r) = $type AND r." + markerProperty + " IS NOT NULL "

// erase removes all that a result added, except for its result node.
func (d *definition) erase(ctx context.Context, w *writer) error {
	switch d.form {
	case asProperties:
		return d.removeProperties(ctx, w, nil)
	case asRelationships:
		var ids []int64
		err := d.eachOwnRelationship(ctx, w.reader, nil, func(rows relationshipRows) error {
			ids = append(ids, listOf[int64](rows[2])...)
			return nil
		})
		if err != nil {
			return err
		}
		if err := d.deleteRelationships(ctx, w, ids); err != nil {
			return err
		}
		return d.deleteUnanswered(ctx, w, nil)
	case asRowNodes:
		return d.eraseRowNodes(ctx, w)
	default:
		return nil
	}
}

// removeProperties removes the result's properties from all nodes except those in
// keep.
func (d *definition) removeProperties(ctx context.Context, w *writer, keep map[int64]struct{}) error {
	// Removing an array takes transaction memory, as writing it does, so read each
	// array's length.
	arrayLength := "0"
	if d.layout != storage.RowsLayout {
		arrayLength = "size(n." + quote(d.name) + ")"
	}
	var ids, lengths []int64
	err := d.nodes.scan(ctx, w.reader, d.hasValues(), arrayLength, func(id int64, length any) error {
		if _, isKept := keep[id]; !isKept {
			cells, _ := length.(int64)
			ids, lengths = append(ids, id), append(lengths, cells)
		}
		return nil
	})
	if err != nil {
		return err
	}
	cypher := "MATCH (n) WHERE id(n) = row[0]"
	if !d.nodes.isAll() {
		cypher += " AND any(label IN labels(n) WHERE label IN $labels)"
	}
	remove := w.prepare(cypher+" REMOVE "+joinEach(d.properties, "n.%s", ", "), params{"labels": d.nodes.labels})
	for i, id := range ids {
		remove.bytes += lengths[i]*removedCellBytes + extraPropertyBytes(len(d.properties))
		if err := remove.add(ctx, id); err != nil {
			return err
		}
	}
	return remove.flush(ctx)
}

func (d *definition) deleteRelationships(ctx context.Context, w *writer, ids []int64) error {
	slices.Sort(ids)
	return w.prepare(matchOwnRelationship+"DELETE r", params{"type": d.name}).addAll(ctx, ids, 0)
}

// deleteUnanswered deletes the nodes that list the result's unanswered pairs, except
// those whose digest is in keep.
func (d *definition) deleteUnanswered(ctx context.Context, w *writer, keep []int64) error {
	ids, err := selectOne[any](ctx, w.reader, "MATCH (u:GraphdistUnanswered {result: $name}) WHERE NOT u.digest IN $keep "+
		"RETURN collect(id(u))", params{"name": d.name, "keep": keep})
	if err != nil {
		return err
	}
	remove := w.prepare("MATCH (u) WHERE id(u) = row[0] AND 'GraphdistUnanswered' IN labels(u) DETACH DELETE u", nil)
	return remove.addAll(ctx, listOf[int64](ids), 3*maxUnansweredPerNode*removedCellBytes)
}
