package neo4j

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	bolt "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/graphdist/graphdist/internal/storage"
)

func (s *store) Query(ctx context.Context, lookup storage.Lookup, into storage.RowWriter) error {
	if err := checkResultName(lookup.Name); err != nil {
		return err
	}
	for {
		result, err := s.awaitStable(ctx, lookup.Name, lookup.HoldsName)
		if err != nil {
			return err
		}
		read := &stableRead{store: s, result: result, into: into, holdsName: lookup.HoldsName}
		if err = read.lookUp(ctx, lookup); read.hasDelivered || !errors.Is(err, errResultChanged) {
			return err
		}
	}
}

func (r *stableRead) lookUp(ctx context.Context, lookup storage.Lookup) (err error) {
	result := r.result
	if result.shape, err = lookup.Resolve(result.job, result.columns); err != nil {
		return cmp.Or(r.check(ctx), err)
	}
	// A per-node result of an empty graph has no rows, even if the database has nodes now.
	if result.shape.Subject() != storage.AboutNode || result.keys > 0 {
		q := query{&result.definition, lookup}
		err = r.store.transact(ctx, bolt.AccessModeRead, func(tx *transaction) error {
			return tx.stream(ctx, q.cypher(), q.params(), func(row []any) error { return r.add(ctx, row) })
		})
	}
	if hasCode(err, "Statement") { // A query can fail on a relationship that is being deleted.
		return cmp.Or(r.check(ctx), err)
	} else if err != nil {
		return err
	}
	return r.flush(ctx)
}

// query is a lookup in a result.
type query struct {
	*definition
	storage.Lookup
}

func (q query) params() params {
	values := params{"name": q.name, "limit": q.Limit, "at": q.At, "cutoff": q.cutoff}
	for i, key := range q.Keys {
		values[fmt.Sprint("key", i)] = storedForms(key)
		values[fmt.Sprint("forms", i)] = q.nodes.formsByLabel(key)
	}
	return values
}

func (q query) cypher() string {
	var cypher string
	switch {
	case q.form == asRecord:
		return "MATCH (r:GraphdistResult {name: $name}) RETURN " + joinEach(q.properties, "r.%s", ", ")
	case q.form == asRowNodes:
		cypher = "MATCH " + q.rowPattern() + " RETURN " + joinEach(q.columns, "r.%s AS %[1]s", ", ")
		if !q.HoldsName {
			cypher += " ORDER BY " + joinEach(q.shape.Order(), "%s", ", ")
		}
	case q.shape.Subject() == storage.AboutNode:
		cypher = "MATCH " + q.nodes.pattern("a") + " WHERE " + q.nodeCondition(0, "a")
		if q.isSparse() {
			cypher += " AND a." + quote(q.name) + " IS NOT NULL"
		}
		cypher += q.nodeRows() + q.order(q.columns[:q.shape.KeyColumns()]...)
	case q.OwnRow:
		cypher = q.ownRow()
	case q.hasLists:
		cypher = q.betweenLists()
	case q.form == asProperties:
		cypher = q.fromArrays()
	default:
		cypher = q.fromRelationships()
	}
	if q.Limit > 0 {
		cypher += " LIMIT $limit"
	}
	return cypher
}

// keyCondition returns the condition on a row's first or second key: that it equals
// the lookup's key for that column or, if there is none, that it is not null.
func (q query) keyCondition(column int, key string) string {
	if column < len(q.Keys) {
		return fmt.Sprintf("%s IN $key%d", key, column)
	}
	return key + " IS NOT NULL"
}

// nodeCondition is keyCondition for the key of a node.
func (q query) nodeCondition(column int, variable string) string {
	if column >= len(q.Keys) || !q.nodes.hasPrefixes() {
		return q.keyCondition(column, q.nodes.keyOf(variable))
	}
	return q.nodes.keyAmong(variable, q.nodes.formsByLabel(q.Keys[column]), func(i int) string {
		return fmt.Sprintf("$forms%d[%d]", column, i)
	})
}

// order returns the ORDER BY clause. There is none for a lookup with neither keys nor
// a limit, because the server would have to hold the whole result in memory to sort
// it.
func (q query) order(columns ...string) string {
	if len(q.Keys) == 0 && q.Limit == 0 {
		return ""
	}
	return " ORDER BY " + joinEach(columns, "%s", ", ")
}

// ownRow returns the query for a matrix's row from a node to itself. Relationships leave no
// trace on a node that has none, so with those any node of the result's labels has one.
func (q query) ownRow() string {
	cypher := "MATCH " + q.nodes.pattern("n") + " WHERE " + q.nodeCondition(0, "n") + " AND " + q.nodeCondition(1, "n")
	if q.form == asProperties {
		cypher += " AND (" + q.hasValues() + ")"
	}
	return cypher + fmt.Sprintf(" RETURN %s AS source, %[1]s AS target, %s AS distance", q.nodes.keyOf("n"), q.zero())
}

// fromArrays returns the query for the packed and labels layouts. It sorts one
// source's rows at a time, so that a limit ends the work early.
func (q query) fromArrays() string {
	source, target, hasValue := q.nodes.keyOf("a"), q.nodes.keyOf("b"), quote(q.properties[0])+" IS NOT NULL"
	return "MATCH " + q.nodes.pattern("a") + " WHERE " + q.nodeCondition(0, "a") + " AND a." + hasValue +
		" WITH a ORDER BY " + source +
		" CALL (a) { MATCH " + q.nodes.pattern("b") + " WHERE " + q.nodeCondition(1, "b") + " AND b <> a" +
		" WITH b, " + q.distance("$cutoff") + " AS distance WHERE distance IS NOT NULL" +
		" RETURN " + target + " AS target, distance ORDER BY target }" +
		" RETURN " + source + " AS source, target, distance"
}

func (q query) fromRelationships() string {
	source, target := q.nodes.keyOf("a"), q.nodes.keyOf("b")
	cypher := "MATCH " + q.nodes.pattern("a") + "-[r:" + quote(q.name) + "]->" + q.nodes.pattern("b") +
		" WHERE r." + markerProperty + " IS NOT NULL AND " + q.nodeCondition(0, "a") + " AND " + q.nodeCondition(1, "b")
	if q.At != nil {
		threshold := q.shape.Columns[q.shape.Threshold()]
		cypher += " AND r." + quote(threshold.Name) + " " + threshold.Comparison() + " $at" +
			" WITH a, b, r ORDER BY r." + quote(q.shape.MainValue().Name) + " WITH a, b, collect(r)[0] AS r"
	}
	cypher += " RETURN " + q.project(source, target, "r", map[storage.ColumnRole]string{storage.StatusRole: literal(storage.Answered)})
	if q.shape.Index(storage.StatusRole) >= 0 {
		unanswered := map[storage.ColumnRole]string{storage.StatusRole: "u.status", storage.BoundRole: "bounds[i]", storage.ValueRole: "null"}
		cypher += " UNION ALL MATCH (u:GraphdistUnanswered {result: $name}) " +
			"WITH u, u.sources AS sources, u.targets AS targets, u.lower_bounds AS bounds " +
			"UNWIND range(0, size(sources) - 1) AS i WITH * WHERE " + q.keyCondition(0, "sources[i]") + " AND " + q.keyCondition(1, "targets[i]") +
			" RETURN " + q.project("sources[i]", "targets[i]", "u", unanswered)
	}
	return "CALL () { " + cypher + " } RETURN " + joinEach(q.columns, "%s", ", ") + q.order(q.columns[:3]...)
}

// project returns the RETURN items for a result with a row per pair of nodes. The two
// nodes come first. Each other column is the expression that byRole has for its role,
// or else the property of that name on the variable.
func (q query) project(source, target, variable string, byRole map[storage.ColumnRole]string) string {
	items := []string{source, target}
	for _, column := range q.shape.Columns[len(items):] {
		items = append(items, cmp.Or(byRole[column.Role], variable+"."+quote(column.Name)))
	}
	for i, column := range q.columns {
		items[i] += " AS " + quote(column)
	}
	return strings.Join(items, ", ")
}
