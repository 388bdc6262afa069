package neo4j

// A result whose rows have ids, and so are about neither a node nor a pair, gets a node of
// graphdist's own for each row. That node lists the keys of its members. No relationship leads
// to them, since the user's queries would follow it.

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
)

const rowLabel = "GraphdistRow"

// matchOwnRow binds r to the row node whose id is in row[0], provided that it is of the result $name.
const matchOwnRow = "MATCH (r) WHERE id(r) = row[0] AND '" + rowLabel + "' IN labels(r) AND r.result = $name "

// rowPattern matches a result's row nodes as r.
func (d *definition) rowPattern() string {
	return "(r:" + rowLabel + " {result: " + literal(d.name) + "})"
}

// storedRow is a row node, and the digest of the properties that were read from it.
type storedRow struct {
	id     int64
	digest uint64
}

// writeRowNodes creates, updates and deletes the nodes that differ. A row that stays keeps its
// node, with whatever the user has added to it.
func (p *publishAttempt) writeRowNodes(ctx context.Context) error {
	properties := p.written.properties
	stored, spare := map[any]storedRow{}, []int64(nil)
	// An old result that could not be updated has had its nodes deleted, which the reader does not see.
	if p.old == nil || p.canUpdate(&p.old.definition) {
		err := p.writer.reader.stream(ctx, "MATCH "+p.rowPattern()+" RETURN id(r), "+joinEach(properties, "r.%s", ", "), nil, func(row []any) error {
			id, _ := row[0].(int64)
			key, _ := row[1].(string)
			if copied, isTaken := stored[key]; isTaken {
				spare = append(spare, copied.id)
			}
			stored[key] = storedRow{id, digest(row[1:]...)}
			return nil
		})
		if err != nil {
			return err
		}
	}
	assignments := make([]string, len(properties))
	for i, property := range properties {
		assignments[i] = fmt.Sprintf("r.%s = row[%d]", quote(property), i+1)
	}
	set := "SET " + strings.Join(assignments, ", ")
	create := p.writer.prepare("CREATE (r:"+rowLabel+" {result: $name}) "+set, params{"name": p.name})
	update := p.writer.prepare(matchOwnRow+set, params{"name": p.name})
	err := p.spool.eachRow(ctx, func(vectors []storage.Vector, row int) error {
		values := p.pad(p.appendValues(nil, vectors, row))
		p.receipt.Bytes += payloadBytes(values...)
		p.state.items++
		old, isStored := stored[values[0]]
		delete(stored, values[0])
		switch {
		case !isStored:
			return create.add(ctx, append([]any{nil}, values...)...)
		case old.digest != digest(values...):
			return update.add(ctx, append([]any{old.id}, values...)...)
		}
		return nil
	})
	for _, statement := range []*statement{create, update} {
		if err == nil {
			err = statement.flush(ctx)
		}
	}
	if err != nil {
		return err
	}
	for _, gone := range stored {
		spare = append(spare, gone.id)
	}
	return p.deleteRowNodes(ctx, p.writer, spare)
}

func (d *definition) eraseRowNodes(ctx context.Context, w *writer) error {
	ids, err := selectOne[any](ctx, w.reader, "MATCH "+d.rowPattern()+" RETURN collect(id(r))", nil)
	if err != nil {
		return err
	}
	return d.deleteRowNodes(ctx, w, listOf[int64](ids))
}

func (d *definition) deleteRowNodes(ctx context.Context, w *writer, ids []int64) error {
	slices.Sort(ids)
	return w.prepare(matchOwnRow+"DETACH DELETE r", params{"name": d.name}).addAll(ctx, ids, extraPropertyBytes(len(d.properties)))
}

// membersName is the column of the example query that has the user's nodes.
const membersName = "members"

// rowNodeExample returns a query for the first rows, each with the user's nodes in the order of its list.
// convertsKeys is set if some of those store as text a key that is a number, or the reverse.
func (d *definition) rowNodeExample(convertsKeys bool) string {
	list := "r." + quote(d.shape.Columns[d.shape.Members()].Name)
	key := list + "[i]"
	isMember := d.nodes.keyOf("n") + " = " + key
	if convertsKeys {
		isMember = fmt.Sprintf("%s IN [toString(%s), toIntegerOrNull(%[2]s)] AND %[3]s = toString(%[2]s)", d.nodes.keyOf("n"), key, keyText(d.nodes.keyOf("n")))
	}
	order := joinEach(d.shape.Order(), "r.%s", ", ")
	if seen := d.shape.Index(storage.FirstSeenRole); seen >= 0 {
		order = "r." + quote(d.shape.Columns[seen].Name) + " DESC, " + order
	}
	return "MATCH " + d.rowPattern() + " WITH r ORDER BY " + order + " LIMIT 10" +
		" RETURN " + joinEach(d.properties, "r.%s AS %[1]s", ", ") +
		", COLLECT { UNWIND range(0, size(" + list + ") - 1) AS i MATCH " + d.nodes.pattern("n") + " WHERE " + isMember + " RETURN n ORDER BY i } AS " + membersName
}

// convertsKeys reports whether a matched node stores its key as another type than the result does.
func (m *matches) convertsKeys(keys *storage.Keys) bool {
	return slices.ContainsFunc(m.stored, func(stored any) bool {
		_, isText := stored.(string)
		return stored != nil && isText == (keys.Type.Kind == storage.IntKey)
	})
}
