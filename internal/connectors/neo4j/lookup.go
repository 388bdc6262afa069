package neo4j

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
)

func (s *store) Query(ctx context.Context, lookup connectors.Lookup, into connectors.RowWriter) error {
	if err := checkResultName(lookup.Name); err != nil {
		return err
	}
	return s.view(ctx, func(tx *transaction) error {
		result, err := readPublished(ctx, tx, lookup.Name)
		switch {
		case err != nil:
			return err
		case result == nil:
			return s.noSuchResult(lookup.Name)
		case !result.whole:
			return fmt.Errorf("the result %q is only partly published; if no run of it is under way, run it again", lookup.Name)
		}
		q := query{&result.definition, lookup}
		if err := q.check(); err != nil {
			return err
		}
		// The cycles of an empty graph have no row, whatever nodes there are.
		if err := into.Columns(result.columns); err != nil || result.job == connectors.Cycles && result.keys == 0 {
			return err
		}
		return tx.stream(ctx, q.cypher(), q.params(), into.Row)
	})
}

// query is a lookup in a result.
type query struct {
	*definition
	connectors.Lookup
}

func (q query) check() error {
	keys := 2
	switch {
	case q.form == asRecord:
		keys = 0
	case q.job == connectors.Cycles:
		keys = 1
	}
	if len(q.Keys) > keys {
		return fault.Input("%q is a %s result, whose rows have %d node keys; leave the others out", q.name, q.job, keys)
	}
	if q.At != nil && q.job != connectors.Capacity {
		return fault.Input("--at is for capacity results, and %q is a %s result", q.name, q.job)
	}
	return nil
}

func (q query) params() params {
	values := params{"name": q.name, "limit": q.Limit, "at": q.At}
	for i, key := range q.Keys {
		values[fmt.Sprint("key", i)] = spellings(key)
	}
	return values
}

func (q query) cypher() string {
	var cypher string
	switch {
	case q.form == asRecord:
		return "MATCH (r:GraphdistResult {name: $name}) RETURN " + joinEach(q.properties, "r.%s", ", ")
	case q.job == connectors.Cycles:
		cypher = "MATCH " + q.nodes.pattern("a") + " WHERE " + q.selects(0, q.nodes.keyOf("a")) +
			" RETURN " + q.cycleColumns() + q.order("node")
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

// selects is the condition on the key in a row's first or second column.
func (q query) selects(column int, key string) string {
	if column < len(q.Keys) {
		return fmt.Sprintf("%s IN $key%d", key, column)
	}
	return key + " IS NOT NULL"
}

// order sorts the rows, unless the server would have to hold a whole result to do it.
func (q query) order(columns ...string) string {
	if len(q.Keys) == 0 && q.Limit == 0 {
		return ""
	}
	return " ORDER BY " + joinEach(columns, "%s", ", ")
}

// fromArrays sorts one source's rows at a time, so that a limit ends the work early.
func (q query) fromArrays() string {
	source, target, holds := q.nodes.keyOf("a"), q.nodes.keyOf("b"), quote(q.properties[0])+" IS NOT NULL"
	return "MATCH " + q.nodes.pattern("a") + " WHERE " + q.selects(0, source) + " AND a." + holds +
		" WITH a ORDER BY " + source +
		" CALL (a) { MATCH " + q.nodes.pattern("b") + " WHERE " + q.selects(1, target) + " AND b <> a" +
		" WITH b, " + q.distance() + " AS distance WHERE distance IS NOT NULL" +
		" RETURN " + target + " AS target, distance ORDER BY target }" +
		" RETURN " + source + " AS source, target, distance"
}

func (q query) fromRelationships() string {
	source, target := q.nodes.keyOf("a"), q.nodes.keyOf("b")
	cypher := "MATCH " + q.nodes.pattern("a") + "-[r:" + quote(q.name) + "]->" + q.nodes.pattern("b") +
		" WHERE r." + ownMark + " IS NOT NULL AND " + q.selects(0, source) + " AND " + q.selects(1, target)
	if q.At != nil {
		limit := "r.capacity >= $at"
		if slices.Contains(q.columns, "max_leg") {
			limit = "r.max_leg <= $at"
		}
		cypher += " AND " + limit + " WITH a, b, r ORDER BY r.distance WITH a, b, collect(r)[0] AS r"
	}
	cypher += " RETURN " + q.project(map[string]string{"source": source, "target": target, "status": literal(answered)}, "r")
	if q.job == connectors.Pairs {
		cypher += " UNION ALL MATCH (u:GraphdistUnanswered {result: $name}) " +
			"WITH u, u.sources AS sources, u.targets AS targets, u.lower_bounds AS bounds " +
			"UNWIND range(0, size(sources) - 1) AS i WITH * WHERE " + q.selects(0, "sources[i]") + " AND " + q.selects(1, "targets[i]") +
			" RETURN " + q.project(map[string]string{"source": "sources[i]", "target": "targets[i]", "lower_bound": "bounds[i]"}, "u")
	}
	return "CALL () { " + cypher + " } RETURN " + joinEach(q.columns, "%s", ", ") + q.order(q.columns[:3]...)
}

// project returns the result's columns: from the expressions given, or else as properties of a variable.
func (q query) project(expressions map[string]string, variable string) string {
	items := make([]string, len(q.columns))
	for i, column := range q.columns {
		expression, isGiven := expressions[column]
		if !isGiven {
			expression = variable + "." + quote(column)
		}
		items[i] = expression + " AS " + quote(column)
	}
	return strings.Join(items, ", ")
}
